"""The inversions and descents of one w as polynomials in k."""

from dataclasses import dataclass
from fractions import Fraction
from typing import SupportsIndex

from flint import fmpz_poly

from chiptree.core import limits
from chiptree.core.digits import from_digits
from chiptree.core.integers import arity
from chiptree.core.table import Expression
from chiptree.families.closed_forms import formulas
from chiptree.permutations.permutation import Permutation, PermutationLike


@dataclass(frozen=True, repr=False)
class Formula(Expression):
    """A polynomial in k, factored in ``text`` and ``latex``. Call it with k to evaluate it."""

    coefficients: tuple[Fraction, ...]  # of k^0, k^1, ...

    def __call__(self, k: SupportsIndex) -> int:
        return from_digits([int(4 * c) for c in reversed(self.coefficients)], arity(k)) // 4


def inversion_formula(strategy: PermutationLike) -> Formula:
    """Return the number of inversions of F_w for every k (Theorem 4.1).

    >>> inversion_formula("132")
    k^3 (k-1)^2 / 4
    """
    code = _code(strategy)
    return _factored(fmpz_poly([0] * len(code) + formulas.inversion_coefficients(code)[::-1]), 4)


def descent_formula(strategy: PermutationLike) -> Formula:
    """Return the number of descents of F_w for every k (Theorem 5.3).

    >>> descent_formula("231")
    (k-1) (k+1)
    """
    return _factored(fmpz_poly([int(entry > 0) for entry in _code(strategy)]), 1)


def _code(strategy: PermutationLike) -> tuple[int, ...]:
    w = Permutation(strategy)
    limits.require(len(w), limits.FACTORED_LAYERS, "n is {}, too long to factor", "Give k and ask `stats`.")
    return w.lehmer_code


def _factored(cofactor: fmpz_poly, denominator: int) -> Formula:
    """Factor (k-1) * cofactor / denominator."""
    polynomial = cofactor * fmpz_poly([-1, 1])
    content, found = polynomial.factor()
    constant = Fraction(int(content), denominator)
    factors = [([int(c) for c in factor.coeffs()], times) for factor, times in found]
    factors.sort(key=lambda pair: (len(pair[0]), pair[0][0] != 0, pair[0][::-1]))

    def spell(raised: str, space: str) -> str:
        def power(base: str, exponent: int) -> str:
            return base if exponent == 1 else raised.format(base, exponent)

        parts = [str(constant.numerator)] if constant.numerator != 1 else []
        for coefficients, times in factors:
            terms = [
                f"{c:+}" if e == 0 else {1: "+", -1: "-"}.get(c, f"{c:+}") + power("k", e)
                for e, c in enumerate(coefficients)
                if c
            ]
            body = "".join(reversed(terms)).removeprefix("+")
            bare = len(terms) == 1 or len(factors) == times == constant == 1
            parts.append(power(body if bare else f"({body})", times))
        return space.join(parts)

    text, latex = spell("{}^{}", " "), spell("{}^{{{}}}", "")
    if constant.denominator > 1:
        text, latex = f"{text} / {constant.denominator}", rf"\frac{{{latex}}}{{{constant.denominator}}}"
    return Formula(text, latex, tuple(Fraction(int(c), denominator) for c in polynomial.coeffs()))
