"""Orders in which to fire the vertices. The plays in one order end in some of the stable configurations.

Firing the ready vertex nearest the start keeps the diagrams smallest. Each departure from that rule reaches
more configurations, at a few times the cost.
"""

from collections.abc import Callable, Iterator
from itertools import count

from chiptree.engines.levels.plans import depths_of
from chiptree.engines.levels.problem import Firings, Problem, changed

Order = tuple[int, ...]  # the vertex of each move
Key = Callable[[int, Firings, tuple[int, ...]], tuple[int, ...]]  # of a vertex, given the firings and piles


def orders(problem: Problem) -> Iterator[Order]:
    """Yield distinct orders, the cheapest first: let neighbours take turns more and more, then full piles."""
    depths = depths_of(problem)

    def in_turn(vertex: int, firings: Firings, _: tuple[int, ...]) -> tuple[int, ...]:
        """Among the nearest, prefer the vertex that has fired least."""
        return depths[vertex], firings[vertex]

    def fullest(vertex: int, _: Firings, heights: tuple[int, ...]) -> tuple[int, ...]:
        """Prefer the highest pile."""
        return -heights[vertex], depths[vertex]

    seen = set()
    for key in in_turn, fullest:
        for allowed in count():
            order, departures = _order(problem, list(depths), key, allowed)
            if departures < allowed:
                break
            if order not in seen:
                seen.add(order)
                yield order


def _order(problem: Problem, nearest_first: list[int], key: Key, allowed: int) -> tuple[Order, int]:
    """Fire the nearest ready vertex, but the first ``allowed`` times that a key prefers another, fire that.

    Also return how many times it did.
    """
    firings, order, departures = (0,) * len(problem.targets), [], 0
    heights = tuple(problem.heights(firings))
    for _ in range(problem.levels):
        ready = [vertex for vertex in nearest_first if 0 < len(problem.targets[vertex]) <= heights[vertex]]
        vertex = ready[0]
        if departures < allowed:
            vertex = min((key(each, firings, heights), i, each) for i, each in enumerate(ready))[2]
            departures += vertex != ready[0]
        order.append(vertex)
        firings, heights = changed(firings, vertex, 1), problem.moved(heights, vertex, 1)
    return tuple(order), departures
