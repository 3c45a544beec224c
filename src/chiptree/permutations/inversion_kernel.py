"""Count the inversions of a large permutation.

The values seen so far are a bitset under a 16-ary tree of prefix counts. Asking how many are smaller
takes one load a level, and adding a value one vector addition a level, with no branch to mispredict.
The entries after v that are smaller number v minus those before it, so the two halves of the array
are independent: one is read forward and one backward, each on a thread of its own.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.runtime.executor import Job, on_threads
from chiptree.runtime.intrinsics import LANES, bump_after, popcount, prefetch
from chiptree.runtime.jit import aligned, compiled

_CHUNK = 2**22  # the sums over a chunk fit in 64 bits; Python adds the chunks
_THREADS_FROM = 2**19
_AHEAD = 24  # how many entries before its turn a value's memory is requested
_WORD_SHIFT = 6  # value v is bit v % 64 of word v // 64
_BIT_MASK = 63
_LANE_SHIFT = LANES.bit_length() - 1  # node i is lane i % LANES under node i // LANES of the next level


class _Half(NamedTuple):
    """What one pass over half of the array finds."""

    seen: Array  # the bitset of its values
    rising_pairs: int  # in the order of reading
    total: int  # of its values


def inversions_if_valid(array: Array) -> int | None:
    """Return the number of inversions, or None unless the array permutes 0..N-1 or 1..N."""
    size = array.size
    middle = size // 2
    halves = (array[:middle], array[middle:][::-1])
    if size >= _THREADS_FROM:
        with on_threads(2) as threads:
            front, back = threads.results([Job(_scan, (half, size)) for half in halves])
    else:
        front, back = map(_scan, halves, (size, size))
    if front is None or back is None:
        return None
    seen = front.seen | back.seen
    distinct = int(np.bitwise_count(seen.view(uint64)).sum())
    if distinct != size or _contains(seen, 0) == _contains(seen, size):
        return None
    least = 0 if _contains(seen, 0) else 1
    smaller_anywhere = front.total - least * middle  # v - least values are smaller than v
    starting_in_front = smaller_anywhere - front.rising_pairs
    within_back = back.rising_pairs  # it was read backward
    return int(starting_in_front + within_back)


def _contains(bitset: Array, value: int) -> bool:
    """Tell whether a value's bit is set."""
    word = int(bitset[value >> _WORD_SHIFT])
    return bool((word >> (value & _BIT_MASK)) & 1)


def _scan(values: Array, largest: int) -> _Half | None:
    """Read values in order. Return None if one is not in 0..largest."""
    words = (largest >> _WORD_SHIFT) + 1
    level_starts, nodes = _tree_layout(words)
    count_type = np.int32 if largest < 2**31 else np.int64
    counts = aligned(np.zeros(nodes + LANES, count_type))
    seen = np.zeros(words, np.int64)
    rising_pairs = 0
    total = 0
    for start in range(0, values.size, _CHUNK):
        pairs, subtotal = _insert(values[start : start + _CHUNK], largest, seen, counts, level_starts)
        if pairs < 0:
            return None
        rising_pairs += int(pairs)
        total += int(subtotal)
    return _Half(seen, rising_pairs, total)


def _tree_layout(words: int) -> tuple[tuple[int, ...], int]:
    """Return where each level of the tree starts, from the lowest, and the number of nodes in all."""
    level_starts = []
    nodes = 0
    width = words
    while width > 1:
        level_starts.append(nodes)
        parents = (width + LANES - 1) // LANES
        nodes += parents * LANES
        width = parents
    return tuple(level_starts), nodes


@compiled
def _insert(
    values: Array, largest: int, seen: Array, counts: Array, level_starts: tuple[int, ...]
) -> tuple[int, int]:
    """Add values to the set. Return how many rising pairs they end, or -1 for a bad value, and their sum.

    A node counts the values under its earlier siblings. Indices are unsigned to spare the test for a
    negative one.
    """
    pairs: Any = 0
    total: Any = 0
    for i in range(values.size):
        value: Any = np.int64(values[uint64(i)])
        if not 0 <= value <= largest:
            return -1, 0
        total += value

        coming = values[uint64(min(i + _AHEAD, values.size - 1))]
        prefetch(seen, coming >> _WORD_SHIFT)
        prefetch(counts, coming >> _WORD_SHIFT)

        node = value >> _WORD_SHIFT
        bit = 1 << (value & _BIT_MASK)
        word = seen[uint64(node)]
        seen[uint64(node)] = word | bit
        pairs += popcount(word & (bit - 1))  # the smaller values in the same word
        for level in range(len(level_starts)):
            pairs += np.int64(counts[uint64(level_starts[level] + node)])
            lane = node & (LANES - 1)
            first_sibling = node - lane
            bump_after(counts, level_starts[level] + first_sibling, lane)
            node >>= _LANE_SHIFT
    return pairs, total
