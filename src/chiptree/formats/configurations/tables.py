"""Read a table whose header names the chips. Another column may say where each chip lies."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chiptree.boards.board import Board
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import plainly
from chiptree.formats.configurations import headings
from chiptree.formats.configurations.brackets import has_cycle_of_gap, require_no_cycle
from chiptree.formats.configurations.headings import INDEX, PLACES, UNKNOWN, are_consecutive, claim
from chiptree.formats.configurations.numbers import is_word
from chiptree.formats.configurations.sheets import Sheet, of_pieces, one_a_row
from chiptree.game.configuration import Site

_RUN = re.compile(r"(run|sample|trial|play|game|outcome|config|experiment)([ _]?(number|id|no))?")
_LIST = re.compile(r"[\[(][0-9]+(?:[, ]+[0-9]+)+[\])]")
_INTEGER = re.compile(r"-?[0-9]{1,18}")


class ChipTable(NamedTuple):
    names: list[str]  # in lower case
    rows: Sequence[Sequence[str]]  # none has more cells than there are names
    lines: Sequence[int]  # where each row stands in the file
    columns: list[int]  # that of the chips, or one for each place


class _Column(NamedTuple):
    """A column beside that of the chips."""

    name: str
    cells: Sequence[str]


def chip_columns(names: list[str], row: Sequence[str]) -> list[int]:
    """From a header and a first row, find the column of the chips, or the columns p0, p1, ... in order."""
    named = [names.index(name) for name in headings.CHIPS if name in names]
    if named := named or [i for i, name in enumerate(names) if headings.names_chips(name)]:
        return named[:1]
    claims = list(map(claim, names))
    if claims.count(UNKNOWN) == 1 and max(claims) >= INDEX and claims != [INDEX, UNKNOWN]:
        return [claims.index(UNKNOWN)]  # all the others name places
    if len(row) == len(names):
        lists = [
            i for i, cell in enumerate(row) if _LIST.fullmatch(cell) and names[i] not in ("w", "strategy")
        ]
        words = [i for i, cell in enumerate(row) if is_word(cell) and headings.WORDS.fullmatch(names[i])]
        if len(lists) == 1:
            return lists
        if len(words) == 1 and len(row) <= len(row[words[0]]):  # or the other cells may be the chips
            return words
    numbered = headings.numbering(names)
    others = {claims[i] for i in set(range(len(names))) - set(numbered.columns) if names[i]}
    if numbered.of_places and numbered.consecutive and len(numbered.columns) >= 4 and others == {UNKNOWN}:
        return numbered.columns
    return []


def counts_up(rows: Sequence[Sequence[str]]) -> bool:
    """Tell whether the first cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    first = 1 if plainly(rows[0][0]) == "1" else 0
    return all(plainly(row[0]) == str(i) for i, row in enumerate(rows, first))


def is_b_file(table: ChipTable) -> bool:
    """Tell whether a table is only an index and a number."""
    is_pairs = len(table.names) == 2 and table.columns == [1] and all(len(row) == 2 for row in table.rows)
    return is_pairs and counts_up(table.rows) and not _LIST.fullmatch(table.rows[0][1])


def read_table(table: ChipTable, board: Board) -> Sheet:
    names, rows, lines, columns = table
    rows = [[*row, *[""] * (len(names) - len(row))] for row in rows]
    if len(columns) > 1:
        chips = [";".join(row[column] or "(empty)" for column in columns) for row in rows]
        sheet = of_pieces(list(zip(chips, lines, strict=True)))
        unread = [names[i] for i in sorted(set(range(len(names))) - set(columns)) if names[i]]
        sheet.notes.append(f"not read: the columns {excerpt(', '.join(unread))}")
    else:
        others = [_Column(name, cells) for name, cells in zip(names, zip(*rows, strict=True), strict=True)]
        own = others.pop(columns[0])
        sheet = _read_column(own, others, lines, board)
        sheet.may_be_cycles = any(has_cycle_of_gap(cell) for cell in own.cells)
        sheet.notes.insert(0, f"the column '{own.name}' was read")
    sheet.headed = True
    return sheet


def _read_column(own: _Column, others: list[_Column], lines: Sequence[int], board: Board) -> Sheet:
    """Read a column whose cells are configurations, or piles, or single chips."""
    for cell, line in zip(own.cells, lines, strict=True):
        if not cell.strip("[](){}"):
            raise InputError(f"line {line}: the cell under '{own.name}' is empty")
        require_no_cycle(cell, line)
    if headings.WORDS.fullmatch(own.name) and all(map(is_word, own.cells)):
        sheet = of_pieces([(" ".join(word), line) for word, line in zip(own.cells, lines, strict=True)])
        sheet.notes.append("each digit was read as a chip")
        return sheet
    cells = [cell.strip("[](){}") for cell in _plain(own.cells)]
    if all(map(_INTEGER.fullmatch, cells)):
        return _placed(list(map(int, cells)), range(len(cells)), others, lines, board)
    sheet = of_pieces(list(zip(cells, lines, strict=True)))
    has_places = len(cells) > 1 and any(claim(column.name) == PLACES for column in others)
    if has_places and np.unique(sheet.values).size == sheet.values.size:  # a pile in each row
        rows = np.repeat(range(len(cells)), np.diff(sheet.ends, prepend=0))
        return _placed(sheet.values.tolist(), rows.tolist(), others, lines, board)
    return sheet


