"""A dict from each vertex to its targets: as a list, or as a dict to their weights or attributes."""

from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.literals import are_records
from chiptree.formats.graphs.weights import edges_meant_by, weight_in
from chiptree.formats.notes import Doubt


def parse(file: GraphFile) -> Edges:
    edges = Edges()
    mapping = _by_sources(_with_named_entries(file.fields, file.read_as, edges.notes), file.read_as)
    if len(set(map(name_of, mapping))) < len(mapping):
        raise InputError("two keys have the same name, such as 1 and '1'")
    sink = None if file.literal.sink is None else name_of(file.literal.sink)
    for vertex, ends in mapping.items():
        source = name_of(vertex)
        edges.vertex(source)
        where = f"the targets of '{excerpt(source)}'"
        if isinstance(ends, dict):
            copies = [(end, _copies(data, where, edges.notes)) for end, data in ends.items()]
        elif isinstance(ends, list) or (isinstance(ends, tuple) and not isinstance(vertex, tuple)):
            copies = [(end, 1) for end in ends]
        else:
            raise InputError(f'{where} must be a list of names, as in {{"a": ["b", "c"]}}')
        for end, count in copies:
            if isinstance(end, list | tuple) and not source.startswith("("):
                raise InputError(f"{where} must be names; for weights write {{target: weight}}")
            if source != sink:
                edges.add(source, name_of(end), count)
    if file.undirected_literal:
        edges.add_reverses()
    return edges


def _copies(data: Any, where: str, notes: list[str]) -> int:
    """Count the edges to one target. A multigraph of NetworkX has a dict of attributes for each."""
    if isinstance(data, dict) and are_records(list(data.values())):
        return sum(weight_in(attributes, where, notes) for attributes in data.values())
    return edges_meant_by(data, where, notes)


def _with_named_entries(mapping: dict[Any, Any], read_as: str | None, notes: list[str]) -> dict[Any, Any]:
    """A square of numbers with many zeros may be a matrix, of which pandas has listed the columns."""
    if not all(isinstance(ends, list) and len(ends) == len(mapping) for ends in mapping.values()):
        return mapping
    entries = [entry for ends in mapping.values() for entry in ends]
    may_be_matrix = read_as is None and entries.count(0) > len(mapping)
    if read_as == "matrix" or (may_be_matrix and any(isinstance(entry, float) for entry in entries)):
        return {key: dict(zip(mapping, ends, strict=True)) for key, ends in mapping.items()}
    if may_be_matrix:
        notes.append(
            Doubt('the lists were read as targets; for the columns of a matrix, use `read_as="matrix"`')
        )
    return mapping


def _by_sources(mapping: dict[Any, Any], read_as: str | None) -> dict[Any, Any]:
    """A dict of dicts that lists its zeros is a matrix, and pandas writes those column by column."""
    inner = list(mapping.values())
    if (
        read_as == "adjacency"
        or not are_records(inner)
        or any(row.keys() != inner[0].keys() for row in inner)
    ):
        return mapping
    if read_as is None and not any(entry == 0 for row in inner for entry in row.values()):
        return mapping
    turned = {key: {outer: row[key] for outer, row in mapping.items()} for key in inner[0]}
    if read_as != "matrix" and turned != mapping:
        raise InputError(
            "this is a matrix. If the outer keys are its columns, as pandas writes it, use "
            '`read_as="matrix"`; if they are the sources, `read_as="adjacency"`'
        )
    return turned


FORM = Form("a mapping from vertices to their targets", lambda file: bool(file.fields), parse)
