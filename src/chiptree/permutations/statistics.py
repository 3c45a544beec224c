"""Statistics of any permutation of 0..N-1 or 1..N, given as a sequence or an array."""

from collections.abc import Sequence

import numpy as np

from chiptree.core.arrays import Array
from chiptree.permutations import lehmer
from chiptree.permutations.arrays import Values, checked, first_value, integer_array
from chiptree.permutations.patience_kernel import longest_increasing
from chiptree.runtime.jit import sized

_COMPILE_FROM = 2**16
_CHUNK = 2**20  # a sum of this many indices fits in 64 bits


def count_inversions(permutation: Values) -> int:
    """Count the pairs of entries in which the larger comes first.

    Parameters
    ----------
    permutation
        A sequence or an array that permutes 0..N-1 or 1..N.

    Returns
    -------
    int
        The number of i < j such that the i-th entry exceeds the j-th.

    Examples
    --------
    >>> count_inversions([2, 0, 1])
    2
    """
    array = integer_array(permutation)
    if array.size >= _COMPILE_FROM:
        from chiptree.permutations.inversion_kernel import inversions_if_valid

        if (count := inversions_if_valid(array)) is not None:
            return count
    return sum(lehmer.encode((checked(array) + (1 - first_value(array))).tolist()))


def descents(permutation: Values) -> Array:
    """List each i, from 1, such that the i-th entry exceeds the next.

    Parameters
    ----------
    permutation
        A sequence or an array that permutes 0..N-1 or 1..N.

    Returns
    -------
    Array
        The descents in increasing order. They lie in 1..N-1, however the entries are numbered.

    Examples
    --------
    >>> descents([0, 4, 1, 5, 2, 6, 3, 7]).tolist()
    [2, 4, 6]
    """
    array = checked(permutation)
    return np.flatnonzero(array[:-1] > array[1:]) + 1


def count_descents(permutation: Values) -> int:
    """Count the entries that exceed the next.

    Parameters
    ----------
    permutation
        A sequence or an array that permutes 0..N-1 or 1..N.

    Returns
    -------
    int
        The number of `descents`.

    Examples
    --------
    >>> count_descents([0, 4, 1, 5, 2, 6, 3, 7])
    3
    """
    array = checked(permutation)
    return int(np.count_nonzero(array[:-1] > array[1:]))


def major_index(permutation: Values) -> int:
    """Add up the `descents`.

    Parameters
    ----------
    permutation
        A sequence or an array that permutes 0..N-1 or 1..N.

    Returns
    -------
    int
        The sum of the i, from 1, such that the i-th entry exceeds the next.

    Examples
    --------
    >>> major_index([0, 4, 1, 5, 2, 6, 3, 7])
    12
    """
    places = descents(permutation)
    return sum(int(places[i : i + _CHUNK].sum()) for i in range(0, places.size, _CHUNK))


def longest_increasing_length(permutation: Values) -> int:
    """Return the length of a longest increasing subsequence.

    Parameters
    ----------
    permutation
        A sequence or an array that permutes 0..N-1 or 1..N.

    Returns
    -------
    int
        The most entries that increase from left to right. They need not be neighbours.

    Examples
    --------
    >>> longest_increasing_length([0, 4, 1, 5, 2, 6, 3, 7])
    5
    """
    return _longest(checked(permutation), 1)


def longest_decreasing_length(permutation: Values) -> int:
    """Return the length of a longest decreasing subsequence.

    Parameters
    ----------
    permutation
        A sequence or an array that permutes 0..N-1 or 1..N.

    Returns
    -------
    int
        The most entries that decrease from left to right. They need not be neighbours.

    Examples
    --------
    >>> longest_decreasing_length([0, 4, 1, 5, 2, 6, 3, 7])
    2
    """
    return _longest(checked(permutation), -1)


def _longest(array: Array, sign: int) -> int:
    """Measure a longest increasing subsequence by patience sorting; with sign -1, a decreasing one."""
    return int(sized(longest_increasing, 8 * array.size)(array.reshape(1, -1), sign)[0])


def cycle_lengths(entries: Sequence[int]) -> list[int]:
    """Measure the cycles of a permutation of 0..N-1."""
    unseen, lengths = [True] * len(entries), []
    for start in range(len(entries)):
        entry, length = start, 0
        while unseen[entry]:
            unseen[entry] = False
            entry = entries[entry]
            length += 1
        if length:
            lengths.append(length)
    return lengths
