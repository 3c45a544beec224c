"""The engine that holds the states of each firing vector as a diagram, and never visits one."""

from collections.abc import Iterable, Sequence
from typing import Any

from chiptree.core.arrays import Array
from chiptree.engines.diagrams import kernels, packed
from chiptree.engines.diagrams.diagram import Diagram
from chiptree.engines.diagrams.step import DiagramStepper, letters_of
from chiptree.engines.levels.by_vector import Task
from chiptree.engines.levels.level import Level
from chiptree.engines.levels.planned import KeptLevels, PlannedEngine
from chiptree.engines.levels.plans import Plan, every_vector, needed_vectors
from chiptree.engines.levels.problem import Firings, NumberedMove, Problem, changed
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.stepper import LastMove
from chiptree.runtime.jit import is_loaded

_IN_PYTHON = 60_000  # words of sources, each counted for every image, that take as long as loading Numba


class DiagramEngine(PlannedEngine):
    """Small games run as plain Python; the kernels are compiled once the work repays it."""

    name = "diagrams"

    def __init__(self, problem: Problem, resources: Resources, plans: Iterable[Plan]) -> None:
        """Take the plans from the first level on."""
        super().__init__(problem, resources, DiagramStepper, plans)
        self._work = self._last_work = 0

    def identity(self) -> dict[str, Any]:
        return {"engine": self.name}

    def start(self) -> tuple[int, Array]:
        """Pack the one word."""
        letters = letters_of(self.problem.heights((0,) * len(self.problem.targets)))
        return 1, packed.one_word([letters[vertex] for vertex in self.problem.start])

    def stable(self, last: Level) -> Diagram:
        """Turn the last diagram into that of a family."""
        piles = [height for height in self.problem.heights(self.problem.final) if height]
        return packed.by_places(last.whole(self.problem.final), piles)

    def _tasks(self, level: Level, keep_all: bool) -> list[Task]:
        """Decide whether to compile. A task that is most of its level gets most of the threads."""
        tasks = super()._tasks(level, keep_all)
        total = sum(task.cost for task in tasks)
        growing = 0 < self._last_work < total and level.number + 2 < self.problem.levels
        coming = total * total // self._last_work if growing else 0  # the next level, if it grows as this did
        self._work, self._last_work = self._work + total, total
        if self._work + coming <= _IN_PYTHON and not is_loaded(kernels.fire):
            return [task.run_with(compiled=False) for task in tasks]
        threads = self.resources.threads if self.resources.scheduler is None else 1
        for i, task in enumerate(tasks):
            if (share := round(threads * task.cost / total)) > 1:
                tasks[i] = task.run_with(threads=share)
        return tasks

    def _cost(self, move: LastMove) -> int:
        return kernels.image_count(move.height, len(move.targets))


class EveryVectorEngine(DiagramEngine):
    """Makes every firing vector, and so counts every state."""

    def __init__(self, problem: Problem, resources: Resources) -> None:
        super().__init__(problem, resources, every_vector(problem))


class StableEngine(DiagramEngine):
    """Makes only the firing vectors that the last one needs, so its checkpoints serve no count of states."""

    name = "stable-diagrams"

    def __init__(self, problem: Problem, resources: Resources) -> None:
        super().__init__(problem, resources, needed_vectors(problem))


class Tracer:
    """Keeps the diagrams from which the stable states were made, and follows any of those back."""

    def __init__(self, problem: Problem, resources: Resources, plans: Sequence[Plan] | None = None) -> None:
        """Search once. What does not fit in memory stays in a temporary folder."""
        self._problem, self._plans = problem, plans or needed_vectors(problem)
        self._levels = KeptLevels(DiagramEngine(problem, resources, self._plans))

    def moves_to(self, state: Sequence[int]) -> list[NumberedMove]:
        """Return the moves of a play that ends in a stable state, which is the vertex of each chip."""
        firings, state, moves = self._problem.final, list(state), []
        for plan, level in zip(reversed(self._plans), self._levels.backwards(), strict=True):
            vertex, chips = self._last_move(plan, level, firings, state)
            for chip in chips:
                state[chip] = vertex
            firings = changed(firings, vertex, -1)
            moves.append((vertex, chips))
        return moves[::-1]

    def _last_move(self, plan: Plan, before: Level, firings: Firings, state: list[int]) -> NumberedMove:
        """Find a move that leads to a state from one of the level before."""
        step = plan[firings]
        for vertex in step.last:
            letters = letters_of(self._problem.moved(step.heights, vertex, -1))
            source = before.whole(changed(firings, vertex, -1))
            chips = packed.chips_fired(source, state, letters, vertex, self._problem.targets[vertex])
            if chips is not None:
                return vertex, chips
        raise AssertionError("a state of a level has no predecessor")
