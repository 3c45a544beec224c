"""Write an array of integers as decimal text.

Going backward, nobody needs to know a number's length in advance; a table gives two digits at a time.
Everything is unsigned, constants too, which makes division and indexing cheaper.
"""

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part

PAIRS = np.frombuffer("".join(f"{pair:02}" for pair in range(100)).encode(), np.uint8)  # 000102...99

_ONE = uint64(1)
_TWO = uint64(2)
_TEN = uint64(10)
_HUNDRED = uint64(100)


def write_decimals(values: Array, separator: Array, pairs: Array, out: Array) -> int:
    """Fill the end of ``out`` with each value after a separator, and return where the text starts."""
    at = uint64(out.size)
    for i in range(values.size - 1, -1, -1):
        at = _write_before(at, uint64(values[i]), pairs, out)
        for j in range(separator.size - 1, -1, -1):
            at -= _ONE
            out[at] = separator[j]
    return int(at)


@kernel_part
def _write_before(at: uint64, value: uint64, pairs: Array, out: Array) -> uint64:
    """Write a number so that it ends just before ``at``, and return where it starts."""
    while True:
        hundreds = value // _HUNDRED
        last_two_digits = value - hundreds * _HUNDRED
        pair = _TWO * last_two_digits
        at -= _TWO
        out[at] = pairs[pair]
        out[at + _ONE] = pairs[pair + _ONE]
        if value < _HUNDRED:
            leading_zeros = uint64(value < _TEN)
            return at + leading_zeros
        value = hundreds
