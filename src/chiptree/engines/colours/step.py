"""Make the coloured states of firing vectors from those of their sources.

A state is a row of words, in which each vertex has a field just wide enough for its pile. Any weight follows
in further words.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import comb
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.colours import kernels
from chiptree.engines.colours.kernels import WAY, WORD, ColourBatch, RowShape, Scratch
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.stepper import Check, Made, Recipe, Stepper

_WIDEST_FIELD = 8


class Field(NamedTuple):
    """Where the red chips of one vertex are counted."""

    word: int
    shift: int
    mask: int


def words_for(chips: int) -> int:
    """Count the words that hold any piles of so many chips. A field has no more bits than its pile chips."""
    return 1 if chips <= WORD else -(-chips // (WORD - _WIDEST_FIELD + 1))


def fields_of(heights: tuple[int, ...]) -> list[Field]:
    """Lay the fields out, so that none straddles two words."""
    bits = np.empty(len(heights), np.int64)
    kernels.lay_out(np.array(heights), bits)
    starts = (divmod(bit, 64) for bit in bits.tolist())
    return [Field(*start, (1 << pile.bit_length()) - 1) for start, pile in zip(starts, heights, strict=True)]


def pack(reds: Array, heights: tuple[int, ...]) -> Array:
    """Turn rows of red chips, one entry for each vertex, into rows of words."""
    states = np.zeros((len(reds), words_for(sum(heights))), np.int64)
    for column, field in zip(reds.T, fields_of(heights), strict=True):
        states[:, field.word] |= column.astype(np.int64) << field.shift
    return states


def unpack(states: Array, heights: tuple[int, ...]) -> Array:
    """Invert `pack`."""
    columns = [(states[:, word] >> shift).astype(np.uint8) & mask for word, shift, mask in fields_of(heights)]
    return np.stack(columns, axis=1)


def image_count(pile: Array | int, degree: Array | int) -> Array:
    """Bound how many numbers of red chips one state can send from a pile."""
    count: Array = np.minimum(degree, pile - degree) + 1
    return count


class Merger(Stepper):
    """Hands all vectors of a recipe to one kernel."""

    def __init__(
        self, primes: tuple[int, ...], problem: Problem, allowance: int, check: Check | None
    ) -> None:
        """``primes`` is empty unless states have weights."""
        super().__init__(problem, allowance, check)
        self._primes = primes
        self._width = words_for(problem.chips) + len(primes)
        self._buffer: Array = np.empty(0, np.int64)

    def _made(self, recipe: Recipe, sources: Sequence[Array]) -> Iterator[Made]:
        plan, wiring = recipe.plan, self.problem.wiring
        first_row = np.cumsum([0, *map(len, sources)])
        degrees = wiring.needs[plan.moves.vertex]
        by_move = np.diff(first_row)[plan.moves.source] * image_count(plan.piles, degrees)
        images = np.add.reduceat(by_move, plan.moves.first[:-1])
        largest = images.max() + 1  # a state that cannot send is written too
        rows, runs, out = self._room(first_row[-1], largest, images.sum())
        np.concatenate(sources, out=rows.reshape(-1, self._width))

        batch = ColourBatch(plan.heights.ravel(), plan.moves, plan.factors.ravel(), rows, first_row)
        run_ends = np.zeros(int((degrees + 1).sum()) + 1, np.int64)
        ends = np.empty(len(plan), np.int64)
        scratch = Scratch(runs, run_ends, *self._small_arrays)
        self.run(kernels.make_vectors, wiring, self._shape, batch, scratch, out, ends)
        self.go_on()
        self.take(8 * self._width * int(ends[-1]))
        for start, stop in zip([0, *ends[:-1].tolist()], ends.tolist(), strict=True):
            yield stop - start, out[start * self._width : stop * self._width].reshape(-1, self._width).copy()

    def _room(self, *rows: int) -> list[Array]:
        """Cut arrays for so many rows out of the buffer, which is enlarged if need be."""
        stops = self._width * np.cumsum(rows)
        self.take(8 * max(int(stops[-1]), self._buffer.size))
        if self._buffer.size < stops[-1]:
            self._buffer = np.empty(0, np.int64)  # free the old one first
            self._buffer = np.empty(stops[-1], np.int64)
        return np.split(self._buffer, stops)[:-1]

    @cached_property
    def _shape(self) -> RowShape:
        chips, most_sent = self.problem.chips, max(map(len, self.problem.targets))
        pairs = [(n, j) for j in range(most_sent + 1) for n in range(chips + 1)] if self._primes else []
        binomials = np.array([comb(n, j) % prime for n, j in pairs for prime in self._primes], np.int64)
        weighed = (0,) if self._primes else ()
        return RowShape((0,) * words_for(chips), weighed, np.array(self._primes, np.int64), binomials, chips)

    @cached_property
    def _small_arrays(self) -> list[Array]:
        """The fields of `Scratch` from ``heights`` on."""
        size, factors = len(self.problem.targets), (self.problem.chips + 1) * len(self._primes)
        return [np.empty(length, np.int64) for length in (size, size, size, WAY * size, self._width, factors)]
