"""Where the vertices of a board go, given how much room each needs."""

from collections.abc import Mapping, Sequence
from math import cos, hypot, pi, sin

from chiptree.boards.board import Board, Vertex
from chiptree.boards.line import Line
from chiptree.boards.star import Star
from chiptree.drawing import graphs
from chiptree.drawing.kinds import drawn_as, is_tree
from chiptree.drawing.shapes import Point, Sizes


def children(board: Board, vertices: Sequence[Vertex]) -> dict[Vertex, list[Vertex]]:
    """On a tree or a star, list the drawn vertices just below each, in order."""
    below: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in vertices}
    for vertex in vertices[1:]:
        below[board.targets(vertex)[0] if isinstance(board, Star) else vertex[:-1]].append(vertex)
    return below


def across(
    below: Mapping[Vertex, list[Vertex]], widths: Mapping[Vertex, float], gap: float
) -> dict[Vertex, float]:
    """Give each subtree a strip of its own, and centre its root there. Parents are listed before children."""
    strips: dict[Vertex, float] = {}
    for vertex in reversed(list(below)):
        strips[vertex] = max(widths[vertex] + gap, sum(strips[child] for child in below[vertex]))
    centres = {(): strips[()] / 2}
    for vertex, row in below.items():
        x = centres[vertex] - sum(strips[child] for child in row) / 2
        for child in row:
            centres[child] = x + strips[child] / 2
            x += strips[child]
    return centres


def place(board: Board, vertices: Sequence[Vertex], sizes: Sizes, gap: float) -> dict[Vertex, Point]:
    """Return the centre of each vertex."""
    if drawn_as(board, Line):
        return _line(vertices, sizes)
    if drawn_as(board, Star):
        return _star(board.k, vertices, sizes)
    if is_tree(board):
        return _tree(board, vertices, sizes, gap)
    return graphs.place(board, vertices, sizes)


def _tree(board: Board, vertices: Sequence[Vertex], sizes: Sizes, gap: float) -> dict[Vertex, Point]:
    """Put the vertices of each layer in a row, with the root at the top."""
    below = children(board, vertices)
    xs = across(below, {vertex: sizes[vertex][0] for vertex in vertices}, gap)
    ys, y = [], 0.0
    for depth in range(len(vertices[-1]) + 1):
        row = [vertex for vertex in vertices if len(vertex) == depth]
        height = max(sizes[vertex][1] for vertex in row)
        reach = max((xs[v] - xs[below[v][0]] for v in row if below[v]), default=0)
        ys.append(y + height / 2)
        y += height + max(
            20, reach / 5
        )  # a long edge falls further, so that it stays clear of its neighbours
    return {vertex: (xs[vertex], ys[len(vertex)]) for vertex in vertices}


def _line(vertices: Sequence[Vertex], sizes: Sizes) -> dict[Vertex, Point]:
    """Put the sites side by side, each with room for its pile."""
    centres, x = {}, 0.0
    for vertex in vertices:
        room = max(sizes[vertex][0], 20) + 14
        centres[vertex], x = (x + room / 2, 0.0), x + room
    return centres


def _star(arms: int, vertices: Sequence[Vertex], sizes: Sizes) -> dict[Vertex, Point]:
    """Arm 1 points left, and the others follow clockwise."""
    centres, radius, inner = {(): (0.0, 0.0)}, 0.0, hypot(*sizes[()]) / 2
    for start in range(1, len(vertices), arms):
        ring = vertices[start : start + arms]
        outer = max(hypot(*sizes[vertex]) for vertex in ring) / 2
        radius, inner = max(radius + inner + outer + 6, max(outer + 2, 17) / sin(pi / max(arms, 2))), outer
        centres |= {vertex: _around(radius, i / arms) for i, vertex in enumerate(ring)}
    return centres


def _around(radius: float, turns: float) -> Point:
    """Find the point on a circle that lies so many turns clockwise from its left end."""
    return -radius * cos(2 * pi * turns), -radius * sin(2 * pi * turns)
