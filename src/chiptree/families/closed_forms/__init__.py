"""Closed forms on the directed tree, as plain functions of k and n or w. Statistics refer to them."""
