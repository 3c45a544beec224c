"""The forms of a figure. Each but the terminal draws the shapes of one scene, and decides nothing."""
