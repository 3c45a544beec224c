"""Longest monotone subsequences by patience sorting.

The top of pile j is the least value that ends an increasing subsequence of length j + 1. The tops increase.
Each entry replaces the least top that is not below it, or starts a new pile; the piles are counted.
"""

import numpy as np

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part

_LAST_BIT = 62  # of a positive int64


def longest_increasing(rows: Array, sign: int) -> Array:
    """For each row, measure the longest increasing subsequence of ``sign * row``."""
    lengths = np.empty(rows.shape[0], np.int64)
    tops = np.empty(rows.shape[1], np.int64)
    for row in range(rows.shape[0]):
        if rows.shape[1] < _LAST_BIT:
            lengths[row] = _piles_in_a_word(rows, row, sign)
        else:
            lengths[row] = _piles_by_bisection(rows, row, sign, tops)
    return lengths


@kernel_part
def _piles_in_a_word(rows: Array, row: int, sign: int) -> int:
    """Count the piles of a short row. The set of tops is the bits of one word, and no branch is needed."""
    piles = 0
    tops = 0
    for column in range(rows.shape[1]):
        entry = int(rows[row, column])
        value = entry if sign > 0 else _LAST_BIT - entry
        new_top = 1 << value
        not_below = tops & -new_top
        replaced = not_below & -not_below  # the lowest of those bits, or 0
        tops = (tops ^ replaced) | new_top
        piles += not_below == 0
    return piles


@kernel_part
def _piles_by_bisection(rows: Array, row: int, sign: int, tops: Array) -> int:
    """Count the piles of any row. ``tops`` is scratch."""
    piles = 0
    for column in range(rows.shape[1]):
        value = sign * np.int64(rows[row, column])
        low = 0
        high = piles
        while low < high:
            middle = (low + high) >> 1
            if tops[middle] < value:
                low = middle + 1
            else:
                high = middle
        tops[low] = value
        piles = max(piles, low + 1)
    return piles
