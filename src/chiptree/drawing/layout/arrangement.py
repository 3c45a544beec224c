"""What every way of placing a board gives."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from chiptree.boards.board import Vertex
from chiptree.drawing.shapes import Centres, Point, Rectangle, Shape, Sizes
from chiptree.drawing.views.shown import Edge


class Link(NamedTuple):
    """An edge to draw. One that is not ``directed`` stands for the edge back as well."""

    source: Vertex
    target: Vertex
    directed: bool = False
    label: str = ""
    hangs: Literal["down", "right"] | None = None  # it runs between the middles of two sides
    via: tuple[Point, ...] = ()  # points on the way; for a loop, its direction
    broken: bool = False  # it leaves one row and enters the next

    @property
    def ways(self) -> list[Edge]:
        """The edges of the board that it stands for."""
        forth = self.source, self.target
        return [forth] if self.directed else [forth, (self.target, self.source)]


class Arrangement(NamedTuple):
    """One way to draw a board. Of two that fit, that with the smaller ``penalty`` is preferred."""

    centres: Centres
    links: Sequence[Link]
    backdrop: Sequence[Shape] = ()  # names and axes, which every panel repeats
    penalty: float = 1
    routed: bool = False  # whether edges must find their own way round the vertices
    hidden: frozenset[Vertex] = frozenset()  # vertices that take no room, and are drawn as a speck

    def frame(self, sizes: Sizes) -> Rectangle:
        boxes = [Rectangle.around(at, sizes[v]) for v, at in self.centres.items() if v not in self.hidden]
        return Rectangle.enclosing([*boxes, *(shape.frame for shape in self.backdrop)])


def turned(pairs: Mapping[Vertex, tuple[float, float]]) -> dict[Vertex, tuple[float, float]]:
    """Exchange x with y, or widths with heights."""
    return {vertex: (second, first) for vertex, (first, second) in pairs.items()}


def enclosure(centres: Centres, sizes: Sizes) -> Rectangle:
    return Rectangle.enclosing(Rectangle.around(at, sizes[vertex]) for vertex, at in centres.items())
