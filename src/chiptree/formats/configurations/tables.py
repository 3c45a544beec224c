"""Configurations in a table whose header names the chips' column. Another may say where each lies."""

import csv
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from chiptree.boards.board import Board
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import plainly
from chiptree.formats.configurations.brackets import has_cycle_of_gap, require_no_cycle
from chiptree.game.configuration import Site

CHIP_COLUMNS = ("configuration", "configurations", "chip", "chips")

_PLACE = re.compile(
    r"(final[ _]?)?(leaf|place|position|pos|vertex|node|site|slot|path|location)"
    r"([ _]?(index|number|no|id|name))?"
)
_CHIP = re.compile(r"chip[ _]?(number|no\.?|id|label|#)")
_RUN = re.compile(r"(run|sample|trial|play|game|outcome|config|experiment)([ _]?(number|id|no))?")
_NUMBERED = re.compile(r"(p|pos|position|place|leaf|slot)[ _]?([0-9]{1,9})")
_LIST = re.compile(r"[\[(][0-9]+(?:[, ]+[0-9]+)+[\])]")
_INTEGER = re.compile(r"-?[0-9]{1,18}")

Piece = tuple[str, int]  # the text of some chips, and its line


class Found(NamedTuple):
    """Each configuration as pieces, in reading order; and remarks on how they were found."""

    configurations: list[list[Piece]]
    notes: list[str]
    may_be_cycles: bool = False


def may_name_chips(heading: str) -> bool:
    """Tell whether a line may be a header that says which column has the chips, or which the places."""
    return bool(
        re.search(r"(?i)chip|conf|mathcal|leaf\b|pla?c|pos|vert|node|site|slot|path|loc|.index", heading)
    )


def named_columns(heading: str, body: str, first_line: int, board: Board) -> Found | None:
    """Read the column of the chips, if the header names one among several."""
    mark = next((mark for mark in "&\t;," if mark in heading), None)
    names = [
        "configuration" if name.startswith("\\mathcal{C}") else name.lower()
        for name in cells_of(heading, mark)
    ]
    if len(names) < 2:
        return None
    if (column := _chip_column(names)) is None:
        column = _column_of_lists(names, cells_of(body.lstrip("\n").partition("\n")[0], mark))
    if column is None:
        return _numbered_places(names, mark, body, first_line)
    lines = _filled_lines(body, first_line)
    rows = [cells_of(line, mark) for _, line in lines]
    if rows and all(len(row) == len(names) + 1 for row in rows) and _counts_up(rows):
        names, column = ["", *names], column + 1  # R and pandas give their index no heading
    if not rows or not all(len(row) <= len(names) for row in rows):
        return None
    rows = _with_plain_numbers([row + [""] * (len(names) - len(row)) for row in rows])
    pieces = [(_unbracketed(row[column], i), i) for row, (i, _) in zip(rows, lines, strict=True)]
    if empty := [line for text, line in pieces if not text]:
        raise InputError(f"line {empty[0]}: the cell under '{names[column]}' is empty")
    if names[column] not in CHIP_COLUMNS and column == 1 and len(names) == 2 and _counts_up(rows):
        return None  # an index and a value, as in a b-file
    notes = [f"the column '{names[column]}' was read"]
    may_be_cycles = any(has_cycle_of_gap(row[column]) for row in rows if "(" in row[column])
    if not all(_INTEGER.fullmatch(text) for text, _ in pieces):
        return Found([[piece] for piece in pieces], notes, may_be_cycles)
    others = [_Column(name, [row[i] for row in rows]) for i, name in enumerate(names) if i != column]
    runs = _runs(others, pieces)
    found = [_in_reading_order(pieces, run, others, board, notes) for run in runs]
    return Found(found, list(dict.fromkeys(notes)), may_be_cycles)


def _unbracketed(cell: str, line: int) -> str:
    """Take the chips of a cell out of their brackets."""
    if "(" in cell:
        require_no_cycle(cell, line)
    return cell.strip("[](){}")


def _filled_lines(body: str, first_line: int) -> list[tuple[int, str]]:
    """List the lines that have a letter or a digit, with their numbers."""
    return [(i, line) for i, line in enumerate(body.split("\n"), first_line) if re.search(r"\w", line)]


