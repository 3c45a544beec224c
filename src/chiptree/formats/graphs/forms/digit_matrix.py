"""A square matrix whose digits are run together, such as ``011`` for a row."""

import re

from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.matrices import from_matrix


def recognises(file: GraphFile) -> bool:
    size = len(file.lines)
    is_square = all(
        len(line.strip()) == size and re.fullmatch(r"\s*[0-9]+\s*", line) for line in file.lines.values()
    )
    return size > 1 and is_square and file.read_as in (None, "matrix") and file.columns is None


def parse(file: GraphFile) -> Edges:
    return from_matrix([line.strip() for line in file.lines.values()], file.undirected)


FORM = Form("a matrix of digits", recognises, parse)
