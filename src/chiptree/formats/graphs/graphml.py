"""GraphML. Every <edge> is an edge, whatever its id."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.graphs.edges import WEIGHTS, Edges, weight_in
from chiptree.formats.notes import Doubt

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_CHILDREN = {  # what each element may hold, beside <desc> and <data>
    "graphml": {"key", "graph"},
    "graph": {"node", "edge"},
    "node": {"port"},
    "edge": set(),
}


class _Key(NamedTuple):
    """The declaration of an attribute."""

    name: str
    is_boolean: bool
    default: Element | None  # for edges

    def value(self, element: Element) -> str | bool:
        """Read the text of an element. That of an edge's drawing, as yEd writes one, is its label."""
        text = "".join(element.itertext()).strip()
        return _TRUTH.get(text.lower(), text) if self.is_boolean else text


def from_graphml(text: str) -> Edges:
    """Read the one graph of a GraphML file. Its vertices go by their ids."""
    document = _document(text)
    (graph,) = document.findall("graph")
    edge_default = graph.get("edgedefault", "undirected")
    if edge_default not in ("directed", "undirected"):
        raise InputError(
            f"the GraphML's edgedefault is directed or undirected, not '{excerpt(edge_default)}'"
        )
    is_directed = edge_default == "directed"
    edges = Edges("GraphML" if is_directed else "GraphML, undirected")
    nodes = Counter(_required(node, "id") for node in graph.findall("node"))
    if repeated := [name for name, count in nodes.items() if count > 1]:
        edges.notes.append(Doubt(f"the nodes with the id '{excerpt(repeated[0])}' were read as one vertex"))

    keys = _keys(document)
    defaults = {key.name: key.value(key.default) for key in keys.values() if key.default is not None}
    targets: dict[str, list[tuple[str, int]]] = {name: [] for name in nodes}
    against_default = 0
    for edge in graph.findall("edge"):
        source, target = _required(edge, "source"), _required(edge, "target")
        where = f"an edge of '{excerpt(source)}'"
        copies = weight_in(defaults | _attributes(edge, keys, where), where, edges.notes)
        one_way = _is_one_way(edge, is_directed, where)
        targets.setdefault(source, []).append((target, copies))
        targets.setdefault(target, [])
        if not one_way and source != target:
            targets[target].append((source, copies))
        if one_way != is_directed:
            against_default += 1
    if against_default:
        edges.form = f"GraphML, with {against_default:,} edge(s) that are not {edge_default}"
    _add_with_parallels_together(edges, targets)
    return edges


def _document(text: str) -> Element:
    """Parse the XML, drop GraphML's namespace from the tags, and check that it holds one plain graph."""
    if "<!ENTITY" in text:
        raise InputError("the XML defines entities, which chiptree does not expand")
    try:
        document = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))  # it is decoded already
    except ParseError as error:
        raise InputError(f"the GraphML cannot be read: {excerpt(str(error), 120)}") from None
    namespace = document.tag.removesuffix("graphml")
    for element in document.iter():
        element.tag = element.tag.removeprefix(namespace)
    if document.tag != "graphml":
        raise InputError("the file is XML, but not GraphML; save it as GraphML or as an edge list")
    if len(document.findall("graph")) != 1 or len(document.findall(".//graph")) != 1:
        raise InputError("the GraphML must hold one graph, with none inside it")
    _require_known_children(document)
    return document


def _require_known_children(parent: Element) -> None:
    """Refuse an element that may stand for edges which would be lost, such as a hyperedge."""
    for child in parent:
        namespace, _, name = child.tag.rpartition("}")
        is_extension = bool(namespace) and name not in ("node", "edge", "hyperedge")
        if is_extension or child.tag in ("desc", "data"):
            continue
        if child.tag not in _CHILDREN[parent.tag]:
            raise InputError(
                f"the GraphML has <{excerpt(child.tag, 80)}> inside <{parent.tag}>, which chiptree does not "
                "read; give each edge as an <edge> of the <graph>"
            )
        if child.tag in _CHILDREN:
            _require_known_children(child)


def _required(element: Element, name: str) -> str:
    """Take what an element must say: the id of a node, or an end of an edge."""
    value = element.get(name)
    if value is None:
        raise InputError(f"the GraphML has an element <{element.tag}> with no {name}")
    return value


def _keys(document: Element) -> dict[str, _Key]:
    """Find the declared attributes by their ids. Where nodes and edges share an id, take that of edges."""
    of_edges: dict[str, _Key] = {}
    of_others: dict[str, _Key] = {}
    for key in document.findall("key"):
        key_id = _required(key, "id")
        name = "label" if key.get("yfiles.type") == "edgegraphics" else key.get("attr.name", key_id).lower()
        is_boolean = key.get("attr.type") == "boolean"
        if key.get("for", "all") not in ("edge", "all"):
            of_others[key_id] = _Key(name, is_boolean, default=None)
        elif key_id in of_edges and of_edges[key_id].name != name:
            raise InputError(f"the GraphML declares the key '{excerpt(key_id)}' twice")
        else:
            of_edges[key_id] = _Key(name, is_boolean, key.find("default"))
    return of_others | of_edges


def _attributes(edge: Element, keys: dict[str, _Key], where: str) -> dict[str, str | bool]:
    """Read the data of an edge, by the names of their keys."""
    attributes: dict[str, str | bool] = {}
    for data in edge.findall("data"):
        key_id = _required(data, "key")
        if key_id not in keys:
            raise InputError(f"{where} has the key '{excerpt(key_id)}', which the GraphML does not declare")
        key = keys[key_id]
        value = key.value(data)
        if key.name in WEIGHTS and attributes.get(key.name, value) != value:
            raise InputError(f"{where} has two values of '{key.name}'; keep the one that counts edges")
        attributes[key.name] = value
    return attributes


def _is_one_way(edge: Element, by_default: bool, where: str) -> bool:
    """Tell whether an edge is directed. It may say so itself."""
    said = edge.get("directed")
    if said is None:
        return by_default
    if said.lower() not in _TRUTH:
        raise InputError(f"{where}: directed is true or false, not '{excerpt(said)}'")
    return _TRUTH[said.lower()]


def _add_with_parallels_together(edges: Edges, targets: dict[str, list[tuple[str, int]]]) -> None:
    """Add each vertex's targets, with parallel edges at the first of them. Note if that moves an edge."""
    reordered = []
    for source, listed in targets.items():
        edges.vertex(source)
        totals: Counter[str] = Counter()
        for target, copies in listed:
            totals[target] += copies
        for target, copies in totals.items():
            edges.add(source, target, copies)
        runs = list(groupby(target for target, _ in listed))
        if len(runs) > len(totals):
            reordered.append(source)
    if reordered:
        edges.notes.append(
            Doubt(
                f"the parallel edges of '{excerpt(reordered[0])}' were brought together, at the first of "
                "them; to keep the order of the file, save it as an edge list"
            )
        )
