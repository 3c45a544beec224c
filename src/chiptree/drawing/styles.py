"""The colours of every picture, and how each kind of shape is painted. All forms read this one table."""

from typing import NamedTuple

# Blue and orange after Okabe and Ito. A highlight is also bold, thick or boxed, so it survives in grey.
COLOURS = {
    "ink": "1A1A1A",
    "edge": "747474",
    "faint": "D4D4D4",
    "paper": "FFFFFF",
    "pile": "EAF2F8",
    "blue": "0063A0",
    "amber": "FFC857",
    "red": "B84A00",
}


class Style(NamedTuple):
    """Colours by their names. ``stroke`` is that of a line or an outline, and ``text`` that of letters."""

    stroke: str | None = None
    thickness: float = 0.6
    fill: str | None = None
    text: str | None = None
    bold: bool = False


STYLES = {
    # lines
    "edge": Style("edge"),
    "lattice": Style("faint", 0.4),
    "trail": Style("blue", 1.8),
    "used edge": Style("red", 1.2),
    "world line": Style("blue", 0.7),
    "followed line": Style("ink", 2),
    # boxes
    "vertex": Style("edge", fill="paper"),
    "pile": Style("ink", fill="pile"),
    "fired vertex": Style("red", 1.6, "paper"),
    "fired pile": Style("red", 1.6, "pile"),
    "stable state": Style("ink", 1.1, "amber"),
    "dot": Style(fill="ink"),
    "moved": Style(fill="amber"),
    "digit": Style(fill="amber"),
    "followed": Style(fill="blue"),
    "backing": Style(fill="paper"),
    # letters
    "chip": Style(text="ink"),
    "marked chip": Style(text="ink", bold=True),
    "followed chip": Style(text="paper", bold=True),
    "name": Style(text="blue"),
    "remark": Style(text="edge"),
    "descent": Style(text="red", bold=True),
    "caption": Style(text="ink"),
    "title": Style(text="ink", bold=True),
}


def html_colour(name: str) -> str:
    return f"#{COLOURS[name]}"


def blend(share: float) -> str:
    """Mix blue, at 0, with red, at 1."""
    pairs = zip(bytes.fromhex(COLOURS["blue"]), bytes.fromhex(COLOURS["red"]), strict=True)
    return "#" + "".join(f"{round(blue + share * (red - blue)):02X}" for blue, red in pairs)
