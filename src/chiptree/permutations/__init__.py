"""Codes, orders and statistics of plain permutations."""
