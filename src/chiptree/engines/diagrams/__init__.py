"""Sets of words as layered automata: the engine that fires whole sets, and the family that it leaves."""
