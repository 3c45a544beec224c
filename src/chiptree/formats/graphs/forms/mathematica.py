"""Mathematica's edges, such as ``a -> b`` or ``DirectedEdge[a, b]``: in a list, or in ``Graph[...]``."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_arrows, from_columns
from chiptree.formats.graphs.rows import arrow_row

_ARROWS = {
    **dict.fromkeys(["->", "DirectedEdge", r"\[DirectedEdge]", "\uf3d5"], "->"),
    **dict.fromkeys(["<->", "UndirectedEdge", r"\[UndirectedEdge]", "\uf3d4"], "<->"),
}
_NAME = r'-?\b\w+\b|"[^"]*"'
_ARROW = "|".join(map(re.escape, _ARROWS))
_EDGE = re.compile(rf"({_ARROW})\[\s*({_NAME})\s*,\s*({_NAME})\s*\]|({_NAME})\s*({_ARROW})\s*({_NAME})")
_OPENING = re.compile(rf"(?:\w+ *= *)?(?:Graph\[|\{{\s*(?:{_EDGE.pattern}))")
_LOOKS = (
    r"(?:(?:Vertex|Edge)(?:Labels|LabelStyle|Size|Style)|GraphLayout|ImageSize|PlotTheme)\s*->[^,{}\[\]]*"
)
_GRAPH = re.compile(
    r"(?:\w+ *= *)?(?P<call>Graph\[\s*(?:\{(?P<vertices>[^{}]*)\}\s*,\s*)?)?\{(?P<edges>[^{}]*)\}"
    rf"(?(call)\s*(?:,\s*{_LOOKS})*\]);?"
)


def recognises(file: GraphFile) -> bool:
    """Without braces, commas between the edges tell this form from lines with arrows."""
    text = file.content
    return bool(_OPENING.match(text) or ("," in text and _EDGE.match(text) and _holds_only(_EDGE, text)))


def parse(file: GraphFile) -> Edges:
    graph = _GRAPH.fullmatch(file.content)
    listed = graph["edges"] if graph else file.content
    vertices = (graph and graph["vertices"]) or ""
    if not _holds_only(_EDGE, listed) or not _holds_only(re.compile(_NAME), vertices):
        raise InputError(
            "of Mathematica, chiptree reads Graph[{a -> b, ...}], with or without a list of vertices. "
            "Drop weights and other options, and list an edge as often as it counts"
        )
    rows = [arrow_row(1, name.strip('"'), ":", []) for name in re.findall(_NAME, vertices)]
    for head, first, second, left, arrow, right in _EDGE.findall(listed):
        source, target = (name.strip('"') for name in (first or left, second or right))
        rows.append(arrow_row(1, source, _ARROWS[head or arrow], [target]))
    if file.columns:
        return from_columns(rows, file.column_indices(), file.undirected, [])
    return from_arrows(rows, file, [])


def _holds_only(item: re.Pattern[str], text: str) -> bool:
    return not item.sub("", text).replace(",", "").strip()


FORM = Form("Mathematica's edges", recognises, parse)
