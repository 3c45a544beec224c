"""Graphs as lines of names: a table under its header, a matrix, edges, or lists of targets."""

import re
from collections import Counter
from itertools import pairwise

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs import matrices, tables
from chiptree.formats.graphs.edges import Edges, weight_in
from chiptree.formats.graphs.guesses import guessed_form, is_isolated, shown
from chiptree.formats.graphs.literals import python_value
from chiptree.formats.graphs.rows import BOTH_WAYS, MARKS, ONE_WAY, Row, rows_of, unreadable
from chiptree.formats.graphs.tables import Columns, counts_up
from chiptree.formats.notes import Doubt

_HEADER_LINES = 2
_TITLE_WORDS = ("graph", "digraph", "title", "name", "description")  # before a colon


def from_lines(text: str, form: str | None, columns: Columns | None, undirected: bool) -> Edges:
    """Skip titles, and read what is left as a table under its header, as a matrix, or line by line."""
    rows = rows_of(text)
    if not rows:
        return Edges("an empty file")
    header = None if form == "matrix" else tables.header_of(rows, columns)
    start = _titles(rows) if header is None else header
    if header is not None and columns is None and form is None and matrices.is_matrix_of_r(rows[start:]):
        header, form = None, "matrix"
    notes: list[str] = []
    if header is not None:
        _require_no_arrows(rows[start + 1 :], rows[start])
        _require_no_weights_in_braces(rows[start + 1 :], notes)
        edges = tables.from_headed(rows[start], rows[start + 1 :], columns, undirected, form)
    elif columns is not None:
        chosen = tables.numbered_columns(columns)
        for row in rows[start:-2][:_HEADER_LINES]:  # a header is too short, or shares no name with the rest
            if len(row.cells) > max(chosen) and not is_isolated(row, rows[start + 1 :]):
                break
            start += 1
        edges = tables.from_columns(rows[start:], chosen, undirected)
        if with_data := [row for row in rows[start:] if row.data not in (None, "{}")]:
            notes.append(Doubt(f"line {with_data[0].line}: the attributes in braces were not read"))
    else:
        edges = _without_header(rows[start:], form, undirected)
    edges.notes[:0] = [
        f"line {row.line} was read as a title or header: '{shown(row)}'" for row in rows[:start]
    ]
    edges.notes += notes
    return edges


def _require_no_arrows(body: list[Row], header: Row) -> None:
    """Refuse an arrow in a table."""
    if arrows := [row for row in body if any(joint != ":" for _, joint in row.joints)]:
        raise InputError(
            f"line {arrows[0].line} has an arrow, but line {header.line} is the header of a table"
        )


def _require_no_weights_in_braces(body: list[Row], notes: list[str]) -> None:
    """Refuse a weight among the attributes after a row of a table, and note what looks like one."""
    if weighted := [row for row in body if row.data and _copies(row, notes) != 1]:
        raise InputError(f"line {weighted[0].line}: under a header, give the weights a column of their own")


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
        if row.mark == ":" and row.names[0].lower() in _TITLE_WORDS:
            differs, names_columns = True, False
        is_vertex = row.joints and len(row.names) == 1 and (not usual or usual[0][0] == ":")
        if not differs or names_columns or is_vertex or any(uses[name] > 1 for name in row.names):
            return i
    return len(rows) - 1


def _without_header(rows: list[Row], form: str | None, undirected: bool) -> Edges:
    """Read rows that do not say what their columns are."""
    notes: list[str] = []
    matrix = (
        (matrices.labelled_matrix(rows) or matrices.cross_table(rows)) if form in (None, "matrix") else None
    )
    if matrix is None and form is None:
        if _is_pandas_header(rows):
            notes.append(f"line {rows[0].line} was read as the numbers of the columns")
            index = 1 if len(rows[1].cells) > len(rows[0].names) else 0
            form = "edges" if len(rows[0].names) == 2 else None
            rows = [row._replace(cells=row.cells[index:]) for row in rows[1:]]
        form = form or guessed_form(rows, notes)
    if matrix is None and form == "matrix":
        matrix = matrices.from_matrix([str(i) for i in range(len(rows))], [row.cells for row in rows])
    if matrix is not None:
        return matrix.made_undirected(listed_once=False) if undirected else matrix
    if form == "edges":
        if odd := [row for row in rows if len(row.names) > 3 or (row.data and len(row.names) != 2)]:
            raise InputError(
                f"line {odd[0].line} is no source, target and weight; choose with `edge_columns=`"
            )
        weighed = [
            row._replace(
                cells=[*row.names, "", ""][:2]
                + ([name.strip("()") for name in row.names[2:]] or [str(_copies(row, notes))])
            )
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
    if first.names not in (["0", "1"], ["0", "1", "2"]) or not body or first.joints:
        return False
    over_index = all(len(row.cells) == len(first.names) + 1 for row in body) and counts_up(body)
    over_index = over_index and (first.cells[0] == "" or body[0].cells[0] == "0")
    return over_index or not any(NUMBER.fullmatch(cell) for row in body for cell in row.cells[:2])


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
            raise unreadable(row.line, row.text)
        if row.data and len(names) != 2:
            raise InputError(f"line {row.line}: attributes in braces must follow a source and a target")
        edges.vertex(names[0])
        for ((source,), targets), arrow in zip(pairwise(groups), arrows, strict=True):
            for target in targets:
                edges.add(source, target, _copies(row, notes), both_ways=arrow in BOTH_WAYS)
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
        notes.append(Doubt(f"line {row.line}: a cell with a space in it was read as one name"))
    return names


def _copies(row: Row, notes: list[str]) -> int:
    """Count the edges that a row stands for, by the attributes after it."""
    if row.data is None or row.data == "{}":
        return 1
    try:
        attributes = python_value(row.data)
    except InputError:
        attributes = None
    if not isinstance(attributes, dict):
        raise unreadable(row.line, row.data)
    return weight_in(attributes, f"line {row.line}", notes)
