"""Draw any board from its targets alone: which vertices to show, where, and how edges get round them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np

from chiptree.boards.board import Board, Vertex, in_reading_order, positions_of, targets_of
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.drawing.picture import Edge
from chiptree.drawing.shapes import Point, Sizes
from chiptree.game.unlabeled import play_unlabeled, reached_vertices

_GAP = 28  # points between two vertices
_WHOLE_GAME = 100  # vertices; the rest of a larger game is left out
_EXPLORED = 50_000  # vertices among which the ways from the root are sought
_SEGMENTS = 12  # of an edge that bends
_CLEARANCE = 4


def vertices_to_show(board: Board, occupied: set[Vertex], chips: int) -> list[Vertex]:
    """Choose all that so many chips reach from the root, or else only the ways to the occupied vertices."""
    with suppress(ChiptreeError):
        reached = reached_vertices(play_unlabeled(board, chips, max_steps=10_000), _WHOLE_GAME, "")
        if occupied <= set(reached):
            return reached
    parents, shown = _parents(board, occupied), {board.root}
    for vertex in occupied:
        while vertex not in shown:
            shown.add(vertex)
            vertex = parents.get(vertex, board.root)
    return in_reading_order(board, shown)


def edges(board: Board, vertices: Sequence[Vertex]) -> Counter[Edge]:
    """Count the edges between the vertices that are shown."""
    shown = set(vertices)
    return Counter((a, b) for a in vertices for b in targets_of(board, a) if b in shown)


def place(board: Board, vertices: Sequence[Vertex], sizes: Sizes) -> dict[Vertex, Point]:
    """Use the board's own positions, or else rows by the distance from the root."""
    if (positions := positions_of(board, vertices)) is None:
        return _in_rows(board, vertices, sizes)
    scale = max(
        (_scale_to_part(board, *pair, positions, sizes) for pair in combinations(vertices, 2)), default=1
    )
    return {vertex: (x * scale, -y * scale) for vertex, (x, y) in positions.items()}


def routes(drawn: Iterable[Edge], centres: Mapping[Vertex, Point], sizes: Sizes) -> dict[Edge, list[Point]]:
    """Lead each edge from centre to centre: straight, or bent as little as keeps it off other vertices."""
    numbers = {vertex: number for number, vertex in enumerate(centres)}
    middles = np.array(list(centres.values()))
    reach = np.array([sizes[vertex] for vertex in centres]) / 2 + _CLEARANCE
    found = {}
    for a, b in drawn:
        start, end = np.array(centres[a]), np.array(centres[b])
        others = np.delete(np.arange(len(middles)), [numbers[a], numbers[b]])
        steps = int(np.hypot(*(end - start)) / _CLEARANCE) + 2
        fewest, best = len(middles), 0
        for bend in (0, *(side * size for size in range(20, 140, 20) for side in (1, -1))):
            distances = np.abs(_arc(start, end, bend, steps)[:, None] - middles[others])
            crossed = np.count_nonzero((distances < reach[others]).all(axis=2).any(axis=0))
            if crossed < fewest:
                fewest, best = int(crossed), bend
            if not crossed:
                break
        found[a, b] = [(x, y) for x, y in _arc(start, end, best, _SEGMENTS if best else 1).tolist()]
    return found


def _arc(start: np.ndarray, end: np.ndarray, bend: float, steps: int) -> np.ndarray:
    """List points on a parabola whose middle lies ``bend`` to the side of the straight way."""
    along = end - start
    side = np.array([along[1], -along[0]]) / max(np.hypot(*along), 1)
    t = np.linspace(0, 1, steps + 1)[:, None]
    return np.asarray(start + t * along + 4 * t * (1 - t) * bend * side)


def _parents(board: Board, sought: set[Vertex]) -> dict[Vertex, Vertex]:
    """Go breadth first from the root until the sought vertices are found. Return each one's parent."""
    parents, queue = {board.root: board.root}, [board.root]
    missing = sought - {board.root}
    for vertex in queue:
        if not missing or len(queue) > _EXPLORED:
            break
        with suppress(InputError):  # a board from a file ends somewhere
            for target in targets_of(board, vertex):
                if target not in parents:
                    parents[target] = vertex
                    queue.append(target)
                    missing.discard(target)
    return parents


def _scale_to_part(
    board: Board, a: Vertex, b: Vertex, positions: Mapping[Vertex, Point], sizes: Sizes
) -> float:
    """Find the least scale that leaves a gap between two vertices, across or upward."""
    scales = [
        ((sizes[a][axis] + sizes[b][axis]) / 2 + _GAP) / distance
        for axis in (0, 1)
        if (distance := abs(positions[a][axis] - positions[b][axis]))
    ]
    if not scales:
        raise InputError(f"the {board} gives {board.name(a)} and {board.name(b)} the same position")
    return min(scales)


def _in_rows(board: Board, vertices: Sequence[Vertex], sizes: Sizes) -> dict[Vertex, Point]:
    """Put each vertex a row below the first that fires to it. One that none reaches starts a row."""
    unplaced = dict.fromkeys(vertices)
    row = [board.root]
    centres, y = {}, 0.0
    while row:
        for vertex in row:
            del unplaced[vertex]
        height = max(sizes[vertex][1] for vertex in row)
        x = -(sum(sizes[vertex][0] + _GAP for vertex in row) - _GAP) / 2
        for vertex in in_reading_order(board, row):
            centres[vertex] = x + sizes[vertex][0] / 2, y + height / 2
            x += sizes[vertex][0] + _GAP
        y += height + _GAP
        fed = dict.fromkeys(target for vertex in row for target in targets_of(board, vertex))
        row = [vertex for vertex in fed if vertex in unplaced] or list(unplaced)[:1]
    return centres
