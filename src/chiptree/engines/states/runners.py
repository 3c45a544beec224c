"""Carry out the tasks of a level: on this machine's threads, or on Dask workers."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import Any, Protocol

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.problem import Firings, Problem
from chiptree.engines.states.collector import Collector, Found
from chiptree.engines.states.levels import Level, LevelWriter, Shard
from chiptree.engines.states.plan import Task

Report = Callable[[float, int], None]  # the tasks done, in part too, and the states not yet in the level


class Runner(Protocol):
    """Fills the next level from this one."""

    @property
    def workers(self) -> int: ...

    def run(self, tasks: Sequence[Task], level: Level, writer: LevelWriter, report: Report) -> None: ...


class Threads:
    """Each thread has a collector of its own, and the kernels release the GIL."""

    def __init__(self, problem: Problem, shard_size: int, workers: int) -> None:
        self.workers = workers
        self._collectors = [Collector(problem, shard_size) for _ in range(workers)]
        self._idle = list(self._collectors)

    def run(self, tasks: Sequence[Task], level: Level, writer: LevelWriter, report: Report) -> None:
        stopped = threading.Event()

        def read(firings: Firings) -> Iterator[Array]:
            for states in level.read(firings):
                for start in range(0, len(states), 2**18):
                    if stopped.is_set():
                        raise InterruptedError
                    yield states[start : start + 2**18]

        def work(task: Task) -> None:
            collector = self._idle.pop()
            try:
                for states, represented in collector.run(task, read):
                    writer.store(Shard(task.firings, len(states), represented), states)
            finally:
                self._idle.append(collector)

        pool = ThreadPoolExecutor(self.workers)
        try:
            pending = {pool.submit(work, task) for task in tasks}
            while pending:
                finished, pending = wait(pending, 0.2, FIRST_EXCEPTION)
                for future in finished:
                    future.result()
                shares, states = zip(*(collector.progress for collector in self._collectors), strict=True)
                report(len(tasks) - len(pending) + sum(shares), sum(states))
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)


class Cluster:
    """A shard is a future, which the tasks of the next level take straight from its worker.

    Dask recomputes what a lost worker held. The client sees only counts, unless it keeps a checkpoint.
    """

    def __init__(self, problem: Problem, shard_size: int, client: Any) -> None:
        self._problem, self._shard_size, self._client = problem, shard_size, client

    @property
    def workers(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def run(self, tasks: Sequence[Task], level: Level, writer: LevelWriter, report: Report) -> None:
        from distributed import as_completed

        submit, waiting = self._client.submit, {}
        for shard in level:
            if shard.future is None:  # the start, or a level from a checkpoint
                states = np.concatenate(list(level.pieces(shard)))
                shard.future = (
                    submit(np.asarray, states, pure=False)
                    if level.number == 0
                    else self._client.scatter(states, hash=False)
                )
        # Left to itself, Dask keeps every task beside its sources, and so on the worker that had the start.
        loads = [(0, address) for address, threads in self._client.nthreads().items() for _ in range(threads)]
        for task in tasks:
            near = None
            if loads:
                load, near = min(loads)
                loads[loads.index((load, near))] = load + task.moves * len(task.hashes), near
            sources = [
                shard for firings in {s.firings for s in task.sources} for shard in level.shards[firings]
            ]
            job = _Job(self._problem, self._shard_size, task, [shard.firings for shard in sources])
            found = submit(
                job.collect,
                *(shard.future for shard in sources),
                pure=False,
                workers=near,
                allow_other_workers=bool(near),
            )
            waiting[submit(_sizes, found)] = task, submit(_states, found)
        for done, sizes in enumerate(as_completed(waiting, loop=self._client.loop), 1):
            task, future = waiting[sizes]
            shard = Shard(task.firings, *sizes.result(), future=future)  # type: ignore[misc]
            if shard.count and writer.durable:
                writer.store(shard, future.result())
            elif shard.count:
                writer.level.add(shard)
            report(done, 0)


class _Job:
    """What a worker needs for one task, besides its sources."""

    def __init__(self, problem: Problem, shard_size: int, task: Task, keys: list[Firings]) -> None:
        self._problem, self._shard_size, self._task, self._keys = problem, shard_size, task, keys

    def collect(self, *sources: Array) -> Found:
        def read(firings: Firings) -> list[Array]:
            return [states for key, states in zip(self._keys, sources, strict=True) if key == firings]

        parts: list[Array] = [np.empty((0, self._problem.words), np.int64)]
        represented = 0
        for found in Collector(self._problem, self._shard_size).run(self._task, read):
            parts.append(found.states.copy())
            represented += found.represented
        return Found(np.concatenate(parts), represented)


def _sizes(found: Found) -> tuple[int, int]:
    return len(found.states), found.represented


def _states(found: Found) -> Array:
    return found.states
