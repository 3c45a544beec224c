"""Where the vertices of a board go, given how much room each needs. Each shape offers several ways."""
