"""Closed forms for the stable configuration of F_w. Arguments are trusted."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import comb, gcd, lcm, prod

from chiptree.core import limits
from chiptree.core.digits import from_digits
from chiptree.core.integers import power

LehmerCode = Sequence[int]


def inversion_coefficients(code: LehmerCode) -> list[int]:
    """List the coefficients, highest first, of the sum over i of k^(n-i) - k^(n-i-c_i)."""
    coefficients = [1] * len(code)
    for i, entry in enumerate(code):
        coefficients[i + entry] -= 1
    return coefficients


def inversion_count(k: int, code: LehmerCode) -> int:
    """Count the inversions: k^n (k-1)/4 times the sum of k^(n-i) - k^(n-i-c_i) (Theorem 4.1).

    >>> inversion_count(2, (1, 1, 0))
    6
    """
    # Multiplying by k^n is appending n zeros, which keeps the long product inside FLINT.
    return from_digits(inversion_coefficients(code) + [0] * len(code), k) * (k - 1) // 4


def descent_count(k: int, code: LehmerCode) -> int:
    """Count the descents: the sum of (k-1) k^(i-1) over the support of the code (Theorem 5.3).

    >>> descent_count(2, (1, 1, 0))
    3
    """
    return (k - 1) * from_digits([int(entry > 0) for entry in reversed(code)], k)


def increasing_tail_code(n: int, start: int) -> list[int]:
    """Return the greatest code of a w that increases from position ``start`` on (Proposition 6.1)."""
    return [n - i if i < start else 0 for i in range(1, n + 1)]


def decreasing_tail_code(n: int, start: int) -> list[int]:
    """Return the least code of a w that decreases from position ``start`` on (Proposition 6.2)."""
    return [0 if i < start else n - i for i in range(1, n + 1)]


def cycle_type(k: int, lengths: Sequence[int], most_bits: int = limits.LISTED_BITS) -> dict[int, int]:
    """Count the cycles of each length, given the cycle lengths of w.

    The d-th power fixes k^cycles(w^d) chips, and Moebius inversion leaves those of period exactly d.

    >>> cycle_type(2, [3])
    {1: 2, 3: 2}
    """
    from flint import fmpz

    primes = [(int(prime), exponent) for prime, exponent in fmpz(lcm(*lengths)).factor()]
    bits = prod(exponent + 1 for _, exponent in primes) * (sum(lengths) * k.bit_length() + 1024)
    limits.require(
        bits, most_bits, "the cycle type takes about {} bits", "Ask for the order or the fixed points."
    )
    divisors = [1]
    for prime, exponent in primes:
        divisors = [d * prime**e for d in divisors for e in range(exponent + 1)]
    divisors.sort()
    repeats = Counter(lengths).items()
    points = {d: power(k, sum(gcd(d, length) * times for length, times in repeats)) for d in divisors}
    for prime, _ in primes:
        for d in reversed(divisors):
            if d % prime == 0:
                points[d] -= points[d // prime]
    return {d: count // d for d, count in points.items()}


def inversion_unit(k: int, n: int) -> Fraction:
    """Return (k-1)^2 k^n / 4, of which every inversion count is a multiple (Corollary 4.3)."""
    return Fraction((k - 1) ** 2 * power(k, n), 4)


def repunit(k: int, n: int) -> int:
    """Return 1 + k + ... + k^(n-1)."""
    return (power(k, n) - 1) // (k - 1)


def greatest_units(k: int, n: int) -> int:
    """Count the inversions of digit reversal in multiples of `inversion_unit`."""
    return (repunit(k, n) - n) // (k - 1)


def inversion_values_at_most(k: int, n: int) -> int:
    """Bound the size of A(k,n): by its span, and by the Catalan many multisets of i + c_i."""
    return min(greatest_units(k, n) + 1, comb(2 * n, n) // (n + 1) if n <= 1000 else 4**n)
