"""Make every move from a run of packed states, and keep the states that are new.

All states of a run have piles of the same sizes, so one choice of chips is made in a whole block of states
at once, in loops without branches that compile to vector instructions. Only the hash table is visited
state by state, and its memory is requested well ahead.

A state is ``width`` words, in which each chip has a field of bits that holds its vertex. Throughout, ``i``
counts states and ``w`` their words. A run has word w of state i at ``i * width + w``, and a block has it at
``[w, i]``. Indices are unsigned to spare the test for a negative one.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.runtime.intrinsics import BUCKET, matches, popcount, prefetch
from chiptree.runtime.jit import compiled, kernel_part

EMPTY = -1  # in a free slot of the table; no word of a state is negative
HASH_BITS = 30  # the top bits of a state's hash, which decide its shard
QUEUE = 2048  # the most states inserted at once

_BLOCK = 128  # states moved at once
_AHEAD = 96  # how many states before its turn a bucket is requested from memory
_SPREAD = uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio

Unrolled = tuple[int, ...]  # Numba compiles a tuple's length in as a constant, and unrolls loops over it


class Packing(NamedTuple):
    """How the chips lie in the words of a state."""

    words: Unrolled  # an entry for each word; only the length matters
    bits: int  # of a chip's field
    ones: Array  # the state with 1 in every field; times v, it has v in every field


class PackedFiring(NamedTuple):
    """All the ways to fire one vertex."""

    vertex: int
    height: int  # of its pile
    changes: Unrolled  # the vertex XOR each target: XOR with this sends a chip there
    choices: Array  # [way, j] is the place in the pile of the chip that goes to target j


class StateTable(NamedTuple):
    """A set of states whose hashes have their top bits in ``range(low, high)``."""

    low: int
    high: int
    table: Array  # the states by hash, in buckets
    found: Array  # the same states as a run, in order of discovery
    room: int  # the most states that it may hold


# Hashing


@kernel_part
def _mix(hashed: uint64, word: uint64) -> uint64:
    """Take one more word into a hash, modulo 2^64. The top bits of the result are the best mixed."""
    folded = word ^ (word >> uint64(29))
    return (hashed ^ folded) * _SPREAD


@kernel_part
def _top_bits(hashed: uint64, bits: int) -> int:
    """Return the highest bits of a hash, as a number below 2^bits."""
    return np.int64(hashed >> uint64(64 - bits))  # type: ignore[return-value]


@kernel_part
def _in_range(value: int, low: int, high: int) -> np.bool_:
    """Test ``low <= value < high`` by one comparison: unsigned, a negative difference is huge."""
    return uint64(value - low) < uint64(high - low)


# The hash table. A bucket has the first words of its BUCKET states side by side, then the second words,
# so that one comparison tests them all. It fills from its end, and overflows into the next bucket.


@compiled
def _insert(queue: Array, length: int, words: Unrolled, homes: Array, shard: StateTable, count: int) -> int:
    """Add the queued states that a shard of ``count`` states lacks, and return its new count.

    ``homes`` is scratch, for where each state's search of the table begins.
    """
    width = len(words)
    table = shard.table
    found = shard.found
    bucket_size = BUCKET * width
    buckets = table.size // bucket_size
    for i in range(length):
        hashed = uint64(0)
        for w in range(width):
            hashed = _mix(hashed, uint64(queue[uint64(i * width + w)]))
        hashed = _mix(uint64(0), hashed)  # again, since the states of a shard have similar top bits
        home_bucket = (_top_bits(hashed, 32) * buckets) >> 32  # scaled from range(2^32) to range(buckets)
        homes[uint64(i)] = home_bucket * bucket_size

    for coming in range(length + _AHEAD):
        for w in range(width):
            prefetch(table, homes[uint64(coming)] + w * BUCKET)
        i = coming - _AHEAD
        if i < 0:
            continue
        bucket = homes[uint64(i)]
        while True:
            equal = (1 << BUCKET) - 1  # a bit for each slot that agrees with the state so far
            for w in range(width):
                equal &= matches(table, bucket + w * BUCKET, queue[uint64(i * width + w)])
            if equal:
                break
            free_slots = popcount(matches(table, bucket, EMPTY))
            if free_slots:
                slot = bucket + free_slots - 1
                for w in range(width):
                    word = queue[uint64(i * width + w)]
                    table[uint64(slot + w * BUCKET)] = word
                    found[uint64(count * width + w)] = word
                count += 1
                break
            bucket += bucket_size
            if bucket >= table.size:
                bucket = 0
    return count


@compiled
def reinsert(shard: StateTable, count: int, words: Unrolled) -> None:
    """Put the ``count`` states that a shard has found into its table, which is empty."""
    homes = np.zeros(QUEUE + _AHEAD, np.int64)
    for start in range(0, count, QUEUE):
        queue = shard.found[start * len(words) :]
        _insert(queue, min(QUEUE, count - start), words, homes, shard, start)


# Moves


@kernel_part
def _chips_on(vertex: int, word: int, ones: int, bits: int) -> int:
    """Return a word with 1 in each field that equals the vertex, and 0 in the others."""
    top_bits = ones << (bits - 1)
    lower_bits = top_bits - ones
    difference = word ^ (ones * vertex)
    carries = (difference & lower_bits) + lower_bits  # into a field's top bit, if a lower one is set
    differs = carries | difference
    return (~differs & top_bits) >> (bits - 1)


@compiled
def _load(
    run: Array, start: int, length: int, packing: Packing, firing: PackedFiring, block: Array, pile: Array
) -> None:
    """Copy states into a block, and make ``pile[j]`` mask the field of the j-th chip on the firing vertex."""
    width = len(packing.words)
    unplaced = firing.height  # this spare row of the pile marks the chips that have no mask yet
    for w in range(width):
        ones = packing.ones[w]
        for i in range(length):
            word = run[uint64((start + i) * width + w)]
            block[w, i] = word
            pile[uint64(unplaced), w, i] = _chips_on(firing.vertex, word, ones, packing.bits)
    for j in range(firing.height):
        for i in range(length):
            searching = -1  # all ones, until a word has given the next chip
            for w in range(width):
                marks = pile[uint64(unplaced), w, i]
                lowest_mark = marks & -marks
                chip = lowest_mark & searching
                pile[j, w, i] = (chip << packing.bits) - chip  # its whole field
                pile[uint64(unplaced), w, i] = marks ^ chip
                searching = 0 if chip else searching


@kernel_part
def _fire(
    block: Array, pile: Array, length: int, packing: Packing, firing: PackedFiring, way: int, moved: Array
) -> None:
    """Make one move in every state of a block, and write the results to ``moved``."""
    for w in range(len(packing.words)):
        for i in range(length):
            moved[w, i] = block[w, i]
        for j in range(len(firing.changes)):
            place = firing.choices[way, j]
            change = packing.ones[w] * firing.changes[j]
            for i in range(length):
                moved[w, i] ^= pile[place, w, i] & change


@kernel_part
def _keep_lesser(block: Array, other: Array, length: int, words: Unrolled) -> None:
    """Replace each state of a block by the other block's, if that is less in lexicographic order."""
    for i in range(length):
        first_difference = 0
        for w in range(len(words)):
            first_difference = first_difference if first_difference else other[w, i] - block[w, i]
        for w in range(len(words)):
            block[w, i] = other[w, i] if first_difference < 0 else block[w, i]


