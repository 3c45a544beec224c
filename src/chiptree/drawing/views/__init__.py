"""What is shown, before anything has a position. Each view is one file, and one line in registry.py."""
