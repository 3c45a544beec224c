"""The number of states on each level of the directed tree, by a formula."""

from functools import cache
from math import comb
from typing import Any

from chiptree.permutations import ballot_words


def level_widths(k: int, chips: int) -> list[int]:
    """Count the states after 0, 1, 2, ... moves from so many chips on the root.

    After j moves of its own, a vertex has chosen kj of its chips and a ballot word to deal them by. Each
    child then plays with j chips, by itself.
    """
    from flint import fmpz_poly

    @cache
    def by_moves(pile: int) -> Any:
        """Count the states of one subtree, as a polynomial in the number of moves."""
        total = fmpz_poly([1])
        for j in range(1, pile // k + 1):
            total += (comb(pile, k * j) * ballot_words.count(k, j) * by_moves(j) ** k).left_shift(j)
        return total

    return [int(width) for width in by_moves(chips).coeffs()]
