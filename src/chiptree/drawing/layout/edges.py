"""From links to lines: how an edge gets round vertices, where it meets its own, and where its label goes."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import dist, fsum, hypot

import numpy as np
from numpy.typing import NDArray

from chiptree.boards.board import Vertex
from chiptree.drawing.layout.arrangement import Link
from chiptree.drawing.layout.lines import LOOP, STUB
from chiptree.drawing.shapes import Box, Centres, Point, Rectangle, Size, Sizes, Stroke

Reals = NDArray[np.float64]

_CLEARANCE = 2.5
_BENDS = (5, 9, 14, 20, 28, 38, 50, 65, 85)
_SHORTEST_ARROW = 9
_SIDES: list[Point] = [(0, -1), (-1, 0), (1, 0), (0, 1)]


def routed(links: Sequence[Link], centres: Centres, sizes: Sizes) -> list[Link]:
    """Bend each edge just enough to keep it off other vertices, and off the edge back. Turn loops outward."""
    numbers = {vertex: number for number, vertex in enumerate(centres)}
    middles = np.array(list(centres.values()), float)
    reach = np.array([sizes[vertex] for vertex in centres]) / 2 + _CLEARANCE
    pairs = {(link.source, link.target) for link in links}
    found = []
    for link in links:
        ends = [numbers[link.source], numbers[link.target]]
        if link.source == link.target:
            found.append(link._replace(via=(_free_side(link.source, pairs, centres),)))
            continue
        start, end = middles[ends]
        others = np.delete(middles, ends, 0)
        others_reach = np.delete(reach, ends, 0)
        times = np.linspace(0, 1, min(int(dist(start, end) / 4) + 3, 100))
        one_way = (link.target, link.source) not in pairs
        bends = [0, *(side * bend for bend in _BENDS for side in (1, -1))] if one_way else [7, *_BENDS[2:]]
        crossings = {}
        for bend in bends:
            inside = np.abs(_arc(start, end, bend, times)[:, None] - others) < others_reach
            crossings[bend] = np.count_nonzero(inside.all(axis=2).any(axis=0))
            if not crossings[bend]:
                break
        best = min(crossings, key=crossings.__getitem__)
        via = _arc(start, end, best, np.array([0.5])).tolist() if best else []
        found.append(link._replace(via=tuple(map(tuple, via))))
    return found


def _free_side(vertex: Vertex, pairs: set[tuple[Vertex, Vertex]], centres: Centres) -> Point:
    """Choose for a loop the direction that is furthest from those of the vertex's edges."""
    x, y = centres[vertex]
    others = [centres[a if b == vertex else b] for a, b in pairs if (a == vertex) != (b == vertex)]
    directions = [((x1 - x) / hypot(x1 - x, y1 - y), (y1 - y) / hypot(x1 - x, y1 - y)) for x1, y1 in others]
    return min(
        _SIDES, key=lambda side: max((side[0] * dx + side[1] * dy for dx, dy in directions), default=0)
    )


def _loop(box: Box, side: Point, scale: float) -> tuple[Point, ...]:
    """Return a cubic that leaves a box on one side, and comes back."""
    x, y = box.centre
    dx, dy = side
    rim = abs(dx) * box.width / 2 + abs(dy) * box.height / 2

    def point(out: float, aside: float) -> Point:
        """Go so far out from the centre, and then so far to the side."""
        return x + out * dx - scale * aside * dy, y + out * dy + scale * aside * dx

    near = max(rim, 5)
    far = rim + 1.2 * scale * LOOP
    return box.rim(point(near, -3)), point(far, -12), point(far, 12), box.rim(point(near, 3))


def _arc(start: Reals, end: Reals, bend: float, times: Reals) -> Reals:
    """List points on the parabola whose middle lies ``bend`` to the side of the straight way."""
    along = end - start
    t = times[:, None]
    side = np.array([-along[1], along[0]]) / max(np.hypot(*along), 1)
    return np.asarray(start + t * along + 4 * t * (1 - t) * bend * side)


def strokes(link: Link, source: Box, target: Box, style: str, loop_scale: float = 1) -> list[Stroke]:
    if link.source == link.target:
        side = link.via[0] if link.via else _SIDES[0]
        return [Stroke(_loop(source, side, loop_scale), style, link.directed, curved=True)]
    if link.broken:
        leaving = source.frame.right + STUB, source.centre[1]
        entering = target.frame.left - STUB, target.centre[1]
        return [Stroke((source.centre, leaving), style), Stroke((entering, target.centre), style)]
    if link.via and not link.hangs:
        return [Stroke(_curve(source, link.via[0], target), style, link.directed, True)]
    start = _port(source, link.hangs, 1) or source.rim(link.via[0] if link.via else target.centre)
    end = _port(target, link.hangs, -1) or target.rim(link.via[-1] if link.via else start)
    return [Stroke((start, *link.via, end), style, link.directed and dist(start, end) > _SHORTEST_ARROW)]


def _port(box: Box, hangs: str | None, side: int) -> Point | None:
    """Return the middle of the side at which a hanging edge meets a pile. An empty vertex has no sides."""
    if hangs is None or max(box.width, box.height) < 9:
        return None
    x, y = box.centre
    return (x, y + side * box.height / 2) if hangs == "down" else (x + side * box.width / 2, y)


def _curve(source: Box, middle: Point, target: Box) -> tuple[Point, ...]:
    """Return the part between two boxes of the parabola through their centres and a middle, as a cubic."""
    start = np.array(source.centre)
    end = np.array(target.centre)
    times = np.linspace(0, 1, 201)
    bulge = middle - (start + end) / 2
    points = start + np.outer(times, end - start) + np.outer(4 * times * (1 - times), bulge)
    first = min(int(np.argmin(_within(source, points))), 95)
    last = max(200 - int(np.argmin(_within(target, points[::-1]))), 105)
    third = np.gradient(points, axis=0) * (last - first) / 3
    corners = points[first], points[first] + third[first], points[last] - third[last], points[last]
    return tuple((float(x), float(y)) for x, y in corners)


def _within(box: Box, points: Reals) -> Reals:
    past = np.maximum(np.abs(points - box.centre) - np.array([box.width, box.height]) / 2 + box.radius, 0)
    return np.asarray(np.hypot(*past.T) <= box.radius)


def points_along(stroke: Stroke, step: float = 2) -> list[Point]:
    """Walk along a line in short steps."""
    if stroke.curved:
        corners = np.array(stroke.points)
        length = fsum(dist(a, b) for a, b in pairwise(stroke.points))
        t = np.linspace(0, 1, int(length / step) + 2)[:, None]
        weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        return [(x, y) for x, y in (weights @ corners).tolist()]
    found = []
    for (x0, y0), (x1, y1) in pairwise(stroke.points):
        count = int(hypot(x1 - x0, y1 - y0) / step) + 1
        found += [(x0 + (x1 - x0) * i / count, y0 + (y1 - y0) * i / count) for i in range(count + 1)]
    return found


def clearest(places: Iterable[Point], size: Size, taken: Sequence[Rectangle], lines: Reals) -> Point:
    """Choose for a label the first place that covers nothing, or else the one that covers least."""
    covered = {}
    for place in places:
        frame = Rectangle.around(place, size)
        on_lines = np.count_nonzero((np.abs(lines - place) < np.array(size) / 2).all(axis=1))
        covered[place] = 5 * fsum(map(frame.overlap, taken)) + on_lines
        if not covered[place]:
            break
    return min(covered, key=covered.__getitem__)
