"""One panel as shapes: its edges, its vertices, and the marks of a move, a trail and the descents."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from chiptree.boards.board import Board, Vertex, targets_of
from chiptree.boards.star import Star
from chiptree.drawing.kinds import drawn_as, is_line, is_tree
from chiptree.drawing.layout import edges
from chiptree.drawing.layout.arrangement import Arrangement, Link
from chiptree.drawing.layout.nodes import Contents, Metrics, node
from chiptree.drawing.lettering import text_width
from chiptree.drawing.shapes import Box, Rectangle, Shape, Stroke, Text
from chiptree.drawing.views.shown import Panel, Picture

Outlines = Mapping[Vertex, Box]


def node_names(board: Board, vertices: Sequence[Vertex]) -> dict[Vertex, str]:
    """Name the vertices for TikZ: m for a minus, _ for other punctuation, and a number after a repeat."""
    names: dict[str, Vertex] = {}
    for number, vertex in enumerate(vertices):
        name = re.sub(r"[^A-Za-z0-9]+", "_", re.sub(r"^-", "m", board.name(vertex)))[:40]
        names[f"{name}-{number}" if name in names or re.fullmatch(r"chip[0-9]+", name) else name] = vertex
    return {vertex: name for name, vertex in names.items()}


def panel_shapes(
    picture: Picture, index: int, contents: Contents, arrangement: Arrangement, metrics: Metrics
) -> list[Shape]:
    """Paint the backdrop, the edges, the vertices, and then what is written beside them."""
    panel = picture.panels[index]
    letter = picture.letter(index)
    outlines: dict[Vertex, Box] = {}
    vertices: list[Shape] = []
    for vertex, name in node_names(picture.board, picture.vertices).items():
        centre = arrangement.centres[vertex]
        if vertex in arrangement.hidden:
            outlines[vertex] = Box(centre, 2.2, 2.2, 1.1, "vertex", f"{letter}-{name}")
            vertices.append(outlines[vertex])
            continue
        outlines[vertex], inside = node(contents[vertex], metrics, centre, f"{letter}-{name}", letter)
        vertices += [outlines[vertex], *inside]
    lines = []
    for link in arrangement.links:
        style = _style(picture, panel, link)
        lines.append((link, edges.strokes(link, outlines[link.source], outlines[link.target], style)))
    strokes = sorted((stroke for _, own in lines for stroke in own), key=lambda each: each.style != "edge")
    marks = list(_descents(picture, panel, outlines, metrics))
    solid = [*outlines.values(), *marks, *arrangement.backdrop]
    taken = [shape.frame for shape in solid if not isinstance(shape, Stroke)]
    labels = list(edge_labels(lines, taken, metrics))
    labels += _fired_name(picture, panel, outlines, strokes, taken, metrics)
    return [*arrangement.backdrop, *strokes, *vertices, *marks, *labels]


def _style(picture: Picture, panel: Panel, link: Link) -> str:
    """Mark an edge that the followed chip has taken, or that the last move used."""
    if panel.trail.intersection(link.ways):
        return "trail"
    fired = panel.move and panel.move.vertex
    used = panel.move and any(a == fired and b in targets_of(picture.board, a) for a, b in link.ways)
    return "used edge" if used else "edge"


def edge_labels(
    lines: list[tuple[Link, list[Stroke]]], taken: list[Rectangle], metrics: Metrics
) -> Iterator[Shape]:
    """Write the number of a directed edge on it, near its start; and any other label above it."""
    labelled = [(link, own[0]) for link, own in lines if link.label]
    walks = {id(own[0]): edges.points_along(own[0]) for _, own in lines} if labelled else {}
    for link, stroke in labelled:
        size = text_width(link.label, metrics.small) + 1, metrics.small
        walk = walks[id(stroke)]
        x, y = walk[len(walk) // 2]
        if link.source == link.target:
            dx, dy = link.via[0] if link.via else (0, -1)
            at = x + dx * (size[0] / 2 + 1), y + dy * 0.65 * size[1]
        elif not link.directed:
            at = x, y - 0.7 * metrics.small
        else:
            others = [point for key, points in walks.items() if key != id(stroke) for point in points]
            places = walk[min(3, len(walk) // 2) : max(len(walk) - 4, len(walk) // 2 + 1)][:20]
            at = edges.clearest(places, (size[0] + 1, size[1] + 1), taken, np.array(others).reshape(-1, 2))
            yield Box(at, *size, min(size) / 2, "backing")
        taken.append(Rectangle.around(at, size))
        yield Text(at, link.label, metrics.small, "remark")


def _fired_name(
    picture: Picture,
    panel: Panel,
    outlines: Outlines,
    lines: list[Stroke],
    taken: list[Rectangle],
    metrics: Metrics,
) -> Iterator[Shape]:
    """On a tree or a star, write beside the vertex that fired the name by which the caption calls it."""
    board = picture.board
    if not panel.move or picture.positions or not (is_tree(board) or drawn_as(board, Star)):
        return
    box = outlines[panel.move.vertex]
    name = board.name(panel.move.vertex)
    width, height = text_width(name, metrics.small) + 3, metrics.small + 2
    x, y = box.centre
    across, down = (box.width + width) / 2 + 0.5, (box.height + height) / 2 + 0.5
    sides = [(-1, 0), (1, 0), (-1, -0.7), (1, -0.7), (0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)]
    places = [(x + far * i * across, y + far * j * down) for far in (1, 1.4) for i, j in sides]
    points = np.array([point for stroke in lines for point in edges.points_along(stroke)]).reshape(-1, 2)
    yield Text(edges.clearest(places, (width, height), taken, points), name, metrics.small, "name")


def _descents(picture: Picture, panel: Panel, outlines: Outlines, metrics: Metrics) -> Iterator[Shape]:
    """Put the sign between two chips, or as near to that as there is room; on a tree, with its index."""
    size = metrics.small
    for index, left, right, sign in panel.descents:
        one = outlines[left].frame
        other = outlines[right].frame
        x, y = (one.right + other.left) / 2, outlines[left].centre[1]
        beside = other.left - one.right >= size
        if other.top >= one.bottom:  # the next chip is further down
            directly = other.left < one.right and other.right > one.left
            at = max(one.right, other.right * directly) + 2, (one.bottom + other.top) / 2 if directly else y
            yield Text(at, f"{sign} ({index})" if is_tree(picture.board) else sign, size, "descent", "start")
        elif not is_tree(picture.board):
            above = y - 0.8 * size if beside else min(one.top, other.top) - 0.4 * size
            yield Text((x, above if is_line(picture.board) else one.top - size), sign, size, "descent")
        else:
            yield Text((x, y if beside else one.bottom + 0.45 * size), sign, size, "descent")
            yield Text((x, one.bottom + (0.5 if beside else 1.6) * size), str(index), size, "descent")
