"""Write an array of integers as decimal text."""

import numpy as np

from chiptree.core.arrays import Array

PAIRS = np.frombuffer("".join(f"{pair:02}" for pair in range(100)).encode(), np.uint8)


def write_decimals(values: Array, separator: Array, pairs: Array, out: Array) -> int:
    """Fill the end of ``out`` with each value after a separator, and return where the text starts."""
    # Going backward, nobody needs to know a number's length in advance; a table gives two digits at a time.
    one, two, ten, hundred = np.uint64(1), np.uint64(2), np.uint64(10), np.uint64(100)
    at = np.uint64(out.size)
    for i in range(values.size - 1, -1, -1):
        value = np.uint64(values[i])
        while True:
            rest = value // hundred
            pair = two * (value - rest * hundred)
            at -= two
            out[at] = pairs[pair]
            out[at + one] = pairs[pair + one]
            if value < hundred:
                break
            value = rest
        at += np.uint64(value < ten)
        for j in range(separator.size - 1, -1, -1):
            at -= one
            out[at] = separator[j]
    return int(at)
