"""Integers of any length: taken from callers, read from text and written as text.

Python refuses to convert long integers to and from decimal, and takes quadratic time when allowed.
FLINT does it instead, so the interpreter's digit limit is never touched.
"""

import math
import operator
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, SupportsIndex

from chiptree.core.errors import InputError, OutOfRangeError, TooLargeError, WrongTypeError

_SHORT_DIGITS = 600  # below the least digit limit that Python can be given
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_SHORT_BITS = 1990
_TYPED_BITS = 2**27
_BRIEF_BITS = 2**20  # a longer number takes too long to convert for a message


def integer(value: object, name: str, least: int | None = None) -> int:
    """Accept any exact integer: Python's, NumPy's, SymPy's or Sage's."""
    try:
        number = operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        raise WrongTypeError(f"{name} must be an integer, not {described(value, width=60)}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {brief(number)}")
    return number


def arity(k: SupportsIndex) -> int:
    k = integer(k, "k")
    if k < 2:
        reason = ": with k=1 a chip falls for ever and the game never stabilises" if k == 1 else ""
        raise InputError(f"k must be at least 2, not {brief(k)}{reason}")
    return k


def below(value: object, size: int, name: str, first: int = 0) -> int:
    """Check that a value is one of ``size`` things numbered from ``first``, and number it from 0."""
    number = integer(value, name)
    if not first <= number < size + first:
        span = f"they run from {first} to {brief(size + first - 1)}" if size else "there are none"
        raise OutOfRangeError(f"there is no {name} {brief(number)}: {span}")
    return number - first


def decimal(number: int | Fraction) -> str:
    """Write a number in full."""
    if isinstance(number, Fraction):
        top = decimal(number.numerator)
        return top if number.denominator == 1 else f"{top}/{decimal(number.denominator)}"
    if number.bit_length() <= _SHORT_BITS:
        return str(number)
    from flint import fmpz

    return str(fmpz(number))


def from_decimal(digits: str) -> int:
    """Read ASCII digits with an optional minus sign; the inverse of `decimal`."""
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    from flint import fmpz

    return int(fmpz(digits))


def brief(number: int) -> str:
    """Write a number for a message, with the middle of a long one left out.

    >>> brief(4484480), brief(10**100)
    ('4484480', '10000000...00000000 (101 digits)')
    """
    if number.bit_length() > _BRIEF_BITS:
        sign = "-" if number < 0 else ""
        return f"{sign}({number.bit_length():,} bits)"
    text = decimal(number)
    if len(text) <= 40:
        return text
    return f"{text[:8]}...{text[-8:]} ({len(text.lstrip('-')):,} digits)"


def excerpt(text: str, width: int = 60) -> str:
    """Cut a user's text to a printable piece that fits in a message."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[: width + 1])
    return shown if len(text) <= width else shown[: width - 3] + "..."


def printable(text: str) -> str:
    """Show control characters as escapes, so that a user's text cannot command a terminal.

    >>> print(printable("a\\x1b[31m"))
    a\\x1b[31m
    """
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def described(value: object, spell: Callable[[object], str] = repr, width: int = 200) -> str:
    """Spell any value for a message or a ``repr``, briefly, and without failing on a very long integer."""
    if isinstance(value, int) and not isinstance(value, bool):
        return brief(value)
    try:
        return excerpt(spell(value), width)
    except ValueError:
        return f"a {type(value).__name__} with very long integers"


def first_chip_number(value: object) -> int:
    first = integer(value, "first_chip")
    if first not in (0, 1):
        raise InputError(f"first_chip must be 0 or 1, not {brief(first)}")
    return first


def power(base: int, exponent: int) -> int:
    """Raise to a power, through FLINT when the result is long."""
    if base.bit_length() * exponent < 50_000:
        return int(base**exponent)
    from flint import fmpz

    return int(fmpz(base) ** exponent)


def product(factors: Sequence[Any]) -> int:
    """Multiply integers in pairs, which is much quicker than in turn when they are many or long."""
    if len(factors) <= 64 and all(type(factor) is int and factor.bit_length() < 4096 for factor in factors):
        return int(math.prod(factors))
    from flint import fmpz

    return int(pairwise_product([fmpz(factor) for factor in factors]))


def pairwise_product(factors: Sequence[Any]) -> Any:
    """Multiply one or more numbers or polynomials up a binary tree."""
    middle = len(factors) // 2
    return pairwise_product(factors[:middle]) * pairwise_product(factors[middle:]) if middle else factors[0]


def factorial(n: int) -> int:
    """Return n!, quickly for large n."""
    if n < 5000:
        return math.factorial(n)
    from flint import fmpz

    return int(fmpz(1).rising(n))


def exact_log(size: int, k: int) -> int | None:
    """Return n with k^n == size, or None.

    >>> exact_log(243, 3), exact_log(244, 3)
    (5, None)
    """
    if size < 1:
        return None
    n = round(math.log2(size) / math.log2(k))
    return n if power(k, n) == size else None


def parse_integer(text: str, name: str) -> int:
    """Read an integer as people type it: 1000, 1_000, 10^3, 10**3, 1e3 or 2^10-1.

    >>> parse_integer("2^10-1", "chips"), parse_integer("3e20", "chips")
    (1023, 300000000000000000000)
    """
    found = re.fullmatch(
        r"([-+]?)([0-9]+)(?:(\^|\*\*|[eE])([0-9]+)([-+][0-9]+)?)?", re.sub(r"[_ ]", "", text)
    )
    if not found:
        raise InputError(f"{name} must be an integer such as 64 or 2^6, not '{excerpt(text)}'")
    sign, digits, mark, raised, shift = found.groups()
    number = from_decimal(digits)
    if mark:
        factor, base, exponent = (
            (number, 10, from_decimal(raised)) if mark in "eE" else (1, number, from_decimal(raised))
        )
        if base.bit_length() * exponent > _TYPED_BITS:
            raise TooLargeError(f"{name} {excerpt(text)} is too long to hold; the limit is 2^27 bits")
        number = factor * power(base, exponent)
    return (-number if sign == "-" else number) + from_decimal((shift or "0").lstrip("+"))
