"""Make the weighed states of one firing vector from those of its sources."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, combinations
from math import ceil, comb, factorial, prod

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.chances import kernels
from chiptree.engines.chances.kernels import BLOCK, BUCKET, WeighedFiring, WeightTable
from chiptree.engines.levels.mirror import Mirror
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.stepper import Check, LastMove, Made, NoRoomError, Recipe, Stepper
from chiptree.engines.levels.weights import Arithmetic
from chiptree.runtime.jit import aligned

_CHUNK = 2**15  # words of a source that are handled at a time
_FULLEST = 0.7  # the share of a table's slots that may be used
_MARGIN = 1.8  # over the guessed states, since a crowded table is much slower
_MOST_BUCKETS = 2**31


class Adder(Stepper):
    """Adds the weights of equal states up, in a hash table."""

    def __init__(self, arithmetic: Arithmetic, problem: Problem, allowance: int, check: Check | None) -> None:
        super().__init__(problem, allowance, check)
        self._arithmetic = arithmetic
        self._width = problem.words + arithmetic.lanes
        self._ones = problem.pack(np.ones((1, problem.chips), np.int64))[0]
        self._buffer: Array = np.empty(0, np.int64)
        self._sources = 0  # the bytes of those that were read from a file

    def _made(self, recipe: Recipe, sources: Sequence[Array]) -> Iterator[Made]:
        self._sources = self.taken
        for vector in range(len(recipe.plan)):
            yield self._vector(self.last_moves(recipe, sources, vector))

    def _vector(self, moves: Sequence[LastMove]) -> Made:
        words, at_once = self.problem.words, max(1, _CHUNK // self._width)
        table = self._empty_table(_expected(self.problem, moves))
        room = _capacity(table)
        for move in moves:
            firing, source = self._firing(move), move.source
            for first in range(0, len(source), at_once):
                rows = source[first : first + at_once]
                states = rows[:, :words].copy()
                if move.reflected:
                    states = self._reflected(states)
                weights = self._arithmetic.times(self._arithmetic.numbers(rows)[:, words:], move.factor)
                table, room = self._spread(states, weights, firing, table, room)
                self.go_on()
        count = self.run(kernels.gather, table)
        result = table.words[: count * self._width].reshape(count, self._width).copy()
        self._arithmetic.reduced(self._arithmetic.numbers(result)[:, words:])
        return count, result

    def _spread(
        self, states: Array, weights: Array, firing: WeighedFiring, table: WeightTable, room: int
    ) -> tuple[WeightTable, int]:
        """Fire in some states. Return the table, which may have grown, and the room that is left in it."""
        turn, turns = 0, ceil(len(states) / BLOCK) * comb(firing.height, len(firing.steps))
        while True:
            turn, room = self.run(kernels.spread, states.ravel(), weights.ravel(), firing, table, turn, room)
            if turn == turns:
                return table, room
            old, used = table, _capacity(table) - room
            table = self._empty_table(2 * used + len(firing.buckets), beside=old.words.nbytes)
            self.run(kernels.move_rows, old.words, table)
            room = _capacity(table) - used

    def _empty_table(self, states: int, beside: int = 0) -> WeightTable:
        """Make a table for so many states. If ``beside`` bytes of the old one are in use, leave them be."""
        buckets = int(states / _FULLEST) // BUCKET + 2
        size = buckets * BUCKET * self._width
        self.taken = self._sources + beside
        self.take(int(8 * (1 + _FULLEST) * size))  # with the result
        if buckets > _MOST_BUCKETS:
            raise NoRoomError(self.taken)
        if beside or self._buffer.size < size:
            self._buffer = aligned(np.empty(size + 8, np.int64))
        words = self._buffer[:size]
        lanes, numbers = self._arithmetic.lanes, self._arithmetic.numbers(words)
        one_lane = (0,) if lanes == 1 else ()  # Numba knows the length of a tuple as it compiles
        table = WeightTable(words, numbers, buckets, (0,) * self.problem.words, lanes, one_lane)
        self.run(kernels.clear, table)
        return table

    def _firing(self, move: LastMove) -> WeighedFiring:
        """Spell a move for the kernel."""
        targets, words = move.targets, self.problem.words
        steps = tuple(target - move.vertex for target in targets)
        block = min(BLOCK, len(move.source))
        return WeighedFiring(
            vertex=move.vertex,
            height=move.height,
            bits=self.problem.bits,
            ones=self._ones,
            steps=steps,
            choices=_choices(move.height, len(targets)),
            pile=np.empty(move.height * block * words, np.int64),
            results=np.empty(block * words, np.int64),
            buckets=np.empty(block, np.int64),
        )

    def _reflected(self, states: Array) -> Array:
        if self.is_compiled:
            return self._mirror.reflected(states, np.empty(states.size, np.int64)).reshape(states.shape)
        return self.problem.pack(self.problem.reflect(self.problem.unpack(states)))

    @cached_property
    def _mirror(self) -> Mirror:
        return Mirror(self.problem)


def _expected(problem: Problem, moves: Sequence[LastMove]) -> int:
    """Guess the states of the result: as large a share of all ways to fill its piles as any source has."""
    before = moves[0]
    after = prod(map(factorial, problem.moved(before.heights, before.vertex, 1)))
    guess = max(len(move.source) * prod(map(factorial, move.heights)) // after for move in moves)
    most = sum(move.ways * len(move.source) for move in moves)
    largest = max(len(move.source) for move in moves)
    return int(_MARGIN * min(guess, most, 3 * largest)) + min(largest, BLOCK)


def _capacity(table: WeightTable) -> int:
    return int(_FULLEST * table.buckets * BUCKET)


@cache
def _choices(height: int, degree: int) -> Array:
    """List, end to end, the ways to choose chips from a pile."""
    return np.fromiter(chain.from_iterable(combinations(range(height), degree)), np.int64)
