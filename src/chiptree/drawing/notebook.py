"""HTML for Jupyter. Its length is bounded, however large the value."""

from collections.abc import Sequence
from contextlib import suppress
from html import escape
from itertools import islice

from chiptree.core.distribution import Distribution
from chiptree.core.errors import ChiptreeError
from chiptree.core.integers import brief, excerpt
from chiptree.core.table import Table, cell_text
from chiptree.drawing.draw import draw
from chiptree.drawing.figure import rendered
from chiptree.families.family import Family
from chiptree.game.configuration import Configuration
from chiptree.game.plays import Play
from chiptree.game.state import State
from chiptree.strategies.configuration import StableConfiguration

_ROWS = 30
_MEMBERS = 10
_CHIPS = 32
_WIDTH = 560  # points
_LONGEST = 100_000  # characters of a picture


def html(value: object) -> str:
    """Show a value as a picture or a table if it is small enough, and otherwise by its beginning."""
    if isinstance(value, Table):
        return _table(Table(value.columns, value.rows[:_ROWS]), len(value.rows))
    if isinstance(value, Distribution):
        return _distribution(value)
    if isinstance(value, Configuration):
        return _configuration(value)
    if isinstance(value, Family):
        return _family(value)
    if isinstance(value, Play):
        return _picture(value, view="moves" if len(value.moves) < 12 else "final") or _plain(value)
    return (isinstance(value, State) and _picture(value)) or _plain(value)


def _configuration(c: Configuration) -> str:
    """Show the chips, their picture if they are few, and two statistics."""
    picture = ""
    if c.size <= _CHIPS and c.board is not None:
        picture = _picture(c, "flow", descents=True) if isinstance(c, StableConfiguration) else _picture(c)
    counts = [(brief(c.size), brief(c.inversion_count), brief(c.descent_count))]
    return _plain(c) + picture + _table(Table(("chips", "inversions", "descents"), counts), 1)


def _family(family: Family) -> str:
    if family.chips.size > 2 * _CHIPS:
        return _plain(family)
    rows = [(rank, " ".join(map(brief, member))) for rank, member in enumerate(islice(family, _MEMBERS))]
    return _plain(family) + _table(Table(("rank", "configuration"), rows), family.count)


def _plain(value: object) -> str:
    return f"<pre>{escape(repr(value))}</pre>"


def _picture(value: object, view: str | None = None, descents: bool = False) -> str:
    """Draw a value as SVG that scrolls sideways; nothing if it cannot be drawn or is too long."""
    with suppress(ChiptreeError):
        svg = str(rendered(draw(value, view=view, descents=descents, width=_WIDTH), "svg"))
        if len(svg) <= _LONGEST:
            return f'<div style="overflow-x:auto">{svg}</div>'
    return ""


def _distribution(found: Distribution) -> str:
    """Tabulate the first values, with a bar beside each count."""
    rows = list(islice(found.rows(), _ROWS))
    tallest = max((row[-1] for row in rows), default=1)
    bars = [
        f'<div style="background:#0063A0;height:0.8em;width:{160 * row[-1] // tallest}px"></div>'
        for row in rows
    ]
    return _table(Table(found.columns, rows), len(found), bars)


def _table(table: Table, length: int, bars: list[str] | None = None) -> str:
    """Write some rows of a table as HTML, and say how many of ``length`` are left out."""

    def row(cells: Sequence[object], tag: str, bar: list[str]) -> str:
        """Write the first cells of a row, shortened and escaped, and then its bar if there are bars."""
        texts = [escape(brief(c) if type(c) is int else excerpt(cell_text(c), 200)) for c in cells[:_ROWS]]
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in [*texts, *bar]) + "</tr>"

    body = "".join(row(cells, "td", [bars[i]] if bars else []) for i, cells in enumerate(table.rows))
    more = f"<p>and {length - len(table.rows):,} more rows</p>" if length > len(table.rows) else ""
    head = f"<thead>{row(table.columns, 'th', [''] if bars else [])}</thead>"
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}<tbody>{body}</tbody></table>{more}'