def _plain(cells: Sequence[str]) -> Sequence[str]:
    """Respell 3.0 and 3,0 as 3; but not in a column of points, such as 3,0 and 2,1."""
    if any("," in cell and re.fullmatch(r"[0-9]+,[1-9][0-9]*", cell) for cell in cells):
        return cells
    return list(map(plainly, cells))


def _placed(
    chips: list[int], rows: Sequence[int], others: list[_Column], lines: Sequence[int], board: Board
) -> Sheet:
    """Make configurations of single chips, of which the i-th stands in row ``rows[i]``."""
    others = [_Column(name, _plain([cells[row] for row in rows])) for name, cells in others]
    notes: list[str] = []
    runs = [_in_reading_order(chips, run, others, board, notes) for run in _runs(others, chips)]
    order = [i for run in runs for i in run]
    values = np.array(chips, np.int64)[order]
    ends = np.cumsum(list(map(len, runs)))
    layouts = one_a_row(len(runs))
    return Sheet(values, ends, lambda i: f"line {lines[rows[order[i]]]}", list(dict.fromkeys(notes)), layouts)


def _runs(others: list[_Column], chips: list[int]) -> list[Sequence[int]]:
    """If the chips repeat, part the rows by the column that gives each part every chip once."""
    distinct = len(set(chips))
    if distinct < len(chips):
        for column in sorted(others, key=lambda column: not _RUN.fullmatch(column.name)):
            runs: dict[str, list[int]] = {}
            for row, cell in enumerate(column.cells):
                runs.setdefault(cell, []).append(row)
            whole = all(len(rows) == len({chips[i] for i in rows}) == distinct for rows in runs.values())
            if whole and claim(column.name) < INDEX:
                return list(runs.values())
    return [range(len(chips))]


def _in_reading_order(
    all_chips: list[int], rows: Sequence[int], others: list[_Column], board: Board, notes: list[str]
) -> Sequence[int]:
    """Sort the rows of one configuration by the column that says where its chips lie, if one does."""
    chips = [all_chips[row] for row in rows]
    only_sorted = len(others) == 1 and chips == sorted(chips)  # so that the other column must say it all
    orders: list[tuple[int, str, list[int]]] = []
    for name, column in others:
        cells = [column[row] for row in rows]
        sureness = claim(name)
        if len(set(cells)) == 1 and (sureness < PLACES or len(rows) == 1):
            continue
        if (places := _places(cells, sureness, board)) is not None:
            orders.append(
                (sureness, name, [row for *_, row in sorted(zip(places, chips, rows, strict=True))])
            )
        elif sureness >= INDEX or (only_sorted and cells != sorted(cells)):
            raise InputError(
                f"the column '{excerpt(name)}' may say where the chips lie, but it holds neither "
                f"consecutive numbers nor the vertices of the {board}. "
                "Give `board=` or `k=`, or number the places in reading order"
            )
    if not orders:
        return rows
    sureness, name, order = max(orders, key=lambda each: each[0])
    if rivals := [other for sure, other, own in orders if sure == sureness and own != order]:
        raise InputError(f"the columns '{name}' and '{rivals[0]}' place the chips differently; remove one")
    if order != list(rows):
        notes.append(f"the chips were put in the order of the column '{name}'")
    return order


def _places(cells: list[str], sureness: int, board: Board) -> Sequence[int] | None:
    """Read cells as places: consecutive numbers, the board's vertices, or under a sure name any paths."""
    if all(map(_INTEGER.fullmatch, cells)) and are_consecutive(numbers := list(map(int, cells))):
        return numbers
    try:
        names = list(map(board.name, Site.at_rest(board, len(cells)).places))
    except ChiptreeError:
        names = []
    if sorted(names) != sorted(cells):
        names = _in_order(cells) if sureness == PLACES else []
    first_place = {name: i for i, name in reversed(list(enumerate(names)))}
    return [first_place[cell] for cell in cells] if names else None


def _in_order(cells: list[str]) -> list[str]:
    """Sort A, B, C, ... or leaf1, leaf2, ... or all the paths LL, LR, RL, RR. Of other cells give none."""
    letters = "".join(cells)
    numbered = headings.numbering(cells)
    if numbered.consecutive and len(numbered.columns) == len(cells):
        return [cells[i] for i in numbered.columns]
    if set(map(len, cells)) != {len(cells[0])} or len(set(cells)) < len(cells):
        return []
    is_alphabet = len(cells[0]) == 1 and letters.isalpha() and are_consecutive(list(map(ord, letters)))
    are_paths = re.fullmatch(r"[0-9]+|[LMR]+|[lmr]+", letters) and len(set(letters)) ** len(cells[0]) == len(
        cells
    )
    return sorted(cells) if is_alphabet or are_paths else []
