"""The page to play on. The library works out its boards and puzzles, and browser/ is what runs in it."""
