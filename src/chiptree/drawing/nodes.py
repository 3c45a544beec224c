"""One vertex with its chips, as shapes around the origin."""

from math import ceil, log
from typing import NamedTuple

from chiptree.boards.board import Vertex
from chiptree.core.integers import excerpt
from chiptree.drawing.kinds import is_graph
from chiptree.drawing.picture import Label, Panel, Picture
from chiptree.drawing.shapes import Box, Shape, Text, text_width

_ROW = 14
_SMALL = 8
_EMPTY = 8  # the diameter of a vertex without chips


class Node(NamedTuple):
    """The outline of a vertex, and all its shapes."""

    outline: Box
    shapes: list[Shape]


def node(picture: Picture, panel: Panel, vertex: Vertex) -> Node:
    """Set the chips in a grid about twice as wide as high, under the vertex's name and above a note."""
    labels, note = picture.labels(panel, vertex), picture.note(panel, vertex)
    name = excerpt(picture.board.name(vertex), 24) if is_graph(picture.board) else ""
    if not labels and not name:
        outline = Box((0, 0), _EMPTY, _EMPTY, _EMPTY / 2, "paper", "edge")
        return Node(outline, [outline])
    cell = max((_width(label) for label in labels), default=0) + 7
    columns = _columns(len(labels), cell)
    rows = ceil(len(labels) / columns)
    inner = rows * _ROW + 11 * (bool(name) + bool(note))
    width = max(columns * cell + 2, *(text_width(text, _SMALL) + 8 for text in (name, note)), 20)
    height = max(inner + 6, 20 if labels else 0)
    single = rows + bool(name) + bool(note) == 1
    outline = Box(
        (0, 0),
        width + 2 * (single and width > 22),
        height,
        height / 2 if single else 6,
        "pile" if labels else "paper",
        "ink",
    )
    shapes: list[Shape] = [outline]
    top = -inner / 2
    if name:
        shapes.append(Text((0, top + 5.5), name, _SMALL, "blue"))
        top += 11
    for i, label in enumerate(labels):
        row, column = divmod(i, columns)
        shapes += _chip(label, (column - (columns - 1) / 2) * cell, top + (row + 0.5) * _ROW)
    if note:
        shapes.append(Text((0, inner / 2 - 5.5), note, _SMALL, "edge"))
    return Node(outline, shapes)


def _columns(count: int, cell: float) -> int:
    """Prefer a wide grid with few gaps."""

    def awkwardness(columns: int) -> float:
        """Penalise a pile for straying from a wide shape, and for empty cells in its last row."""
        rows = ceil(count / columns)
        return abs(log(columns * cell / (2.5 * _ROW * rows))) + 0.6 * (rows * columns - count)

    return min(range(1, count + 1), key=awkwardness, default=1)


def _width(label: Label) -> float:
    """Measure a chip's label, part by part."""
    return sum(_pitch(part, label) for part in label.parts)


def _pitch(part: str, label: Label) -> float:
    """Measure one part of a label, with room for bold type if it may be highlighted."""
    return text_width(part, bold=label.followed or len(label.parts) > 1)


def _chip(label: Label, x: float, y: float) -> list[Shape]:
    """Each digit has a place of its own, so that a highlight sits behind it in any font."""
    width = _width(label)
    boxes: list[Shape] = (
        [Box((x, y), width + 4, _ROW - 1, (_ROW - 1) / 2 if width < 10 else 4, "blue")]
        if label.followed
        else []
    )
    texts: list[Shape] = []
    x -= width / 2
    for i, part in enumerate(label.parts):
        pitch, decisive = _pitch(part, label), i == label.decisive
        if decisive:
            boxes.append(Box((x + pitch / 2, y), pitch, _ROW - 3, 1.5, "amber"))
        colour = "paper" if label.followed and not decisive else "ink"
        texts.append(Text((x + pitch / 2, y), part, 10, colour, decisive or label.followed))
        x += pitch
    return boxes + texts
