"""A vertex and then its targets on each row. Rows that may mean something else are refused, or doubted."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.cells import NUMBER
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import OR_TARGETS, from_lists, require_no_prose
from chiptree.formats.graphs.rows import Row, are_numbers, counts_up, may_be_weighted, repeats_a_source
from chiptree.formats.graphs.titles import below_column_numbers, notes_on_titles, require_no_header
from chiptree.formats.notes import Doubt

_PAIR = re.compile(r"\(\w+, \w+\)|\w+-\w+")


def parse(file: GraphFile) -> Edges:
    if file.read_as is not None:
        return from_lists(file.body, file.undirected, notes_on_titles(file.rows, file.body))
    rows = below_column_numbers(file.body, width=3) or file.body
    notes = notes_on_titles(file.rows, rows)
    require_no_prose(rows, notes)
    require_no_header(rows)
    _require_no_table(rows)
    _require_no_labels(rows, notes)
    if may_be_weighted(rows):
        _require_no_weights(rows, notes)
    if len(rows) > 1 and all(len(row.names) == len(rows) and are_numbers(row.names) for row in rows):
        notes.append(Doubt('the rows were read as names; for a matrix, use `read_as="matrix"`'))
    if (
        rows[0].mark != " "
        and rows[0].names == ["0", "1"]
        and any(row.names == ["0", "1"] for row in rows[1:])
    ):
        notes.append(Doubt(f"line {rows[0].line} was read as an edge; if it numbers the columns, remove it"))
    names = [name for row in rows for name in row.names]
    if all(map(_PAIR.fullmatch, names)) and len(set(names)) == len(names):
        notes.append(Doubt("each pair was read as the name of a vertex; write edges as [(1, 2), (1, 3)]"))
    return from_lists(rows, file.undirected, notes)


def _require_no_table(rows: list[Row]) -> None:
    """Refuse what may be a matrix that is not in order, or edges with an index."""
    cells = [row.names for row in rows]
    with_zeros = [row for row in cells if row.count("0") > 1]
    if not rows[0].cells[0] or (len(rows) > 2 and 2 * len(with_zeros) >= len(rows)):
        raise InputError(
            "this looks like a matrix, but its rows differ in length, or a name or an entry is amiss. "
            f"Keep only the names and the numbers of edges, with no totals. {OR_TARGETS}"
        )
    if len(rows) > 1 and len(cells[0]) > 2 and counts_up(rows):
        seconds = [row[1] for row in cells if row[1:]]
        targets = {cell for row in cells for cell in row[1:]}
        if not any(map(NUMBER.fullmatch, seconds)) and targets.isdisjoint(row[0] for row in cells):
            raise InputError(
                f"the first column may count the rows; then use `edge_columns=[2,3]`. {OR_TARGETS}"
            )
    rectangle = len(cells[0]) > 3 and len(set(map(len, cells))) == 1
    if rectangle and all(map(are_numbers, cells)) and repeats_a_source(rows):
        raise InputError(f"these rows of numbers may be a table; then use `edge_columns=`. {OR_TARGETS}")


def _require_no_labels(rows: list[Row], notes: list[str]) -> None:
    """Note further columns that may describe edges, and refuse them if they are words beside short names."""
    ends = {name for row in rows for name in row.names[:2]}
    further = {name for row in rows for name in row.names[2:]}
    one_width = len({len(row.cells) for row in rows}) == 1
    if not one_width or not repeats_a_source(rows) or further & ends or are_numbers(further):
        return
    doubt = "the third column may label the edges; then use `edge_columns=[1,2]`"
    if min(map(len, further)) > 2 and all(len(name) <= 2 or name.isdecimal() for name in ends):
        raise InputError(f"{doubt}. {OR_TARGETS}")
    notes.append(Doubt(doubt))


def _require_no_weights(rows: list[Row], notes: list[str]) -> None:
    """Refuse a third column that is as likely to hold weights as targets, and note one that could."""
    thirds = [row.names[2] for row in rows if len(row.names) == 3]
    everywhere = len(thirds) == len(rows)
    words = not any(NUMBER.fullmatch(cell) for row in rows for cell in row.names[:2])
    alike = everywhere and (repeats_a_source(rows) or (len(rows) > 1 and set(thirds) == {"1"}))
    if words or alike or not all(map(str.isdecimal, thirds)):
        raise InputError(
            f'the third column may be weights or targets. For weights use `read_as="edges"`. {OR_TARGETS}'
        )
    if everywhere:
        doubt = 'the third column was read as targets; for weights, use `read_as="edges"`'
        if counts_up(rows):
            doubt += "; if the first counts the rows, `edge_columns=[2,3]`"
        notes.append(Doubt(doubt))


FORM = Form("lists of targets", lambda file: bool(file.body), parse)
