"""Go level by level. By Theorem 1.1 every play has the same length, so two levels at a time suffice."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from chiptree.engines.checkpoint import Checkpoint
from chiptree.engines.problem import Problem
from chiptree.engines.states.collector import SLOTS_A_STATE
from chiptree.engines.states.levels import Level, LevelWriter, Shard, file_name
from chiptree.engines.states.plan import HASHES, Task, plan
from chiptree.engines.states.runners import Cluster, Runner, Threads
from chiptree.runtime import progress

_INTERPRETER = 256 * 2**20  # Python, Numba and their buffers
_LARGEST_SHARD = 2**27


@dataclass(frozen=True)
class Resources:
    """What a search may use. None of it changes the answer."""

    memory: int
    threads: int
    shard_size: int | None
    scheduler: Any

    @property
    def for_states(self) -> int:
        """The bytes left for tables and levels."""
        return max(self.memory - _INTERPRETER, self.memory // 8)


def levels(
    problem: Problem,
    resources: Resources,
    client: Any,
    folder: Path,
    checkpoint: Checkpoint | None,
    keep: bool,
) -> Iterator[Level]:
    """Yield each level as it is finished. Unless ``keep``, the one before it is then dropped."""
    # Half of the memory goes to the threads' tables, and half to the levels.
    budget = resources.for_states // 2
    per_state = round(8 * (SLOTS_A_STATE + 1)) * problem.words
    shard_size = min(
        max(64, budget // (resources.threads * per_state)), resources.shard_size or _LARGEST_SHARD
    )
    runner: Runner = (
        Cluster(problem, shard_size, client) if client else Threads(problem, shard_size, resources.threads)
    )
    level = (checkpoint and checkpoint.load()) or _start(problem, folder, checkpoint)
    held, fresh = 0, 0.25
    with progress.task("Searching", 1000 * problem.levels) as advance:
        advance(1000 * level.number)
        yield level
        while level.number < problem.levels:
            counts = {
                firings: sum(shard.count for shard in shards) for firings, shards in level.shards.items()
            }
            tasks = plan(problem, counts, fresh, runner.workers, shard_size)
            held = level.resident + held * keep
            with LevelWriter(level.following(), budget - held, checkpoint is not None) as writer:
                meter = _Meter(advance, problem, writer.level, tasks)
                runner.run(tasks, level, writer, meter.report)
            if checkpoint:
                checkpoint.commit(writer.level)
            if not keep:
                level.path.unlink(missing_ok=True)
                level.shards.clear()
            level, fresh = writer.level, sum(shard.count for shard in writer.level) / meter.moves
            yield level


def _start(problem: Problem, folder: Path, checkpoint: Checkpoint | None) -> Level:
    level = Level(0, problem.words, folder / file_name(0))
    with LevelWriter(level, 2**20, checkpoint is not None) as writer:
        writer.store(
            Shard((0,) * len(problem.targets), 1, 1), problem.pack(np.full((1, problem.chips), problem.root))
        )
    if checkpoint:
        checkpoint.commit(level)
    return level


class _Meter:
    """Report the level, its states so far and their rate, as a thousand steps of the bar."""

    def __init__(self, advance: progress.Advance, problem: Problem, level: Level, tasks: list[Task]) -> None:
        self._advance, self._levels, self._level = advance, problem.levels, level
        self.moves = sum(task.moves * len(task.hashes) for task in tasks) / HASHES
        self._start, self._tasks, self._steps = time.perf_counter(), len(tasks), 0

    def report(self, tasks: float, unstored: int) -> None:
        steps = min(1000, int(1000 * tasks / self._tasks))
        stored = sum(shard.represented for shards in list(self._level.shards.values()) for shard in shards)
        rate = (stored + unstored) / max(time.perf_counter() - self._start, 1e-9) / 1e6
        note = f"level {self._level.number}/{self._levels}: {stored + unstored:,} states, {rate:.1f}M/s"
        self._advance(steps - self._steps, note)
        self._steps = steps
