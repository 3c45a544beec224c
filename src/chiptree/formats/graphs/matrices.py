"""Graphs as adjacency matrices, with or without the names of their vertices."""

import re
from collections.abc import Sequence
from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs.edges import Edges, multiplicity
from chiptree.formats.graphs.rows import Row
from chiptree.formats.graphs.tables import counts_up, repeats_a_source
from chiptree.formats.notes import Doubt

_TOTALS = {"total", "totals", "sum", "all", "degree"}


def is_matrix_of_r(rows: list[Row]) -> bool:
    """Tell a matrix under R's names V1, V2, V3, ... from edges under those, whose weights are not 0."""
    names = [f"V{i}" for i in range(1, len(rows))]
    third = [row.cells[2 - len(names) :][0] for row in rows[1:]] if len(names) > 2 else []
    return rows[0].names == names and (len(names) > 3 or "0" in third)


def labelled_matrix(rows: list[Row]) -> Edges | None:
    """Read a matrix whose first row names the vertices, or return None if there is none."""
    header, body = rows[0], rows[1:]
    size = len(body)
    if size < 2 or len({len(row.cells) for row in body}) > 1 or len(body[0].cells) not in (size, size + 1):
        return None
    entries, names = [row.cells[-size:] for row in body], header.cells[-size:]
    if len(set(names) - {""}) < size or not all(_is_entry(cell) for row in entries for cell in row):
        return None
    if not any(map(any, entries)):
        return None
    if len(body[0].cells) == size:  # the rows have no names
        by_pandas = size > 3 and names == list(map(str, range(size))) and repeats_a_source(body)
        named = size > 2 and not any(map(NUMBER.fullmatch, names)) and all(map(all, entries))
        return from_matrix(names, entries) if len(header.cells) == size and (by_pandas or named) else None
    labels = [row.cells[0] for row in body]
    if len(header.cells) > size + 1 or (len(header.cells) > size and NUMBER.fullmatch(header.cells[0])):
        return None
    if set(labels) == set(names):
        by_label = dict(zip(labels, entries, strict=True))
        return from_matrix(names, [by_label[name] for name in names])
    return (
        from_matrix(names, entries)
        if size > 2 and counts_up(body) and not all(row[2] not in ("0", "") for row in entries)
        else None
    )


def from_matrix(names: list[str], entries: Sequence[Sequence[Any]]) -> Edges:
    """Read entry (i, j) as the number of edges from vertex i to vertex j."""
    if odd := [row for row in entries if len(row) != len(names)]:
        raise InputError(
            f"a matrix is square, but this has {len(names)} rows and one of {len(odd[0])} entries"
        )
    return _from_rows(names, names, entries)


def _from_rows(sources: list[str], targets: list[str], entries: Sequence[Sequence[Any]]) -> Edges:
    """Read a row for each source, with an entry for each target."""
    edges = Edges("an adjacency matrix, with a row for each source")
    for source, row in zip(sources, entries, strict=True):
        edges.vertex(source)
        if any(re.fullmatch(r"-[1-9][0-9.]*", str(entry)) for entry in row):
            raise InputError("the matrix has negative entries. Give the adjacency matrix, not the Laplacian")
        for target, entry in zip(targets, row, strict=True):
            truth = {"true": 1, "false": 0, "": 0}.get(str(entry).lower(), entry)
            edges.add(source, target, multiplicity(truth, f"the row of '{excerpt(source)}'"))
    return edges


def cross_table(rows: list[Row]) -> Edges | None:
    """Read a matrix that has no row for a sink, or no column for a source; None if there is none."""
    (corner, *targets), body = rows[0].cells, [row.cells for row in rows[1:]]
    sources, entries = [row[0] for row in body], [cell for row in body for cell in row[1:]]
    names = {*sources, *targets}
    if len(targets) < 2 or rows[0].joints or any(len(row) != len(targets) + 1 for row in body):
        return None
    if "" in names or corner in names or not _TOTALS.isdisjoint(map(str.lower, names)):
        return None
    if set(sources).isdisjoint(targets):
        return None
    if len(set(sources)) < len(sources) or len(set(targets)) < len(targets):
        return None
    is_headed = not any(map(NUMBER.fullmatch, names)) or re.match(r"(?i)source|src|from", corner)
    if not is_headed or not all(map(NUMBER.fullmatch, entries)):
        return None
    edges = _from_rows(sources, targets, [row[1:] for row in body])
    edges.notes.append(Doubt("the rows and the columns of the matrix do not name the same vertices"))
    return edges


def _is_entry(cell: str) -> bool:
    """Tell whether a cell can stand in a matrix."""
    return bool(NUMBER.fullmatch(cell.replace(",", "."))) or cell.lower() in ("", "true", "false")
