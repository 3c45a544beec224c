"""Graphs as lines of names. Where two readings differ, refuse, and name the option that settles it."""

import re
from collections import Counter
from itertools import pairwise

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs import tables
from chiptree.formats.graphs.edges import Edges, weight_in
from chiptree.formats.graphs.literals import python_value
from chiptree.formats.graphs.rows import BOTH_WAYS, MARKS, ONE_WAY, Row, rows_of, unreadable
from chiptree.formats.graphs.tables import Columns, counts_up, repeats_a_source

_WEIGHTS_OR_TARGETS = 'choose `read_as="edges"` for weights, or `read_as="adjacency"` for targets'


def from_lines(text: str, form: str | None, columns: Columns | None, undirected: bool) -> Edges:
    """Skip titles, and read what is left as a table under its header, as a matrix, or line by line."""
    rows = rows_of(text)
    if not rows:
        return Edges("an empty file")
    header = None if form == "matrix" else tables.header_of(rows, columns)
    start = _titles(rows) if header is None else header
    if header is not None:
        edges = tables.from_headed(
            rows[start], _with_weights(rows[start + 1 :], rows[start]), columns, undirected
        )
    elif columns is not None:
        edges = tables.from_columns(rows[start:], tables.numbered_columns(columns), undirected)
    else:
        edges = _without_header(rows[start:], form, undirected)
    edges.notes[:0] = [f"line {row.line} was read as a title: '{_shown(row)}'" for row in rows[:start]]
    return edges


def _with_weights(body: list[Row], header: Row) -> list[Row]:
    """Repeat each row of a table as often as the attributes after it say."""
    if arrows := [row for row in body if any(joint != ":" for _, joint in row.joints)]:
        raise InputError(
            f"line {arrows[0].line} has an arrow, but line {header.line} is the header of a table"
        )
    if weighted := [row for row in body if row.data and _copies(row) != 1]:
        raise InputError(f"line {weighted[0].line}: under a header, give the weights a column of their own")
    return body


def _titles(rows: list[Row]) -> int:
    """Count the first lines that are written otherwise than most, and share no name with the others."""
    usual = Counter(row.mark for row in rows if len(row.names) > 1).most_common(1)
    uses = Counter(name for row in rows for name in set(row.names))
    for i, row in enumerate(rows[:-1]):
        differs = len(row.names) == 1 or (usual and row.mark != usual[0][0])
        below = rows[i + 1]
        names_columns = (
            len(row.names) > 1 and len(below.cells) - len(row.cells) in (0, 1) and row.mark == below.mark
        )
        is_vertex = row.joints and len(row.names) == 1
        if not differs or names_columns or is_vertex or any(uses[name] > 1 for name in row.names):
            return i
    return len(rows) - 1


def _without_header(rows: list[Row], form: str | None, undirected: bool) -> Edges:
    """Read rows that do not say what their columns are."""
    notes: list[str] = []
    matrix = tables.labelled_matrix(rows) if form in (None, "matrix") else None
    if matrix is None and form is None and not any(row.joints for row in rows):
        if _is_pandas_header(rows):
            notes.append(f"line {rows[0].line} was read as the numbers of the columns")
            rows = [
                row._replace(cells=row.cells[len(rows[0].cells) - len(rows[0].names) :]) for row in rows[1:]
            ]
        form = _guessed_form(rows, notes)
    if matrix is None and form == "matrix":
        matrix = tables.from_matrix([str(i) for i in range(len(rows))], [row.cells for row in rows])
    if matrix is not None:
        return matrix.made_undirected(listed_once=False) if undirected else matrix
    if form == "edges":
        if odd := [row for row in rows if len(row.names) > 3 or (row.data and len(row.names) != 2)]:
            raise InputError(
                f"line {odd[0].line} is no source, target and weight; choose with `edge_columns=`"
            )
        weighed = [
            row._replace(cells=[*row.names, "", ""][:2] + (row.names[2:] or [str(_copies(row))]))
            for row in rows
        ]
        edges = tables.from_columns(weighed, [0, 1, 2], undirected)
    else:
        edges = _from_adjacency(rows, notes)
        edges = edges.made_undirected(all(len(row.names) == 2 for row in rows)) if undirected else edges
    edges.notes += notes
    return edges


def _is_pandas_header(rows: list[Row]) -> bool:
    """Tell whether the first row numbers the columns, after an empty corner or above names that are words."""
    first, body = rows[0], rows[1:]
    if first.names not in (["0", "1"], ["0", "1", "2"]) or not body:
        return False
    over_index = first.cells[0] == "" and counts_up(body)
    return over_index or not any(NUMBER.fullmatch(cell) for row in body for cell in row.cells[:2])


