"""Configurations from files: a module for each form, and `reader.py`, which lists them."""
