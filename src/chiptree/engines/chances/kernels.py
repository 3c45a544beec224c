"""Make every move from weighed states, and add up the weights of equal results.

A row is the words of a state, as `Problem.pack` makes them, and then the words of its weight. Rows lie end to
end in a flat array, which is also viewed as numbers of the weights' own type. A table is such an array with
open addressing. States are fired a block at a time, in loops that the compiler can vectorise.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.runtime.jit import Unrolled, index, kernel_part, prefetch

EMPTY = -1  # the first word of a free row; no word of a state is negative
BLOCK = 512  # states that are fired together
BUCKET = 4  # rows that are searched together; with one float each, they fill a line of the cache

_AHEAD = 24  # results whose buckets are being fetched
_SPREAD = 1327217885  # 2^31 over the golden ratio
_LOW_HALF = 0xFFFFFFFF


class WeightTable(NamedTuple):
    """Rows by the hash of their states. ``words`` and ``numbers`` are two views of them."""

    words: Array
    numbers: Array
    buckets: int
    state: Unrolled  # an entry for each word of a state
    lanes: int  # the words of a weight
    one_lane: Unrolled  # has an entry if that is 1, so that this case is compiled by itself


class WeighedFiring(NamedTuple):
    """All the ways to fire one vertex, and room for the work."""

    vertex: int
    height: int
    bits: int  # of a chip's field
    ones: Array  # the state with 1 in every field
    steps: Unrolled  # each target less the vertex
    choices: Array  # for each way, the place in the pile of the chip that goes to each target
    # Each of these holds blocks of states:
    pile: Array  # for each place in the pile, the states with 1 in the field of that chip alone
    results: Array
    buckets: Array  # one for each result


def spread(
    states: Array, weights: Array, firing: WeighedFiring, table: WeightTable, turn: int, room: int
) -> tuple[int, int]:
    """Fire each block in each way, from one such turn on, while there is ``room``. Return the turn and room.

    ``states`` has only the words of states, and ``weights`` only their weights, already multiplied.
    """
    words, ways = len(table.state), len(firing.choices) // len(firing.steps)
    for first in range(turn // ways * BLOCK, len(states) // words, BLOCK):
        block = states[first * words : (first + BLOCK) * words]
        _find_piles(block, words, firing)
        for way in range(turn % ways, ways):
            if room < len(block) // words:
                return turn, room
            _fire(block, way, firing, table)
            room -= _add_results(len(block) // words, weights[first * _lanes(table) :], firing, table)
            turn += 1
    return turn, room


@kernel_part
def _lanes(table: WeightTable) -> int:
    return 1 if len(table.one_lane) else table.lanes


@kernel_part
def _width(table: WeightTable) -> int:
    """Count the words of a row."""
    return len(table.state) + _lanes(table)


@kernel_part
def _find_piles(block: Array, words: int, firing: WeighedFiring) -> None:
    """Mark, from the smallest up, each chip that the states of a block have on the vertex."""
    marks, size = firing.results, len(block)
    for w in range(words):
        top_bits = firing.ones[w] << (firing.bits - 1)
        lower_bits, on_vertex = top_bits - firing.ones[w], firing.ones[w] * firing.vertex
        for i in range(size // words):
            difference = block[i * words + w] ^ on_vertex
            differs = ((difference & lower_bits) + lower_bits) | difference  # in the top bit of each field
            marks[i * words + w] = (~differs & top_bits) >> (firing.bits - 1)
    for place in range(firing.height):
        chips = firing.pile[place * size :]
        for i in range(size // words):
            is_found = False
            for w in range(words):
                least = 0 if is_found else marks[i * words + w] & -marks[i * words + w]
                is_found |= least != 0
                chips[i * words + w] = least
                marks[i * words + w] -= least


@kernel_part
def _fire(block: Array, way: int, firing: WeighedFiring, table: WeightTable) -> None:
    """Make the results of one way to fire, and find their buckets."""
    words, degree, results = len(table.state), len(firing.steps), firing.results
    for i in range(len(block)):
        results[i] = block[i]
    for j in range(degree):
        chips, step = firing.pile[firing.choices[way * degree + j] * len(block) :], firing.steps[j]
        for i in range(len(block)):
            results[i] += chips[i] * step
    for i in range(len(block) // words):
        firing.buckets[i] = _home(results, i * words, table)


@kernel_part
def _home(array: Array, start: int, table: WeightTable) -> int:
    """Hash the state at ``array[start:]`` to the bucket at which its search begins. Nothing overflows."""
    mixed = 0
    for w in range(len(table.state)):
        word = array[start + w]
        mixed = (((mixed >> 29) ^ word) & _LOW_HALF) * _SPREAD
        mixed = (((mixed >> 29) ^ (word >> 32)) & _LOW_HALF) * _SPREAD
    return (((mixed >> 12) & (_LOW_HALF >> 1)) * table.buckets) >> 31


@kernel_part
def _row_for(array: Array, start: int, bucket: int, table: WeightTable) -> int:
    """Find the row that has the state at ``array[start:]``, or else the free one where it belongs.

    A bucket fills from its start. Its rows are counted off with no branch to mispredict.
    """
    width = _width(table)
    while True:
        first, passed, searching = index(bucket * BUCKET * width), 0, 1
        for i in range(BUCKET):
            searching &= _has_another(index(first + i * width), array, start, table)
            passed += searching
        if not searching:
            return index(first + passed * width)
        bucket = bucket + 1 if bucket + 1 < table.buckets else 0


@kernel_part
def _has_another(row: int, array: Array, start: int, table: WeightTable) -> bool:
    """Tell whether a row is in use for another state than that at ``array[start:]``."""
    difference = 0
    for w in range(len(table.state)):
        difference |= table.words[row + w] ^ array[start + w]
    return bool((difference != 0) & (table.words[row] != EMPTY))


@kernel_part
def _add_results(count: int, weights: Array, firing: WeighedFiring, table: WeightTable) -> int:
    """Add each result's weight to its row, which starts at 0. Return how many rows were free."""
    words, lanes, taken = len(table.state), _lanes(table), 0
    results, buckets = firing.results, firing.buckets
    for i in range(min(count, _AHEAD)):
        prefetch(table.words, buckets[i] * BUCKET * _width(table))
    for i in range(count):
        prefetch(table.words, buckets[index(min(i + _AHEAD, count - 1))] * BUCKET * _width(table))
        row = _row_for(results, i * words, buckets[i], table)
        taken += table.words[row] == EMPTY
        for w in range(words):
            table.words[row + w] = results[i * words + w]
        for lane in range(lanes):
            table.numbers[index(row + words + lane)] += weights[index(i * lanes + lane)]
    return taken


def clear(table: WeightTable) -> None:
    """Free every row, and give it the weight 0."""
    width = _width(table)
    for slot in range(table.buckets * BUCKET):
        for w in range(width):
            table.words[index(slot * width + w)] = 0 if w else EMPTY


def gather(table: WeightTable) -> int:
    """Move the rows that are in use to the start of the table, which is spent then. Return their number."""
    width, used = _width(table), 0
    for slot in range(table.buckets * BUCKET):
        in_use = table.words[index(slot * width)] != EMPTY
        for w in range(width):
            table.words[index(used * width + w)] = table.words[index(slot * width + w)]
        used += in_use
    return used


def move_rows(old: Array, table: WeightTable) -> None:
    """Copy the rows of a table into a larger, empty one."""
    for start in range(0, len(old), _width(table)):
        if old[start] != EMPTY:
            row = _row_for(old, start, _home(old, start, table), table)
            for w in range(_width(table)):
                table.words[row + w] = old[start + w]
