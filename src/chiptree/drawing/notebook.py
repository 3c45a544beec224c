"""HTML for Jupyter. Its length is bounded, however large the value."""

from contextlib import suppress
from html import escape
from itertools import islice

from chiptree.core.distribution import Distribution
from chiptree.core.errors import TooLargeError
from chiptree.core.integers import brief, excerpt
from chiptree.core.table import Table, cell_text
from chiptree.drawing.figure import draw
from chiptree.game.plays import Play
from chiptree.game.state import State
from chiptree.strategies.configuration import StableConfiguration

_ROWS = 30
_CHIPS = 32
_LONGEST = 100_000  # characters of a picture


def html(value: object) -> str:
    """Show a value as a picture or a table if it is small enough, and otherwise by its beginning."""
    if isinstance(value, Table):
        return _table(Table(value.columns, value.rows[:_ROWS]), len(value.rows))
    if isinstance(value, Distribution):
        return _distribution(value)
    if isinstance(value, StableConfiguration):
        counts = [(brief(value.size), brief(value.inversion_count), brief(value.descent_count))]
        picture = _picture(value, view="flow", descents=True) if value.size <= _CHIPS else ""
        return _plain(value) + picture + _table(Table(("chips", "inversions", "descents"), counts), 1)
    if isinstance(value, Play):
        return _picture(value, view="moves" if len(value.moves) < 12 else "final") or _plain(value)
    return (isinstance(value, State) and _picture(value)) or _plain(value)


def _plain(value: object) -> str:
    return f"<pre>{escape(repr(value))}</pre>"


def _picture(value: object, view: str | None = None, descents: bool = False) -> str:
    with suppress(TooLargeError):
        if len(svg := draw(value, view=view, descents=descents).to_svg()) <= _LONGEST:
            return f'<div style="overflow-x:auto">{svg}</div>'
    return ""


def _distribution(found: Distribution) -> str:
    rows = list(islice(found._rows(), _ROWS))
    tallest = max(row[-1] for row in rows)
    bars = [
        f'<div style="background:#0063A0;height:0.8em;width:{160 * row[-1] // tallest}px"></div>'
        for row in rows
    ]
    return _table(Table(found._columns(), rows), len(found), bars)


def _table(table: Table, length: int, bars: list[str] | None = None) -> str:
    def row(cells: object, tag: str, last: str) -> str:
        assert isinstance(cells, tuple | list)
        texts = [escape(brief(c) if type(c) is int else excerpt(cell_text(c), 80)) for c in cells[:_ROWS]]
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in [*texts, *[last] * bool(bars)]) + "</tr>"

    body = "".join(row(cells, "td", bars[i] if bars else "") for i, cells in enumerate(table.rows))
    more = f"<p>and {length - len(table.rows):,} more rows</p>" if length > len(table.rows) else ""
    head = f"<thead>{row(table.columns, 'th', '')}</thead>"
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}<tbody>{body}</tbody></table>{more}'
