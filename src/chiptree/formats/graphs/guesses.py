"""What rows of names without a header may be. Where two readings differ, name the option that settles it."""

import re

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs.rows import Row
from chiptree.formats.graphs.tables import counts_up, repeats_a_source
from chiptree.formats.notes import Doubt

MATRIX_OR_EDGES = 'this is a matrix or a list of edges; choose `read_as="matrix"` or `read_as="edges"`'

_TIMES = re.compile(r"\(?[x\u00d7*][0-9]+\)?")
_OR_TARGETS = 'If every name after the first is a target, use `read_as="adjacency"`'


def guessed_form(rows: list[Row], notes: list[str]) -> str:
    """Choose between lists of targets, edges and a matrix, or refuse to."""
    _require_no_prose(rows, notes)
    if any(row.joints for row in rows):
        if rows[0].names[0] == "root" and len(rows[0].names) == 2:
            notes.append(
                Doubt(f"line {rows[0].line} was read as an edge from a vertex called root; see `root=`")
            )
        return "adjacency"
    _require_no_header(rows)
    if any(row.data for row in rows):
        return "edges"
    cells = [row.names for row in rows]
    square = all(len(row) == len(cells) and _are_numbers(row) for row in cells)
    if square and len(rows) > 2 and repeats_a_source(rows):
        if _may_be_weighted(cells):
            raise InputError(MATRIX_OR_EDGES)
        return "matrix"
    _require_no_table(rows)
    _require_no_labels(rows, notes)
    if _may_be_weighted(cells):
        _require_no_weights(rows, notes)
    if square and len(rows) > 1:
        notes.append(Doubt('the rows were read as names; for a matrix, use `read_as="matrix"`'))
    if rows[0].mark != " " and cells[0] == ["0", "1"] and cells[0] in cells[1:]:
        notes.append(Doubt(f"line {rows[0].line} was read as an edge; if it numbers the columns, remove it"))
    return "adjacency"


def is_isolated(row: Row, others: list[Row]) -> bool:
    """Tell whether a row shares no name with the others."""
    return set(row.names).isdisjoint(name for other in others for name in other.names)


def shown(row: Row) -> str:
    """Write a row for a message."""
    return excerpt(" ".join(row.names), 40)


def _are_numbers(cells: list[str]) -> bool:
    """Tell whether every cell is a number."""
    return all(map(NUMBER.fullmatch, cells))


def _require_no_prose(rows: list[Row], notes: list[str]) -> None:
    """Refuse words between spaced names, and a number after each arrow's one target."""
    sources = {row.names[0] for row in rows}
    for row in rows:
        if words := {"to", "and"}.intersection(row.names[1:-1]) - sources:
            if row.mark == " ":
                raise InputError(f"line {row.line} has the word '{min(words)}'; write it like `a: b c`")
            notes.append(Doubt(f"line {row.line}: the word '{min(words)}' was read as a vertex"))
            break
    times = [row for row in rows if len(row.names) == 3 and _TIMES.fullmatch(row.names[2])]
    if times and not any(_TIMES.fullmatch(name) for row in rows for name in row.names[:2]):
        raise InputError(
            f"line {times[0].line}: '{times[0].names[2]}' may count parallel edges; then list the target so "
            f"often. {_OR_TARGETS}"
        )
    if any(len(row.names) != 3 or "," in row.text for row in rows):
        return
    middles = {row.names[1] for row in rows}
    if len(middles) == 1 and not middles & sources and repeats_a_source(rows) and not rows[0].joints:
        raise InputError(
            f"the middle column may label the edges; then use `edge_columns=[1,3]`. {_OR_TARGETS}"
        )
    one_arrow = all(len(row.joints) == 1 and row.joints[0][1] != ":" for row in rows)
    numbered = all(NUMBER.fullmatch(row.names[2].strip("()")) for row in rows)
    if one_arrow and numbered and (not _are_numbers(list(middles)) or repeats_a_source(rows)):
        raise InputError(f'the last numbers may be weights; then use `read_as="edges"`. {_OR_TARGETS}')


