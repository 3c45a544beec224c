"""The quadrant: the points with non-negative whole coordinates."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from chiptree.boards.board import no_vertex
from chiptree.boards.named import LazyRows, NamedBoard, Row, Stabilised
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.integers import integer
from chiptree.runtime.progress import task

Point = tuple[int, int]

_LISTED = 2**16  # up to so many vertices, the rows of a stabilised game are a tuple


@dataclass(frozen=True, repr=False, eq=False)
class Quadrant(NamedBoard, kind="quadrant"):
    """The points (x, y) with x, y >= 0. A point fires to (x+1, y) and (x, y+1); the chips start on (0, 0).

    Smaller chips go toward the x-axis, and the points are read that way: by y - x, and then outward.
    The firings from 2^n chips are OEIS A389565.

    Examples
    --------
    >>> from chiptree import play_unlabeled
    >>> [play_unlabeled(Quadrant(), 2**n).move_count for n in range(6)]
    [0, 1, 5, 15, 52, 163]
    """

    root = (0, 0)

    def targets(self, vertex: Point) -> tuple[Point, ...]:
        """List the point to the right, then the one above."""
        x, y = vertex
        return (x + 1, y), (x, y + 1)

    def name(self, vertex: Point) -> str:
        """Write ``x,y``."""
        return "{},{}".format(*vertex)

    def _vertex(self, value: object) -> Point:
        """Take a pair ``(x, y)``, or its name."""
        point: list[int] = []
        if isinstance(value, str):
            if value == "root":
                return 0, 0
            if found := re.fullmatch(r"\(?([0-9]{1,18}), ?([0-9]{1,18})\)?", value):
                point = [int(part) for part in found.groups()]
        elif isinstance(value, Iterable):
            point = [integer(part, "a coordinate") for part in value]
        if len(point) != 2 or min(point) < 0:
            raise no_vertex(self, value, "name one as x,y with neither negative, like 2,1")
        return point[0], point[1]

    def reading_key(self, vertex: Point) -> tuple[int, int]:
        """Read from the x-axis to the y-axis, and outward."""
        x, y = vertex
        return y - x, x + y

    def _position(self, vertex: Point) -> tuple[float, float] | None:
        """A point is drawn where it is."""
        return vertex

    def _stabilised(self, chips: int) -> Stabilised | None:
        """Sweep the diagonals, holding one at a time."""
        limits.require(chips, limits.QUADRANT_CHIPS, "that is {} chips on the quadrant", "Use fewer chips.")
        moves = vertices = 0
        with task("Firing", chips) as advance:
            for diagonal in _diagonals(chips):
                moves += int(diagonal.firings.sum())
                vertices += diagonal.arrivals.size
                advance(int(diagonal.resting.sum()))
        rows = _Rows(chips, vertices)
        return Stabilised(False, tuple(rows) if vertices <= _LISTED else rows, moves)

    def _title(self) -> str:
        return "quadrant"


class _Diagonal(NamedTuple):
    """The points with x + y = ``number`` that chips reach, from ``least_y`` on, and how many reach each."""

    number: int
    least_y: int
    arrivals: Array

    @property
    def firings(self) -> Array:
        """A point fires once for each pair of chips that arrives."""
        return self.arrivals >> 1

    @property
    def resting(self) -> Array:
        """An odd chip stays."""
        return self.arrivals & 1

    def rows(self) -> Iterator[Row]:
        """Yield a row for each point."""
        for y, arrived in enumerate(self.arrivals.tolist(), self.least_y):
            yield (self.number - y, y), arrived % 2, arrived // 2


def _diagonals(chips: int) -> Iterator[_Diagonal]:
    """No chip comes back, so a diagonal can fire all that it ever receives before the next one starts."""
    diagonal = _Diagonal(0, 0, np.array([chips], np.int64))
    while True:
        yield diagonal
        firings = diagonal.firings
        firing = np.flatnonzero(firings)
        if not firing.size:
            return
        first, last = int(firing[0]), int(firing[-1])
        fired = firings[first : last + 1]
        arrivals = np.zeros(fired.size + 1, np.int64)
        arrivals[:-1] += fired  # to the right, at the same y
        arrivals[1:] += fired  # upward
        diagonal = _Diagonal(diagonal.number + 1, diagonal.least_y + first, arrivals)


@dataclass(frozen=True, repr=False, eq=False)
class _Rows(LazyRows):
    """The rows of a stabilised game, diagonal by diagonal. Each look sweeps the diagonals again."""

    chips: int
    vertices: int

    @property
    def size(self) -> int:
        return self.vertices

    def row_of(self, vertex: Point) -> Row | None:
        """Return the row of a point, or None if no chip reaches it."""
        diagonal = next(islice(_diagonals(self.chips), sum(vertex), None), None)
        return next((row for row in diagonal.rows() if row[0] == vertex), None) if diagonal else None

    def _item(self, index: int) -> Row:
        """Sweep up to one row."""
        return next(self._from(index))

    def _items(self, indices: range) -> Iterator[Row]:
        """Sweep once for rows in increasing order."""
        if indices.step < 0 or not indices:
            return super()._items(indices)
        return islice(self._from(indices.start), 0, indices.stop - indices.start, indices.step)

    def _from(self, index: int) -> Iterator[Row]:
        """Yield the rows from an index on."""
        for diagonal in _diagonals(self.chips):
            if index < diagonal.arrivals.size:
                yield from islice(diagonal.rows(), max(index, 0), None)
            index -= diagonal.arrivals.size

    def _find(self, value: object) -> int | None:
        """Sweep up to the diagonal of the row's point."""
        match value:
            case ((int(x), int(y)), _, _) if x + y >= 0 and self.row_of((x, y)) == value:
                diagonals = _diagonals(self.chips)
                before = sum(diagonal.arrivals.size for diagonal in islice(diagonals, x + y))
                return before + y - next(diagonals).least_y
        return None

    def _summary(self) -> str:
        """The last row takes a whole sweep."""
        return f"the rows of {self.size:,} vertices of the quadrant"
