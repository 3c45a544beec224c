"""A game as the page needs it: each vertex with its targets and its place, the edges, and the rule."""

import json
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import ceil, sqrt
from typing import Any

from chiptree.boards.board import Board, Vertex, distinct_names, follows, in_reading_order, targets_of
from chiptree.boards.line import Line
from chiptree.boards.looped_line import LoopedLine
from chiptree.boards.quadrant import Quadrant
from chiptree.boards.star import Star
from chiptree.boards.tree import Tree
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core import limits
from chiptree.core.integers import excerpt
from chiptree.drawing.kinds import drawn_as, is_graph, is_line, is_tree
from chiptree.drawing.layout import edges
from chiptree.drawing.layout.fitting import arrangements
from chiptree.drawing.layout.nodes import Metrics
from chiptree.drawing.layout.paper import Paper
from chiptree.drawing.layout.scenery import edge_labels
from chiptree.drawing.lettering import text_width
from chiptree.drawing.shapes import Box, Point, Rectangle, Sizes, Stroke, Text, extent
from chiptree.drawing.views.shown import Edge, Panel, Picture
from chiptree.drawing.views.skeleton import skeleton
from chiptree.game.unlabeled import play_unlabeled, reached_vertices

CELL = 30  # pixels that a chip takes
HEADER = 15  # for the name of a vertex

_METRICS = Metrics(size=14, pad=6, gap=5, drop=30)
_WINDOW = Paper(width=1200, height=520)
_READINGS: dict[type[Board], str] = {
    Line: "from left to right",
    LoopedLine: "from left to right",
    Tree: "from left to right",
    UndirectedTree: "from left to right, each vertex between its subtrees",
    Star: "the centre first, then each arm outward",
    Quadrant: "from the lower right to the upper left",
}

Targets = Mapping[Vertex, Sequence[Vertex]]  # of the vertices that fire


def described_board(board: Board, chips: int) -> dict[str, Any]:
    """Describe the part of a board that so many chips reach. Vertices go by their index in reading order."""
    end = play_unlabeled(board, chips)
    limits.require(end.move_count, limits.EXPLORED_MOVES, "the game takes {} moves", "Use fewer chips.")
    reached = reached_vertices(end, limits.EXPLORED_VERTICES, "Use fewer chips.")
    shown = skeleton(board, reached, chips)
    targets = {vertex: targets_of(board, vertex) for vertex in reached if end.firings_at(vertex)}
    index = {vertex: i for i, vertex in enumerate(in_reading_order(board, shown))}
    resting = {vertex for vertex in reached if end.chips_at(vertex)}
    names = distinct_names(board, shown)
    on_tray = is_graph(board) or drawn_as(board, Star)
    labels = {v: excerpt(names[v], 24) if on_tray or (is_tree(board) and v in targets) else "" for v in shown}
    columns, sizes = _trays(board, {v: _capacity(targets, board.root, chips, v) for v in shown}, labels)
    boxes, lines, texts = _scenery(board, shown, sizes)
    frame = extent([*boxes.values(), *(stroke for *_, stroke in lines), *texts])
    vertices = [
        {
            "name": names[vertex],
            "label": labels[vertex],
            "targets": [index[target] for target in targets.get(vertex, ())],
            "box": _rounded([*boxes[vertex].centre, *sizes[vertex]]),
            "columns": columns[vertex],
        }
        for vertex in index
    ]
    return {
        "title": f"{chips} chips on the {board}",
        "form": json.dumps(form := board.saved_form(reached)),  # as text: a script would reorder its keys
        "kind": form["type"],
        "isTree": is_tree(board),
        "rule": dict(zip(("needs", "unlabeled", "labeled"), _rule(board), strict=True)),
        "reading": _reading(board, [boxes[vertex].centre[0] for vertex in index if vertex in resting]),
        "chips": chips,
        "length": end.move_count,
        "root": index[board.root],
        "vertices": vertices,
        "frame": _rounded([frame.left - 8, frame.top - 8, frame.size[0] + 16, frame.size[1] + 16]),
        "lines": [_line([[index[a], index[b]] for a, b in ways], stroke) for ways, stroke in lines],
        "texts": [{"at": _rounded(text.centre), "text": text.text, "anchor": text.anchor} for text in texts],
    }


def _capacity(targets: Targets, root: Vertex, chips: int, vertex: Vertex) -> int:
    """Find the most chips that a vertex ever holds: all that reach it while only the others fire."""
    piles = {root: chips}
    ready = [root]
    while ready:
        source = ready.pop()
        if source != vertex and source in targets and piles[source] >= len(targets[source]):
            times, piles[source] = divmod(piles[source], len(targets[source]))
            for target in targets[source]:
                piles[target] = piles.get(target, 0) + times
            ready += set(targets[source])
    return piles.get(vertex, 0)


