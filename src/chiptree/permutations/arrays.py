"""Take a permutation of 0..N-1 or 1..N as an array, and name what is wrong with one that is not."""

from collections.abc import Iterable, Mapping, Set
from typing import NamedTuple, SupportsIndex

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError, WrongTypeError
from chiptree.core.integers import brief, exact_log, integer

Values = Iterable[SupportsIndex] | Array


class Fault(NamedTuple):
    """The first entry that keeps an array from being a permutation."""

    position: int
    message: str


def integer_array(values: Values) -> Array:
    """Return a flat contiguous array of int32 or int64, without copying one that is."""
    if isinstance(values, str | bytes | Set | Mapping) or not isinstance(values, Iterable):
        raise WrongTypeError(f"give a permutation as a sequence of integers, not a {type(values).__name__}")
    if hasattr(values, "__array__"):
        array = np.asarray(values)
        if array.ndim != 1:
            raise InputError(f"a permutation is a flat array, not one of shape {array.shape}")
        if array.dtype in (np.int32, np.int64):
            return np.ascontiguousarray(array)
        if array.dtype.kind in "iu" and array.max(initial=0) < 2**63:
            return array.astype(np.int64)
    entries = [
        entry if type(entry) is int else integer(entry, "an entry of a permutation") for entry in values
    ]
    try:
        return np.array(entries, dtype=np.int64)
    except OverflowError:
        raise InputError(f"not a permutation: {brief(max(entries, key=abs))} is out of range") from None


def first_value(array: Array) -> int:
    """Tell whether an array is numbered from 0 or from 1."""
    return int(array.size > 0 and array[0] > 0 and array.min() >= 1)


def find_fault(array: Array) -> Fault | None:
    """Return None for a permutation of 0..N-1 or of 1..N."""
    size, first = array.size, first_value(array)
    seen = np.zeros(size + 1, dtype=bool)
    if (
        size == 0 or array.view(f"u{array.itemsize}").max() < size + first
    ):  # unsigned, a negative entry is huge
        seen[array] = True
        if np.count_nonzero(seen) == size:
            return None
    inside = (array >= first) & (array < size + first)
    seen[array[inside]] = True
    missing = f"{first + np.argmin(seen[first:])} is missing"
    if not inside.all():
        position = int(np.argmin(inside))
        return Fault(position, f"{array[position]} lies outside {first}..{size + first - 1}, and {missing}")
    fresh = np.zeros(size, dtype=bool)
    fresh[np.unique(array, return_index=True)[1]] = True
    position = int(np.argmin(fresh))
    return Fault(position, f"{array[position]} is repeated, and {missing}")


def checked(values: Values) -> Array:
    """Return the values as an array, or refuse them."""
    array = integer_array(values)
    if fault := find_fault(array):
        raise InputError(f"not a permutation: at index {fault.position}, {fault.message}")
    return array


def layers(k: int, size: int) -> int:
    """Return n for k^n chips, or refuse the size."""
    if (n := exact_log(size, k)) is None:
        roots = (round(size ** (1 / e)) for e in range(size.bit_length(), 1, -1))
        fits = next((base for base in roots if base > 1 and exact_log(size, base)), None)
        cure = f"; it is a power of {fits}, so try `k={fits}`" if fits else ""
        raise InputError(f"the length {size} is no power of k={brief(k)}{cure}")
    return n


def chips_from_zero(k: int, configuration: Values) -> tuple[Array, int, int]:
    """Check a configuration. Return its chips numbered from 0, n, and the number its first chip had."""
    array = checked(configuration)
    limits.require(array.size, limits.ARRAY - 1, "the configuration has {} chips", "Use a smaller n.")
    n, first = layers(k, array.size), first_value(array)
    return array - first if first else array, n, first
