"""A file for each command, named for it. `cli/registry.py` lists them."""
