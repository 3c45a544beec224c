"""Where a result goes, and what a terminal shows of it."""
