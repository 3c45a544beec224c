"""Make every move from a run of packed states, and keep the states that are new.

All states of a run have piles of the same sizes, so one choice of chips is made in a whole block of states
at once, in loops without branches that compile to vector instructions. Only the hash table is visited
state by state, and its memory is requested well ahead.

A tuple argument stands for its length, which Numba compiles in as a constant. Indices are unsigned
to spare the test for a negative one.
"""

import numpy as np

from chiptree.core.arrays import Array
from chiptree.runtime.intrinsics import BUCKET, matches, popcount, prefetch
from chiptree.runtime.jit import compiled

EMPTY = -1
HASH_BITS = 30
QUEUE = 2048  # the most states inserted at once

_BLOCK = 128
_AHEAD = 96
_SPREAD = -7046029254386353131  # 2^64 over the golden ratio
Unrolled = tuple[int, ...]
u = np.uint64


@compiled
def reflect(states: Array, words: Unrolled, images: Array, step: int, out: Array) -> None:
    """Write each state's mirror image. ``images`` maps ``step`` bits of a word at a time."""
    width, mask = len(words), (1 << step) - 1
    for i in range(states.size // width):
        for w in range(width):
            image = 0
            for source in range(width):
                state = states[u(i * width + source)]
                for piece in range(images.shape[2]):
                    image |= images[w, source, piece, u(state & mask)]
                    state >>= step
            out[u(i * width + w)] = image


@compiled
def _hash(mixed: int, word: int) -> int:
    return (mixed ^ word ^ word >> 29) * _SPREAD


@compiled
def _insert(
    queue: Array, length: int, words: Unrolled, slots: Array, table: Array, found: Array, count: int
) -> int:
    """Append to ``found`` the states that the table lacks, and return the count."""
    width = len(words)
    bucket = BUCKET * width
    buckets = table.size // bucket
    for i in range(length):
        mixed = 0
        for w in range(width):
            mixed = _hash(mixed, queue[u(i * width + w)])
        slots[u(i)] = ((_hash(0, mixed) >> 32 & 0xFFFFFFFF) * buckets >> 32) * bucket
    for i in range(length + _AHEAD):
        for w in range(width):
            prefetch(table, slots[u(i)] + w * BUCKET)
        if i < _AHEAD:
            continue
        at, slot = (i - _AHEAD) * width, slots[u(i - _AHEAD)]
        while True:  # a bucket has the first words of its states side by side, then the second words
            equal = (1 << BUCKET) - 1
            for w in range(width):
                equal &= matches(table, slot + w * BUCKET, queue[u(at + w)])
            if equal:
                break
            free = popcount(matches(table, slot, EMPTY))
            if free:
                for w in range(width):
                    table[u(slot + w * BUCKET + free - 1)] = found[u(count * width + w)] = queue[u(at + w)]
                count += 1
                break
            slot = slot + bucket if slot + bucket < table.size else 0
    return count


@compiled
def _load(
    states: Array, start: int, length: int, packing: tuple[Unrolled, int, Array], vertex: int, block: Array
) -> None:
    """Put a block of states in row 0, word by word; in row j, the mask of the j-th chip on the vertex."""
    words, bits, lowest = packing
    width, rest = len(words), block.shape[0] - 1
    for w in range(width):
        pattern, tops = lowest[w] * vertex, lowest[w] << bits - 1
        lower = tops - lowest[w]
        for i in range(length):
            block[0, w, i] = word = states[u((start + i) * width + w)]
            away = word ^ pattern
            block[rest, w, i] = (~(((away & lower) + lower) | away) & tops) >> bits - 1
    for j in range(1, rest):
        for i in range(length):
            sought = -1
            for w in range(width):
                here = block[rest, w, i]
                bit = here & -here & sought
                block[j, w, i], block[rest, w, i] = (bit << bits) - bit, here ^ bit
                sought = 0 if bit else sought


@compiled
def expand(
    states: Array,
    images: Array,
    packing: tuple[Unrolled, int, Array],
    move: tuple[int, Unrolled, Array],
    mirrored_move: tuple[int, Unrolled],
    into: tuple[int, int, Array, Array, int, int],
) -> tuple[int, int]:
    """Fire a vertex in every way. Return how many states are done, and the count of those found.

    images
        Empty, or the states' mirror images; then the lesser of a result and its image is kept.
    packing
        The words of a state, the bits of a chip, and for each word the lowest bit of every chip.
    move
        The vertex; its XOR with each target; a row for each move, with the places of its chips in the pile.
    into
        The range of hashes to keep, the table, the states found, their count, and the count to stay within.
    """
    words, _, lowest = packing
    (vertex, changes, choices), (mirrored_vertex, mirrored_changes) = move, mirrored_move
    low, high, table, found, count, room = into
    width, degree, height = len(words), len(changes), choices[-1, -1] + 1
    block, twin = (
        np.empty((height + 2, width, _BLOCK), np.int64),
        np.empty((height + 2, width, _BLOCK), np.int64),
    )
    moved, other = np.empty((width, _BLOCK), np.int64), np.empty((width, _BLOCK), np.int64)
    wanted = np.empty(_BLOCK, np.int64)
    queue, slots = np.empty((QUEUE + 1) * width, np.int64), np.zeros(QUEUE + _AHEAD, np.int64)
    total, queued, done = states.size // width, 0, 0
    for start in range(0, total, _BLOCK):
        length = min(_BLOCK, total - start)
        _load(states, start, length, packing, vertex, block)
        if images.size:
            _load(images, start, length, packing, mirrored_vertex, twin)
        for way in range(choices.shape[0]):
            for w in range(width):
                for i in range(length):
                    moved[w, i] = block[0, w, i]
                for j in range(degree):
                    row, change = u(choices[way, j] + 1), lowest[w] * changes[j]
                    for i in range(length):
                        moved[w, i] ^= block[row, w, i] & change
            if images.size:
                for w in range(width):
                    for i in range(length):
                        other[w, i] = twin[0, w, i]
                    for j in range(degree):
                        row, change = (
                            u(height - choices[way, j]),
                            lowest[w] * mirrored_changes[degree - 1 - j],
                        )
                        for i in range(length):
                            other[w, i] ^= twin[row, w, i] & change
                for i in range(length):
                    order = 0
                    for w in range(width):
                        order = order if order else other[w, i] - moved[w, i]
                    for w in range(width):
                        moved[w, i] = other[w, i] if order < 0 else moved[w, i]
            if high - low == 1 << HASH_BITS:
                for i in range(length):
                    for w in range(width):
                        queue[u((queued + i) * width + w)] = moved[w, i]
                queued += length
            else:
                for i in range(length):
                    mixed = 0
                    for w in range(width):
                        mixed = _hash(mixed, moved[w, i])
                    wanted[i] = u((mixed >> 64 - HASH_BITS & (1 << HASH_BITS) - 1) - low) < u(high - low)
                for i in range(length):
                    for w in range(width):
                        queue[u(queued * width + w)] = moved[w, i]
                    queued += wanted[i]
            last = way == choices.shape[0] - 1
            if queued > QUEUE - _BLOCK or (last and start + length == total):
                if count + queued > room:  # making some of these moves again later does no harm
                    return done, count
                count = _insert(queue, queued, words, slots, table, found, count)
                queued, done = 0, start + length * last
    return done, count


@compiled
def reinsert(found: Array, count: int, words: Unrolled, table: Array) -> None:
    """Put what was found into an empty table."""
    width, slots = len(words), np.zeros(QUEUE + _AHEAD, np.int64)
    for start in range(0, count, QUEUE):
        _insert(found[start * width :], min(QUEUE, count - start), words, slots, table, found, start)
