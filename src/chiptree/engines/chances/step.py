"""Make the weighed states of one firing vector from those of its sources."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import chain, combinations
from math import comb
from typing import Any, NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.chances import kernels
from chiptree.engines.chances.kernels import BUCKET, QUEUE, Firing, Table
from chiptree.engines.levels.by_vector import NoRoomError
from chiptree.engines.levels.mirror import Mirror
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.weights import Arithmetic
from chiptree.runtime.jit import aligned, as_python, compiled

_CHUNK = 2**15  # words of a source that are handled at a time
_FULLEST = 0.7  # the share of a table's slots that may be used
_MOST_BUCKETS = 2**31


class Move(NamedTuple):
    """The last move from one source. ``reflected`` says that the source is stored as its mirror image."""

    vertex: int
    height: int
    factor: Array
    reflected: bool


class Recipe(NamedTuple):
    """The last moves of a vector; for how many vectors it stands; and whether to compile the kernels."""

    moves: Sequence[Move]
    images: int
    compiled: bool


class Adder:
    """The table in which one thread adds weights up. Its memory is kept from one step to the next."""

    def __init__(
        self, problem: Problem, arithmetic: Arithmetic, allowance: int, check: Callable[[], None] | None
    ) -> None:
        """Allow so many bytes. ``check`` is called now and then, and may raise to give the step up."""
        self._problem, self._arithmetic = problem, arithmetic
        self._allowance, self._check = allowance, check
        self._width = problem.words + arithmetic.lanes
        self._ones = problem.pack(np.ones((1, problem.chips), np.int64))[0]
        self._buffer: Array = np.empty(0, np.int64)
        self._compiled, self.taken = False, 0

    def step(self, recipe: Recipe, *sources: Array) -> tuple[int, Array]:
        """Make each move in its source. Return how many states the result stands for, and its rows."""
        self._compiled, words = recipe.compiled, self._problem.words
        table = self._empty_table(self._expected(recipe.moves, sources))
        room = _capacity(table)
        for move, source in zip(recipe.moves, sources, strict=True):
            firing, step = self._firing(move), max(1, _CHUNK // self._width)
            for first in range(0, len(source), step):
                rows = source[first : first + step]
                states = rows[:, :words].copy()
                if move.reflected:
                    states = self._reflected(states)
                weights = self._arithmetic.times(self._arithmetic.numbers(rows)[:, words:], move.factor)
                table, room = self._spread(states, weights, firing, table, room)
                if self._check:
                    self._check()
        result = table.words[: self._run(kernels.gather, table) * self._width].reshape(-1, self._width).copy()
        self._arithmetic.reduced(self._arithmetic.numbers(result)[:, words:])
        return recipe.images * len(result), result

    def _expected(self, moves: Sequence[Move], sources: Sequence[Array]) -> int:
        """Guess the states of the result: somewhat more than in its largest source."""
        ways = [comb(move.height, len(self._problem.targets[move.vertex])) for move in moves]
        most = sum(count * len(source) for count, source in zip(ways, sources, strict=True))
        return min(most, 2 * max(map(len, sources))) + max(ways) + QUEUE

    def _spread(
        self, states: Array, weights: Array, firing: Firing, table: Table, room: int
    ) -> tuple[Table, int]:
        """Fire in some states. Return the table, which may have grown, and the room that is left in it."""
        done = 0
        while True:
            arguments = states.ravel(), weights.ravel(), firing, table, done, room
            done, room = self._run(kernels.spread, *arguments)
            if done == len(states):
                return table, room
            old, used = table, _capacity(table) - room
            table = self._empty_table(3 * used + len(firing.choices), beside=old.words.nbytes)
            self._run(kernels.move_rows, old.words, table)
            room = _capacity(table) - used

    def _empty_table(self, states: int, beside: int = 0) -> Table:
        """Make a table for so many states. If ``beside`` bytes of the old one are in use, leave them be."""
        buckets = int(states / _FULLEST) // BUCKET + 2
        size = buckets * BUCKET * self._width
        self.taken = beside + int(8 * (1 + _FULLEST) * size)  # with the result
        if self.taken > self._allowance or buckets > _MOST_BUCKETS:
            raise NoRoomError(self.taken)
        if beside or self._buffer.size < size:
            self._buffer = aligned(np.empty(size + 8, np.int64))
        words = self._buffer[:size]
        lanes, numbers = self._arithmetic.lanes, self._arithmetic.numbers(words)
        table = Table(words, numbers, buckets, (0,) * self._problem.words, lanes, (0,) * (lanes == 1))
        self._run(kernels.clear, table)
        return table

    def _firing(self, move: Move) -> Firing:
        """Spell a move for the kernel."""
        targets, words = self._problem.targets[move.vertex], self._problem.words
        steps = tuple(target - move.vertex for target in targets)
        pile, queue = np.empty(move.height * words, np.int64), np.empty(QUEUE * (words + 2), np.int64)
        choices = _choices(move.height, len(targets))
        return Firing(move.vertex, self._problem.bits, self._ones, steps, choices, pile, queue)

    def _reflected(self, states: Array) -> Array:
        """Mirror some states."""
        if self._compiled:
            return self._mirror.reflected(states, np.empty(states.size, np.int64)).reshape(states.shape)
        return self._problem.pack(self._problem.reflect(self._problem.unpack(states)))

    @cached_property
    def _mirror(self) -> Mirror:
        """The tables that reflect a state."""
        return Mirror(self._problem)

    def _run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        """Run a kernel compiled, or as plain Python."""
        return (compiled(kernel, allocates=False) if self._compiled else as_python(kernel))(*arguments)


def _capacity(table: Table) -> int:
    """Count the states that a table may hold."""
    return int(_FULLEST * table.buckets * BUCKET)


@cache
def _choices(height: int, degree: int) -> Array:
    """List, end to end, the ways to choose chips from a pile."""
    return np.fromiter(chain.from_iterable(combinations(range(height), degree)), np.int64)