@kernel_part
def _enqueue_all(block: Array, length: int, words: Unrolled, queue: Array, queued: int) -> int:
    """Append a block's states to the queue, and return its length."""
    width = len(words)
    for i in range(length):
        for w in range(width):
            queue[uint64((queued + i) * width + w)] = block[w, i]
    return queued + length


@kernel_part
def _enqueue_in_range(
    block: Array, length: int, words: Unrolled, low: int, high: int, wanted: Array, queue: Array, queued: int
) -> int:
    """Append only the states whose hashes have their top bits in ``range(low, high)``.

    ``wanted`` is scratch.
    """
    width = len(words)
    for i in range(length):
        hashed = uint64(0)
        for w in range(width):
            hashed = _mix(hashed, uint64(block[w, i]))
        wanted[i] = _in_range(_top_bits(hashed, HASH_BITS), low, high)
    for i in range(length):  # no branch: every state is written, and the next overwrites an unwanted one
        for w in range(width):
            queue[uint64(queued * width + w)] = block[w, i]
        queued += wanted[i]
    return queued


@compiled
def expand(
    states: Array,
    images: Array,
    packing: Packing,
    firing: PackedFiring,
    mirrored_firing: PackedFiring,
    shard: StateTable,
    count: int,
) -> tuple[int, int]:
    """Fire a vertex in every way in a run of states, and add the results to a shard of ``count`` states.

    Return how many of the states are done, and the new count. Not all are done if the shard runs out of room.

    ``images`` is empty, or holds the states' mirror images. Then each move is mirrored in them by
    ``mirrored_firing``, and the lesser of a result and its image is kept.
    """
    words = packing.words
    width = len(words)
    total = states.size // width
    ways = firing.choices.shape[0]
    all_are_wanted = (shard.high - shard.low) == (1 << HASH_BITS)

    block = np.empty((width, _BLOCK), np.int64)
    pile = np.empty((firing.height + 1, width, _BLOCK), np.int64)
    moved = np.empty((width, _BLOCK), np.int64)
    image_block = np.empty((width, _BLOCK), np.int64)
    image_pile = np.empty((firing.height + 1, width, _BLOCK), np.int64)
    image_moved = np.empty((width, _BLOCK), np.int64)
    wanted = np.empty(_BLOCK, np.int64)
    queue = np.empty((QUEUE + 1) * width, np.int64)
    homes = np.zeros(QUEUE + _AHEAD, np.int64)

    queued = 0
    done = 0
    for start in range(0, total, _BLOCK):
        length = min(_BLOCK, total - start)
        _load(states, start, length, packing, firing, block, pile)
        if images.size:
            _load(images, start, length, packing, mirrored_firing, image_block, image_pile)
        for way in range(ways):
            _fire(block, pile, length, packing, firing, way, moved)
            if images.size:
                _fire(image_block, image_pile, length, packing, mirrored_firing, way, image_moved)
                _keep_lesser(moved, image_moved, length, words)
            if all_are_wanted:
                queued = _enqueue_all(moved, length, words, queue, queued)
            else:
                queued = _enqueue_in_range(moved, length, words, shard.low, shard.high, wanted, queue, queued)

            fully_moved = (start + length) if way == ways - 1 else start
            queue_is_full = queued + _BLOCK > QUEUE
            if queue_is_full or fully_moved == total:
                if count + queued > shard.room:
                    return done, count  # making some of these moves again later does no harm
                count = _insert(queue, queued, words, homes, shard, count)
                queued = 0
                done = fully_moved
    return done, count
