"""Make every move from weighed states, and add up the weights of equal results.

A row is the words of a state, as `Problem.pack` makes them, and then the words of its weight. Rows lie end to
end in a flat array, which is also viewed as numbers of the weights' own type. A table is such an array with
open addressing. The time goes to waiting for its memory, so results queue up while theirs is being fetched.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part, prefetch

EMPTY = -1  # the first word of a free row; no word of a state is negative
QUEUE = 64  # results that wait together

_SPREAD = 1327217885  # 2^31 over the golden ratio
_LOW_HALF = 0xFFFFFFFF

Unrolled = tuple[int, ...]  # Numba compiles a tuple's length in as a constant, and unrolls loops over it


class Table(NamedTuple):
    """Rows by the hash of their states. ``words`` and ``numbers`` are two views of them."""

    words: Array
    numbers: Array
    width: int  # of a row
    slots: int


class Firing(NamedTuple):
    """All the ways to fire one vertex, and room for the work."""

    vertex: int
    bits: int  # of a chip's field
    ones: Array  # the state with 1 in every field
    steps: Unrolled  # each target less the vertex
    choices: Array  # for each way, the place in the pile of the chip that goes to each target
    pile: Array  # for each chip on the vertex, the state with 1 in its field alone
    queue: Array  # for each waiting result: its words, the number of its source, and its slot


def spread(
    states: Array, weights: Array, unrolled: Unrolled, firing: Firing, table: Table, start: int, room: int
) -> tuple[int, int]:
    """Fire in the states from ``start`` on, while there is ``room``. Return where to go on, and the room.

    ``states`` has only the words of states, and ``weights`` only their weights, already multiplied.
    ``unrolled`` has an entry for each word of a state.
    """
    words, degree = len(unrolled), len(firing.steps)
    ways, total = len(firing.choices) // degree, len(states) // words
    queue, pile, choices = firing.queue, firing.pile, firing.choices
    i, queued = start, 0
    while i < total and queued + ways <= room:
        _find_pile(states, i, unrolled, firing)
        for way in range(ways):
            entry = queued * (words + 2)
            for w in range(words):
                word = states[i * words + w]
                for j in range(degree):
                    word += pile[choices[way * degree + j] * words + w] * firing.steps[j]
                queue[entry + w] = word
            slot = _home(queue, entry, unrolled, table.slots)
            prefetch(table.words, slot * table.width)
            queue[entry + words], queue[entry + words + 1] = i, slot
            queued += 1
            if queued == QUEUE:
                room -= _add_queued(queue, queued, weights, unrolled, table)
                queued = 0
        i += 1
    return i, room - _add_queued(queue, queued, weights, unrolled, table)


@kernel_part
def _find_pile(states: Array, i: int, unrolled: Unrolled, firing: Firing) -> None:
    """Mark, from the smallest up, each chip that one state has on the vertex."""
    words, found = len(unrolled), 0
    for w in range(words):
        top_bits = firing.ones[w] << (firing.bits - 1)
        lower_bits = top_bits - firing.ones[w]
        difference = states[i * words + w] ^ (firing.ones[w] * firing.vertex)
        differs = ((difference & lower_bits) + lower_bits) | difference  # in the top bit of each field
        marks = (~differs & top_bits) >> (firing.bits - 1)
        while marks:
            for other in range(words):
                firing.pile[found * words + other] = (marks & -marks) if other == w else 0
            marks &= marks - 1
            found += 1


@kernel_part
def _home(array: Array, start: int, unrolled: Unrolled, slots: int) -> int:
    """Hash the state at ``array[start:]`` to the slot at which its search begins. Nothing overflows."""
    mixed = 0
    for w in range(len(unrolled)):
        word = array[start + w]
        mixed = (((mixed >> 29) ^ word) & _LOW_HALF) * _SPREAD
        mixed = (((mixed >> 29) ^ (word >> 32)) & _LOW_HALF) * _SPREAD
    return (((mixed >> 12) & (_LOW_HALF >> 1)) * slots) >> 31


@kernel_part
def _row_for(array: Array, start: int, slot: int, unrolled: Unrolled, table: Table) -> int:
    """Find the row that has the state at ``array[start:]``, or else the free one where it belongs."""
    while True:
        row, difference = slot * table.width, 0
        for w in range(len(unrolled)):
            difference |= table.words[row + w] ^ array[start + w]
        if (difference == 0) | (table.words[row] == EMPTY):
            return row
        slot = slot + 1 if slot + 1 < table.slots else 0


@kernel_part
def _add_queued(queue: Array, queued: int, weights: Array, unrolled: Unrolled, table: Table) -> int:
    """Add each waiting result's weight to its row, which starts at 0. Return how many rows were free."""
    words, lanes, taken = len(unrolled), table.width - len(unrolled), 0
    for entry in range(0, queued * (words + 2), words + 2):
        source = queue[entry + words]
        row = _row_for(queue, entry, queue[entry + words + 1], unrolled, table)
        taken += table.words[row] == EMPTY
        for w in range(words):
            table.words[row + w] = queue[entry + w]
        for lane in range(lanes):
            table.numbers[row + words + lane] += weights[source * lanes + lane]
    return taken


def move_rows(old: Array, unrolled: Unrolled, table: Table) -> None:
    """Copy the rows of a table into a larger, empty one."""
    for start in range(0, len(old), table.width):
        if old[start] != EMPTY:
            row = _row_for(old, start, _home(old, start, unrolled, table.slots), unrolled, table)
            for w in range(table.width):
                table.words[row + w] = old[start + w]
