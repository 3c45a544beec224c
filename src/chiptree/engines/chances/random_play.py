"""Many random plays of one game, on all cores. The ends depend on the seed alone."""

import sys
from collections.abc import Iterator
from math import comb
from typing import Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import TooLargeError
from chiptree.engines.chances import play_kernels
from chiptree.engines.chances.play_kernels import Odds, Piles, Vectors
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.vectors import results_of
from chiptree.engines.levels.weights import weighed_levels, weighed_survey
from chiptree.runtime.executor import Job, on_threads
from chiptree.runtime.jit import sized

_BATCH = 2**20  # moves and chips that share one stream of random numbers
_A_MOVE = 30  # steps of a kernel


class RandomPlayer:
    """Holds a game as the arrays that the kernels read."""

    def __init__(self, problem: Problem, protocol: str) -> None:
        """Lay out the piles, and what the protocol draws its vertices from."""
        self._problem = problem
        self._capacities = _capacities(problem)
        limits.require(sum(self._capacities), limits.WALKED, "the piles need room for {} chips", "Use fewer.")
        self._draw = _vectors(problem) if protocol == "plays" else _odds(problem, self._capacities, protocol)
        degrees = [len(targets) for targets in problem.targets]
        self._piles = Piles(
            first_target=np.cumsum([0, *degrees]),
            targets=np.array([target for targets in problem.targets for target in targets], np.int64),
            first_chip=np.cumsum([0, *self._capacities]),
            start=np.array(problem.start, np.int64),
            chips=np.empty(sum(self._capacities), np.int32),
            heights=np.empty(len(degrees), np.int64),
            hand=np.empty(max(degrees), np.int32),
        )

    def blocks(self, count: int, seed: int, threads: int) -> Iterator[Array]:
        """Yield the stable configurations of so many plays, as the rows of arrays."""
        length = self._problem.levels + self._problem.chips + 1
        size, steps = max(1, _BATCH // length), _A_MOVE * length * count
        for first in range(0, count, 8 * threads * size):
            starts = range(first, min(count, first + 8 * threads * size), size)
            jobs = [Job(self._batch, (min(size, count - at), seed, at // size, steps)) for at in starts]
            with on_threads(threads) as executor:
                blocks = executor.results(jobs)
            yield from blocks

    def _batch(self, count: int, seed: int, number: int, steps: int) -> Array:
        """Play a batch, in memory of its own."""
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number,)))
        piles = _with_own(self._piles, "chips", "heights", "hand")
        ends = np.empty((count, self._problem.chips), np.int32)
        if isinstance(self._draw, Vectors):
            sized(play_kernels.play_uniformly, steps, allocates=False)(
                piles, _with_own(self._draw, "order"), rng, ends
            )
        else:
            odds = _with_own(self._draw, "sums")
            sized(play_kernels.play_by_odds, steps, allocates=False)(
                piles, odds, self._problem.levels, rng, ends
            )
        return ends


def _with_own(arrays: Any, *names: str) -> Any:
    """Give a named tuple its own zeros for the arrays that a kernel writes to."""
    return arrays._replace(**{name: np.zeros_like(getattr(arrays, name)) for name in names})


def _capacities(problem: Problem) -> list[int]:
    """Bound the pile of each vertex by the chips that ever come to it."""
    arriving = problem.heights((0,) * len(problem.targets))
    for targets, times in zip(problem.targets, problem.final, strict=True):
        for target in targets:
            arriving[target] += times
    return [min(chips, problem.chips) for chips in arriving]


def _odds(problem: Problem, capacities: list[int], protocol: str) -> Odds:
    """Tabulate, for each degree, the weight of a pile: its moves, or else whether it has any."""
    highest: dict[int, int] = {}
    for targets, capacity in zip(problem.targets, capacities, strict=True):
        highest[len(targets)] = max(highest.get(len(targets), 0), capacity)
    weights: list[float] = []
    first = {}
    for degree, most in highest.items():
        if protocol == "moves" and comb(most, degree) * len(capacities) > sys.float_info.max:
            raise TooLargeError('a vertex has too many moves to weigh; try `protocol="vertices"`')
        first[degree] = len(weights)
        for height in range(most + 1):
            ready = 0 < degree <= height
            weights.append(float(comb(height, degree) if ready and protocol == "moves" else ready))
    leaves = 1 << (len(capacities) - 1).bit_length()
    first_weight = np.array([first[len(targets)] for targets in problem.targets])
    return Odds(first_weight, np.array(weights), np.zeros(2 * leaves))


def _vectors(problem: Problem) -> Vectors:
    """Count the plays to each firing vector, and from those how likely each last move is."""
    instead = 'Drawing among all plays needs each of them. Use fewer chips, or `protocol="moves"`'
    weighed_survey(problem, Resources.of(), instead)
    first, chances = [0], [np.zeros(0)]
    vertices: list[Array] = [np.zeros(0, np.int64)]
    sources: list[Array] = [np.zeros(0, np.int64)]
    earlier = 0  # the number of the first vector of the level before
    for level in weighed_levels(problem, "plays"):
        moves = level.plan.moves
        plays = np.concatenate([[0], np.cumsum(level.source_totals * level.choices)])
        results = results_of(moves)
        chances.append(((plays[1:] - plays[moves.first[results]]) / level.totals[results]).astype(float))
        vertices.append(moves.vertex)
        sources.append(moves.source + earlier)
        earlier += len(level.plan.sources)
        first += (first[-1] + moves.first[1:]).tolist()
    order = np.empty(problem.levels, np.int64)
    joined = np.concatenate(vertices), np.concatenate(sources), np.concatenate(chances)
    return Vectors(np.array([0, *first[:-1]]), *joined, order)
