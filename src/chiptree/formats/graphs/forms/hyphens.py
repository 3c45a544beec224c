"""Edges such as ``a-b``: one on each line, or all on one line between commas."""

import re
from dataclasses import replace

from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_arrows
from chiptree.formats.graphs.rows import arrow_row
from chiptree.formats.notes import Doubt

_EDGE = re.compile(r"\s*(\w+) ?[-\u2013] ?(\w+)\s*")


def _pairs(file: GraphFile) -> list[tuple[int, str, str]]:
    """Find the line and the ends of each edge; none if anything else is there."""
    pairs = []
    for number, line in file.lines.items():
        for word in line.split(",") if len(file.lines) == 1 else [line]:
            if not (edge := _EDGE.fullmatch(word)):
                return []
            pairs.append((number, edge[1], edge[2]))
    return pairs


def recognises(file: GraphFile) -> bool:
    """Words such as x-ray and t-shirt, which share no part, are names."""
    names = [name for _, *ends in _pairs(file) for name in ends]
    return file.columns is None and (len(names) == 2 or len(set(names)) < len(names))


def parse(file: GraphFile) -> Edges:
    is_settled = file.undirected or file.read_as is not None
    rows = [
        arrow_row(line, source, "->" if is_settled else "--", [target])
        for line, source, target in _pairs(file)
    ]
    if is_settled:
        return from_arrows(rows, replace(file, read_as="edges") if file.undirected else file, [])
    doubt = Doubt('a hyphen was read as an edge that leads both ways; for one way, `read_as="edges"`')
    return from_arrows(rows, file, [doubt])


FORM = Form("edges with hyphens", recognises, parse)
