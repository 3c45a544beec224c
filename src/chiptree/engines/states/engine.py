"""The engine that makes every move from every state. It can confirm what the diagrams find."""

from collections import Counter
from typing import Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.engines.diagrams.diagram import Diagram, combined
from chiptree.engines.levels.engine import Engine, Report
from chiptree.engines.levels.growth import INSTEAD
from chiptree.engines.levels.level import Level, LevelWriter
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.survey import Survey, surveyed
from chiptree.engines.states.collector import SLOTS_A_STATE
from chiptree.engines.states.plan import HASHES, plan
from chiptree.engines.states.runners import InMemory, OnCluster
from chiptree.permutations import ballot_words
from chiptree.runtime.cluster import Cluster
from chiptree.runtime.executor import Executor, Threads

_LARGEST_SHARD = 2**27
_UNPACKED = 2**21  # chips at a time


class StateEngine(Engine):
    """Holds each state in a few bits a chip."""

    name = "states"

    def __init__(self, problem: Problem, resources: Resources) -> None:
        """Refuse a game whose levels are known to be too wide, and size the shards to the memory."""
        instead = f'Try `engine="diagrams"`. Or: {INSTEAD}.'
        limits.require(_first_wave(problem), limits.SEARCHED_WIDTH, "one level would pass {} states", instead)
        widths = surveyed(problem, resources.for_planning, limits.PLANNED_VECTORS).widths
        super().__init__(problem, resources, Survey(widths, 0))
        per_state = round(8 * (SLOTS_A_STATE + 1)) * problem.words
        room = min(self.allowance, resources.for_data - self.budget)
        fitting = max(64, room // (resources.threads * per_state))
        self._shard_size = min(fitting, resources.shard_size or _LARGEST_SHARD)
        self._runner: InMemory | OnCluster | None = None
        self._fresh = 0.25  # the share of the moves that found an unseen state, on the last level

    @property
    def words(self) -> int:
        return self.problem.words

    def identity(self) -> dict[str, Any]:
        """Say how the states are packed, and whether mirror images are left out."""
        return {"symmetry": self.problem.mirror is not None, "bits": self.problem.bits, "words": self.words}

    def start(self) -> tuple[int, Array]:
        """Pack the one state."""
        return 1, self.problem.pack(np.array([self.problem.start], np.int64))

    def fill(self, executor: Executor, level: Level, writer: LevelWriter, report: Report) -> None:
        """Collect each firing vector from those that lead to it."""
        self._runner = self._runner or self._runner_for(executor)
        counts = {firings: sum(shard.count for shard in shards) for firings, shards in level.shards.items()}
        tasks = plan(self.problem, counts, self._fresh, executor.workers, self._shard_size)
        self._runner.fill(tasks, level, writer, lambda done, unstored: report(done / len(tasks), unstored))
        moves = sum(task.moves * len(task.hashes) for task in tasks) / HASHES
        self._fresh = sum(shard.count for shard in writer.level) / moves

    def stable(self, last: Level) -> Diagram:
        """Gather the stable states, with their mirror images, into the diagram of a family."""
        problem, self._runner = self.problem, None  # give the tables' memory back
        diagram, step = Diagram(problem.chips, (), is_empty=True), _UNPACKED // max(problem.chips, 1)
        for states in last.read(problem.final):
            for start in range(0, len(states), step):
                places = problem.unpack(states[start : start + step]).astype(np.int32)
                if problem.mirror:
                    places = np.concatenate([places, problem.reflect(places).astype(np.int32)])
                words = np.argsort(np.argsort(places, axis=1, kind="stable"), axis=1).astype(np.uint8)
                diagram = combined(diagram, Diagram.of_words(words), np.logical_or)
        return diagram

    def _runner_for(self, executor: Executor) -> InMemory | OnCluster:
        """Keep the shards where the executor's workers are."""
        if isinstance(executor, Cluster):
            return OnCluster(self.problem, self._shard_size, executor)
        assert isinstance(executor, Threads)
        return InMemory(self.problem, self._shard_size, executor)


def _first_wave(problem: Problem) -> int:
    """Count the ways for each vertex in turn to fire what it first receives. Real levels grow far wider."""
    ways, received = 1, dict(Counter(problem.start))
    waiting = list(received)
    for vertex in waiting:
        targets = problem.targets[vertex]
        if targets and len(set(targets)) == len(targets) and (times := received[vertex] // len(targets)):
            ways *= ballot_words.count(len(targets), times)
            for target in targets:
                if target not in received:
                    received[target] = times
                    waiting.append(target)
    return ways
