"""What the forms build on: the file, its rows or its value, and the edges that they collect."""
