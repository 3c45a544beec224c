"""A scene: shapes at positions, in points, with y downward. Every renderer draws exactly these."""

from collections.abc import Iterable, Mapping
from math import hypot
from typing import Any, Literal, NamedTuple

from chiptree.drawing.lettering import text_width
from chiptree.drawing.styles import STYLES, blend, html_colour

Point = tuple[float, float]
Size = tuple[float, float]
Centres = Mapping[Any, Point]  # of each vertex
Sizes = Mapping[Any, Size]  # the width and the height of each vertex


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Point, size: Size) -> "Rectangle":
        x, y = centre
        width, height = size
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def enclosing(cls, frames: Iterable["Rectangle"]) -> "Rectangle":
        lefts, tops, rights, bottoms = zip(*frames, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def size(self) -> Size:
        return self.right - self.left, self.bottom - self.top

    def overlap(self, other: "Rectangle") -> float:
        """Measure the area that two rectangles share."""
        width = min(self.right, other.right) - max(self.left, other.left)
        height = min(self.bottom, other.bottom) - max(self.top, other.top)
        return max(width, 0) * max(height, 0)


class Stroke(NamedTuple):
    """A line through points. If it is ``curved``, they are a start and three for each cubic Bézier piece."""

    points: tuple[Point, ...]
    style: str = "edge"
    arrow: bool = False
    curved: bool = False
    shade: float | None = None  # from 0, blue, to 1, red; in place of the style's colour

    @property
    def frame(self) -> Rectangle:
        xs, ys = zip(*self.points, strict=True)
        return Rectangle(min(xs), min(ys), max(xs), max(ys))

    @property
    def colour(self) -> str:
        return html_colour(STYLES[self.style].stroke or "ink") if self.shade is None else blend(self.shade)

    def shaft_and_head(self) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
        """Return the points of the line, stopped short of its tip, and the corners of the arrowhead."""
        if not self.arrow:
            return self.points, ()
        (x0, y0), (x, y) = self.points[-2:]
        scale = (2.8 + 1.6 * STYLES[self.style].thickness) / (hypot(x - x0, y - y0) or 1)
        dx, dy = (x - x0) * scale, (y - y0) * scale
        head = (x, y), (x - dx - 0.38 * dy, y - dy + 0.38 * dx), (x - dx + 0.38 * dy, y - dy - 0.38 * dx)
        return (*self.points[:-1], (x - 0.75 * dx, y - 0.75 * dy)), head


class Box(NamedTuple):
    """A rectangle with round corners, around its centre. TikZ knows it by its ``name``."""

    centre: Point
    width: float
    height: float
    radius: float
    style: str
    name: str = ""

    @property
    def frame(self) -> Rectangle:
        return Rectangle.around(self.centre, (self.width, self.height))

    @property
    def is_circle(self) -> bool:
        return self.width == self.height == 2 * self.radius

    def rim(self, toward: Point) -> Point:
        """Find where the way from the centre to a point leaves the box."""
        x, y = self.centre
        dx, dy = toward[0] - x, toward[1] - y
        if not self.width or not (dx or dy):
            return self.centre
        inside = 0.0
        outside = hypot(self.width, self.height) / hypot(dx, dy)
        for _ in range(12):  # halve the interval in which the way crosses the outline
            share = (inside + outside) / 2
            past_side = max(abs(share * dx) - self.width / 2 + self.radius, 0)
            past_top = max(abs(share * dy) - self.height / 2 + self.radius, 0)
            if hypot(past_side, past_top) <= self.radius:
                inside = share
            else:
                outside = share
        return x + outside * dx, y + outside * dy


class Text(NamedTuple):
    """One line of text. Its ``anchor`` says which part of it stands at ``centre``."""

    centre: Point
    text: str
    size: float
    style: str
    anchor: Literal["start", "middle", "end"] = "middle"
    name: str = ""
    math: bool = False

    @property
    def baseline(self) -> Point:
        """The anchor's place on the line on which the letters stand, a little below the centre."""
        return self.centre[0], self.centre[1] + 0.35 * self.size

    @property
    def frame(self) -> Rectangle:
        width = text_width(self.text, self.size, STYLES[self.style].bold, self.math)
        shift = {"start": 0.5, "middle": 0, "end": -0.5}[self.anchor] * width
        return Rectangle.around((self.centre[0] + shift, self.centre[1]), (width, 1.15 * self.size))


Shape = Stroke | Box | Text


class Scene(NamedTuple):
    """Shapes in the order in which they are painted, and what the user should be told about the layout."""

    width: float
    height: float
    shapes: list[Shape]
    description: str
    notes: tuple[str, ...] = ()

    @property
    def size(self) -> Size:
        return self.width, self.height


def moved(shape: Shape, by: Point) -> Shape:
    dx, dy = by
    if isinstance(shape, Stroke):
        return shape._replace(points=tuple((x + dx, y + dy) for x, y in shape.points))
    return shape._replace(centre=(shape.centre[0] + dx, shape.centre[1] + dy))


def extent(shapes: Iterable[Shape]) -> Rectangle:
    return Rectangle.enclosing(shape.frame for shape in shapes)
