"""The line, the star and the quadrant."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, cos, fsum, pi, sin

from chiptree.boards.board import Vertex, targets_of
from chiptree.boards.star import Star
from chiptree.drawing.layout.arrangement import Arrangement, Link
from chiptree.drawing.layout.nodes import Metrics
from chiptree.drawing.lettering import text_width, with_minus
from chiptree.drawing.shapes import Point, Rectangle, Shape, Size, Sizes, Stroke, Text
from chiptree.drawing.views.shown import Picture

LOOP = 12  # points that a loop rises above its vertex
STUB = 7  # of an edge that goes on in the next row


def of_line(picture: Picture, sizes: Sizes, metrics: Metrics, room: float) -> Iterator[Arrangement]:
    """Put the sites in a row, each over its number. A row that is too long goes on below."""
    board = picture.board
    sites = picture.vertices
    small = metrics.small
    names = {site: with_minus(board.name(site)) for site in sites}
    links = []
    for site in sites:
        targets = targets_of(board, site)
        ends = [site, site + 1] if site in targets else [site + 1]
        links += [Link(site, end, label=_times(targets.count(end))) for end in ends if end <= sites[-1]]
    labels = max(text_width(link.label, small) + 3 for link in links if link.source != link.target)
    gap = max(1.6 * metrics.gap, labels)
    widths = {site: max(sizes[site][0], text_width(names[site], small), 8) + gap for site in sites}
    rows = _rows(sites, widths, room - 2 * STUB) if fsum(widths.values()) - gap > room else [sites]
    over = LOOP + small if any(link.source == link.target for link in links) else 0
    centres: dict[Vertex, Point] = {}
    backdrop = []
    y = 0.0
    for row in rows:
        half = max(sizes[site][1] for site in row) / 2
        x = 0.0
        for site in row:
            centres[site] = x + widths[site] / 2, y + half
            backdrop.append(Text((centres[site][0], y + 2 * half + 0.8 * small), names[site], small, "name"))
            x += widths[site]
        y += 2 * half + 2.8 * small + over
    links = [link._replace(broken=centres[link.source][1] != centres[link.target][1]) for link in links]
    yield Arrangement(centres, links, backdrop, 1 if len(rows) == 1 else 2.5)


def _times(copies: int) -> str:
    """Say how many parallel edges one stands for."""
    return f"\N{MULTIPLICATION SIGN}{copies}" if copies > 1 else ""


def _rows(sites: Sequence[int], widths: dict[int, float], room: float) -> list[Sequence[int]]:
    rows: list[list[int]] = [[]]
    used = 0.0
    for site in sites:
        if rows[-1] and used + widths[site] > room:
            rows.append([])
            used = 0
        rows[-1].append(site)
        used += widths[site]
    return list(rows)


def of_star(picture: Picture, sizes: Sizes, metrics: Metrics) -> Iterator[Arrangement]:
    """Arm 1 points left, and the others follow clockwise. Each ring is as small as it can be."""
    board = picture.board
    vertices = picture.vertices
    small = metrics.small
    assert isinstance(board, Star)
    rays = [(-cos(2 * pi * arm / board.k), -sin(2 * pi * arm / board.k)) for arm in range(board.k)]
    clear = 0.55 * metrics.drop
    centres: dict[Vertex, Point] = {(): (0, 0)}
    inner = [Rectangle.around((0, 0), sizes[()])] * board.k
    radius = 0.0
    for start in range(1, len(vertices), board.k):
        ring = vertices[start : start + board.k]
        radius = _least_radius(rays, [sizes[vertex] for vertex in ring], inner, radius, clear)
        centres |= {vertex: (radius * x, radius * y) for vertex, (x, y) in zip(ring, rays, strict=True)}
        inner = [Rectangle.around(centres[vertex], sizes[vertex]) for vertex in ring]
    names = [f"arm {arm}" if board.k <= 8 else str(arm) for arm in range(1, board.k + 1)]
    backdrop = []
    for name, ray, tip in zip(names, rays, inner, strict=True):
        reach = _least_radius([ray], [(text_width(name, small), small)], [tip], radius, 2.5)
        backdrop.append(Text((reach * ray[0], reach * ray[1]), name, small, "name"))
    yield Arrangement(centres, [Link(board.targets(vertex)[0], vertex) for vertex in vertices[1:]], backdrop)


def _least_radius(
    rays: list[Point], sizes: list[Size], inner: list[Rectangle], radius: float, clear: float
) -> float:
    """Go outward until boxes on the rays are clear of their neighbours, and of the boxes further in."""
    while True:
        radius += max(1, radius / 100)
        ring = [
            Rectangle.around((radius * x, radius * y), (width + clear, height + clear))
            for (x, y), (width, height) in zip(rays, sizes, strict=True)
        ]
        further = [
            Rectangle(left - clear / 2, top - clear / 2, right + clear / 2, bottom + clear / 2)
            for left, top, right, bottom in inner
        ]
        pairs = list(pairwise([*ring, ring[0]])) if len(ring) > 1 else []
        pairs += [(box, further[(i + step) % len(ring)]) for i, box in enumerate(ring) for step in (-1, 0, 1)]
        if not any(one.overlap(other) for one, other in pairs):
            return radius


def of_quadrant(picture: Picture, sizes: Sizes, metrics: Metrics) -> Iterator[Arrangement]:
    """Put the points on a grid, with x along the bottom and y up the left side."""
    points = picture.vertices
    small = metrics.small
    gap = 0.8 * metrics.drop
    xs, ys = (_grid_lines(points, sizes, axis, gap, 1.6 * metrics.size) for axis in (0, 1))
    left = -max(width for (x, _), (width, _) in sizes.items() if x == 0) / 2 - 4
    bottom = max(height for (_, y), (_, height) in sizes.items() if y == 0) / 2 + small
    backdrop: list[Shape] = [Stroke(((x, 0), (x, -ys[-1])), "lattice") for x in xs]
    backdrop += [Stroke(((0, -y), (xs[-1], -y)), "lattice") for y in ys]
    every = ceil(text_width(f"{len(xs)} ", small) / (1.6 * metrics.size))
    backdrop += [Text((x, bottom), str(i), small, "name") for i, x in enumerate(xs) if i % every == 0]
    backdrop += [Text((left, -y), str(i), small, "name", "end") for i, y in enumerate(ys)]
    shown = set(points)
    links = [Link(a, b, True) for a in points for b in targets_of(picture.board, a) if b in shown]
    yield Arrangement({(x, y): (xs[x], -ys[y]) for x, y in points}, links, backdrop)


def _grid_lines(points: Sequence[Vertex], sizes: Sizes, axis: int, gap: float, least: float) -> list[float]:
    """Space the lines across one axis so that neighbours on each of the others are a gap apart."""
    steps = [least] * max(1, *(point[axis] for point in points))
    for x, y in points:
        for other in [(x + 1, y + side) if axis == 0 else (x + side, y + 1) for side in (-1, 0, 1)]:
            if other in sizes:
                in_line = other[1 - axis] == (x, y)[1 - axis]
                needed = (sizes[x, y][axis] + sizes[other][axis]) / 2 + (gap if in_line else 0)
                steps[(x, y)[axis]] = max(steps[(x, y)[axis]], needed)
    return [fsum(steps[:i]) for i in range(len(steps) + 1)]
