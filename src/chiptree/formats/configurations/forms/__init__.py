"""A module for each form of a file of configurations. Each has a ``FORM``."""
