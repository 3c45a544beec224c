"""Configurations from files. `registry.py` lists the forms; the other modules are what they share."""
