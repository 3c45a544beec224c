"""Carry out the tasks of a level. The shards stay where the executor's workers can read them."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.levels.level import Level, LevelWriter, Shard
from chiptree.engines.levels.problem import Firings, Problem
from chiptree.engines.states.collector import Collector
from chiptree.engines.states.plan import HashTask
from chiptree.runtime.cluster import Cluster
from chiptree.runtime.executor import Job, Threads

Report = Callable[[float, int], None]  # the tasks done, in part too, and the states not yet in the level

_BETWEEN_CHECKS = 2**18  # states that a thread reads before it looks whether the search was given up


class InMemory:
    """Each thread has a collector of its own, and stores what it finds straight into the next level."""

    def __init__(self, problem: Problem, shard_size: int, threads: Threads) -> None:
        self._threads = threads
        self._collectors = [Collector(problem, shard_size) for _ in range(threads.workers)]
        self._idle = list(self._collectors)

    def fill(self, tasks: Sequence[HashTask], level: Level, writer: LevelWriter, report: Report) -> None:
        done = 0

        def tick() -> None:
            """Report the running tasks too."""
            shares, states = zip(*(collector.progress for collector in self._collectors), strict=True)
            report(done + sum(shares), sum(states))

        for _ in self._threads.run([Job(self._collect, (task, level, writer)) for task in tasks], tick):
            done += 1
            tick()

    def _collect(self, task: HashTask, level: Level, writer: LevelWriter) -> None:
        """Run one task with a collector that is free."""

        def read(firings: Firings) -> Iterator[Array]:
            """Yield the states of a source in short runs."""
            for states in level.read(firings):
                for start in range(0, len(states), _BETWEEN_CHECKS):
                    self._threads.require_running()
                    yield states[start : start + _BETWEEN_CHECKS]

        collector = self._idle.pop()
        try:
            for states, represented in collector.run(task, read):
                writer.store(Shard(task.firings, len(states), represented), states)
        finally:
            self._idle.append(collector)


class OnCluster:
    """A shard is a handle, which the tasks of the next level take straight from its worker.

    The client sees only counts, unless it keeps a checkpoint.
    """

    def __init__(self, problem: Problem, shard_size: int, cluster: Cluster) -> None:
        self._problem, self._shard_size, self._cluster = problem, shard_size, cluster

    def fill(self, tasks: Sequence[HashTask], level: Level, writer: LevelWriter, report: Report) -> None:
        level.send_to(self._cluster)
        jobs = [self._job(task, level) for task in tasks]
        for done, (number, (count, represented), future) in enumerate(self._cluster.run_keeping(jobs), 1):
            if count:
                writer.adopt(Shard(tasks[number].firings, count, represented, future=future))
            report(done, 0)

    def _job(self, task: HashTask, level: Level) -> Job:
        """Hand a task the shards of its sources."""
        wanted = {source.firings for source in task.sources}
        shards = [shard for firings in wanted for shard in level.shards[firings]]
        remote = _RemoteTask(self._problem, self._shard_size, task, [shard.firings for shard in shards])
        return Job(remote.collect, tuple(shard.future for shard in shards), task.moves * len(task.hashes))


class _RemoteTask:
    """What a worker needs for one task, besides its sources."""

    def __init__(self, problem: Problem, shard_size: int, task: HashTask, keys: list[Firings]) -> None:
        """``keys`` has the firing vector of each source."""
        self._problem, self._shard_size, self._task, self._keys = problem, shard_size, task, keys

    def collect(self, *sources: Array) -> tuple[tuple[int, int], Array]:
        """Return how many states were found and how many they stand for, and the states."""

        def read(firings: Firings) -> list[Array]:
            """Pick the shards of one source."""
            return [states for key, states in zip(self._keys, sources, strict=True) if key == firings]

        parts: list[Array] = [np.empty((0, self._problem.words), np.int64)]
        represented = 0
        for found in Collector(self._problem, self._shard_size).run(self._task, read):
            parts.append(found.states.copy())
            represented += found.represented
        states = np.concatenate(parts)
        return (len(states), represented), states
