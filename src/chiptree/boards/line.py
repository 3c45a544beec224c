"""The integer line, and the vertices that it shares with the line with loops."""

import re
from dataclasses import dataclass

from chiptree.boards.board import no_vertex
from chiptree.boards.layered import LayeredBoard, Shape
from chiptree.core.integers import integer


class AnyLine(LayeredBoard):
    """A board on the integers, read from left to right. The root is 0."""

    root = 0

    def layer(self, vertex: int) -> int:
        """Add 1 to the distance from 0."""
        return abs(vertex) + 1

    def _vertex(self, value: object) -> int:
        if not isinstance(value, str):
            return integer(value, "a vertex of the line")
        if not re.fullmatch(r"-?[0-9]{1,18}", value):
            raise no_vertex(self, value, "its vertices are integers")
        return int(value)

    def _position(self, vertex: int) -> tuple[float, float] | None:
        """Put the sites in a row."""
        return vertex, 0


@dataclass(frozen=True, repr=False, eq=False)
class Line(AnyLine, kind="line"):
    """The integers. Vertex i fires to i-1 and i+1, and the chips start on 0.

    Examples
    --------
    >>> Line().targets(0)
    (-1, 1)
    """

    def targets(self, vertex: int) -> tuple[int, ...]:
        """List the left neighbour, then the right one."""
        return vertex - 1, vertex + 1

    def _shape(self, layer: int) -> Shape:
        """Only the root has two neighbours further out."""
        return Shape(degree=2, branches=2 if layer == 1 else 1)

    def _title(self) -> str:
        return "line"
