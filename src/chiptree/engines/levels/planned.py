"""Engines that need only some last moves of each firing vector, and follow a plan that says which."""

import tempfile
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from pathlib import Path

from chiptree.engines.levels.by_vector import MakeStepper, Task, VectorEngine
from chiptree.engines.levels.engine import Engine, disk_errors
from chiptree.engines.levels.level import Level
from chiptree.engines.levels.plans import Plan, Step, sources_of
from chiptree.engines.levels.problem import Firings, Problem, changed
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.stepper import LastMove, Recipe


class PlannedEngine(VectorEngine):
    """Follows a plan for each level: with every firing vector, or with only those that the end needs."""

    def __init__(
        self, problem: Problem, resources: Resources, make_stepper: MakeStepper, plans: Iterable[Plan]
    ) -> None:
        """Take the plans from the first level on."""
        super().__init__(problem, resources, make_stepper)
        self._plans = enumerate(plans, 1)
        self._now: tuple[int, Plan] = (0, {})
        self._ahead = next(self._plans, (1, {}))

    @abstractmethod
    def _cost(self, move: LastMove) -> int:
        """Guess the work of a move for each row of its source."""

    def _weighed(self, move: LastMove, level: Level, firings: Firings) -> LastMove:
        """Give its factor to a move from a level into a vector, if states have weights."""
        return move

    def _task(self, level: Level, firings: Firings, step: Step, kept: bool) -> Task:
        """Say how to make one vector, and guess what that costs."""
        sources = tuple(changed(firings, vertex, -1) for vertex in step.last)
        moves, cost = [], 0
        for vertex, source in zip(step.last, sources, strict=True):
            (shard,) = level.shards[source]
            moves.append(self._weighed(self.last_move(vertex, step.heights, shard), level, firings))
            cost += shard.count * self._cost(moves[-1])
        return Task(firings, sources, Recipe(moves, step.heights), cost, kept)

    def _tasks(self, level: Level, keep_all: bool) -> list[Task]:
        """Make each vector of the next plan. One that no later vector is made from is only counted."""
        while self._now[0] <= level.number:  # a search that resumes plans the levels before it again
            self._now, self._ahead = self._ahead, next(self._plans, (self._ahead[0] + 1, {}))
        number, plan = self._now
        wanted = plan if keep_all or number == self.problem.levels else sources_of(self._ahead[1])
        return [self._task(level, firings, step, firings in wanted) for firings, step in plan.items()]


class KeptLevels:
    """Every level of a search, for following a state back. What does not fit in memory stays on disk."""

    def __init__(self, engine: Engine) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="chiptree-")
        folder = Path(self._scratch.name)
        try:
            with disk_errors(folder, resumable=False):
                self._levels = list(engine.levels(folder, keep=True))
        finally:
            if not hasattr(self, "_levels") or not any(folder.iterdir()):
                self._scratch.cleanup()

    def backwards(self) -> Iterator[Level]:
        """Yield the levels from the last but one to the start."""
        return reversed(self._levels[:-1])
