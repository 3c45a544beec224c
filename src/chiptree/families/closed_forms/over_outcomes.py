"""Inversions and descents over all outcomes: one polynomial for each vertex, multiplied."""

from collections.abc import Callable
from math import comb

from flint import fmpz_poly

from chiptree.core import limits
from chiptree.core.integers import power
from chiptree.runtime.progress import tracked

_Counts = tuple[int, ...]  # how many chips each child has been given so far
_Gain = Callable[[_Counts, int, int], int]


def inversions(k: int, n: int) -> dict[int, int]:
    """A chip is inverted with each smaller chip that went to a later child."""
    return _product(
        k, n, lambda counts, child, m: sum(counts[child + 1 :]), lambda m: comb(k, 2) * comb(m, 2)
    )


def descents(k: int, n: int) -> dict[int, int]:
    """Two siblings make a descent when the right one gets its first chip before the left one its last."""
    return _product(
        k, n, lambda counts, child, m: child > 0 == counts[child] and counts[child - 1] < m, lambda m: k
    )


def _product(k: int, n: int, gain: _Gain, degree: Callable[[int], int]) -> dict[int, int]:
    total = fmpz_poly([1])
    if n > 1:
        m, instead = power(k, n - 1), "Estimate it from a sample (--samples)."
        limits.require(k * m, 2**16, "that is an exact distribution for {} chips", instead)
        steps = comb(m + k, k) * k * (degree(m) * (k * m * (k - 1).bit_length() // 64 + 1) + 2000)
        limits.require(steps, limits.PRODUCT_STEPS, "the exact distribution takes about {} steps", instead)
    for height in range(1, n):
        total = total**k * _vertex(k, k**height, gain)
    return {value: int(count) for value, count in enumerate(total.coeffs()) if count}


def _vertex(k: int, m: int, gain: _Gain) -> fmpz_poly:
    """Sum over ballot words one letter at a time; prefixes with the same counts have the same future."""
    prefixes = {(0,) * k: fmpz_poly([1])}
    for _ in tracked(range(k * m), f"Vertices with {k * m} chips", k * m):
        longer: dict[_Counts, fmpz_poly] = {}
        for counts, polynomial in prefixes.items():
            for child, count in enumerate(counts):
                if count < (counts[child - 1] if child else m):
                    after, term = (
                        (*counts[:child], count + 1, *counts[child + 1 :]),
                        polynomial.left_shift(gain(counts, child, m)),
                    )
                    longer[after] = longer[after] + term if after in longer else term
        prefixes = longer
    return prefixes[(m,) * k]
