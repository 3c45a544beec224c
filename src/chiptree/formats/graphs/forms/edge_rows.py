"""One edge a row, as the caller says, or as NetworkX's attributes or pandas' header 0, 1 show."""

from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_edge_rows
from chiptree.formats.graphs.titles import below_column_numbers, notes_on_titles, require_no_header


def recognises(file: GraphFile) -> bool:
    if file.read_as is not None or not file.body:
        return file.read_as == "edges" and bool(file.body)
    return any(row.data for row in file.body) or below_column_numbers(file.body, width=2) is not None


def parse(file: GraphFile) -> Edges:
    rows = below_column_numbers(file.body, width=3 if file.read_as else 2) or file.body
    if file.read_as is None and rows is file.body:
        require_no_header(rows)
    return from_edge_rows(rows, file.undirected, notes_on_titles(file.rows, rows))


FORM = Form("an edge list", recognises, parse)
