"""Go level by level. By Theorem 1.1 every play has the same length, so two levels at a time suffice."""

import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, SupportsIndex

import numpy as np

from chiptree.core import progress
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt, integer
from chiptree.search.checkpoint import Checkpoint
from chiptree.search.collector import SLOTS_A_STATE
from chiptree.search.levels import Level, LevelWriter, Shard, file_name
from chiptree.search.plan import HASHES, Task, plan
from chiptree.search.problem import Problem
from chiptree.search.runners import Cluster, Runner, Threads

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


def read_memory(value: str | SupportsIndex | None) -> int:
    """Read a size such as 1G or 500M. By default, take half of the machine's."""
    if value is None:
        return (
            os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2 if hasattr(os, "sysconf") else 2**32
        )
    if not isinstance(value, str):
        return integer(value, "memory, in bytes,", 2**20)
    if not (found := re.fullmatch(r"(?i)\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*(?:([KMGT])i?)?B?\s*", value)):
        raise InputError(f"give the memory as in 500M or 4G, not '{excerpt(value)}'")
    return read_memory(int(float(found[1]) * 1024 ** " KMGT".index((found[2] or " ").upper())))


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
