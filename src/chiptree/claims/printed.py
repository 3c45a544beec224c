"""Formulas in the form in which the paper states them, where the library computes them otherwise."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb


def inversions_by_binomials(k: int, code: Sequence[int]) -> Fraction | int:
    """The first formula of Theorem 4.1."""
    n = len(code)
    return comb(k, 2) * sum(
        comb(k**c, 2) * Fraction(k) ** (2 * n - i - 2 * c - 1) for i, c in enumerate(code, 1)
    )


def binary_inversion_values(n: int) -> list[Fraction]:
    """Proposition 4.4."""
    return [Fraction(2**n * m, 4) for m in range(2**n - n)]


def value_one_layer_on(k: int, value: int) -> int:
    """Proposition 4.5."""
    return k * value


def possible_descents(k: int, n: int) -> list[int]:
    """Corollary 5.2."""
    return list(range(k, k**n, k))


def reversed_support(code: Sequence[int]) -> tuple[int, ...]:
    """The key of Theorem 5.4."""
    return tuple(int(entry > 0) for entry in reversed(code))


def upper_bounds(k: int, n: int, start: int) -> tuple[int, int]:
    """Proposition 6.1: inversions and descents, when w increases from position ``start``."""
    inversions = comb(k, 2) * sum(k ** (i - 1) * comb(k ** (n - i), 2) for i in range(1, start))
    return inversions, sum((k - 1) * k ** (j - 1) for j in range(1, start))


def lower_bounds(k: int, n: int, start: int) -> tuple[Fraction, int]:
    """Proposition 6.2: inversions and descents, when w decreases from position ``start``."""
    length = n - start + 1
    inversions = Fraction(k**n * (k - 1), 4) * (Fraction(k**length - 1, k - 1) - length)
    return inversions, sum((k - 1) * k ** (j - 1) for j in range(start, n))
