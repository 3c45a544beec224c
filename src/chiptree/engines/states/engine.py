"""Go level by level. By Theorem 1.1 every play has the same length, so two levels at a time suffice."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from chiptree.engines.checkpoint import Checkpoint
from chiptree.engines.problem import Problem
from chiptree.engines.resources import Resources
from chiptree.engines.states.collector import SLOTS_A_STATE
from chiptree.engines.states.levels import Level, LevelWriter, Shard, file_name
from chiptree.engines.states.plan import HASHES, Task, plan
from chiptree.engines.states.runners import InMemory, OnCluster
from chiptree.runtime import progress
from chiptree.runtime.cluster import Cluster
from chiptree.runtime.executor import Executor, Threads

_LARGEST_SHARD = 2**27


def levels(
    problem: Problem,
    resources: Resources,
    executor: Executor,
    folder: Path,
    checkpoint: Checkpoint | None,
    keep: bool,
) -> Iterator[Level]:
    """Yield each level as it is finished. Unless ``keep``, the one before it is then dropped."""
    # Half of the memory goes to the threads' tables, and half to the levels.
    budget = resources.for_data // 2
    per_state = round(8 * (SLOTS_A_STATE + 1)) * problem.words
    shard_size = min(
        max(64, budget // (resources.threads * per_state)), resources.shard_size or _LARGEST_SHARD
    )
    runner = _runner(problem, shard_size, executor)
    level = (checkpoint and checkpoint.load()) or _start(problem, folder, checkpoint)
    held, fresh = 0, 0.25
    with progress.task("Searching", 1000 * problem.levels) as advance:
        advance(1000 * level.number)
        yield level
        while level.number < problem.levels:
            counts = {
                firings: sum(shard.count for shard in shards) for firings, shards in level.shards.items()
            }
            tasks = plan(problem, counts, fresh, executor.workers, shard_size)
            held = level.resident + held * keep
            with LevelWriter(level.following(), budget - held, checkpoint is not None) as writer:
                meter = _Meter(advance, problem, writer.level, tasks)
                runner.fill(tasks, level, writer, meter.report)
            if checkpoint:
                checkpoint.commit(writer.level)
            if not keep:
                level.path.unlink(missing_ok=True)
                level.shards.clear()
            level, fresh = writer.level, sum(shard.count for shard in writer.level) / meter.moves
            yield level


def _runner(problem: Problem, shard_size: int, executor: Executor) -> InMemory | OnCluster:
    """Keep the shards where the executor's workers are."""
    if isinstance(executor, Cluster):
        return OnCluster(problem, shard_size, executor)
    assert isinstance(executor, Threads)
    return InMemory(problem, shard_size, executor)


def _start(problem: Problem, folder: Path, checkpoint: Checkpoint | None) -> Level:
    """Store level 0, which holds the starting state alone."""
    level = Level(0, problem.words, folder / file_name(0))
    with LevelWriter(level, 2**20, checkpoint is not None) as writer:
        writer.store(
            Shard((0,) * len(problem.targets), 1, 1), problem.pack(np.array([problem.start], np.int64))
        )
    if checkpoint:
        checkpoint.commit(level)
    return level


class _Meter:
    """Report the level, its states so far and their rate, as a thousand steps of the bar."""

    def __init__(self, advance: progress.Advance, problem: Problem, level: Level, tasks: list[Task]) -> None:
        """Estimate the moves that the tasks of a level will try, and start the clock."""
        self._advance, self._levels, self._level = advance, problem.levels, level
        self.moves = sum(task.moves * len(task.hashes) for task in tasks) / HASHES
        self._start, self._tasks, self._steps = time.perf_counter(), len(tasks), 0

    def report(self, tasks: float, unstored: int) -> None:
        """Advance the bar, in thousandths of a level, and note the states found and their rate."""
        steps = min(1000, int(1000 * tasks / self._tasks))
        stored = sum(shard.represented for shards in list(self._level.shards.values()) for shard in shards)
        rate = (stored + unstored) / max(time.perf_counter() - self._start, 1e-9) / 1e6
        note = f"level {self._level.number}/{self._levels}: {stored + unstored:,} states, {rate:.1f}M/s"
        self._advance(steps - self._steps, note)
        self._steps = steps
