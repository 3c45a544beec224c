"""One vertex with its chips: the room that it needs, and its shapes."""

from functools import lru_cache
from math import ceil, log
from typing import NamedTuple

from chiptree.boards.board import Vertex
from chiptree.core.integers import brief, excerpt
from chiptree.drawing.kinds import is_graph
from chiptree.drawing.lettering import SMALLEST, text_width, with_minus
from chiptree.drawing.shapes import Box, Point, Shape, Size, Text
from chiptree.drawing.views.shown import Label, Panel, Picture

MOST_DOTS = 9  # of unlabeled chips; more are one dot and their number

Contents = dict[Vertex, "Content"]

_DOT = Label(("",))
_DOT_EMS = 0.5
_LINE = 1.25  # the height of a row, in units of the type size


class Metrics(NamedTuple):
    """How closely a picture is set, in points."""

    size: float  # of the chips' type
    pad: float  # between the chips of a pile
    gap: float  # between neighbouring vertices
    drop: float  # between layers
    aspect: float = 2.5  # the width that a pile prefers, as a multiple of its height

    @property
    def small(self) -> float:
        """The size of names and notes."""
        return max(self.size - 2, SMALLEST)


class Bulk(NamedTuple):
    """All that the size of a vertex depends on."""

    entries: int
    ems: float  # the width of the widest
    name: str
    note: str


class Content(NamedTuple):
    """What is written in a vertex. An entry without text is an unlabeled chip."""

    labels: list[Label]
    bulk: Bulk
    fired: bool


def content(picture: Picture, panel: Panel, vertex: Vertex) -> Content:
    """Gather a vertex's chips, the note under them, and the name above them if the board is a graph."""
    labels = _dots(panel, vertex) if picture.unlabeled else picture.labels(panel, vertex)
    note = "" if picture.unlabeled else picture.note(panel, vertex)
    named = is_graph(picture.board) or picture.positions is not None
    name = with_minus(excerpt(picture.board.name(vertex), 24)) if named else ""
    bulk = Bulk(len(labels), max(map(_ems, labels), default=0), name, note)
    return Content(labels, bulk, panel.move is not None and panel.move.vertex == vertex)


def _dots(panel: Panel, vertex: Vertex) -> list[Label]:
    """Stand a dot for each chip, so that no count is taken for a label."""
    count = panel.height(vertex)
    if count > MOST_DOTS:
        return [Label((f"{brief(count)}\N{MULTIPLICATION SIGN}", ""))]
    moved = sum(chip in panel.piles.get(vertex, ()) for chip in panel.move.chips) if panel.move else 0
    return [_DOT._replace(moved=i >= count - moved) for i in range(count)]


def _ems(label: Label) -> float:
    """Measure an entry, with room for bold type where it is marked."""
    letters = text_width("".join(label.parts), 1, label.followed or label.moved)
    return letters + _DOT_EMS * (label.parts[-1] == "") + 0.12 * (label.decisive is not None)


class _Setting(NamedTuple):
    columns: int
    cell: Size
    box: Size


@lru_cache(4096)
def _setting(bulk: Bulk, metrics: Metrics) -> _Setting:
    """Choose the number of columns that comes nearest to the preferred shape, with few empty cells."""
    count = bulk.entries
    texts = [text for text in (bulk.name, bulk.note) if text]
    if not count and not texts:
        diameter = min(0.7 * metrics.size, 2.5 + metrics.gap)
        return _Setting(1, (0, 0), (diameter, diameter))
    cell = bulk.ems * metrics.size + metrics.pad
    row = cell if bulk.ems == _DOT_EMS else _LINE * metrics.size
    least = max((text_width(text, metrics.small) + metrics.pad for text in texts), default=0)

    def awkwardness(columns: int) -> float:
        """Penalise a pile for straying from that shape, and for empty cells in its last row."""
        rows = ceil(count / columns)
        return abs(log(columns * cell / (metrics.aspect * row * rows))) + 0.4 * (rows * columns - count)

    beside_text = max(1, min(count, int(least // cell)))  # so many columns cost no width
    columns = min(range(beside_text, count + 1), key=awkwardness, default=1)
    rim = 0.6 * metrics.pad
    height = max(ceil(count / columns) * row + len(texts) * _LINE * metrics.small, _LINE * metrics.size) + rim
    width = max(columns * cell, least) + (rim if count > 1 or texts else max(metrics.pad - 2.2, 0.4))
    return _Setting(columns, (cell, row), (max(width, _LINE * metrics.size + rim), height))


def size_of(bulk: Bulk, metrics: Metrics) -> Size:
    return _setting(bulk, metrics).box


def node(inside: Content, metrics: Metrics, centre: Point, name: str, prefix: str) -> tuple[Box, list[Shape]]:
    """Return the outline of a vertex, and what is drawn in it. TikZ names start with ``prefix``."""
    labels, bulk, fired = inside
    columns, (cell, row), (width, height) = _setting(bulk, metrics)
    rows = ceil(len(labels) / columns)
    x, y = centre
    line = _LINE * metrics.small
    style = "pile" if labels else "vertex"
    one_line = rows + bool(bulk.name) + bool(bulk.note) <= 1
    radius = min(width, height) / 2 if one_line else 0.45 * metrics.size
    shapes: list[Shape] = []
    top = y - (rows * row + line * (bool(bulk.name) + bool(bulk.note))) / 2
    if bulk.name:
        shapes.append(Text((x, top + line / 2), bulk.name, metrics.small, "name"))
        top += line
    for i, label in enumerate(labels):
        down, across = divmod(i, columns)
        at = x + (across - (columns - 1) / 2) * cell, top + (down + 0.5) * row
        shapes += _entry(label, at, metrics, (cell - 0.3 * metrics.pad, row - 0.5), prefix)
    if bulk.note:
        shapes.append(Text((x, top + rows * row + line / 2), bulk.note, metrics.small, "remark"))
    return Box(centre, width, height, radius, f"fired {style}" if fired else style, name), shapes


def _entry(label: Label, at: Point, metrics: Metrics, room: Size, prefix: str) -> list[Shape]:
    shapes: list[Shape] = []
    if label.followed or label.moved:
        shapes.append(Box(at, *room, min(room) / 2, "followed" if label.followed else "moved"))
    size = metrics.size
    x, y = at
    text = "".join(label.parts)
    if label.parts[-1] == "":
        dot = _DOT_EMS * size
        right = x + _ems(label) * size / 2
        shapes.append(Box((right - dot / 2, y), dot, dot, dot / 2, "dot"))
        return [*shapes, Text((right - dot, y), text, size, "chip", "end")] if text else shapes
    style = "followed chip" if label.followed else "marked chip" if label.moved else "chip"
    name = f"{prefix}-chip{label.chip}" if prefix and label.chip is not None and label.chip < 10**9 else ""
    if label.decisive is None:
        return [*shapes, Text(at, text, size, style, name=name)]
    # The highlighted digit has a place of its own, so that its box sits behind it in any font.
    before = "".join(label.parts[: label.decisive])
    digit = label.parts[label.decisive]
    after = "".join(label.parts[label.decisive + 1 :])
    width = text_width(digit, size, True)
    x += (text_width(before, size, label.followed) - text_width(after, size, label.followed)) / 2
    texts = [
        Text((x, y), digit, size, "marked chip", name=name),
        Text((x - width / 2, y), before, size, style, "end"),
        Text((x + width / 2, y), after, size, style, "start"),
    ]
    return [*shapes, Box((x, y), width, 1.05 * size, 1.2, "digit"), *(each for each in texts if each.text)]
