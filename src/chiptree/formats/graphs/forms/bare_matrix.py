"""An adjacency matrix without names or brackets."""

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.matrices import MATRIX_OR_EDGES, from_matrix
from chiptree.formats.graphs.rows import are_numbers, may_be_weighted, repeats_a_source
from chiptree.formats.graphs.titles import notes_on_titles


def recognises(file: GraphFile) -> bool:
    """A square of numbers in which no two rows start alike may as well be lists of targets."""
    rows = file.body
    if file.read_as is not None or len(rows) < 3:
        return file.read_as == "matrix"
    is_square = all(len(row.names) == len(rows) and not row.joints and not row.data for row in rows)
    return is_square and repeats_a_source(rows) and all(are_numbers(row.names) for row in rows)


def parse(file: GraphFile) -> Edges:
    if file.read_as is None and may_be_weighted(file.body):
        raise InputError(MATRIX_OR_EDGES)
    edges = from_matrix([row.cells for row in file.body], file.undirected)
    edges.notes += notes_on_titles(file.rows, file.body)
    return edges


FORM = Form("a matrix", recognises, parse)