def _trays(
    board: Board, capacities: dict[Vertex, int], labels: dict[Vertex, str]
) -> tuple[dict[Vertex, int], Sizes]:
    """Give each vertex columns and room for its chips. On a tree they lie in one row."""
    columns = {}
    sizes = {}
    for vertex, capacity in capacities.items():
        columns[vertex] = across = max(1, capacity if drawn_as(board, Tree) else ceil(sqrt(capacity)))
        width = max(across * CELL + 4, text_width(labels[vertex], 11) + 8)
        sizes[vertex] = width, max(1, ceil(capacity / across)) * CELL + 4 + HEADER * bool(labels[vertex])
    return columns, sizes


def _scenery(
    board: Board, shown: tuple[Vertex, ...], sizes: Sizes
) -> tuple[dict[Vertex, Box], list[tuple[list[Edge], Stroke]], list[Text]]:
    """Place the board as a figure would. Return its boxes, its lines with their edges, and its words."""
    picture = Picture(board, shown, (Panel("", {}),))
    metrics = _METRICS._replace(gap=12) if is_line(board) else _METRICS
    offered = list(arrangements(picture, sizes, metrics, _WINDOW))
    offered = offered[:1] if is_tree(board) else offered  # a tree stays upright
    best = min(offered, key=lambda each: _WINDOW.excess(each.frame(sizes).size) * each.penalty)
    links = edges.routed(best.links, best.centres, sizes) if best.routed else best.links
    boxes = {vertex: Box(best.centres[vertex], *sizes[vertex], 12, "pile") for vertex in shown}
    drawn = [(link, edges.strokes(link, boxes[link.source], boxes[link.target], "edge", 2)) for link in links]
    taken: list[Rectangle] = [box.frame for box in boxes.values()]
    beside = [*best.backdrop, *edge_labels(drawn, taken, metrics)]
    lines: list[tuple[list[Edge], Stroke]] = [([], shape) for shape in beside if isinstance(shape, Stroke)]
    lines += [(link.ways, stroke) for link, strokes in drawn for stroke in strokes]
    return boxes, lines, [shape for shape in beside if isinstance(shape, Text)]


def _line(ways: list[list[int]], stroke: Stroke) -> dict[str, Any]:
    """Describe a line. One that stands for no edge belongs to a grid."""
    points = list(map(_rounded, stroke.points))
    return {"edges": ways, "points": points, "curved": stroke.curved, "arrow": stroke.arrow}


def _rounded(numbers: Point | list[float]) -> list[int]:
    return [round(number) for number in numbers]


def _rule(board: Board) -> tuple[str, str, str]:
    """Say how many chips a vertex fires, where they go without labels, and where with labels."""
    if drawn_as(board, Tree):
        labeled = "the smallest to its first child from the left, the next to its second, and so on"
        return f"{board.k} chips", "one to each child", labeled
    if is_tree(board):
        return (
            f"{board.k + 1} chips",
            "one to each child and one to its parent; the root keeps that one",
            f"the {_ordinal(board.k // 2 + 1)} smallest to its parent, and the others to its children, "
            "in order from the left. The root is its own parent",
        )
    if drawn_as(board, Line):
        return "2 chips", "one to each side", "the smaller to the left, and the larger to the right"
    if is_line(board):
        labeled = "the smallest to the left, the largest to the right, and any in the middle round its loops"
        return "a chip for each of its edges and loops", "one along each", labeled
    if drawn_as(board, Star):
        labeled = "from the centre, the smallest to arm 1, the next to arm 2, and so on; on an arm, "
        labeled += "the smaller inward and the larger outward"
        return "a chip for each of its neighbours", "one to each", labeled
    if drawn_as(board, Quadrant):
        return "2 chips", "one to the right and one up", "the smaller to the right, and the larger up"
    labeled = "the smallest along edge 1, the next along edge 2, and so on"
    return "a chip for each of the edges that leave it, if it has any,", "one along each", labeled


def _ordinal(number: int) -> str:
    return f"{number}{'th' if 10 < number % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def _reading(board: Board, xs: list[float]) -> str:
    """Say in which order a configuration is listed. The xs are those of its vertices, in that order."""
    for kind, words in _READINGS.items():
        if drawn_as(board, kind) and follows(board, kind, "reading_key"):
            return words
    backward = not is_graph(board) and all(first > second for first, second in pairwise(xs))
    return "from right to left" if backward else "vertex by vertex"
