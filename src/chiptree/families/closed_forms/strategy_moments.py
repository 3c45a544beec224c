"""Exact moments over S_n, as sums over the independent entries of the Lehmer code."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from chiptree.core.distribution import Moments
from chiptree.core.integers import power
from chiptree.families.closed_forms import formulas

if TYPE_CHECKING:
    from flint import fmpq


def inversions(k: int, n: int) -> Moments:
    """I is k^n (k-1)/4 times the sum over j = 1..n of k^(j-1) - k^e, with e uniform below j."""

    def harmonic(x: int, exponent: int) -> fmpq:
        """Add up x^j / j^exponent for j from 1 to n."""
        return x * _series(x, lambda i: _rational(1, (i + 1) ** exponent), 0, n)

    plain = harmonic(1, 1)
    mean = formulas.repunit(k, n) - (harmonic(k, 1) - plain) / (k - 1)
    squares = (harmonic(k * k, 1) - plain) / (k * k - 1)
    variance = squares - (harmonic(k * k, 2) - 2 * harmonic(k, 2) + harmonic(1, 2)) / (k - 1) ** 2
    greatest = int(formulas.greatest_units(k, n) * formulas.inversion_unit(k, n))
    return _moments(_rational(power(k, n) * (k - 1), 4), mean, variance, 0, greatest)


def descents(k: int, n: int, scale: fmpq | None = None) -> Moments:
    """Layer i + 1 adds (k-1) k^i descents, except with probability 1/(n-i)."""
    scale = _rational(1) if scale is None else scale
    mean = _series(k, lambda i: _rational(n - i - 1, n - i), 0, n)
    variance = _series(k * k, lambda i: _rational(n - i - 1, (n - i) ** 2), 0, n)
    return _moments(scale * (k - 1), mean, variance, 0, int((scale * (power(k, max(n - 1, 0)) - 1)).p))


def major_index(k: int, n: int) -> Moments:
    """The major index is k^n / 2 for each descent."""
    return descents(k, n, _rational(power(k, n), 2))


def fixed_points(k: int, n: int) -> Moments:
    """The sum of x^cycles(w) over S_n is the rising factorial of x."""
    mean, square = (_rational(_rising(x, n), _rising(1, n)) for x in (k, k * k))
    return _moments(_rational(1), mean, square - mean * mean, k if n else 1, power(k, n))


def excedances(k: int, n: int) -> Moments:
    """The excedances are half of the chips that are not fixed."""
    fixed, chips = fixed_points(k, n), power(k, n)
    return Moments((chips - fixed.mean) / 2, fixed.variance / 4, 0, (chips - fixed.least) // 2)


def _series(x: int, coefficient: Callable[[int], fmpq], start: int, stop: int) -> fmpq:
    """Sum coefficient(i) x^(i - start) by halves, so that few of the additions are long."""
    if stop - start <= 1:
        return coefficient(start) if stop > start else _rational(0)
    middle = (start + stop) // 2
    return _series(x, coefficient, start, middle) + _series(x, coefficient, middle, stop) * _rational(x) ** (
        middle - start
    )


def _moments(scale: fmpq, mean: fmpq, variance: fmpq, least: int, greatest: int) -> Moments:
    """Scale a mean and a variance from units to values, and turn them into Python's fractions."""
    mean, variance = mean * scale, variance * scale * scale
    return Moments(
        Fraction(int(mean.p), int(mean.q)), Fraction(int(variance.p), int(variance.q)), least, greatest
    )


def _rational(numerator: Any, denominator: Any = 1) -> fmpq:
    """Make one of FLINT's fractions, which are much quicker than Python's when they are long."""
    from flint import fmpq

    return fmpq(numerator, denominator)


def _rising(x: int, n: int) -> Any:
    """Return x (x+1) ... (x+n-1)."""
    from flint import fmpz

    return fmpz(x).rising(n)
