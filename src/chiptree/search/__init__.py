"""Exhaustive search and enumeration, on all cores."""
