"""A pandas frame of edges, as ``to_json`` and ``to_dict`` write it, in any of their orientations."""

from typing import Any

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.links import from_pairs, pair_of
from chiptree.formats.graphs.literals import are_records
from chiptree.formats.graphs.matrices import from_matrix


def parse(file: GraphFile) -> Edges:
    records = _records(file)
    index = file.fields.get("index")
    if isinstance(index, list) and index == file.fields.get("columns"):
        entries = [list(record.values()) for record in records]
        if not len(index) == len(set(map(name_of, index))) == len(entries):
            raise InputError("the matrix must have one row and one column for each name of its index")
        return from_matrix(entries, file.undirected, list(map(name_of, index)))
    return from_pairs(list(map(pair_of, records)), file.undirected_literal)


def _records(file: GraphFile) -> list[dict[Any, Any]]:
    """Find the rows of the frame; none if the file has another shape."""
    fields = file.fields
    parts = list(fields.values())
    if are_records(file.literal.value):
        return list(file.literal.value)
    if set(fields) == {"schema", "data"} and are_records(fields["data"]):
        return list(fields["data"])
    if set(fields) - {"index", "index_names", "column_names"} == {"columns", "data"}:
        return _zipped(fields["columns"], fields["data"])
    if are_records(parts) and all(_name_the_ends(part) and fields.keys().isdisjoint(part) for part in parts):
        return parts
    if _name_the_ends(fields):
        columns = [list(part.values()) if isinstance(part, dict) else part for part in parts]
        if all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
            is_vertex = any(key in column for key in fields if key != "source" for column in columns)
            return [] if is_vertex else _zipped(list(fields), list(map(list, zip(*columns, strict=True))))
    return []


def _name_the_ends(fields: dict[Any, Any]) -> bool:
    keys = {str(key).lower() for key in fields}
    return keys >= {"source", "target"} or keys >= {"from", "to"}


def _zipped(names: Any, rows: Any) -> list[dict[Any, Any]]:
    if not isinstance(names, list) or not isinstance(rows, list):
        return []
    if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
        return []
    return [dict(zip(map(str, names), row, strict=True)) for row in rows]


FORM = Form("a table of edges in JSON", lambda file: bool(_records(file)), parse)
