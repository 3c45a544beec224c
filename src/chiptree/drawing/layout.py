"""Lay a picture out as one scene."""

import textwrap
from collections.abc import Iterator
from itertools import pairwise
from math import ceil, hypot

from chiptree.boards.board import Line, Star, Tree, UndirectedTree, Vertex
from chiptree.boards.digraph import Digraph
from chiptree.core import limits
from chiptree.core.markup import one_line
from chiptree.drawing import placement
from chiptree.drawing.nodes import Node, node
from chiptree.drawing.picture import Edge, Panel, Picture
from chiptree.drawing.shapes import (
    Box,
    Point,
    Scene,
    Shape,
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
_INSTEAD = "Draw fewer panels (--view final, --steps), or use `plot`."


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
    drawn = [
        list(_panel(picture, panel, own, centres, sizes))
        for panel, own in zip(picture.panels, nodes, strict=True)
    ]
    limits.require(sum(map(len, drawn)), limits.DRAWN_SHAPES, "the figure would have {} shapes", _INSTEAD)
    return _grid(picture, drawn)


def _grid(picture: Picture, drawn: list[list[Shape]]) -> Scene:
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


def _panel(
    picture: Picture,
    panel: Panel,
    nodes: dict[Vertex, Node],
    centres: dict[Vertex, Point],
    sizes: placement.Sizes,
) -> Iterator[Shape]:
    board = picture.board
    directed = isinstance(board, Tree | Digraph)
    outlines = {vertex: nodes[vertex].outline._replace(centre=centres[vertex]) for vertex in nodes}
    for a, b in _edges(picture):
        on_trail = (a, b) in panel.trail or (not directed and (b, a) in panel.trail)
        colour, width = ("blue", 2.2) if on_trail else ("edge", 0.7)
        if a == b:
            x, y = centres[a]
            yield Box((x, y - outlines[a].height / 2 - 4), 11, 13, 5.5, "paper", colour)
        else:
            hanging = isinstance(board, Tree | UndirectedTree)
            yield from _edge(outlines[a], outlines[b], hanging, directed, colour, width)
    for vertex, own in nodes.items():
        yield from (moved(shape, centres[vertex]) for shape in own.shapes)
    for place, a, b in panel.descents:
        x, y = (
            (centres[a][0] + outlines[a].width / 2 + centres[b][0] - outlines[b].width / 2) / 2,
            centres[a][1],
        )
        yield Text((x, y - 9 * isinstance(board, Line)), ">", 10, "red", True)
        if not isinstance(board, Line):
            yield Text((x, y + 17), str(place), 8, "red")
    yield from _names(picture, panel, centres, sizes)


def _edges(picture: Picture) -> list[Edge]:
    board, vertices = picture.board, picture.vertices
    if isinstance(board, Line):
        return list(pairwise(vertices))
    if isinstance(board, Digraph):
        return [(vertex, target) for vertex in vertices for target in dict.fromkeys(board.targets(vertex))]
    loop: list[Edge] = [((), ())] if isinstance(board, UndirectedTree) else []
    return loop + [
        (vertex, child) for vertex, row in placement.children(board, vertices).items() for child in row
    ]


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


def _names(
    picture: Picture, panel: Panel, centres: dict[Vertex, Point], sizes: placement.Sizes
) -> Iterator[Text]:
    """Number the line's vertices and the star's arms; beside several layers of chips, name the digits."""
    board = picture.board
    if isinstance(board, Line):
        y = max(height for _, height in sizes.values()) / 2 + 9
        yield from (Text((x, y), str(vertex), 8, "edge") for vertex, (x, _) in centres.items())
    elif isinstance(board, Star):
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
