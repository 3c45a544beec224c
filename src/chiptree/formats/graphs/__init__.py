"""Read a graph: its forms, and what they share."""