def _guessed_form(rows: list[Row], notes: list[str]) -> str:
    """Choose between lists of targets, edges and a matrix, or refuse to."""
    first, cells = rows[0], [row.names for row in rows]
    _require_no_header(rows)
    if any(row.data for row in rows):
        return "edges"
    numeric = all(NUMBER.fullmatch(cell) for row in cells for cell in row)
    square = numeric and all(len(row) == len(cells) for row in cells)
    lasts = [row[-1].replace(",", ".") for row in cells if len(row) == 3]
    weighable = bool(lasts) and all(len(row) <= 3 for row in cells) and all(map(NUMBER.fullmatch, lasts))
    weighable = weighable and all(float(last) > 0 for last in lasts)
    if square and len(rows) > 2 and repeats_a_source(rows):
        if weighable:
            raise InputError(
                'this is a matrix or a list of edges; choose `read_as="matrix"` or `read_as="edges"`'
            )
        return "matrix"
    targets = {cell for row in cells for cell in row[1:]}
    if (
        len(rows) > 1
        and len(first.names) > 2
        and counts_up(rows)
        and not any(map(NUMBER.fullmatch, (row[1] for row in cells if row[1:])))
        and targets.isdisjoint(row[0] for row in cells)
    ):
        raise InputError(
            'the first column may count the rows; choose `edge_columns=[2,3]`, or `read_as="adjacency"`'
        )
    if weighable:
        words = not any(NUMBER.fullmatch(cell) for row in cells for cell in row[:2])
        alike = len(lasts) == len(rows) and (
            repeats_a_source(rows) or (len(rows) > 1 and set(lasts) == {"1"})
        )
        if words or alike or not all(map(str.isdecimal, lasts)):
            raise InputError(f"the third column may be weights or targets; {_WEIGHTS_OR_TARGETS}")
        if len(lasts) == len(rows):
            notes.append('the third column was read as targets; for weights, use `read_as="edges"`')
    if numeric and len(first.names) > 2 and len({len(row) for row in cells}) == 1 and repeats_a_source(rows):
        raise InputError("these rows of numbers may be a table; choose with `read_as=` or `edge_columns=`")
    if square and len(rows) > 1:
        notes.append('the rows were read as names; for a matrix, use `read_as="matrix"`')
    return "adjacency"


def _require_no_header(rows: list[Row]) -> None:
    """Refuse a first line that looks like the unknown names of columns, or like the size of the graph."""
    first, body = rows[0], rows[1:]
    below = {name for row in body for name in row.names}
    if len(body) < 2:
        return
    if first.names == [str(len(below)), str(len(body))] and all(len(row.names) == 2 for row in body):
        raise InputError(
            f'line {first.line} may count the vertices and edges; remove it, or use `read_as="edges"`'
        )
    wordy = all(re.search(r"[^\W\d]{3}", name) for name in first.names)
    unlike = all(NUMBER.fullmatch(name) for name in below) and not any(map(NUMBER.fullmatch, first.names))
    if below.isdisjoint(first.names) and (wordy or unlike or not first.cells[0]):
        raise InputError(
            f"line {first.line}, '{_shown(first)}', shares no name with the others. If it is a header, name "
            'the source and the target with `edge_columns=`; if it lists edges, use `read_as="adjacency"`'
        )


def _from_adjacency(rows: list[Row], notes: list[str]) -> Edges:
    """Read a vertex and its targets from each line, or a chain of arrows."""
    is_edge_list = all(len(row.names) == 2 and not row.joints for row in rows)
    edges = Edges("an edge list" if is_edge_list else "lists of targets")
    sources = {row.names[0] for row in rows}
    for row in rows:
        names, joints = row.names, row.joints
        if row.mark in MARKS:
            names = _cells_as_names(row, sources, notes)
        cuts = [0, *(at for at, _ in joints), len(names)] if joints else [0, 1, len(names)]
        groups = [names[start:stop] for start, stop in pairwise(cuts)]
        arrows = [joint for _, joint in joints] or [":"]
        chained = all(arrow in (*ONE_WAY, *BOTH_WAYS) for arrow in arrows)
        if any(len(group) != 1 for group in groups[:-1]) or not (chained or arrows == [":"]):
            raise unreadable(row.line, " ".join(names))
        if row.data and len(names) != 2:
            raise InputError(f"line {row.line}: attributes in braces must follow a source and a target")
        edges.vertex(names[0])
        for ((source,), targets), arrow in zip(pairwise(groups), arrows, strict=True):
            for target in targets:
                edges.add(source, target, _copies(row), both_ways=arrow in BOTH_WAYS)
    return edges


def _cells_as_names(row: Row, sources: set[str], notes: list[str]) -> list[str]:
    """Take the cells of a spreadsheet's row, without its padding."""
    names = row.names
    for name in names[1:]:
        words = re.split(r"[\s,;]+", name)
        doubtful = name in tables.MISSING or (len(words) > 1 and not sources.isdisjoint(words))
        if doubtful and name not in sources and not name.startswith("("):
            raise InputError(
                f"line {row.line}: is '{excerpt(name)}' one vertex? Write the line like `a: b c`"
            )
    if not notes and any(" " in name and not name.startswith("(") for name in names):
        notes.append(f"line {row.line}: a cell with a space in it was read as one name")
    return [
        whole if (whole := name.removesuffix(".0")) in sources and name not in sources else name
        for name in names
    ]


def _copies(row: Row) -> int:
    """Count the edges that a row stands for, by the attributes after it."""
    if row.data is None or row.data == "{}":
        return 1
    if not isinstance(attributes := python_value(row.data), dict):
        raise unreadable(row.line, row.data)
    return weight_in(attributes, f"line {row.line}")


def _shown(row: Row) -> str:
    """Write a row for a message."""
    return excerpt(" ".join(row.names), 40)
