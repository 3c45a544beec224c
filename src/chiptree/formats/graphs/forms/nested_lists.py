"""A list of lists or tuples in JSON, Python or Sage: edges, or a matrix."""

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.arrays import from_array
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile


def parse(file: GraphFile) -> Edges:
    rows = file.literal.value
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
        raise InputError("a graph is a dict of targets, a list of edges, or a matrix")
    if file.literal.sink is not None:
        raise InputError("cannot read this Sandpile(...); give it a dict from vertices to their targets")
    return from_array(rows, "matrix" if file.literal.is_matrix else file.read_as, file.undirected_literal)


FORM = Form("a list of lists", lambda file: file.literal.value is not None, parse)
