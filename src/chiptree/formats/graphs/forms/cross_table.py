"""A cross table: a matrix with names that has no row for a sink, or no column for a source."""

import re

from chiptree.formats.cells import NUMBER
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.matrices import from_matrix
from chiptree.formats.graphs.rows import are_numbers, repeats_a_source
from chiptree.formats.graphs.titles import notes_on_titles
from chiptree.formats.notes import Doubt

_TOTALS = {"total", "totals", "sum", "all", "degree"}


def recognises(file: GraphFile) -> bool:
    if file.read_as not in (None, "matrix") or not file.body or file.body[0].joints:
        return False
    header, *body = file.body
    corner, *targets = header.cells
    if len(targets) < 2 or any(len(row.cells) != len(header.cells) for row in body):
        return False
    sources = [row.cells[0] for row in body]
    names = {*sources, *targets}
    if "" in names or corner in names or not _TOTALS.isdisjoint(map(str.lower, names)):
        return False
    if set(sources).isdisjoint(targets) or repeats_a_source(body) or len(set(targets)) < len(targets):
        return False
    is_headed = not any(map(NUMBER.fullmatch, names)) or bool(re.match(r"(?i)source|src|from", corner))
    return is_headed and all(are_numbers(row.cells[1:]) for row in body)


def parse(file: GraphFile) -> Edges:
    header, *body = file.body
    sources = [row.cells[0] for row in body]
    edges = from_matrix([row.cells[1:] for row in body], file.undirected, sources, header.cells[1:])
    edges.notes += notes_on_titles(file.rows, file.body)
    edges.notes.append(Doubt("the rows and the columns of the matrix do not name the same vertices"))
    return edges


FORM = Form("a cross table", recognises, parse)
