"""Longest monotone subsequences by patience sorting."""

import numpy as np

from chiptree.core.arrays import Array


def longest_increasing(rows: Array, sign: int) -> Array:
    """For each row, measure the longest increasing subsequence of ``sign * row``."""
    # tops[j] is the least value that ends an increasing subsequence of length j + 1. It is sorted,
    # so each entry finds its place by bisection.
    lengths = np.empty(rows.shape[0], np.int64)
    tops = np.empty(rows.shape[1], np.int64)
    for row in range(rows.shape[0]):
        length = 0
        if rows.shape[1] < 62:  # the tops fit the bits of one word, and no branch is needed
            bits = 0
            for column in range(rows.shape[1]):
                bit = 1 << (int(rows[row, column]) if sign > 0 else 62 - int(rows[row, column]))
                above = bits & -bit
                bits = bits ^ (above & -above) | bit
                length += above == 0
            lengths[row] = length
            continue
        for entry in rows[row]:
            value = sign * np.int64(entry)
            low, high = 0, length
            while low < high:
                middle = (low + high) >> 1
                if tops[middle] < value:
                    low = middle + 1
                else:
                    high = middle
            tops[low] = value
            length = max(length, low + 1)
        lengths[row] = length
    return lengths
