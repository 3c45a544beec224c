"""The game with two colours: the t smallest chips are red, and a state counts those on each vertex."""
