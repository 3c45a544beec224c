"""Positional notation with any radices, most significant digit first.

Long numbers are split in halves, so the time is close to linear in their length.
"""

from collections.abc import Sequence
from typing import Any

from chiptree.core.integers import power

_LEAF = 64


def from_mixed(digits: Sequence[int], radices: Sequence[int]) -> int:
    """Evaluate digits; they may be negative or exceed their radix.

    >>> from_mixed([1, 1, 0], [3, 2, 1])
    3
    """
    if len(digits) <= _LEAF:
        value = 0
        for digit, radix in zip(digits, radices, strict=True):
            value = value * radix + digit
        return value
    from flint import fmpz

    scales = _scales(radices)
    cuts = range(0, len(digits), _LEAF)
    values = [fmpz(from_mixed(digits[i : i + _LEAF], radices[i : i + _LEAF])) for i in cuts]
    for row in scales[:-1]:
        paired = [values[i] * row[i + 1] + values[i + 1] for i in range(0, len(values) - 1, 2)]
        values = paired + values[2 * len(paired) :]
    return int(values[0])


def to_mixed(value: int, radices: Sequence[int]) -> list[int]:
    """Write a value below the product of the radices; the inverse of `from_mixed`."""
    if len(radices) <= _LEAF:
        digits = []
        for radix in reversed(radices):
            value, digit = divmod(value, radix)
            digits.append(digit)
        return digits[::-1]
    from flint import fmpz

    values = [fmpz(value)]
    for row in reversed(_scales(radices)[:-1]):
        values = [
            half
            for i, whole in enumerate(values)
            for half in (divmod(whole, row[2 * i + 1]) if 2 * i + 1 < len(row) else (whole,))
        ]
    return [d for i, v in enumerate(values) for d in to_mixed(int(v), radices[i * _LEAF : (i + 1) * _LEAF])]


def from_digits(digits: Sequence[int], k: int) -> int:
    """Evaluate digits in base k."""
    return from_mixed(digits, [k] * len(digits))


def to_digits(value: int, k: int, n: int) -> list[int]:
    """Write a value below k^n as n digits in base k.

    >>> to_digits(6, 2, 4)
    [0, 1, 1, 0]
    """
    return to_mixed(value, [k] * n)


def digits_if_any(value: object, k: int, n: int) -> list[int] | None:
    """For ``in``: return the n digits of a value, or None unless it is an integer in 0..k^n-1."""
    if hasattr(value, "__index__") and 0 <= (number := value.__index__()) < power(k, n):
        return to_digits(number, k, n)
    return None


def digit_string(digits: Sequence[int], wide: bool) -> str:
    """Run digits together, or separate them by dots when one could take two characters."""
    return ("." if wide else "").join(map(str, digits))


def _scales(radices: Sequence[int]) -> list[list[Any]]:
    """Multiply the radices up a binary tree, and return its rows from the leaves."""
    from math import prod

    from flint import fmpz

    rows = [[fmpz(prod(radices[i : i + _LEAF])) for i in range(0, len(radices), _LEAF)]]
    while len(row := rows[-1]) > 1:
        paired = [row[i] * row[i + 1] for i in range(0, len(row) - 1, 2)]
        rows.append(paired + row[2 * len(paired) :])
    return rows
