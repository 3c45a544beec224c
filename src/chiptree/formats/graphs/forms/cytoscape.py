"""Cytoscape's JSON, which keeps each node and each edge under the key ``data``."""

from typing import Any

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.links import from_pairs, pair_of
from chiptree.formats.graphs.literals import are_records


def _elements(file: GraphFile) -> list[dict[str, Any]]:
    """Find the nodes and the edges; none if the file has another shape."""
    if are_records(file.literal.value) and all("data" in record for record in file.literal.value):
        return list(file.literal.value)
    elements = file.fields.get("elements")
    if isinstance(elements, dict) and are_records(elements.get("edges")):
        nodes = elements["nodes"] if are_records(elements.get("nodes")) else []
        return [*nodes, *elements["edges"]]
    return file.fields["elements"] if are_records(elements) else []


def parse(file: GraphFile) -> Edges:
    records: list[Any] = [element.get("data") for element in _elements(file)]
    if not are_records(records):
        raise InputError("an element of the Cytoscape JSON has no 'data'")
    nodes = [name_of(record.get("id")) for record in records if "source" not in record]
    pairs = [pair_of(record) for record in records if "source" in record]
    return from_pairs(pairs, file.undirected_literal, nodes, file.fields.get("directed"))


FORM = Form("Cytoscape's JSON", lambda file: bool(_elements(file)), parse)
