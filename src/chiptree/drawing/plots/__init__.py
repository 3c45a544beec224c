"""What `plot` draws on Matplotlib's Axes, for each kind of subject."""
