"""The engine that holds the states of each firing vector as a diagram, and never visits one."""

from collections.abc import Sequence
from typing import Any

from chiptree.core.arrays import Array
from chiptree.engines.diagrams import kernels, packed
from chiptree.engines.diagrams.diagram import Diagram
from chiptree.engines.diagrams.step import DiagramStepper, letters_of
from chiptree.engines.levels.by_vector import VectorEngine
from chiptree.engines.levels.level import Level
from chiptree.engines.levels.plans import Route, every_vector, needed_vectors
from chiptree.engines.levels.problem import NumberedMove, Problem
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.tracing import KeptLevels
from chiptree.runtime.jit import is_loaded

_IN_PYTHON = 60_000  # words of sources, each counted for every image, that take as long as loading Numba


class DiagramEngine(VectorEngine):
    """Small games run as plain Python; the kernels are compiled once the work repays it."""

    name = "diagrams"
    batch_costs = 2**15, 2**19

    def __init__(self, route: Route, resources: Resources) -> None:
        super().__init__(route.problem, resources, DiagramStepper, route, route.survey)
        self._spent = self._last_cost = 0.0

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

    def _cost(self, pile: int, degree: int) -> int:
        return kernels.image_count(pile, degree)

    def _repays_compiling(self, cost: float, number: int) -> bool:
        """Count the next level in, as if it grew as this one did."""
        growing = 0 < self._last_cost < cost and number + 1 < self.problem.levels
        coming = cost * cost / self._last_cost if growing else 0
        self._spent, self._last_cost = self._spent + cost, cost
        return self._spent + coming > _IN_PYTHON or is_loaded(kernels.fire)


class EveryVectorEngine(DiagramEngine):
    """Makes every firing vector, and so counts every state."""

    def __init__(self, problem: Problem, resources: Resources) -> None:
        super().__init__(every_vector(problem, resources), resources)


class StableEngine(DiagramEngine):
    """Makes only the firing vectors that the last one needs, so its checkpoints serve no count of states."""

    name = "stable-diagrams"

    def __init__(self, problem: Problem, resources: Resources) -> None:
        super().__init__(needed_vectors(problem, resources), resources)


class Tracer:
    """Keeps the diagrams from which the stable states were made, and follows any of those back."""

    def __init__(self, problem: Problem, resources: Resources) -> None:
        """Search once. What does not fit in memory stays in a temporary folder."""
        route = needed_vectors(problem, resources)
        self._problem, self._levels = problem, KeptLevels(DiagramEngine(route, resources), route)

    def moves_to(self, stable: Sequence[int]) -> list[NumberedMove]:
        """Return the moves of a play that ends in a stable state, which is the vertex of each chip."""
        state = list(stable)

        def undo(vertex: int, heights: tuple[int, ...], source: Array) -> tuple[int, ...] | None:
            chips = packed.chips_fired(
                source, state, letters_of(heights), vertex, self._problem.targets[vertex]
            )
            for chip in chips or ():
                state[chip] = vertex
            return chips

        return self._levels.moves_back(undo)
