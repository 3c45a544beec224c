"""Run one task: drive the kernels over its sources, growing the table or splitting the task as needed."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, combinations
from math import ceil
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.levels.mirror import Mirror
from chiptree.engines.levels.problem import Firings, Problem
from chiptree.engines.states.kernels import EMPTY, QUEUE, PackedFiring, Packing, StateTable, expand, reinsert
from chiptree.engines.states.plan import HashTask
from chiptree.runtime.intrinsics import BUCKET
from chiptree.runtime.jit import aligned

Reader = Callable[[Firings], Iterable[Array]]

SLOTS_A_STATE = 1.25  # at the fullest
_RUN = 2**16  # states given to a kernel at once
_SPARE_ROOM = 2 * QUEUE  # `expand` stops unless there is room for its whole queue, duplicates and all


class Collected(NamedTuple):
    """Distinct states, as rows of words, and how many they stand for with their mirror images."""

    states: Array
    represented: int


class Collector:
    """The memory in which one thread works. Only the part that a task needs is ever touched."""

    def __init__(self, problem: Problem, shard_size: int) -> None:
        """Reserve memory for shards of up to ``shard_size`` states."""
        self.progress = 0.0, 0  # of the running task: the share of its moves tried, and the states found
        self._problem = problem
        ones = problem.pack(np.ones((1, problem.chips), np.int64))[0]
        self._packing = Packing(words=(0,) * problem.words, bits=problem.bits, ones=ones)
        self._mirror = Mirror(problem)
        self._mirrored = np.empty(_RUN * problem.words, np.int64)
        self._most_room = shard_size + _SPARE_ROOM
        self._table = aligned(np.empty(self._table_size(self._most_room) + BUCKET, np.int64))
        self._found = np.empty((self._most_room + 1) * problem.words, np.int64)

    def run(self, task: HashTask, read: Reader) -> Iterator[Collected]:
        """Yield the task's states, in several shards if they do not fit one. Each lasts until the next."""
        symmetric = self._problem.reflect_firings(task.firings) == task.firings
        pending = [task.hashes]
        while pending:
            hashes = pending.pop()
            count = self._collect(task, hashes, symmetric, read)
            if count is None:
                middle = len(hashes) // 2
                pending += [hashes[middle:], hashes[:middle]]
            elif count:
                states = self._found[: count * self._problem.words].reshape(count, -1)
                yield Collected(states, self._count_represented(states, symmetric))

    def _collect(self, task: HashTask, hashes: range, symmetric: bool, read: Reader) -> int | None:
        """Find the task's states with these hashes. Return how many there are, or None if they do not fit."""
        problem = self._problem
        count = 0
        moves_tried = 0
        shard = self._shard(hashes, count, room=(3 * task.expected) // 2 + _SPARE_ROOM)
        for firings, vertex, height, reflected in task.sources:
            firing = mirrored_firing = _firing(vertex, problem.targets[vertex], height)
            if problem.mirror and symmetric:
                opposite = problem.mirror[vertex]
                mirrored_firing = _mirrored_firing(opposite, problem.targets[opposite], height)
            for run in _runs(read(firings)):
                # No source of a symmetric task is reflected, so one buffer serves both reflections.
                states = self._reflected(run) if reflected else run.ravel()
                images = self._reflected(run) if symmetric else states[:0]
                while True:
                    done, count = expand(states, images, self._packing, firing, mirrored_firing, shard, count)
                    words_done = done * problem.words
                    if words_done == states.size:
                        break
                    states = states[words_done:]
                    images = images[words_done:]
                    if shard.room == self._most_room:
                        return None
                    shard = self._shard(hashes, count, room=2 * shard.room)
                moves_tried += len(run) * len(firing.choices)
                with_images = 2 * count if problem.mirror else count
                self.progress = moves_tried / task.moves, with_images
        self.progress = 0.0, 0
        return count

    def _table_size(self, room: int) -> int:
        """Count the words of a hash table for so many states."""
        buckets = ceil(SLOTS_A_STATE * room / BUCKET)
        return buckets * BUCKET * self._problem.words

    def _shard(self, hashes: range, count: int, room: int) -> StateTable:
        """Make a shard that holds the ``count`` states found so far, with this much room if there is."""
        room = min(room, self._most_room)
        table = self._table[: self._table_size(room)]
        table.fill(EMPTY)
        shard = StateTable(hashes.start, hashes.stop, table, self._found, room)
        if count:
            reinsert(shard, count, self._packing.words)
        return shard

    def _reflected(self, run: Array) -> Array:
        """Return the words of a run's mirror images. They last until the next call."""
        return self._mirror.reflected(run, self._mirrored)

    def _count_represented(self, states: Array, symmetric: bool) -> int:
        """Count the states together with their mirror images."""
        if not self._problem.mirror:
            return len(states)
        own_images = 0
        if symmetric:  # otherwise an image has another firing vector
            for run in _runs([states]):
                images = self._reflected(run).reshape(run.shape)
                own_images += int(np.count_nonzero((images == run).all(axis=1)))
        return 2 * len(states) - own_images


def _runs(arrays: Iterable[Array]) -> Iterator[Array]:
    """Cut arrays of states into runs. All are contiguous and writable, so that a kernel is compiled once."""
    for array in arrays:
        for start in range(0, len(array), _RUN):
            yield np.require(array[start : start + _RUN], np.int64, ["C", "W"])


@lru_cache(maxsize=64)
def _choices(height: int, degree: int) -> Array:
    """List the ways to take ``degree`` chips from a pile, as increasing rows of places in it."""
    places = chain.from_iterable(combinations(range(height), degree))
    return np.fromiter(places, np.uint8).reshape(-1, degree)


@lru_cache(maxsize=128)
def _firing(vertex: int, targets: tuple[int, ...], height: int) -> PackedFiring:
    """Describe the ways to fire a vertex that holds ``height`` chips."""
    changes = tuple(vertex ^ target for target in targets)
    return PackedFiring(vertex, height, changes, _choices(height, len(targets)))


@lru_cache(maxsize=64)
def _mirrored_firing(vertex: int, targets: tuple[int, ...], height: int) -> PackedFiring:
    """Like `_firing`, but each way is the mirror image of that way to fire the opposite vertex."""
    firing = _firing(vertex, targets, height)
    upside_down = (height - 1) - firing.choices  # the labels are reversed, and so is the pile
    right_to_left = np.ascontiguousarray(upside_down[:, ::-1])
    return PackedFiring(vertex, height, firing.changes, right_to_left)
