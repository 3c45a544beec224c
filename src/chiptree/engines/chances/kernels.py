"""Make every move from weighed states, and add up the weights of equal results.

A row is the words of a state, as `Problem.pack` makes them, and then the words of its weight. Rows lie end to
end in a flat array, which is also viewed as numbers of the weights' own type. A table is such an array with
open addressing. The time goes to waiting for its memory, so results queue up while theirs is being fetched.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.runtime.jit import Unrolled, index, kernel_part, prefetch

EMPTY = -1  # the first word of a free row; no word of a state is negative
QUEUE = 128  # results that wait together
BUCKET = 4  # rows that are searched together; with one float each, they fill a line of the cache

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
    bits: int  # of a chip's field
    ones: Array  # the state with 1 in every field
    steps: Unrolled  # each target less the vertex
    choices: Array  # for each way, the place in the pile of the chip that goes to each target
    pile: Array  # for each chip on the vertex, the state with 1 in its field alone
    queue: Array  # for each waiting result: its words, the number of its source, and its bucket


def spread(
    states: Array, weights: Array, firing: WeighedFiring, table: WeightTable, start: int, room: int
) -> tuple[int, int]:
    """Fire in the states from ``start`` on, while there is ``room``. Return where to go on, and the room.

    ``states`` has only the words of states, and ``weights`` only their weights, already multiplied.
    """
    words, degree = len(table.state), len(firing.steps)
    ways, total = len(firing.choices) // degree, len(states) // words
    queue, pile, choices = firing.queue, firing.pile, firing.choices
    i, queued = start, 0
    while i < total and queued + ways <= room:
        _find_pile(states, i, words, firing)
        for way in range(ways):
            entry = index(queued * (words + 2))
            for w in range(words):
                word = states[index(i * words + w)]
                for j in range(degree):
                    chip = choices[index(way * degree + j)]
                    word += pile[index(chip * words + w)] * firing.steps[j]
                queue[entry + w] = word
            bucket = _home(queue, entry, table)
            prefetch(table.words, bucket * BUCKET * _width(table))
            queue[entry + words], queue[entry + words + 1] = i, bucket
            queued += 1
            if queued == QUEUE:
                room -= _add_queued(queue, queued, weights, table)
                queued = 0
        i += 1
    return i, room - _add_queued(queue, queued, weights, table)


@kernel_part
def _width(table: WeightTable) -> int:
    """Count the words of a row."""
    return len(table.state) + (1 if len(table.one_lane) else table.lanes)


@kernel_part
def _find_pile(states: Array, i: int, words: int, firing: WeighedFiring) -> None:
    """Mark, from the smallest up, each chip that one state has on the vertex."""
    found = 0
    for w in range(words):
        top_bits = firing.ones[w] << (firing.bits - 1)
        lower_bits = top_bits - firing.ones[w]
        difference = states[index(i * words + w)] ^ (firing.ones[w] * firing.vertex)
        differs = ((difference & lower_bits) + lower_bits) | difference  # in the top bit of each field
        marks = (~differs & top_bits) >> (firing.bits - 1)
        while marks:
            for other in range(words):
                firing.pile[index(found * words + other)] = (marks & -marks) if other == w else 0
            marks &= marks - 1
            found += 1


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
            row, difference = index(first + i * width), 0
            for w in range(len(table.state)):
                difference |= table.words[row + w] ^ array[start + w]
            searching &= (difference != 0) & (table.words[row] != EMPTY)
            passed += searching
        if not searching:
            return index(first + passed * width)
        bucket = bucket + 1 if bucket + 1 < table.buckets else 0


@kernel_part
def _add_queued(queue: Array, queued: int, weights: Array, table: WeightTable) -> int:
    """Add each waiting result's weight to its row, which starts at 0. Return how many rows were free."""
    words, taken = len(table.state), 0
    lanes = _width(table) - words
    for number in range(queued):
        entry = index(number * (words + 2))
        source = queue[entry + words]
        row = _row_for(queue, entry, queue[entry + words + 1], table)
        taken += table.words[row] == EMPTY
        for w in range(words):
            table.words[row + w] = queue[entry + w]
        for lane in range(lanes):
            table.numbers[index(row + words + lane)] += weights[index(source * lanes + lane)]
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
