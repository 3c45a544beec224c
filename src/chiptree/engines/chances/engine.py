"""The engine that carries a weight with every labeled state."""

from functools import partial
from typing import Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.engines.chances import kernels
from chiptree.engines.chances.step import Adder
from chiptree.engines.levels.by_vector import Task, VectorEngine
from chiptree.engines.levels.level import Level
from chiptree.engines.levels.problem import Firings, Problem, changed
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.stepper import Recipe
from chiptree.engines.levels.weights import Floats, Residues, relative_error, weighed_levels
from chiptree.runtime.jit import is_loaded

_IN_PYTHON = 50_000  # moves, each counted for every word of a row, that take as long as loading Numba


class ChanceEngine(VectorEngine):
    """Of two firing vectors that mirror each other it makes only one, since every protocol is symmetric."""

    name = "chances"

    def __init__(self, problem: Problem, resources: Resources, protocol: str, approximate: bool) -> None:
        """Weigh the unlabeled game, which tells how many primes an exact weight needs."""
        sampling = "Use fewer chips, or `samples=`"
        if protocol == "plays":
            sampling += " under another protocol"
        self.instead = sampling + ("" if approximate else "; `approximate=True` needs less memory")
        self._protocol, self._levels = protocol, weighed_levels(problem, protocol, sampling)
        self.total = self._levels[-1][problem.final].total
        self.relative_error = relative_error(problem, self._levels) if approximate else None
        self._arithmetic: Floats | Residues = Floats() if approximate else Residues.up_to(self.total)
        self._work = 0
        super().__init__(problem, resources, partial(Adder, problem, self._arithmetic))

    @property
    def words(self) -> int:
        """Those of a state, and of its weight."""
        return self.problem.words + self._arithmetic.lanes

    def identity(self) -> dict[str, Any]:
        primes = self._arithmetic.primes if isinstance(self._arithmetic, Residues) else None
        return {"engine": self.name, "protocol": self._protocol, "primes": primes}

    def start(self) -> tuple[int, Array]:
        """Give the one state the weight 1."""
        state = self.problem.pack(np.array([self.problem.start], np.int64))
        return 1, np.hstack([state, self._arithmetic.factor(1).view(np.int64)[None]])

    def stable(self, last: Level) -> tuple[Array, Any]:
        """Return the stable configurations as rows, and the weight of each: out of `total`, or as a float."""
        rows, problem = last.whole(self.problem.final), self.problem
        limits.require(len(rows), limits.VALUES, "there are {} stable configurations", self.instead)
        weights = self._arithmetic.values(np.ascontiguousarray(rows[:, problem.words :]))
        return np.argsort(problem.unpack(rows).astype(np.int32), axis=1, kind="stable"), weights

    def _tasks(self, level: Level, keep_all: bool) -> list[Task]:
        """Make each vector that is not the later of two mirror images."""
        vectors = self._levels[level.number + 1]
        tasks = [self._task(level, firings) for firings in vectors if self._stored(firings) == firings]
        self._work += sum(task.cost for task in tasks)
        if self._work <= _IN_PYTHON and not is_loaded(kernels.spread):
            return [task.run_with(compiled=False) for task in tasks]
        return tasks

    def _task(self, level: Level, firings: Firings) -> Task:
        vector = self._levels[level.number + 1][firings]
        moves, sources, cost = [], [], 0
        for vertex, factor in vector.factors.items():
            source = changed(firings, vertex, -1)
            stored = self._stored(source)
            (shard,) = level.shards[stored]
            move = self.last_move(vertex, vector.heights, shard)
            limits.require(move.ways, limits.SEARCHED_MOVES, "one vertex has {} moves", self.instead)
            spelled = self._arithmetic.factor(factor, self._levels[level.number][source].total, vector.total)
            moves.append(move._replace(factor=spelled, reflected=stored != source))
            sources.append(stored)
            cost += move.ways * shard.count * self.words
        images = len({firings, self.problem.reflect_firings(firings) or firings})
        return Task(firings, tuple(sources), Recipe(moves, vector.heights, images), cost, kept=True)

    def _stored(self, firings: Firings) -> Firings:
        """Choose between a vector and its mirror image."""
        return min(firings, self.problem.reflect_firings(firings) or firings)
