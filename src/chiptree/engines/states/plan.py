"""Divide the step from one level to the next into independent tasks.

States with different firing vectors differ, so each vector is deduplicated by itself, in a table that is
small, and no duplicate is ever stored or sent. Of a vector and its mirror image only the lesser is kept.
"""

from collections.abc import Mapping
from math import ceil, comb
from typing import NamedTuple

from chiptree.core import limits
from chiptree.engines.levels.problem import Firings, Problem
from chiptree.engines.states.kernels import HASH_BITS

HASHES = 1 << HASH_BITS

_WORTH_SHARING = 2**18  # moves


class Arrival(NamedTuple):
    """Fire a vertex that holds ``height`` chips, in the states of a vector or in their mirror images."""

    firings: Firings
    vertex: int
    height: int
    reflected: bool


class HashTask(NamedTuple):
    """Collect the states of one firing vector whose hashes lie in a range."""

    firings: Firings
    sources: tuple[Arrival, ...]
    hashes: range
    moves: int  # to try, for the whole vector
    expected: int  # states


def plan(
    problem: Problem, counts: Mapping[Firings, int], fresh: float, workers: int, shard_size: int
) -> list[HashTask]:
    """List the tasks, longest first. ``fresh`` guesses which share of the moves finds an unseen state."""
    sources: dict[Firings, list[Arrival]] = {}
    moves: dict[Firings, int] = {}
    for firings, count in counts.items():
        for vertex, height, after in problem.successors(firings):
            choices = comb(height, len(problem.targets[vertex]))
            limits.require(choices, limits.SEARCHED_MOVES, "one vertex has {} moves", "Use fewer chips.")
            source = Arrival(firings, vertex, height, False)
            if problem.mirror and (image := problem.reflect_firings(after)) and image < after:
                after, source = image, Arrival(firings, problem.mirror[vertex], height, True)
            sources.setdefault(after, []).append(source)
            moves[after] = moves.get(after, 0) + count * choices
    tasks, total = [], sum(moves.values())
    for after in sorted(moves, key=moves.__getitem__, reverse=True):
        expected = ceil(moves[after] * fresh)
        # Each part tries all the moves again, so split only to fit, or to keep the other workers busy.
        shared = round(workers * moves[after] / total) if moves[after] > _WORTH_SHARING else 1
        parts = max(1, shared, ceil(1.3 * expected / shard_size))
        for i in range(parts):
            hashes = range(i * HASHES // parts, (i + 1) * HASHES // parts)
            tasks.append(HashTask(after, tuple(sources[after]), hashes, moves[after], expected // parts))
    return tasks
