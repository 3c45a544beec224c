"""The inversions and descents of one w as polynomials in k."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, SupportsIndex

from flint import fmpz_poly

from chiptree.core import limits
from chiptree.core.digits import from_digits
from chiptree.core.integers import arity
from chiptree.core.table import Expression
from chiptree.families.closed_forms import formulas
from chiptree.permutations.permutation import Permutation, PermutationLike


@dataclass(frozen=True, repr=False)
class Formula(Expression):
    """A polynomial in k with rational coefficients, written as a product of irreducible factors.

    `inversion_formula` and `descent_formula` return one. Call it with k to evaluate it.

    Attributes
    ----------
    text
        The factored polynomial as plain text.
    latex
        The same for LaTeX's math mode.
    coefficients
        The coefficients of k^0, k^1, ... in the expanded polynomial, as fractions. Zero has none.

    Examples
    --------
    >>> formula = inversion_formula("21")
    >>> formula.text
    'k^2 (k-1)^2 / 4'
    >>> print(formula.latex)
    \\frac{k^{2}(k-1)^{2}}{4}
    >>> [str(coefficient) for coefficient in formula.coefficients]
    ['0', '0', '1/4', '-1/2', '1/4']
    >>> formula(3)
    9
    """

    coefficients: tuple[Fraction, ...]

    def __call__(self, k: SupportsIndex) -> int:
        """Evaluate the polynomial.

        Parameters
        ----------
        k
            The number of children of a vertex, at least 2.

        Returns
        -------
        int
            The exact value.

        Examples
        --------
        >>> descent_formula("231")(10)
        99
        """
        quarters = [int(4 * coefficient) for coefficient in self.coefficients]  # every denominator divides 4
        return from_digits(quarters[::-1], arity(k)) // 4


def inversion_formula(strategy: PermutationLike) -> Formula:
    """Return the number of inversions of F_w for every k (Theorem 4.1).

    An inversion is a pair of chips of which the larger ends to the left of the smaller. If w has the Lehmer
    code c_1, ..., c_n, their number is k^n (k-1)/4 times the sum over i of k^(n-i) - k^(n-i-c_i).

    Parameters
    ----------
    strategy
        The permutation w of 1..n, in any form that `Permutation` accepts.

    Returns
    -------
    Formula
        The number of inversions as a factored polynomial in k.

    Examples
    --------
    >>> inversion_formula("132")
    k^3 (k-1)^2 / 4
    >>> inversion_formula("132")(2)
    2
    """
    code = _code(strategy)
    k_to_the_n = fmpz_poly([1]).left_shift(len(code))
    sum_over_code = fmpz_poly(formulas.inversion_coefficients(code)[::-1])
    return _factored(k_to_the_n * _K_MINUS_ONE * sum_over_code, denominator=4)


def descent_formula(strategy: PermutationLike) -> Formula:
    """Return the number of descents of F_w for every k (Theorem 5.3).

    A descent is a leaf whose chip is larger than that of the next leaf. If w has the Lehmer code
    c_1, ..., c_n, their number is k-1 times the sum of k^(i-1) over the i with c_i > 0.

    Parameters
    ----------
    strategy
        The permutation w of 1..n, in any form that `Permutation` accepts.

    Returns
    -------
    Formula
        The number of descents as a factored polynomial in k.

    Examples
    --------
    >>> descent_formula("231")
    (k-1) (k+1)
    >>> descent_formula("231")(2)
    3
    """
    sum_over_support = fmpz_poly([int(entry > 0) for entry in _code(strategy)])
    return _factored(_K_MINUS_ONE * sum_over_support, denominator=1)


class _Factor(NamedTuple):
    """An irreducible polynomial, and how often it divides."""

    coefficients: list[int]  # of k^0, k^1, ...
    multiplicity: int


class _Notation(NamedTuple):
    """Templates for a power and for a fraction, and what stands between factors."""

    power: str
    fraction: str
    times: str


_K_MINUS_ONE = fmpz_poly([-1, 1])
_TEXT = _Notation(power="{}^{}", fraction="{} / {}", times=" ")
_LATEX = _Notation(power="{}^{{{}}}", fraction=r"\frac{{{}}}{{{}}}", times="")


def _code(strategy: PermutationLike) -> tuple[int, ...]:
    """Return the Lehmer code of a strategy that is short enough to factor."""
    w = Permutation(strategy)
    limits.require(len(w), limits.FACTORED_LAYERS, "n is {}, too long to factor", "Give k and ask `stats`.")
    return w.lehmer_code


def _factored(numerator: fmpz_poly, denominator: int) -> Formula:
    """Factor ``numerator / denominator``, and write it in both notations."""
    content, irreducibles = numerator.factor()
    constant = Fraction(int(content), denominator)
    factors = [_Factor(_coefficients(factor), multiplicity) for factor, multiplicity in irreducibles]
    factors.sort(key=_writing_order)
    return Formula(
        text=_write_product(constant, factors, _TEXT),
        latex=_write_product(constant, factors, _LATEX),
        coefficients=tuple(Fraction(c, denominator) for c in _coefficients(numerator)),
    )


def _coefficients(polynomial: fmpz_poly) -> list[int]:
    """List the coefficients of k^0, k^1, ... as Python integers."""
    return [int(c) for c in polynomial.coeffs()]


def _writing_order(factor: _Factor) -> tuple[int, bool, list[int]]:
    """Sort by degree, with k itself first, and then by the coefficients from the highest."""
    degree = len(factor.coefficients) - 1
    has_constant_term = factor.coefficients[0] != 0
    return degree, has_constant_term, factor.coefficients[::-1]


def _write_product(constant: Fraction, factors: list[_Factor], notation: _Notation) -> str:
    """Write a constant times powers of polynomials, with brackets only where they are needed."""
    parts = [] if constant.numerator == 1 else [str(constant.numerator)]
    for coefficients, multiplicity in factors:
        base = _write_polynomial(coefficients, notation)
        is_one_term = sum(c != 0 for c in coefficients) == 1
        stands_alone = constant == 1 and len(factors) == 1 and multiplicity == 1
        if not (is_one_term or stands_alone):
            base = f"({base})"
        parts.append(_write_power(base, multiplicity, notation))
    product = notation.times.join(parts)
    return product if constant.denominator == 1 else notation.fraction.format(product, constant.denominator)


def _write_polynomial(coefficients: list[int], notation: _Notation) -> str:
    """Write a polynomial in k from its highest term down."""
    terms = [_write_term(c, exponent, notation) for exponent, c in enumerate(coefficients) if c]
    return "".join(reversed(terms)).removeprefix("+")


def _write_term(coefficient: int, exponent: int, notation: _Notation) -> str:
    if exponent == 0:
        return f"{coefficient:+}"
    sign = "+" if coefficient > 0 else "-"
    size = "" if abs(coefficient) == 1 else str(abs(coefficient))
    return sign + size + _write_power("k", exponent, notation)


def _write_power(base: str, exponent: int, notation: _Notation) -> str:
    """Write a power, leaving out the exponent 1."""
    return base if exponent == 1 else notation.power.format(base, exponent)
