"""Nodes and the links between them, as NetworkX and D3 write them, or as Sage's ``[vertices, edges]``."""

from typing import Any

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.links import from_pairs, pair_of
from chiptree.formats.graphs.literals import are_records
from chiptree.formats.notes import Doubt


def _nodes_and_links(file: GraphFile) -> tuple[Any, list[Any]] | None:
    """Find both. A list of names under "edges" is no list of links: it has the targets of that vertex."""
    match file.literal.value:
        case {"links": list(links)} | {"edges": list(links)} if any(map(_is_link, links)):
            return file.fields.get("nodes", []), links
        case [list(nodes), [_, *_] as links] if all(map(_is_link, links)) and not any(map(_is_link, nodes)):
            return nodes, list(links)
    return None


def _is_link(value: Any) -> bool:
    return isinstance(value, dict | list | tuple)


def parse(file: GraphFile) -> Edges:
    nodes, links = _nodes_and_links(file) or ([], [])
    if not isinstance(nodes, list):
        raise InputError("'nodes' must be a list")
    names = [name_of(node.get("id", node.get("name")) if isinstance(node, dict) else node) for node in nodes]
    pairs = list(map(pair_of, links))
    by_index = are_records(nodes) and are_records(links) and _are_indices(pairs, nodes, names)
    if by_index:
        pairs = [(names[source], names[target], link) for source, target, link in pairs]
    edges = from_pairs(pairs, file.undirected_literal, names, file.fields.get("directed"))
    if by_index:
        edges.notes.append("the ends of the links were read as indices into the nodes, from 0")
    for key in sorted(file.fields.keys() & {"root", "start", "sink", "sinks"}):
        edges.notes.append(Doubt(f"the file's '{key}' was not read; see `root=`"))
    return edges


def _are_indices(pairs: list[Any], nodes: list[Any], names: list[str]) -> bool:
    """Tell whether the links give their ends as D3 may: by indices, none of which is the id of a node."""
    ends = [end for pair in pairs for end in pair[:2]]
    ids = {name for name, node in zip(names, nodes, strict=True) if "id" in node}
    return all(type(end) is int and 0 <= end < len(nodes) and str(end) not in ids for end in ends)


FORM = Form("node-link data", lambda file: _nodes_and_links(file) is not None, parse)
