"""Draw outcomes exactly uniformly."""

import numpy as np

from chiptree.core.arrays import Array


def draw_outcomes(k: int, rng: np.random.Generator, out: Array) -> None:
    """Fill each row of ``out``, dealing every vertex's chips by a uniform ballot word."""
    # The hook walk of Greene, Nijenhuis and Wilf picks a corner of the shape with the right probability.
    # Only its row matters here, and columns of one height behave alike, so the walk skips its steps
    # among them: about log k steps remain, each one draw of a small integer.
    size = out.shape[1]
    chips, dealt = np.empty(size, np.int32), np.empty(size, np.int32)
    shape = np.empty(k, np.int64)
    words, used = rng.integers(0, 1 << 32, 1024), 0
    for row in range(out.shape[0]):
        for j in range(size):
            chips[j] = j
        width = size
        while width > k:
            part = width // k
            for start in range(0, size, width):
                shape[:] = part
                for j in range(width):
                    choices, i, foot = (
                        width - j,
                        -1,
                        k - 1,
                    )  # the walk is in row i, in columns that end in row foot
                    while i < foot:
                        if used == 1024:
                            words, used = rng.integers(0, 1 << 32, 1024), 0
                        scaled = int(words[np.uint64(used)]) * choices
                        used += 1
                        if scaled & 0xFFFFFFFF < choices and scaled & 0xFFFFFFFF < (1 << 32) % choices:
                            continue  # Lemire's rejection makes the draw exact
                        draw = scaled >> 32
                        if i < 0:  # any cell
                            column, i = draw, 0
                            for r in range(k - 1):
                                passed = int(i == r) & int(column >= shape[r])
                                column, i = column - (shape[r] & -passed), i + passed
                        else:  # a cell below, or one in a shorter column to the right
                            down = int(draw < foot - i)
                            column = shape[np.uint64(foot)] + max(draw - (foot - i), -1)
                            i += (draw + 1) & -down
                        foot = -1
                        for r in range(k):
                            foot += int(shape[r] > column)
                        choices = foot - i + shape[np.uint64(i)] - shape[np.uint64(foot)]
                    dealt[np.uint64(start + (k - i) * part - shape[np.uint64(i)])] = chips[
                        np.uint64(start + j)
                    ]
                    shape[np.uint64(i)] -= 1
            chips, dealt, width = dealt, chips, part
        for j in range(size):
            out[row, j] = chips[j]