def _column_of_lists(names: list[str], row: list[str]) -> int | None:
    """Find the one cell of a row that is a list, unless that is a strategy."""
    lists = [i for i, cell in enumerate(row) if _LIST.fullmatch(cell)] if len(row) == len(names) else []
    lists = [i for i in lists if names[i] not in ("w", "strategy")]
    return lists[0] if len(lists) == 1 else None


def _numbered_places(names: list[str], mark: str | None, body: str, first_line: int) -> Found | None:
    """Read a configuration from the columns p0, p1, ... of each row, if they stand among others."""
    numbered = [(int(found[2]), i) for i, name in enumerate(names) if (found := _NUMBERED.fullmatch(name))]
    others = [name for name in names if name and not _NUMBERED.fullmatch(name)]
    if len(numbered) < 4 or not are_consecutive([number for number, _ in numbered]):
        return None
    if not others or any(_Column(name, []).claim != 1 for name in others):
        return None
    lines = _filled_lines(body, first_line)
    rows = [(i, cells_of(line, mark)) for i, line in lines]
    if not rows or not all(numbered[-1][1] < len(row) <= len(names) for _, row in rows):
        return None
    columns = [column for _, column in sorted(numbered)]
    found_rows = [[(";".join(row[column] or "(empty)" for column in columns), i)] for i, row in rows]
    return Found(found_rows, [f"not read: the columns {excerpt(', '.join(others))}"])


def _with_plain_numbers(rows: list[list[str]]) -> list[list[str]]:
    """Respell 3.0 and 3,0 as 3; but not in a column of points, such as 3,0 and 2,1."""
    columns = [
        cells if any(re.fullmatch(r"[0-9]+,[1-9][0-9]*", cell) for cell in cells) else map(plainly, cells)
        for cells in zip(*rows, strict=True)
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def turned_upright(text: str) -> str:
    """Transpose a table of two rows, of which one is labelled as the chips and the other as their places."""
    lines = [line for line in text.split("\n", 20) if line.strip()]
    mark = next((mark for mark in "\t;," if lines and mark in lines[0]), None)
    rows = [cells_of(line, mark) or [""] for line in lines] if len(lines) == 2 and mark else []
    names = [row[0].lower() for row in rows]
    has_chips = any(name in CHIP_COLUMNS or _CHIP.fullmatch(name) for name in names)
    if not has_chips or max(_Column(name, []).claim for name in names) < 2:
        return text
    return "".join(f"{one}\t{other}\n" for one, other in zip_longest(*rows, fillvalue=""))


def cells_of(line: str, mark: str | None) -> list[str]:
    """Cut a line into cells, at a mark or else at runs of spaces, without the empty ones at its end."""
    if mark is None or mark == "&":
        return [cell.strip() for cell in re.split(mark or " {2,}", line.strip())]
    line = line.rstrip(" " + mark)
    if '"' not in line:
        return [cell.strip() for cell in line.split(mark)]
    limit = csv.field_size_limit(max(csv.field_size_limit(), len(line)))
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]
    finally:
        csv.field_size_limit(limit)


class _Column(NamedTuple):
    """A column beside that of the chips."""

    name: str
    cells: list[str]

    @property
    def claim(self) -> int:
        """How surely its name says that it has the places: from 0, for no name, to 3."""
        if _PLACE.fullmatch(self.name):
            return 3
        return 2 if self.name == "index" else 0 if re.fullmatch(r"(unnamed: 0)?", self.name) else 1


def _chip_column(names: list[str]) -> int | None:
    """Find the chips by name; or, of two columns, take the one that does not name places."""
    if named := [names.index(name) for name in CHIP_COLUMNS if name in names]:
        return named[0]
    if named := [i for i, name in enumerate(names) if _CHIP.fullmatch(name)]:
        return named[0]
    claims = [_Column(name, []).claim for name in names]
    return claims.index(1) if sorted(claims) in ([1, 3], [1, 2]) and claims != [2, 1] else None


