"""Which last moves are enough to reach every state of a firing vector.

Call a vertex *free* in a play if none of its targets fires after its last move. Nobody then needs the chips
of that move, so it can be made last of all, with the same result. If every play that leads to a firing vector
has a free vertex in some set, the last moves of that set give all states of the vector. Mostly one vertex
does. Which vertices are free depends only on the unlabeled play. docs/mathematics.md has the proof.
"""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from chiptree.core import limits
from chiptree.engines.levels.growth import VectorCount
from chiptree.engines.levels.problem import Firings, Problem, changed

Vertices = int  # a set of vertices, as the bits of an integer


class Step(NamedTuple):
    """How to make the states of a firing vector: the vertices to fire last, and its piles."""

    last: tuple[int, ...]
    heights: tuple[int, ...]


Plan = dict[Firings, Step]  # for one level


def every_vector(problem: Problem) -> Iterator[Plan]:
    """Yield the plan of each level from the first on, with all of its firing vectors."""
    feeders = [0] * len(problem.targets)
    for vertex, targets in enumerate(problem.targets):
        for target in targets:
            feeders[target] |= 1 << vertex
    firing = [(vertex, len(targets)) for vertex, targets in enumerate(problem.targets) if targets]
    distance = {vertex: i for i, vertex in enumerate(depths_of(problem))}
    start = (0,) * len(problem.targets)
    plan = {start: Step((), tuple(problem.heights(start)))}
    free_sets: dict[Firings, list[Vertices]] = {start: [0]}  # the least sets of free vertices that plays have
    for _ in range(problem.levels):
        heights: dict[Firings, tuple[int, ...]] = {}
        found: dict[Firings, set[Vertices]] = {}
        for firings, step in plan.items():
            for vertex, degree in firing:
                if step.heights[vertex] >= degree:
                    after = changed(firings, vertex, 1)
                    if after not in found:
                        heights[after], found[after] = problem.moved(step.heights, vertex, 1), set()
                    still_free = ~feeders[vertex]
                    found[after].update([(free & still_free) | (1 << vertex) for free in free_sets[firings]])
            instead = "Use fewer chips."
            limits.require(len(found), limits.LEVEL_VECTORS, "one level has over {} firing vectors", instead)
        free_sets = {after: _least(sets) for after, sets in found.items()}
        plan = {after: Step(_meeting_all(free_sets[after], distance), heights[after]) for after in found}
        yield plan


def needed_vectors(problem: Problem) -> list[Plan]:
    """Return the plans with only those vectors from which the stable states are made."""
    if (order := _feeding_order(problem)) is not None:
        return list(_one_order(problem, order))
    plans = []
    with VectorCount.watching(problem.levels, limits.PLANNED_VECTORS, "Use fewer chips.") as count:
        for plan in every_vector(problem):
            plans.append(plan)
            count.add(len(plan))
    needed = {problem.final}
    for i in reversed(range(len(plans))):
        plans[i] = {firings: step for firings, step in plans[i].items() if firings in needed}
        needed = sources_of(plans[i])
    return plans


def _one_order(problem: Problem, preference: list[int]) -> Iterator[Plan]:
    """Yield the plans that always fire the first vertex of a list that is ready."""
    firings = (0,) * len(problem.targets)
    heights = tuple(problem.heights(firings))
    for _ in range(problem.levels):
        vertex = next(v for v in preference if 0 < len(problem.targets[v]) <= heights[v])
        firings, heights = changed(firings, vertex, 1), problem.moved(heights, vertex, 1)
        yield {firings: Step((vertex,), heights)}


def sources_of(plan: Plan) -> set[Firings]:
    """Collect the vectors of the level before from which a level is made."""
    return {changed(firings, vertex, -1) for firings, step in plan.items() for vertex in step.last}


def _least(sets: set[Vertices]) -> list[Vertices]:
    """Drop each set that contains another."""
    kept: list[Vertices] = []
    for candidate in sorted(sets, key=int.bit_count):
        if not any(smaller & candidate == smaller for smaller in kept):
            kept.append(candidate)
    return kept


def _meeting_all(sets: list[Vertices], distance: dict[int, int]) -> tuple[int, ...]:
    """Greedily choose vertices so that every set has one. Outer vertices are the cheapest to fire."""
    chosen = []
    while sets:
        met: dict[int, int] = {}
        for members in sets:
            while members:
                vertex = members.bit_length() - 1
                met[vertex] = met.get(vertex, 0) + 1
                members ^= 1 << vertex
        best = max(met, key=lambda vertex: (met[vertex], distance[vertex]))
        chosen.append(best)
        sets = [members for members in sets if not (members >> best) & 1]
    return tuple(chosen)


def depths_of(problem: Problem) -> dict[int, int]:
    """Count the edges from the chips to each vertex, in the order in which a walk outward meets them."""
    depths = dict.fromkeys(problem.start, 0)
    queue = list(depths)
    for vertex in queue:
        farther = [target for target in dict.fromkeys(problem.targets[vertex]) if target not in depths]
        depths |= dict.fromkeys(farther, depths[vertex] + 1)
        queue += farther
    return depths


def _feeding_order(problem: Problem) -> list[int] | None:
    """List the vertices so that each comes after all others that fire to it; None if there is a cycle."""
    fed = {vertex: set(targets) - {vertex} for vertex, targets in enumerate(problem.targets)}
    try:
        return list(TopologicalSorter(fed).static_order())[::-1]
    except CycleError:
        return None
