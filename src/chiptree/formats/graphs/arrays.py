"""A list of lists, which may be a matrix, edges, or the targets of the vertices 0, 1, 2, ..."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from chiptree.core.errors import InputError
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.links import from_pairs
from chiptree.formats.graphs.matrices import MATRIX_OR_EDGES, from_matrix
from chiptree.formats.notes import Doubt

Rows = Sequence[Sequence[Any]]


def from_array(rows: Rows, read_as: str | None, undirected: bool) -> Edges:
    """Read the rows as the caller says, or else as their shape does."""
    if read_as == "matrix" or (read_as is None and _is_matrix(rows)):
        return from_matrix(rows, undirected)
    if read_as == "adjacency":
        return _from_targets(rows, undirected)
    is_keyed = _are_keyed(rows)
    edges = from_pairs([(*row[:2], *row[3:]) for row in rows] if is_keyed else rows, undirected)
    edges.form = "a list of edges"
    may_be_targets = all(type(entry) is int and 0 <= entry < len(rows) for row in rows for entry in row)
    if is_keyed:
        edges.form += " with their keys"
    elif any(len(row) == 3 and isinstance(row[2], int | float) for row in rows):
        edges.form += " with their weights"
    elif read_as is None and may_be_targets and all(isinstance(row, list) for row in rows):
        edges.notes.append(Doubt('if each list has the targets of one vertex, use `read_as="adjacency"`'))
    return edges


def _is_matrix(rows: Rows) -> bool:
    """Tell a matrix from a list of edges. Two or three short lists of numbers could be either."""
    if not all(len(row) == len(rows) and isinstance(row, list) for row in rows):
        return False
    if not all(isinstance(entry, int | float) for row in rows for entry in row):
        return False
    if len(rows) == 2 or (len(rows) == 3 and all(row[2] for row in rows)):
        raise InputError(MATRIX_OR_EDGES)
    return True


def _are_keyed(rows: Rows) -> bool:
    """Tell whether the third entries number the parallel edges from 0, as in a multigraph of NetworkX."""
    seen: Counter[tuple[str, str]] = Counter()
    for row in rows:
        if len(row) not in (3, 4) or type(row[2]) is not int:
            return False
        ends = name_of(row[0]), name_of(row[1])
        if row[2] != seen[ends]:
            return False
        seen[ends] += 1
    return bool(rows)


def _from_targets(rows: Rows, undirected: bool) -> Edges:
    edges = Edges("lists of targets")
    for source, targets in enumerate(rows):
        edges.vertex(str(source))
        for target in targets:
            if isinstance(target, list | tuple):
                raise InputError(
                    f"the targets of '{source}' must be names; for weights write {{target: weight}}"
                )
            edges.add(str(source), name_of(target))
    if undirected:
        edges.add_reverses()
    return edges