def _counts_up(rows: list[list[str]]) -> bool:
    """Tell whether the first cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return all(row[0] == str(i) for i, row in enumerate(rows, rows[0][0] == "1"))


def _runs(others: list[_Column], pieces: list[Piece]) -> list[Sequence[int]]:
    """If the chips repeat, group the rows by the column that gives each group every chip once."""
    chips = [text for text, _ in pieces]
    distinct = len(set(chips))
    if distinct < len(chips):
        for column in sorted(others, key=lambda column: not _RUN.fullmatch(column.name)):
            groups: dict[str, list[int]] = {}
            for row, cell in enumerate(column.cells):
                groups.setdefault(cell, []).append(row)
            whole = all(len(rows) == len({chips[i] for i in rows}) == distinct for rows in groups.values())
            if whole and column.claim < 2:
                return list(groups.values())
    return [range(len(chips))]


def _in_reading_order(
    pieces: list[Piece], rows: Sequence[int], others: list[_Column], board: Board, notes: list[str]
) -> list[Piece]:
    """Sort the rows of one configuration by the column that says where its chips lie, if one does."""
    chips = [int(pieces[row][0]) for row in rows]
    only_sorted = len(others) == 1 and _increases(chips)  # so that the other column must say it all
    orders: list[tuple[int, str, list[int]]] = []
    for column in others:
        cells = [column.cells[row] for row in rows]
        if len(set(cells)) == 1 and (column.claim < 3 or len(rows) == 1):
            continue
        if (places := _places(cells, column.claim, board)) is not None:
            keys = sorted(zip(places, chips, range(len(rows)), strict=True))
            orders.append((column.claim, column.name, [i for *_, i in keys]))
        elif column.claim > 1 or (only_sorted and not _increases(cells)):
            raise InputError(
                f"the column '{excerpt(column.name)}' may say where the chips lie, but it holds neither "
                f"consecutive numbers nor the vertices of the {board}. "
                "Give `board=` or `k=`, or number the places in reading order"
            )
    if not orders:
        return [pieces[row] for row in rows]
    claim, name, order = max(orders, key=lambda each: each[0])
    if rivals := [other for sure, other, own in orders if sure == claim and own != order]:
        raise InputError(f"the columns '{name}' and '{rivals[0]}' place the chips differently; remove one")
    if order != list(range(len(order))):
        notes.append(f"the chips were put in the order of the column '{name}'")
    return [pieces[rows[i]] for i in order]


def _places(cells: list[str], claim: int, board: Board) -> Sequence[int] | None:
    """Read cells as places: consecutive numbers, the board's vertices, or under a sure name any paths."""
    if all(map(_INTEGER.fullmatch, cells)):
        numbers = list(map(int, cells))
        if are_consecutive(numbers):
            return numbers
    try:
        names = list(map(board.name, Site.at_rest(board, len(cells)).places))
    except ChiptreeError:
        names = []
    if sorted(names) == sorted(cells):
        first_place = {name: i for i, name in reversed(list(enumerate(names)))}
        return [first_place[cell] for cell in cells]
    if claim == 3 and (counted := _counted(cells)) and are_consecutive(counted):
        return counted
    letters = "".join(cells)
    all_paths = len(set(map(len, cells))) == 1 and len(set(letters)) ** len(cells[0]) == len(
        set(cells)
    ) == len(cells)
    if claim == 3 and all_paths and re.fullmatch(r"[0-9]+|[LMR]+|[lmr]+", letters):
        ranks = {cell: i for i, cell in enumerate(sorted(cells))}
        return [ranks[cell] for cell in cells]
    return None


def are_consecutive(numbers: list[int]) -> bool:
    """Tell whether numbers, in some order, go up by one."""
    return len(set(numbers)) == len(numbers) == max(numbers) - min(numbers) + 1


def _counted(cells: list[str]) -> list[int] | None:
    """Read A, B, C, ... or leaf1, leaf2, ... as numbers."""
    if all(len(cell) == 1 and cell.isalpha() for cell in cells):
        return list(map(ord, cells))
    parts = [re.fullmatch(r"([^0-9]+)([0-9]{1,9})", cell) for cell in cells]
    return (
        [int(part[2]) for part in parts if part]
        if all(parts) and len({part and part[1] for part in parts}) == 1
        else None
    )


def _increases(entries: Sequence[int] | Sequence[str]) -> bool:
    """Tell whether entries are in increasing order."""
    return list(entries) == sorted(entries)
