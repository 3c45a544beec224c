"""Where things go: from what a view shows to a scene of shapes that fits its room."""
