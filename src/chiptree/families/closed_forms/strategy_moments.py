"""Exact moments over S_n, as sums over the independent entries of the Lehmer code."""

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq, fmpz

from chiptree.core.distribution import Moments
from chiptree.core.integers import power
from chiptree.families.closed_forms import formulas


def inversions(k: int, n: int) -> Moments:
    """I is k^n (k-1)/4 times the sum over j = 1..n of k^(j-1) - k^e, with e uniform below j."""

    def harmonic(x: int, exponent: int) -> fmpq:
        return x * _series(x, lambda i: fmpq(1, (i + 1) ** exponent), 0, n)

    plain = harmonic(1, 1)
    mean = formulas.repunit(k, n) - (harmonic(k, 1) - plain) / (k - 1)
    squares = (harmonic(k * k, 1) - plain) / (k * k - 1)
    variance = squares - (harmonic(k * k, 2) - 2 * harmonic(k, 2) + harmonic(1, 2)) / (k - 1) ** 2
    greatest = int(formulas.greatest_units(k, n) * formulas.inversion_unit(k, n))
    return _moments(fmpq(power(k, n) * (k - 1), 4), mean, variance, 0, greatest)


def descents(k: int, n: int, scale: fmpq | None = None) -> Moments:
    """Layer i + 1 adds (k-1) k^i descents, except with probability 1/(n-i)."""
    scale = fmpq(1) if scale is None else scale
    mean = _series(k, lambda i: fmpq(n - i - 1, n - i), 0, n)
    variance = _series(k * k, lambda i: fmpq(n - i - 1, (n - i) ** 2), 0, n)
    return _moments(scale * (k - 1), mean, variance, 0, int((scale * (power(k, max(n - 1, 0)) - 1)).p))


def major_index(k: int, n: int) -> Moments:
    """The major index is k^n / 2 for each descent."""
    return descents(k, n, fmpq(power(k, n), 2))


def fixed_points(k: int, n: int) -> Moments:
    """The sum of x^cycles(w) over S_n is the rising factorial of x."""
    mean, square = (fmpq(fmpz(x).rising(n), fmpz(1).rising(n)) for x in (k, k * k))
    return _moments(fmpq(1), mean, square - mean * mean, k if n else 1, power(k, n))


def _series(x: int, coefficient: Callable[[int], fmpq], start: int, stop: int) -> fmpq:
    """Sum coefficient(i) x^(i - start) by halves, so that few of the additions are long."""
    if stop - start <= 1:
        return coefficient(start) if stop > start else fmpq(0)
    middle = (start + stop) // 2
    return _series(x, coefficient, start, middle) + _series(x, coefficient, middle, stop) * fmpz(x) ** (
        middle - start
    )


def _moments(scale: fmpq, mean: fmpq, variance: fmpq, least: int, greatest: int) -> Moments:
    mean, variance = mean * scale, variance * scale * scale
    return Moments(
        Fraction(int(mean.p), int(mean.q)), Fraction(int(variance.p), int(variance.q)), least, greatest
    )
