"""Abbreviate what a terminal could not show in a readable way. A pipe or a file gets everything."""

import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import chiptree as ct
from chiptree.core.results import LongTable
from chiptree.core.table import cell_text, text_lines
from chiptree.formats.writers import TextLayout

LINES = 1000  # as many as anyone would read

_LONG_VALUE = 240  # characters
_LONG_NUMBER = re.compile(r"[0-9]{61,}")
_NARROWEST = 24  # characters of a cell that is cut


class Screen(TextLayout):
    """Lays text out for a terminal, and remembers whether anything was left out."""

    abbreviated = False

    def shortened(self, text: str) -> str:
        shown = short_numbers(text)
        self.abbreviated |= len(shown) != len(text)
        return shown

    def value(self, text: str, indent: int) -> str:
        text = self.shortened(text)
        if len(text) <= _LONG_VALUE:
            return text
        self.abbreviated = True
        return short_cell(text, max(shutil.get_terminal_size().columns - indent, 40))

    def table(self, table: ct.Table) -> Iterator[str]:
        rows = islice(chain([table.columns], table.rows), LINES)
        cells = [[self.shortened(cell_text(cell)) for cell in row] for row in rows]
        shown = narrowed(cells, shutil.get_terminal_size().columns)
        self.abbreviated |= shown != cells
        return _first_lines(text_lines(ct.Table(tuple(shown[0]), shown[1:])), len(table.rows) + 1)

    def long_table(self, table: LongTable) -> Iterator[str]:
        return _first_lines(super().long_table(table), table.size + 1)


def _first_lines(lines: Iterable[str], count: int) -> Iterator[str]:
    yield from islice(lines, LINES)
    if count > LINES:
        yield f"... {count - LINES:,} more lines; a pipe or -o FILE gets them all\n"


def short_numbers(text: str) -> str:
    """Leave out the middle of each long number.

    >>> short_numbers("count " + "12345" * 20)
    'count 123451234512...451234512345 (100 digits)'
    """
    return _LONG_NUMBER.sub(
        lambda found: f"{found[0][:12]}...{found[0][-12:]} ({len(found[0]):,} digits)", text
    )


def short_cell(text: str, width: int) -> str:
    """Leave out the middle of a list, between whole entries; or of a number or a word, if that is all it is.

    >>> short_cell(str(tuple(range(30))).replace(" ", ""), 26)
    '(0,1,2,3,4,...,27,28,29)'
    """
    if len(text) <= width:
        return text
    if text.isdecimal():
        return f"{text[:5]}... ({len(text):,} digits)"
    half = (width - 3) // 2
    head = re.match(r".*[, ]", text[:half])
    tail = re.search(r"[, ].*", text[-half:])
    return f"{head[0]}...{tail[0]}" if head and tail else f"{text[:half]}...{text[-half:]}"


def narrowed(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    """Cut the widest cells of a table, and then leave out columns from its middle, until it fits."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cap = min(max(widths, default=0), width)
    while cap > _NARROWEST and sum(min(each, cap) + 2 for each in widths) > width + 2:
        cap -= 1
    kept = list(range(len(widths)))

    def needed() -> int:
        dots = 5 if len(kept) < len(widths) else 0
        return sum(min(widths[i], cap) + 2 for i in kept) + dots

    while len(kept) > 2 and needed() > width + 2:
        del kept[-2]
    cells = [[short_cell(row[i], cap) for i in kept] for row in rows]
    return cells if len(kept) == len(widths) else [[*row[:-1], "...", row[-1]] for row in cells]
