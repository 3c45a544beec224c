"""NetworkX's ``adjacency_data``: the neighbours of each node. An undirected edge is listed at both ends."""

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.links import from_pairs
from chiptree.formats.graphs.literals import are_records


def recognises(file: GraphFile) -> bool:
    return are_records(file.fields.get("nodes")) and isinstance(file.fields.get("adjacency"), list)


def parse(file: GraphFile) -> Edges:
    names = [name_of(node.get("id")) for node in file.fields["nodes"]]
    lists = file.fields["adjacency"]
    if len(names) != len(lists) or not all(ends == [] or are_records(ends) for ends in lists):
        raise InputError("'adjacency' must have a list of neighbours for each of the 'nodes'")
    pairs = [(name, end.get("id"), end) for name, ends in zip(names, lists, strict=True) for end in ends]
    return from_pairs(pairs, file.undirected_literal, names, directed=True)


FORM = Form("NetworkX's adjacency data", recognises, parse)
