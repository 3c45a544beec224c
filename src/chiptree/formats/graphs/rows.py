"""Cut the lines of a graph file into names: as a table's cells, or at arrows, colons and spaces."""

import csv
import re
from collections.abc import Iterable
from typing import NamedTuple

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER, SPREADSHEET_ERROR
from chiptree.formats.graphs.edges import tuple_name

ONE_WAY = ("-->", "->", "=>", "\u2192")
BOTH_WAYS = ("<->", "--", "\u2194")
MARKS = ("\t", ";", ",", "|")

_COMMENT = rf"(?:%|//|(?!{SPREADSHEET_ERROR})#).*"
_REMARK = r"sep=.|\[[0-9]+ rows x .*|\([0-9]+ rows?\)"  # of Excel, pandas and SQL
_NO_NAMES = re.compile(rf"\s*(?:{_COMMENT}|{_REMARK})|[-+|:,;\s]*")
_ARROW = "|".join(sorted((*ONE_WAY, *BOTH_WAYS, "<-"), key=len, reverse=True))
_IN_QUOTES = r'[^"]*(?:""[^"]*)*'  # a doubled quote stands for one, and never closes the name
_QUOTED = rf'(?<![^\s,;:|>\[\u2192\u2194-])"{_IN_QUOTES}"(?!")'
_TUPLE = r'(?<![^\s,;:|>\[\u2192\u2194-])\([^()"]*\)'
_PARTS = re.compile(rf"(?P<quoted>{_QUOTED})|(?P<comment>#.*)|(?P<tuple>{_TUPLE})|(?P<data>\{{[^{{}}]*\}})")
_TOKEN = re.compile(
    rf'"({_IN_QUOTES})"(?!")|({_ARROW}|:)|((?:(?!->|-->|<->|=>|--|[\u2192\u2194])[^\s,;:"])+)|(")'
)


class Row(NamedTuple):
    """A line that is not blank. ``joints`` has each arrow or colon, with the number of cells before it."""

    line: int
    text: str
    cells: list[str]
    mark: str  # what separates the cells: one of MARKS, a space, or a colon for arrows and colons
    joints: list[tuple[int, str]]
    data: str | None = None  # the attributes in braces that NetworkX writes after an edge

    @property
    def names(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        """Take a cell, which is empty beyond the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


def lines_of(text: str) -> dict[int, str]:
    """Number the lines from 1, and leave out those that are blank, a comment or a rule."""
    return {i: line for i, line in enumerate(text.split("\n"), 1) if not _NO_NAMES.fullmatch(line)}


def rows_of(lines: dict[int, str]) -> list[Row]:
    unquoted = [re.sub(rf"{_QUOTED}|{_TUPLE}|#.*", "x", line) for line in lines.values()]
    marks = sorted(MARKS, key=lambda mark: -sum(mark in line for line in unquoted))  # the usual one first
    rows = [row for number, line in lines.items() if (row := _row(number, line, marks)).names]
    return _without_margins(rows)


def arrow_row(number: int, source: str, joint: str, targets: list[str]) -> Row:
    """Make the row of a form that has found the names on both sides of an arrow itself."""
    return Row(number, f"{source} {joint} {', '.join(targets)}", [source, *targets], ":", [(1, joint)])


def counts_up(rows: list[Row]) -> bool:
    """Tell whether the first cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    firsts = [row.cells[0] for row in rows]
    return any(firsts == list(map(str, range(start, start + len(rows)))) for start in (0, 1))


def repeats_a_source(rows: list[Row]) -> bool:
    """Tell whether two rows start alike, which lists of targets seldom do."""
    return len({row.cells[0] for row in rows}) < len(rows)


def are_numbers(cells: Iterable[str]) -> bool:
    return all(map(NUMBER.fullmatch, cells))


def may_be_weighted(rows: list[Row]) -> bool:
    """Tell whether no row has more than three names, and each third one is a positive number."""
    further = [names[2:] for row in rows if len(names := row.names) > 2]
    thirds = [names[0].replace(",", ".") for names in further]
    if not thirds or max(map(len, further)) > 1:
        return False
    return are_numbers(thirds) and all(float(third) > 0 for third in thirds)


def _without_margins(rows: list[Row]) -> list[Row]:
    """Drop the columns at either side of a spreadsheet that are empty in every row."""
    table = [row for row in rows if row.mark in MARKS]
    left = min((row.cells.index(row.names[0]) for row in table), default=0)
    right = min((row.cells[::-1].index(row.names[-1]) for row in table), default=0)
    return [
        row._replace(cells=row.cells[left : len(row.cells) - right]) if row.mark in MARKS else row
        for row in rows
    ]


def _row(number: int, line: str, marks: list[str]) -> Row:
    """Find what separates the names of one line, and cut it there."""
    data: list[str] = []

    def tidied(found: re.Match[str]) -> str:
        """Put a tuple in quotes, and take comments and attributes out."""
        if found["data"] or re.fullmatch(r'"\{.*\}"', found[0]):
            data.append(found["data"] or found[0][1:-1].replace('""', '"'))
            return ""
        if found["comment"] and (fault := re.match(SPREADSHEET_ERROR, found[0])):
            raise InputError(f"line {number}: a cell holds the spreadsheet error {fault[0]}")
        return f'"{tuple_name(found[0])}"' if found["tuple"] else found["quoted"] or ""

    line = _PARTS.sub(tidied, line).rstrip().strip(" \u00a0")
    bare = re.sub(_QUOTED, "x", line)
    mark = next((mark for mark in marks if mark in bare.strip()), " ")
    if len(data) > 1 or '"' in bare:
        raise unreadable(number, line)
    first_cell = bare.partition(mark)[0]
    if mark == " " or re.search(rf"{_ARROW}|:", first_cell) or re.search(rf"\s({_ARROW}|:)\s", bare):
        cells, joints = _tokens(number, line)
        return Row(number, line, cells, ":" if joints else " ", joints, data[0] if data else None)
    try:
        (cells,) = csv.reader(
            [line.strip("|") if mark == "|" else line], delimiter=mark, skipinitialspace=True
        )
    except csv.Error:
        raise unreadable(number, line) from None
    return Row(number, line, [cell.strip() for cell in cells], mark, [], data[0] if data else None)


def _tokens(number: int, line: str) -> tuple[list[str], list[tuple[int, str]]]:
    """Cut at spaces, commas and semicolons, and note the arrows and colons."""
    cells: list[str] = []
    joints = []
    for token in _TOKEN.finditer(re.sub(r"^([^:]*:)\s*\[(.*)\]$", r"\1 \2", line)):
        quoted, joint, bare, stray = token.groups()
        is_dash = bare == "-" and not re.fullmatch(r"[^:]+: *-", line)  # alone after a colon, it says "none"
        if stray or is_dash or (bare and set(bare) & set("{}[]")):
            raise unreadable(number, line)
        if joint:
            joints.append((len(cells), joint))
        else:
            cells.append(bare or quoted.replace('""', '"'))
    return cells, joints


def unreadable(number: int, line: str) -> InputError:
    return InputError(
        f"line {number}: cannot read '{excerpt(line.strip())}'. Write a vertex and then its targets, like "
        '`a: b c`, and put an unusual name in "quotes"'
    )
