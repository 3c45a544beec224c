"""The engine that carries a weight with every labeled state."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import comb
from typing import Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array, Mask
from chiptree.engines.chances import kernels
from chiptree.engines.chances.step import Adder
from chiptree.engines.levels.by_vector import VectorEngine
from chiptree.engines.levels.level import Level
from chiptree.engines.levels.plans import Plan
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.vectors import is_lesser, mirrored
from chiptree.engines.levels.weights import (
    Arithmetic,
    Floats,
    Residues,
    final_total,
    relative_error,
    weighed_levels,
    weighed_survey,
)
from chiptree.runtime.jit import is_loaded

_IN_PYTHON = 50_000  # moves, each counted for every word of a row, that take as long as loading Numba


class ChanceEngine(VectorEngine):
    """Of two firing vectors that mirror each other it makes only one, since every protocol is symmetric."""

    name = "chances"
    batch_costs = 2**16, 2**20

    def __init__(self, problem: Problem, resources: Resources, protocol: str, approximate: bool) -> None:
        """Weigh the unlabeled game, which tells how many primes an exact weight needs."""
        sampling = "Use fewer chips, or `samples=`"
        if protocol == "plays":
            sampling += " under another protocol"
        survey = weighed_survey(problem, resources, sampling)
        self.instead = sampling + ("" if approximate else "; `approximate=True` needs less memory")
        self.total = 1 if approximate else final_total(problem, protocol)
        self.relative_error = relative_error(problem) if approximate else None
        self._arithmetic: Arithmetic = Floats() if approximate else Residues.up_to(self.total)
        self._protocol, self._spent = protocol, 0.0
        plans = _plans(problem, protocol, self._arithmetic)
        super().__init__(problem, resources, partial(Adder, self._arithmetic), plans, survey)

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
        return 1, np.hstack([state, self._arithmetic.one()[None]])

    def stable(self, last: Level) -> tuple[Array, Any]:
        """Return the stable configurations as rows, and the weight of each: out of `total`, or as a float."""
        rows, problem = last.whole(self.problem.final), self.problem
        limits.require(len(rows), limits.VALUES, "there are {} stable configurations", self.instead)
        weights = self._arithmetic.values(np.ascontiguousarray(rows[:, problem.words :]))
        return np.argsort(problem.unpack(rows).astype(np.int32), axis=1, kind="stable"), weights

    def _cost(self, pile: int, degree: int) -> int:
        limits.require(comb(pile, degree), limits.SEARCHED_MOVES, "one vertex has {} moves", self.instead)
        return comb(pile, degree) * self.words

    def _repays_compiling(self, cost: float, number: int) -> bool:
        self._spent += cost
        return self._spent > _IN_PYTHON or is_loaded(kernels.spread)


def _plans(problem: Problem, protocol: str, arithmetic: Arithmetic) -> Iterator[Plan]:
    """Plan every move into each vector that is not the later of two mirror images."""
    images: Array = np.zeros(1, np.int32)  # the number of each vector's mirror image
    is_stored: Mask = np.ones(1, bool)
    for level in weighed_levels(problem, protocol):
        plan = replace(level.plan, factors=arithmetic.factors(level))
        if problem.mirror is None:
            yield plan
            continue
        moves, reflected = plan.moves, ~is_stored[plan.moves.source]
        stored_sources = np.where(reflected, images[moves.source], moves.source)
        images = mirrored(moves, images, np.array(problem.mirror))
        is_stored = is_lesser(plan.firings, plan.firings[images])
        counts = np.where(images == np.arange(len(plan)), 1, 2)
        plan = replace(plan, moves=moves._replace(source=stored_sources), reflected=reflected, images=counts)
        yield plan.part(np.flatnonzero(is_stored))
