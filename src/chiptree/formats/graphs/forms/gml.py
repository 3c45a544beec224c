"""GML: keys and values, where a value may be more of them in square brackets. Every edge counts."""

import html
import re
from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.weights import weight_in

_OPENING = re.compile(r"(?:(?:Creator|Version)\b.*\n\s*)*graph\s*\[")
_TOKEN = re.compile(r'"[^"]*"|#.*|[^\s\[\]"#]+|\S')

Block = dict[str, list[Any]]  # each key with all its values


def parse(file: GraphFile) -> Edges:
    graphs = _blocks(_document(file.content), "graph")
    nodes = _blocks(graphs[0], "node")
    if graphs[1:] or "graph" in graphs[0] or any("graph" in node or "edge" in node for node in nodes):
        raise InputError("the GML must hold one graph, with none inside it, and no edge inside a node")
    graph = graphs[0]
    is_directed = _only(graph, "directed", 0)
    if is_directed not in (0, 1):
        raise InputError("the GML must say 'directed 1' or 'directed 0'")
    file.require_no_options("GML", is_directed)
    edges = Edges(undirected=not is_directed)
    names = _names(nodes)
    for name in names.values():
        edges.vertex(name)
    defaults = {key: values for block in _blocks(graph, "edge_default") for key, values in block.items()}
    for edge in _blocks(graph, "edge"):
        source, target = (names.get(_only(edge, end)) for end in ("source", "target"))
        if source is None or target is None:
            raise InputError("the GML has an edge whose source or target is not the id of a node")
        if _only(edge, "directed", is_directed) != is_directed:
            kind = "directed" if is_directed else "undirected"
            raise InputError(
                f"the GML is {kind}, but an edge says otherwise; save it as GraphML, which may mix the two"
            )
        attributes = {key: values if values[1:] else values[0] for key, values in (defaults | edge).items()}
        edges.add(source, target, weight_in(attributes, f"an edge of '{excerpt(source)}'", edges.notes))
    edges.bring_parallels_together()
    return edges


def _document(text: str) -> Block:
    open_blocks: list[Block] = [{}]
    tokens = (token for token in _TOKEN.findall(text) if not token.startswith("#"))
    for key in tokens:
        if key == "]" and open_blocks[1:]:
            open_blocks.pop()
            continue
        token = next(tokens, "]")
        if not key.isidentifier() or token in ("]", '"'):
            raise InputError(f"the GML cannot be read: '{excerpt(key, 30)}' is not a key with a value")
        values = open_blocks[-1].setdefault(key, [])
        values.append({} if token == "[" else _scalar(token))
        if token == "[":
            open_blocks.append(values[-1])
    if open_blocks[1:]:
        raise InputError("the GML cannot be read: a '[' is never closed")
    return open_blocks[0]


def _scalar(token: str) -> str | int | float:
    if re.fullmatch(r"[-+]?[0-9]{1,4000}", token):
        return int(token)
    if NUMBER.fullmatch(token):
        return float(token)
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), token.strip('"'))


def _blocks(block: Block, key: str) -> list[Block]:
    values = block.get(key, [])
    if not all(isinstance(value, dict) for value in values):
        raise InputError(f"the GML cannot be read: '{key}' must be followed by '['")
    return values


def _only(block: Block, key: str, default: Any = None) -> Any:
    """Take the one number or string that a key has."""
    value, *others = block.get(key, [default])
    if others or value is None or isinstance(value, dict):
        raise InputError(f"the GML cannot be read: '{key}' is missing, or has several values")
    return value


def _names(nodes: list[Block]) -> dict[Any, str]:
    """Name the nodes by their labels if all have their own, and otherwise by their ids."""
    ids = [_only(node, "id") for node in nodes]
    labels = [_only(node, "label" if "label" in node else "name", _only(node, "id")) for node in nodes]
    for names in labels, ids:
        if len(set(map(str, names))) == len(set(ids)) == len(nodes):
            return dict(zip(ids, map(str, names), strict=True))
    raise InputError(
        'two nodes of the GML have the same id, or ids that are spelled alike, such as 1 and "1"'
    )


FORM = Form("GML", lambda file: bool(_OPENING.match(file.content)), parse)
