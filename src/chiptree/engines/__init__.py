"""Engines turn a game into the family of its stable configurations, a level of moves at a time."""
