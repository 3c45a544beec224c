"""A scene: shapes at positions, in points, with y downward. Every renderer draws exactly these."""

import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple

Point = tuple[float, float]
Sizes = Mapping[Any, tuple[float, float]]  # the width and the height of each vertex

# Blue and orange after Okabe and Ito. A highlight is also bold, thick or boxed, so it survives in grey.
COLOURS = {
    "ink": "1A1A1A",
    "edge": "7A7A7A",
    "paper": "FFFFFF",
    "pile": "EAF2F8",
    "blue": "0063A0",
    "amber": "FFC857",
    "red": "B84A00",
}


class Stroke(NamedTuple):
    """A straight line."""

    start: Point
    end: Point
    colour: str
    width: float


class Triangle(NamedTuple):
    """A filled arrowhead."""

    corners: tuple[Point, Point, Point]
    colour: str


class Box(NamedTuple):
    """A rectangle with round corners, around its centre."""

    centre: Point
    width: float
    height: float
    radius: float
    fill: str
    outline: str | None = None


class Text(NamedTuple):
    """One line of text, around its centre."""

    centre: Point
    text: str
    size: float = 10
    colour: str = "ink"
    bold: bool = False

    @property
    def baseline(self) -> Point:
        """The middle of the line on which the letters stand, a little below the centre."""
        return self.centre[0], self.centre[1] + 0.35 * self.size


Shape = Stroke | Triangle | Box | Text


class Scene(NamedTuple):
    """Shapes in the order in which they are painted."""

    width: float
    height: float
    shapes: list[Shape]
    description: str

    @property
    def page_scale(self) -> float:
        """The factor that fits it on a page: TeX stops at 16,383 points, and PDF at 14,400."""
        return min(1, 14_000 / max(self.width, self.height))


def text_width(text: str, size: float = 10, bold: bool = False) -> float:
    """Bound the width of a text in the widest of the usual fonts."""

    def ems(character: str) -> float:
        """Estimate the width of a character, as a share of the font size."""
        if character in " .,:;'|ijl()":
            return 0.39
        if character in "mwMW@%#&" or not character.isascii():
            return 1.3 if unicodedata.east_asian_width(character) == "W" else 1.0
        return 0.84 if character.isupper() or character in "+<=>^~" else 0.64

    return size * (1.14 if bold else 1) * sum(map(ems, text))


def moved(shape: Shape, by: Point) -> Shape:
    """Translate a shape."""

    def shift(point: Point) -> Point:
        """Add the displacement to one point."""
        return point[0] + by[0], point[1] + by[1]

    if isinstance(shape, Stroke):
        return shape._replace(start=shift(shape.start), end=shift(shape.end))
    if isinstance(shape, Triangle):
        a, b, c = map(shift, shape.corners)
        return shape._replace(corners=(a, b, c))
    return shape._replace(centre=shift(shape.centre))


def extent(shapes: list[Shape]) -> tuple[float, float, float, float]:
    """Return the left, top, right and bottom of the shapes."""
    sizes = [
        (s.centre, s.width, s.height)
        if isinstance(s, Box)
        else (s.centre, text_width(s.text, s.size, s.bold), 1.2 * s.size)
        for s in shapes
        if isinstance(s, Box | Text)
    ]
    sizes += [(s.end, 0, 0) for s in shapes if isinstance(s, Stroke)]
    xs = [x + side * width for (x, _), width, _ in sizes for side in (-0.5, 0.5)]
    ys = [y + side * height for (_, y), _, height in sizes for side in (-0.5, 0.5)]
    return min(xs), min(ys), max(xs), max(ys)
