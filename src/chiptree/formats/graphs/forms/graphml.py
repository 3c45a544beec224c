"""GraphML. Every <edge> is an edge, whatever its id."""

import re
from collections import Counter
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.weights import WEIGHTS, weight_in
from chiptree.formats.notes import Doubt

_XML = re.compile(r"<[?!]|<(graphml|gexf|svg|html|table)\b")
_OTHER_XML = "the file is XML, but not GraphML; save it as GraphML or as an edge list"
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


def parse(file: GraphFile) -> Edges:
    """Read the one graph of a GraphML file. Its vertices go by their ids."""
    document = _document(file.content)
    (graph,) = document.findall("graph")
    edge_default = graph.get("edgedefault", "undirected")
    if edge_default not in ("directed", "undirected"):
        raise InputError(
            f"the GraphML's edgedefault is directed or undirected, not '{excerpt(edge_default)}'"
        )
    is_directed = edge_default == "directed"
    file.require_no_options("GraphML", is_directed)
    edges = Edges()
    nodes = Counter(_required(node, "id") for node in graph.findall("node"))
    for name in nodes:
        edges.vertex(name)
    if repeated := [name for name, count in nodes.items() if count > 1]:
        edges.notes.append(Doubt(f"the nodes with the id '{excerpt(repeated[0])}' were read as one vertex"))

    keys = _keys(document)
    defaults = {key.name: key.value(key.default) for key in keys.values() if key.default is not None}
    against_default = 0
    for edge in graph.findall("edge"):
        source, target = (_required(edge, end) for end in ("source", "target"))
        where = f"an edge of '{excerpt(source)}'"
        copies = weight_in(defaults | _attributes(edge, keys, where), where, edges.notes)
        one_way = _is_one_way(edge, is_directed, where)
        edges.add(source, target, copies, both_ways=not one_way)
        edges.vertex(target)
        if one_way != is_directed:
            against_default += 1
    if against_default:
        edges.form = f"GraphML, with {against_default:,} edge(s) that are not {edge_default}"
    else:
        edges.undirected = not is_directed
    edges.bring_parallels_together()
    return edges


def _document(text: str) -> Element:
    """Parse the XML, drop GraphML's namespace from the tags, and check that it holds one plain graph."""
    if "<graphml" not in text:
        raise InputError(_OTHER_XML)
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
        raise InputError(_OTHER_XML)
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


FORM = Form("GraphML", lambda file: bool(_XML.match(file.content)), parse)
