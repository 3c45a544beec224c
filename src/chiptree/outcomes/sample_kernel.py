"""Draw outcomes exactly uniformly.

A vertex deals its chips by a uniform standard Young tableau with a row for each child. The hook walk of
Greene, Nijenhuis and Wilf finds it corner by corner. Only a corner's row matters here, and columns of one
height behave alike, so the walk skips its steps among them: about log k steps remain, each one draw of a
small integer.

``shape`` holds the lengths of the rows, and the foot of a column is its last row. The draws cannot be
predicted, so a step chooses by masks and not by branches: ``x & -flag`` is x if the flag is 1, and 0 if it
is 0. Indices are unsigned to spare the test for a negative one.
"""

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part

_BATCH = 1024  # random words drawn at once
_WORD_BITS = 32
_WORD_VALUES = 1 << _WORD_BITS
_NOT_STARTED = -1  # the row of a walk before its first cell


def draw_outcomes(k: int, rng: np.random.Generator, out: Array) -> None:
    """Fill each row of ``out``, dealing every vertex's chips by a uniform ballot word."""
    size = out.shape[1]
    chips = np.empty(size, np.int32)
    dealt = np.empty(size, np.int32)
    shape = np.empty(k, np.int64)
    randoms = rng.integers(0, _WORD_VALUES, _BATCH)
    used = 0
    for sample in range(out.shape[0]):
        for j in range(size):
            chips[j] = j
        width = size  # the chips on each vertex of this layer
        while width > k:
            part = width // k
            for start in range(0, size, width):
                shape[:] = part
                for j in range(width):
                    # Walk to a corner. Its row says which child gets the vertex's j-th chip.
                    row = _NOT_STARTED
                    foot = k - 1
                    choices = width - j
                    while row < foot:
                        if used == _BATCH:
                            randoms = rng.integers(0, _WORD_VALUES, _BATCH)
                            used = 0
                        draw = _uniform_below(choices, int(randoms[uint64(used)]))
                        used += 1
                        if draw >= 0:
                            row, foot, choices = _step(shape, row, foot, draw)
                    child = k - 1 - row
                    received = part - shape[uint64(row)]
                    dealt[uint64(start + child * part + received)] = chips[uint64(start + j)]
                    shape[uint64(row)] -= 1
            chips, dealt = dealt, chips
            width = part
        for j in range(size):
            out[sample, j] = chips[j]


@kernel_part
def _uniform_below(bound: int, random_word: int) -> int:
    """Scale a random word to ``range(bound)``. Return -1 for the few that would bias it (Lemire's method)."""
    scaled = random_word * bound
    fraction = scaled & (_WORD_VALUES - 1)
    if fraction < bound and fraction < (_WORD_VALUES % bound):  # the first test only spares the division
        return -1
    return scaled >> _WORD_BITS


@kernel_part
def _step(shape: Array, row: int, foot: int, draw: int) -> tuple[int, int, int]:
    """Go to the cell that was drawn. Return its row, its column's foot, and how many cells may come next."""
    if row == _NOT_STARTED:
        row, column = _nth_cell(shape, draw)
    else:  # the cells below come first, and then those in shorter columns to the right
        cells_below = foot - row
        first_shorter_column = shape[uint64(foot)]
        goes_down = int(draw < cells_below)
        column = first_shorter_column + max(draw - cells_below, -1)  # -1 keeps the column's height
        row += (draw + 1) & -goes_down
    foot = -1
    for r in range(shape.size):
        foot += int(shape[r] > column)
    cells_below = foot - row
    cells_in_shorter_columns = shape[uint64(row)] - shape[uint64(foot)]
    return row, foot, cells_below + cells_in_shorter_columns


@kernel_part
def _nth_cell(shape: Array, number: int) -> tuple[int, int]:
    """Return the row and the column of a cell, given its number in reading order."""
    row = 0
    column = number
    for r in range(shape.size - 1):
        is_past_row = int(row == r) & int(column >= shape[r])
        column -= shape[r] & -is_past_row
        row += is_past_row
    return row, column
