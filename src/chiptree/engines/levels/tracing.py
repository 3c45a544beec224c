"""Keep every level of a search, and follow a stable state back to the start."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from chiptree.core.arrays import Array
from chiptree.engines.levels.engine import Engine, disk_errors
from chiptree.engines.levels.plans import Route
from chiptree.engines.levels.problem import changed

T = TypeVar("T")


class KeptLevels:
    """The levels that an engine makes along a route. What does not fit in memory stays on disk."""

    def __init__(self, engine: Engine, route: Route) -> None:
        self._route = route
        self._scratch = tempfile.TemporaryDirectory(prefix="chiptree-")
        folder = Path(self._scratch.name)
        try:
            with disk_errors(folder, resumable=False):
                self._levels = list(engine.levels(folder, keep=True))
        finally:
            if not hasattr(self, "_levels") or not any(folder.iterdir()):
                self._scratch.cleanup()

    def moves_back(self, undo: Callable[[int, tuple[int, ...], Array], T | None]) -> list[tuple[int, T]]:
        """Find the moves of a play, from the last back, and return them in their order.

        ``undo`` gets a vertex, the piles before its move, and the states that have those piles. It takes the
        move back in its own state and says how, or returns None if that gives none of those states.
        """
        problem = self._route.problem
        vector, firings, found = 0, problem.final, []
        for moves, level in zip(reversed(self._route.moves), reversed(self._levels[:-1]), strict=True):
            for move in range(moves.first[vector], moves.first[vector + 1]):
                vertex = int(moves.vertex[move])
                source = changed(firings, vertex, -1)
                if (how := undo(vertex, tuple(problem.heights(source)), level.whole(source))) is not None:
                    break
            else:
                raise AssertionError("a state of a level has no predecessor")
            vector, firings = moves.source[move], source
            found.append((vertex, how))
        return found[::-1]
