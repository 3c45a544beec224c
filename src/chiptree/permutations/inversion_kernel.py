"""Count the inversions of a large permutation.

The values seen so far are a bitset under a 16-ary tree of prefix counts. Asking how many are smaller
takes one load a level, and adding a value one vector addition a level, with no branch to mispredict.
The entries after v that are smaller number v minus those before it, so the two halves of the array
are independent: one is read forward and one backward, each on a thread of its own.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from chiptree.core.arrays import Array
from chiptree.runtime.intrinsics import LANES, bump_after, popcount, prefetch
from chiptree.runtime.jit import aligned, compiled

_CHUNK = 2**22  # the sums over a chunk fit in 64 bits; Python adds the chunks
_THREADS_FROM = 2**19
_AHEAD = 24


def inversions_if_valid(array: Array) -> int | None:
    """Return the number of inversions, or None unless the array permutes 0..N-1 or 1..N."""
    size, middle = array.size, array.size // 2
    halves = (array[:middle], array[middle:][::-1])
    if size >= _THREADS_FROM:
        with ThreadPoolExecutor(2) as pool:
            front, back = pool.map(_scan, halves, (size, size))
    else:
        front, back = map(_scan, halves, (size, size))
    if front is None or back is None:
        return None
    seen = front[0] | back[0]
    has_zero, has_size = int(seen[0]) & 1, int(seen[size >> 6]) >> (size & 63) & 1
    if int(np.bitwise_count(seen.view(np.uint64)).sum()) != size or has_zero == has_size:
        return None
    return front[2] - has_size * middle - front[1] + back[1]


def _scan(values: Array, largest: int) -> tuple[Array, int, int] | None:
    """Return the bitset of the values, how many pairs of them increase, and their sum."""
    words = (largest >> 6) + 1
    starts, width = [0], words
    while width > 1:
        width = -(-width // LANES)
        starts.append(starts[-1] + width * LANES)
    counts = aligned(np.zeros(starts[-1] + LANES, np.int32 if largest < 2**31 else np.int64))
    seen = np.zeros(words, np.int64)
    rising = total = 0
    for start in range(0, values.size, _CHUNK):
        pairs, subtotal = _insert(values[start : start + _CHUNK], largest, seen, counts, tuple(starts[:-1]))
        if pairs < 0:
            return None
        rising, total = rising + pairs, total + subtotal
    return seen, rising, total


@compiled
def _insert(
    values: Array, largest: int, seen: Array, counts: Array, starts: tuple[int, ...]
) -> tuple[int, int]:
    pairs = total = 0
    for i in range(values.size):
        value = values[np.uint64(i)] + 0
        if not 0 <= value <= largest:
            return -1, 0
        coming = values[np.uint64(min(i + _AHEAD, values.size - 1))] >> 6
        prefetch(seen, coming)
        prefetch(counts, coming)
        node, bit = value >> 6, 1 << (value & 63)
        word = seen[np.uint64(node)]
        seen[np.uint64(node)] = word | bit
        pairs += popcount(word & (bit - 1))
        total += value
        for level in range(len(starts)):
            pairs += counts[np.uint64(starts[level] + node)]
            bump_after(counts, starts[level] + (node & -LANES), node & (LANES - 1))
            node >>= 4
    return pairs, total
