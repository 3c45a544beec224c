"""A table of results, and its forms as text, CSV and LaTeX."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeGuard

from chiptree.core.checks import wrong_type
from chiptree.core.digits import digit_string
from chiptree.core.display import Displayed
from chiptree.core.integers import decimal, excerpt
from chiptree.core.lazy import is_sequence
from chiptree.core.markup import tex_escape

_WIDEST_PADDING = 200
_ROWS_ON_A_PAGE = 40


@dataclass(frozen=True, repr=False)
class Expression:
    """A piece of mathematics, as plain ``text`` and as ``latex`` for math mode."""

    text: str
    latex: str

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return excerpt(self.text, 2000)

    def _repr_latex_(self) -> str | None:
        return f"${self.latex}$" if len(self.latex) <= 2000 else None


class PlainTuple(tuple[int, ...]):
    """A subclass of tuple that a table writes as it writes a tuple."""

    __slots__ = ()


class Digits(tuple[int, ...]):
    """A code, written with its entries run together if each has one digit."""

    __slots__ = ()

    def __str__(self) -> str:
        return digit_string(self, max(self, default=0) > 9) or "-"


@dataclass(frozen=True, repr=False)
class Table(Displayed):
    """Rows under named columns. A cell that is a tuple is a sequence, and a frozenset is a set."""

    columns: tuple[str | Expression, ...]
    rows: Sequence[Sequence[object]]

    def __post_init__(self) -> None:
        """Refuse what is no table."""
        if not is_sequence(self.columns) or not isinstance(self.rows, Iterable):
            raise wrong_type("a table", "given as its columns and its rows", (self.columns, self.rows))

    def __eq__(self, other: object) -> bool:
        """Compare the cells, whether they are held in lists or in tuples."""
        if not isinstance(other, Table):
            return NotImplemented
        return list(map(tuple, [self.columns, *self.rows])) == list(map(tuple, [other.columns, *other.rows]))

    def to_text(self) -> str:
        """Align the columns with spaces."""
        return "".join(text_lines(self))

    def to_csv(self) -> str:
        """Write comma-separated values. Text that a spreadsheet would run gets a leading apostrophe."""
        return "".join(csv_lines(self.columns, self.rows))

    def to_latex(self) -> str:
        """Write a ``tabular``; past 40 rows a ``longtable``, which needs the package of that name."""
        return "".join(latex_lines(self))

    def __repr__(self) -> str:
        more = len(self.rows) - _ROWS_ON_A_PAGE
        rows = [
            [excerpt(cell_text(cell), _WIDEST_PADDING) for cell in row] for row in self.rows[:_ROWS_ON_A_PAGE]
        ]
        shown = Table(self.columns, rows).to_text()
        return shown + f"... and {more:,} more rows" if more > 0 else shown.rstrip()


def cell_text(cell: object) -> str:
    """Spell a cell for a reader."""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | Fraction):
        return decimal(cell)
    if isinstance(cell, frozenset):
        return "{" + ",".join(map(cell_text, sorted(cell))) + "}"
    if _is_plain_tuple(cell):
        return "(" + ",".join(map(cell_text, cell)) + ")"
    return "-" if cell is None else str(cell)


def text_lines(table: Table) -> Iterator[str]:
    """Yield the table line by line, with at least two spaces between columns."""
    lines = [[cell_text(cell) for cell in row] for row in (table.columns, *table.rows)]
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(*lines, strict=True)]
    for line in lines:
        yield "  ".join(map(str.ljust, line, widths)).rstrip() + "\n"


def csv_lines(columns: Sequence[object], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Yield a header and the rows, as they come."""
    yield _csv_line(columns)
    yield from map(_csv_line, rows)


def latex_lines(table: Table) -> Iterator[str]:
    """Yield the table as a LaTeX environment."""
    long = len(table.rows) > _ROWS_ON_A_PAGE
    environment = "longtable" if long else "tabular"
    if long:
        yield "% needs \\usepackage{longtable}\n"
    yield f"\\begin{{{environment}}}{{{'l' * len(table.columns)}}}\n\\hline\n"
    yield _latex_line(table.columns) + ("\\hline\n\\endhead\n" if long else "\\hline\n")
    yield from map(_latex_line, table.rows)
    yield f"\\hline\n\\end{{{environment}}}\n"


def _is_plain_tuple(cell: object) -> TypeGuard[tuple[object, ...]]:
    """Tell whether a cell is a tuple with no spelling of its own."""
    return type(cell) is tuple or isinstance(cell, PlainTuple)


def _csv_line(row: Sequence[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(map(_csv_cell, row))
    return line.getvalue()[:-2] + "\n"


def _csv_cell(cell: object) -> str:
    if isinstance(cell, frozenset):
        cell = tuple(sorted(cell))
    if _is_plain_tuple(cell):
        return " ".join(map(cell_text, cell))
    text = "" if cell is None else cell_text(cell)
    runs = isinstance(cell, str) and text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if runs and not text.removeprefix("-").isdecimal() else text


def _latex_line(row: Sequence[object]) -> str:
    line = " & ".join(map(_latex_cell, row))
    return ("{}" if line.startswith(("[", "*")) else "") + line + " \\\\\n"  # not an argument of the \\ above


def _latex_cell(cell: object) -> str:
    if isinstance(cell, Expression):
        return f"${cell.latex}$"
    if isinstance(cell, frozenset):
        return rf"$\{{{cell_text(cell)[1:-1]}\}}$" if cell else r"$\emptyset$"
    if isinstance(cell, int | Fraction | tuple) and not isinstance(cell, bool):
        return f"${cell_text(cell)}$"
    return tex_escape(cell_text(cell))
