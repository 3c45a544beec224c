"""Run one task: drive the kernels over its sources, growing the table or splitting the task as needed."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, combinations
from math import ceil
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.problem import Firings, Problem
from chiptree.engines.states import kernels
from chiptree.engines.states.plan import Task
from chiptree.runtime.intrinsics import BUCKET
from chiptree.runtime.jit import aligned

Reader = Callable[[Firings], Iterable[Array]]

SLOTS_A_STATE = 1.25  # at the fullest
_RUN = 2**16  # states given to a kernel at once


class Found(NamedTuple):
    """Distinct states, as rows of words, and how many they stand for with their mirror images."""

    states: Array
    represented: int


class Collector:
    """The memory in which one thread works. Only the part that a task needs is ever touched."""

    def __init__(self, problem: Problem, shard_size: int) -> None:
        self._problem, self._words = problem, (0,) * problem.words
        self.progress = 0.0, 0  # of the running task: the share of its moves tried, and the states found
        self._lowest = problem.pack(np.ones((1, problem.chips), np.int64))[0]
        self._images, self._step = _images(problem)
        self._mirrored = np.empty(_RUN * problem.words, np.int64)
        self._most = shard_size + 2 * kernels.QUEUE
        self._table = aligned(np.empty(self._length(self._most) + BUCKET, np.int64))
        self._found = np.empty((self._most + 1) * problem.words, np.int64)

    def run(self, task: Task, read: Reader) -> Iterator[Found]:
        """Yield the task's states, in several shards if they do not fit one. Each lasts until the next."""
        symmetric = self._problem.reflect_firings(task.firings) == task.firings
        pending = [task.hashes]
        while pending:
            hashes = pending.pop()
            if (count := self._collect(task, hashes, symmetric, read)) is None:
                middle = len(hashes) // 2
                pending += hashes[middle:], hashes[:middle]
            elif count:
                states = self._found[: count * len(self._words)].reshape(count, -1)
                own_images = sum(self._count_own_images(run) for run in _runs([states])) if symmetric else 0
                yield Found(states, 2 * count - own_images if self._problem.mirror else count)

    def _collect(self, task: Task, hashes: range, symmetric: bool, read: Reader) -> int | None:
        """Return how many states there are, or None if they do not fit."""
        problem = self._problem
        count, room = 0, min(self._most, 3 * task.expected // 2 + 2 * kernels.QUEUE)
        table = self._table_with(count, room)
        packing, tried = (self._words, problem.bits, self._lowest), 0
        for firings, vertex, height, reflected in task.sources:
            move = *self._changes(vertex), _choices(height, len(problem.targets[vertex]))
            mirrored_move = self._changes(problem.mirror[vertex] if problem.mirror else vertex)
            for run in _runs(read(firings)):
                states = self._reflected(run) if reflected else run.ravel()
                images = self._reflected(run) if symmetric else states[:0]  # never both
                while states.size:
                    into = hashes.start, hashes.stop, table, self._found, count, room
                    done, count = kernels.expand(states, images, packing, move, mirrored_move, into)
                    states, images = states[done * problem.words :], images[done * problem.words :]
                    if states.size:
                        if room == self._most:
                            return None
                        room = min(self._most, 2 * room)
                        table = self._table_with(count, room)
                tried += len(run) * len(move[2])
                self.progress = tried / task.moves, count * (2 if problem.mirror else 1)
        self.progress = 0.0, 0
        return count

    def _changes(self, vertex: int) -> tuple[int, tuple[int, ...]]:
        return vertex, tuple(vertex ^ target for target in self._problem.targets[vertex])

    def _length(self, room: int) -> int:
        return ceil(SLOTS_A_STATE * room / BUCKET) * BUCKET * len(self._words)

    def _table_with(self, count: int, room: int) -> Array:
        table = self._table[: self._length(room)]
        table.fill(kernels.EMPTY)
        if count:
            kernels.reinsert(self._found, count, self._words, table)
        return table

    def _reflected(self, run: Array) -> Array:
        kernels.reflect(run.ravel(), self._words, self._images, self._step, self._mirrored)
        return self._mirrored[: run.size]

    def _count_own_images(self, run: Array) -> int:
        return int(np.count_nonzero((self._reflected(run).reshape(run.shape) == run).all(axis=1)))


def _runs(arrays: Iterable[Array]) -> Iterator[Array]:
    for array in arrays:
        for start in range(0, len(array), _RUN):
            yield np.require(
                array[start : start + _RUN], np.int64, ["C", "W"]
            )  # one type, so one compilation


@lru_cache(maxsize=64)
def _choices(height: int, degree: int) -> Array:
    return np.fromiter(chain.from_iterable(combinations(range(height), degree)), np.uint8).reshape(-1, degree)


@lru_cache(maxsize=4)
def _images(problem: Problem) -> tuple[Array, int]:
    """Tabulate, for each piece of each word, what its chips become in the mirror image."""
    fields = max(1, 10 // problem.bits)
    step, values = fields * problem.bits, np.arange(1 << fields * problem.bits)
    pieces = -(-min(problem.chips, problem.per_word) // fields)
    images = np.zeros((problem.words, problem.words, pieces, values.size), np.int64)
    if problem.mirror:
        mirror = np.zeros(1 << problem.bits, np.int64)
        mirror[: len(problem.mirror)] = problem.mirror
        for chip in range(problem.chips):
            word, field = divmod(chip, problem.per_word)
            to_word, to_field = divmod(problem.chips - 1 - chip, problem.per_word)
            vertices = values >> field % fields * problem.bits & mirror.size - 1
            images[to_word, word, field // fields] |= mirror[vertices] << to_field * problem.bits
    return images, step