def _require_no_header(rows: list[Row]) -> None:
    """Refuse a first line that looks like a title, the unknown names of columns, or the size of the graph."""
    first, body = rows[0], rows[1:]
    below = {name for row in body for name in row.names}
    if len(body) < 2:
        return
    if first.names == [str(len(below)), str(len(body))] and all(len(row.names) == 2 for row in body):
        raise InputError(
            f"line {first.line} may count the vertices and edges; then remove it. If it is an edge, use "
            '`read_as="edges"`'
        )
    if first.names in ([str(len(below))], [str(len(body))]):
        raise InputError(
            f"line {first.line} may count the vertices or the edges; then remove it. If it is a vertex, use "
            '`read_as="adjacency"`'
        )
    wordy = any(re.search(r"[^\W\d]{3}|[^\x00-\x7f]{2}", name) for name in first.names)
    unlike = _are_numbers(list(below)) and not _are_numbers(first.names)
    above_columns = first.mark != " " and {len(row.names) for row in body} == {len(first.names)}
    if is_isolated(first, body) and (wordy or unlike or above_columns):
        raise InputError(
            f"line {first.line}, '{shown(first)}', shares no name with the others. If it is a title or "
            'a header, give `edge_columns=[1,2]` or the like; if it lists edges, `read_as="adjacency"`'
        )


def _require_no_table(rows: list[Row]) -> None:
    """Refuse what may be a matrix that is not in order, or edges with an index."""
    cells = [row.names for row in rows]
    with_zeros = [row for row in cells if row.count("0") > 1]
    if not rows[0].cells[0] or (len(rows) > 2 and 2 * len(with_zeros) >= len(rows)):
        raise InputError(
            "this looks like a matrix, but its rows differ in length, or a name or an entry is amiss. "
            f"Keep only the names and the numbers of edges, with no totals. {_OR_TARGETS}"
        )
    if len(rows) > 1 and len(cells[0]) > 2 and counts_up(rows):
        seconds = [row[1] for row in cells if row[1:]]
        targets = {cell for row in cells for cell in row[1:]}
        if not any(map(NUMBER.fullmatch, seconds)) and targets.isdisjoint(row[0] for row in cells):
            raise InputError(
                f"the first column may count the rows; then use `edge_columns=[2,3]`. {_OR_TARGETS}"
            )
    rectangle = len(cells[0]) > 3 and len(set(map(len, cells))) == 1
    if rectangle and all(map(_are_numbers, cells)) and repeats_a_source(rows):
        raise InputError(f"these rows of numbers may be a table; then use `edge_columns=`. {_OR_TARGETS}")


def _require_no_labels(rows: list[Row], notes: list[str]) -> None:
    """Note further columns that may describe edges, and refuse them if they are words beside short names."""
    ends = {name for row in rows for name in row.names[:2]}
    further = {name for row in rows for name in row.names[2:]}
    one_width = len({len(row.cells) for row in rows}) == 1
    if not one_width or not repeats_a_source(rows) or further & ends or _are_numbers(list(further)):
        return
    doubt = "the third column may label the edges; then use `edge_columns=[1,2]`"
    if min(map(len, further)) > 2 and all(len(name) <= 2 or name.isdecimal() for name in ends):
        raise InputError(f"{doubt}. {_OR_TARGETS}")
    notes.append(Doubt(doubt))


def _may_be_weighted(cells: list[list[str]]) -> bool:
    """Tell whether no row has more than three cells, and each third one is a positive number."""
    thirds = [row[2].replace(",", ".") for row in cells if len(row) == 3]
    short = all(len(row) <= 3 for row in cells)
    return bool(thirds) and short and _are_numbers(thirds) and all(float(third) > 0 for third in thirds)


def _require_no_weights(rows: list[Row], notes: list[str]) -> None:
    """Refuse a third column that is as likely to hold weights as targets, and note one that could."""
    thirds = [row.names[2] for row in rows if len(row.names) == 3]
    everywhere = len(thirds) == len(rows)
    words = not any(NUMBER.fullmatch(cell) for row in rows for cell in row.names[:2])
    alike = everywhere and (repeats_a_source(rows) or (len(rows) > 1 and set(thirds) == {"1"}))
    if words or alike or not all(map(str.isdecimal, thirds)):
        raise InputError(
            f'the third column may be weights or targets. For weights use `read_as="edges"`. {_OR_TARGETS}'
        )
    if everywhere:
        index = "; if the first counts the rows, `edge_columns=[2,3]`" * counts_up(rows)
        notes.append(
            Doubt(f'the third column was read as targets; for weights, use `read_as="edges"`{index}')
        )
