"""A table of CSV, Markdown, TeX or aligned text, whose header says which of its columns hold the chips."""

import re

from chiptree.formats.cells import cells_of, mark_of
from chiptree.formats.configurations import headings
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource, TitleLine, form, under
from chiptree.formats.configurations.tables import ChipTable, chip_columns, counts_up, is_b_file, read_table

_TITLE_LINES = 20  # among which a header is sought


def _find(source: ChipSource) -> tuple[int, ChipTable] | None:
    for i, title in enumerate(source.body.titles[:_TITLE_LINES]):
        if table := _table(title, source.text[title.stop :]):
            return i, table
    return None


def _table(header: TitleLine, below: str) -> ChipTable | None:
    heading = header.text.lower()
    mark = mark_of(heading, "&\t;,") or _space_between_names(heading)
    names = ["configuration" if name.startswith("\\mathcal{c}") else name for name in cells_of(heading, mark)]
    first_row = cells_of(below.lstrip("\n").partition("\n")[0], mark) if len(names) > 1 else []
    if not first_row or not (columns := chip_columns(names, first_row[-len(names) :])):
        return None
    filled = {i: line for i, line in enumerate(below.split("\n"), header.line + 1) if re.search(r"\w", line)}
    rows = [cells_of(line, mark) for line in filled.values()]
    has_places = headings.PLACES in map(headings.claim, names)  # and so the index may be in any order
    if rows and all(len(row) == len(names) + 1 for row in rows) and (has_places or counts_up(rows)):
        names = ["", *names]  # R and pandas give their index no heading
        columns = [column + 1 for column in columns]
    if not rows or any(len(row) > len(names) for row in rows):
        return None
    table = ChipTable(names, rows, list(filled), columns)
    return None if is_b_file(table) and (names[1] not in headings.CHIPS or mark == " ") else table


def _space_between_names(heading: str) -> str | None:
    """Single spaces part the cells of a header such as ``chip leaf``, but not the words of a title."""
    names = heading.split()
    is_pair = len(names) == 2 and any(map(headings.names_chips, names)) and "  " not in heading.strip()
    return " " if is_pair and headings.PLACES in map(headings.claim, names) else None


def _parse(source: ChipSource, found: tuple[int, ChipTable]) -> Sheet:
    header, table = found
    sheet = read_table(table, source.board)
    if not mark_of(source.body.titles[header].text):  # aligned text is chiptree's, whose (1,3,2) is no cycle
        sheet.may_be_cycles = False
    return under(source.body.titles[:header], sheet)


FORM = form("a table with a header", _find, _parse)
