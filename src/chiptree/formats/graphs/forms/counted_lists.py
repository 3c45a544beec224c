"""NetworkX's multiline lists: a vertex and its degree, and then a line for each target."""

import re

from chiptree.formats.forms import Form
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_arrows
from chiptree.formats.graphs.rows import Row, arrow_row

_VERTEX = re.compile(r"(\S+) ([0-9]{1,9})")
_TARGET = re.compile(r"(\S+) (\{.*\})")


def _rows(file: GraphFile) -> list[Row]:
    """Make a row for each vertex and for each edge; none unless every degree is right."""
    rows = []
    source = ""
    missing = 0
    for number, line in file.lines.items():
        if missing and (target := _TARGET.fullmatch(line)):
            rows.append(arrow_row(number, source, "->", [target[1]])._replace(data=target[2]))
            missing -= 1
        elif not missing and (vertex := _VERTEX.fullmatch(line)):
            source = vertex[1]
            missing = int(vertex[2])
            rows.append(arrow_row(number, source, ":", []))
        else:
            return []
    return [] if missing else rows


def recognises(file: GraphFile) -> bool:
    return file.columns is None and any(row.data for row in _rows(file))


FORM = Form("NetworkX's multiline lists", recognises, lambda file: from_arrows(_rows(file), file, []))
