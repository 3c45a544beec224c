"""Everything that legal play can reach from k^n chips on the root of the directed tree."""
