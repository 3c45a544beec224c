"""The forms of a graph file, a file each. The registry lists them."""
