"""Inversions and descents over all outcomes: one polynomial for each vertex, multiplied.

A vertex deals km chips, smallest first, so that each of its k children gets m. A statistic is given by
what it gains when the next chip goes to a child.
"""

from collections.abc import Callable
from math import comb
from typing import TYPE_CHECKING

from chiptree.core import limits
from chiptree.core.integers import power
from chiptree.runtime.progress import tracked

if TYPE_CHECKING:
    from flint import fmpz_poly

_Counts = tuple[int, ...]  # how many chips each child has been given so far
_Gain = Callable[[_Counts, int, int], int]  # of the counts, the child that gets the next chip, and m
_Degree = Callable[[int, int], int]  # of k and m: a bound on what one vertex gains in all

_STEPS_AN_ADDITION = 2000  # of two polynomials, besides one for each word of their coefficients


def inversions(k: int, n: int) -> dict[int, int]:
    """Count the outcomes with each number of inversions."""
    return _product(k, n, _inversions_gained, _most_inversions)


def descents(k: int, n: int) -> dict[int, int]:
    """Count the outcomes with each number of descents."""
    return _product(k, n, _descents_gained, _most_descents)


def _inversions_gained(counts: _Counts, child: int, m: int) -> int:
    """A chip is inverted with each smaller chip that went to a later child."""
    return sum(counts[child + 1 :])


def _most_inversions(k: int, m: int) -> int:
    """Each pair of children has at most C(m, 2) inversions between them."""
    return comb(k, 2) * comb(m, 2)


def _descents_gained(counts: _Counts, child: int, m: int) -> int:
    """Two siblings make a descent when the right one gets its first chip before the left one its last."""
    if child == 0 or counts[child] > 0:
        return 0
    return 1 if counts[child - 1] < m else 0


def _most_descents(k: int, m: int) -> int:
    """Each child starts at most one descent."""
    return k


def _product(k: int, n: int, gain: _Gain, degree: _Degree) -> dict[int, int]:
    """Multiply the polynomials of all vertices, from the leaves up, and return the non-zero coefficients."""
    from flint import fmpz_poly

    if n > 1:
        _require_feasible(k, power(k, n - 1), degree)
    subtree = fmpz_poly([1])
    for height in range(1, n):
        subtree = (subtree**k) * _vertex(k, k**height, gain)
    return {value: int(count) for value, count in enumerate(subtree.coeffs()) if count}


def _require_feasible(k: int, m: int, degree: _Degree) -> None:
    """Refuse a root whose polynomial would take too long."""
    instead = "Estimate it from a sample (`samples=`)."
    limits.require(k * m, 2**16, "that is an exact distribution for {} chips", instead)
    additions = comb(m + k, k) * k  # one for each tuple of counts and each child
    coefficient_bits = k * m * (k - 1).bit_length()
    coefficient_words = coefficient_bits // 64 + 1
    steps = additions * (degree(k, m) * coefficient_words + _STEPS_AN_ADDITION)
    limits.require(steps, limits.PRODUCT_STEPS, "the exact distribution takes about {} steps", instead)


def _vertex(k: int, m: int, gain: _Gain) -> "fmpz_poly":
    """Sum over ballot words one letter at a time; prefixes with the same counts have the same future."""
    from flint import fmpz_poly

    prefixes = {(0,) * k: fmpz_poly([1])}
    for _ in tracked(range(k * m), f"Vertices with {k * m} chips", k * m):
        longer: dict[_Counts, fmpz_poly] = {}
        for counts, polynomial in prefixes.items():
            for child, count in enumerate(counts):
                most = counts[child - 1] if child else m  # the ballot condition
                if count < most:
                    after = (*counts[:child], count + 1, *counts[child + 1 :])
                    term = polynomial.left_shift(gain(counts, child, m))
                    longer[after] = (longer[after] + term) if after in longer else term
        prefixes = longer
    return prefixes[(m,) * k]
