"""Lay a picture out as one scene."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import ceil, hypot

from chiptree.boards.board import Vertex
from chiptree.boards.line import Line
from chiptree.boards.star import Star
from chiptree.boards.tree import Tree
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core import limits
from chiptree.core.markup import one_line
from chiptree.drawing import graphs, placement
from chiptree.drawing.kinds import drawn_as, is_graph, is_tree
from chiptree.drawing.nodes import Node, node
from chiptree.drawing.picture import Edge, Panel, Picture
from chiptree.drawing.shapes import (
    Box,
    Point,
    Scene,
    Shape,
    Sizes,
    Stroke,
    Text,
    Triangle,
    extent,
    moved,
    text_width,
)

_PAGE = 720  # the width up to which panels stand side by side
_MARGIN = 8
_BETWEEN = 22
_INSTEAD = 'Draw fewer panels (`view="final"`, `steps=`), or use `plot`.'


def lay_out(picture: Picture) -> Scene:
    """All panels share one placement, so the eye can compare them."""
    limits.require(
        len(picture.panels) * len(picture.vertices),
        limits.DRAWN_SHAPES,
        "that is {} vertices in all",
        _INSTEAD,
    )
    nodes = [
        {vertex: node(picture, panel, vertex) for vertex in picture.vertices} for panel in picture.panels
    ]
    sizes = {
        v: (max(n[v].outline.width for n in nodes), max(n[v].outline.height for n in nodes))
        for v in picture.vertices
    }
    gap = 14 if any(panel.descents for panel in picture.panels) else 6
    centres = placement.place(picture.board, picture.vertices, sizes, gap)
    edges = _edges(picture)
    routes = graphs.routes(edges, centres, sizes) if is_graph(picture.board) else {}
    drawn = [
        [*_strokes(picture, panel, own, centres, edges, routes), *_panel(picture, panel, own, centres, sizes)]
        for panel, own in zip(picture.panels, nodes, strict=True)
    ]
    limits.require(sum(map(len, drawn)), limits.DRAWN_SHAPES, "the figure would have {} shapes", _INSTEAD)
    return _grid(picture, drawn)


def _grid(picture: Picture, drawn: list[list[Shape]]) -> Scene:
    """Arrange the panels in even rows that fit the page, with the title above and a caption under each."""
    left, top, right, bottom = extent([shape for shapes in drawn for shape in shapes])
    captions = [picture.caption(i) for i in range(len(drawn))]
    width = max(right - left, *(text_width(caption, 9) for caption in captions))
    height = bottom - top + 20 * any(captions)
    rows = ceil(len(drawn) / max(1, (_PAGE + _BETWEEN) // (width + _BETWEEN)))
    columns = ceil(len(drawn) / rows)
    panels_width = columns * (width + _BETWEEN) - _BETWEEN
    title = textwrap.wrap(one_line(picture.title), max(40, int(panels_width / 7)))
    total = max([panels_width, *(text_width(line, 12, True) for line in title)]) + 2 * _MARGIN
    shapes: list[Shape] = [
        Text((total / 2, _MARGIN + 8 + 16 * i), line, 12, bold=True) for i, line in enumerate(title)
    ]
    start = _MARGIN + (16 * len(title) + 10) * bool(title)
    for i, (panel, caption) in enumerate(zip(drawn, captions, strict=True)):
        x = (total - panels_width + width) / 2 + i % columns * (width + _BETWEEN)
        y = start + i // columns * (height + _BETWEEN)
        shapes += [moved(shape, (x - (left + right) / 2, y - top)) for shape in panel]
        if caption:
            shapes.append(Text((x, y + height - 6), caption, 9))
    description = one_line(picture.title) or f"Chips on the {picture.board}"
    return Scene(total, start + rows * (height + _BETWEEN) - _BETWEEN + _MARGIN, shapes, description)


def _strokes(
    picture: Picture,
    panel: Panel,
    nodes: dict[Vertex, Node],
    centres: dict[Vertex, Point],
    edges: Counter[Edge],
    routes: dict[Edge, list[Point]],
) -> Iterator[Shape]:
    """Draw the edges of one panel. Parallel ones are drawn once, with their number."""
    board, outlines = picture.board, _outlines(nodes, centres)
    directed = drawn_as(board, Tree) or is_graph(board)
    for (a, b), copies in edges.items():
        on_trail = (a, b) in panel.trail or (not directed and (b, a) in panel.trail)
        colour, width = ("blue", 2.2) if on_trail else ("edge", 0.7)
        if a == b:
            x, y = centres[a][0], centres[a][1] - outlines[a].height / 2 - 4
            yield Box((x, y), 11, 13, 5.5, "paper", colour)
            beside = x + 15, y - 3
        else:
            route = routes.get((a, b), [centres[a], centres[b]])
            way = [point for point in route[:-1] if not _inside(outlines[b], point)]
            yield from (Stroke(*ends, colour, width) for ends in pairwise(way))
            tail = outlines[a]._replace(centre=way[-1])
            yield from _edge(tail, outlines[b], is_tree(board), directed, colour, width)
            beside = _beside(
                route if len(route) > 2 else [_rim(outlines[a], route[1]), _rim(outlines[b], route[0])]
            )
        if copies > 1:
            yield Text(beside, f"\N{MULTIPLICATION SIGN}{copies}", 7, "edge")


def _outlines(nodes: dict[Vertex, Node], centres: dict[Vertex, Point]) -> dict[Vertex, Box]:
    """Move the outline of each vertex to its place."""
    return {vertex: node.outline._replace(centre=centres[vertex]) for vertex, node in nodes.items()}


def _inside(box: Box, point: Point) -> bool:
    """Tell whether a point lies in a box, or too near it for an arrowhead."""
    return (
        abs(point[0] - box.centre[0]) < box.width / 2 + 5
        and abs(point[1] - box.centre[1]) < box.height / 2 + 5
    )


def _beside(route: list[Point]) -> Point:
    """Find a point just left of the middle of an edge, so that the reverse edge has the other side."""
    (x0, y0), (x1, y1) = route[(len(route) - 2) // 2], route[(len(route) + 1) // 2]
    scale = 9 / hypot(x1 - x0, y1 - y0)
    return (x0 + x1) / 2 + (y1 - y0) * scale, (y0 + y1) / 2 - (x1 - x0) * scale


def _panel(
    picture: Picture, panel: Panel, nodes: dict[Vertex, Node], centres: dict[Vertex, Point], sizes: Sizes
) -> Iterator[Shape]:
    """Draw the vertices of one panel, with its marks and names."""
    board, outlines = picture.board, _outlines(nodes, centres)
    for vertex, own in nodes.items():
        yield from (moved(shape, centres[vertex]) for shape in own.shapes)
    for place, a, b in panel.descents:
        x, y = (
            (centres[a][0] + outlines[a].width / 2 + centres[b][0] - outlines[b].width / 2) / 2,
            centres[a][1],
        )
        yield Text((x, y if is_tree(board) else y - 9), ">", 10, "red", True)
        if is_tree(board):
            yield Text((x, y + 17), str(place), 8, "red")
    yield from _names(picture, panel, centres, sizes)


def _edges(picture: Picture) -> Counter[Edge]:
    """Count the edges to draw. On a board with a shape of its own, one stands for both directions."""
    board, vertices = picture.board, picture.vertices
    if drawn_as(board, Line):
        return Counter(pairwise(vertices))
    if is_graph(board):
        return graphs.edges(board, vertices)
    loop: list[Edge] = [((), ())] if drawn_as(board, UndirectedTree) else []
    below = placement.children(board, vertices)
    return Counter(loop + [(vertex, child) for vertex, row in below.items() for child in row])


def _edge(a: Box, b: Box, hanging: bool, directed: bool, colour: str, width: float) -> Iterator[Shape]:
    """On a tree, an edge runs from the foot of the parent to the head of the child."""
    start, end = a.centre, _rim(b, a.centre)
    if hanging:
        start = a.centre if a.height < 10 else (a.centre[0], a.centre[1] + a.height / 2)
        end = _rim(b, start) if b.height < 10 else (b.centre[0], b.centre[1] - b.height / 2)
    if not directed:
        yield Stroke(start, end if hanging else b.centre, colour, width)
        return
    scale = (3.6 + 1.5 * width) / hypot(end[0] - start[0], end[1] - start[1])
    dx, dy = (end[0] - start[0]) * scale, (end[1] - start[1]) * scale
    x, y = end[0] - dx, end[1] - dy
    yield Stroke(start, (x + dx / 4, y + dy / 4), colour, width)
    yield Triangle((end, (x - 0.38 * dy, y + 0.38 * dx), (x + 0.38 * dy, y - 0.38 * dx)), colour)


def _rim(box: Box, toward: Point) -> Point:
    """Find where the way from the centre of a box to a point leaves it."""
    (x, y), dx, dy = box.centre, toward[0] - box.centre[0], toward[1] - box.centre[1]
    if box.width == box.height == 2 * box.radius:
        share = box.radius / hypot(dx, dy)
    else:
        share = 1 / max(2 * abs(dx) / box.width, 2 * abs(dy) / box.height)
    return x + share * dx, y + share * dy


def _names(picture: Picture, panel: Panel, centres: dict[Vertex, Point], sizes: Sizes) -> Iterator[Text]:
    """Number the line's vertices and the star's arms; beside several layers of chips, name the digits."""
    board = picture.board
    if drawn_as(board, Line):
        y = max(height for _, height in sizes.values()) / 2 + 9
        yield from (Text((x, y), board.name(vertex), 8, "edge") for vertex, (x, _) in centres.items())
    elif drawn_as(board, Star):
        tips = picture.vertices[-board.k :]
        room = max(hypot(*sizes[tip]) for tip in tips) / 2 + 15
        for tip in tips:
            x, y = centres[tip]
            stretch = 1 + room / hypot(x, y)
            yield Text((x * stretch, y * stretch), f"arm {tip[0]}", 8, "edge")
    elif len(panel.decisive) > 1:
        x = min(centres[vertex][0] - sizes[vertex][0] / 2 for vertex in centres) - 22
        for depth, place in panel.decisive.items():
            yield Text((x, centres[(1,) * depth][1]), f"digit {place}", 8)
