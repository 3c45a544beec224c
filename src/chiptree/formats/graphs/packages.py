"""GraphML, GML and DOT, through the parsers of the ``graphs`` extra."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import accumulate
from typing import Any

from chiptree.core import limits
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import excerpt
from chiptree.formats.graphs.edges import Edges, weight_in

_DOT_DEPTH = 4  # the parser's time doubles with each


def from_graphml(text: str) -> Edges:
    """Read the one graph of a GraphML file. Its vertices go by their ids."""
    require_extra("graphs", "networkx", "GraphML")
    from networkx.readwrite.graphml import GraphMLReader

    if "<!ENTITY" in text:
        raise InputError("the XML defines entities, which chiptree does not expand")
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text)  # it is decoded already
    if not re.search(r"<graphml[^>]*\sxmlns=", text):
        text = text.replace("<graphml", f'<graphml xmlns="{GraphMLReader.NS_GRAPHML}"', 1)
    with _parsing("GraphML"):
        graphs = list(GraphMLReader(force_multigraph=True)(string=text))
    if len(graphs) != 1 or len(re.findall(r"<graph[\s>]", text)) > 1:
        raise InputError("the GraphML must hold one graph, with none inside it")
    return _from_networkx(graphs[0], "GraphML", {vertex: str(vertex) for vertex in graphs[0]})


def from_gml(text: str) -> Edges:
    """Read a GML file. Its vertices go by their labels if all have their own, and otherwise by their ids."""
    require_extra("graphs", "networkx", "GML")
    import networkx

    with _parsing("GML"):
        graph = networkx.parse_gml(text, label=None)
    names = {vertex: str(data.get("label", data.get("name", vertex))) for vertex, data in graph.nodes.items()}
    distinct = len(set(names.values())) == len(names)
    return _from_networkx(graph, "GML", names if distinct else {vertex: str(vertex) for vertex in graph})


def _from_networkx(graph: Any, form: str, names: dict[Any, str]) -> Edges:
    """List each vertex's neighbours in the order in which the file first joins them to it."""
    edges = Edges(form if graph.is_directed() else f"{form}, undirected")
    default = graph.graph.get("edge_default") or {}
    for vertex, neighbours in graph.adjacency():
        edges.vertex(names[vertex])
        for end, data in neighbours.items():
            for own in data.values() if graph.is_multigraph() else [data]:
                copies = weight_in(default | own, f"an edge of '{excerpt(names[vertex])}'", edges.notes)
                edges.add(names[vertex], names[end], copies)
    return edges


def from_dot(text: str) -> Edges:
    """Read the one graph of a DOT file, statement by statement."""
    require_extra("graphs", "pydot", "DOT")
    import pydot

    limits.require(len(text), limits.DOT_TEXT, "the DOT text has {} characters", "Save it as an edge list.")
    braces = re.findall(r"[{}]", re.sub(r'"(?:[^"\\]|\\.)*"', "", text))
    depth = max(accumulate(1 if brace == "{" else -1 for brace in braces), default=0)
    limits.require(depth, _DOT_DEPTH, "the braces are nested {} deep", "Flatten the subgraphs.")
    with _parsing("DOT"), redirect_stdout(io.StringIO()) as complaint:  # pydot prints its errors
        graphs = pydot.graph_from_dot_data(text)
    if not graphs or len(graphs) > 1:
        reason = excerpt(complaint.getvalue().strip().rpartition("\n")[2], 100) or "it has several graphs"
        raise InputError(f"the DOT cannot be read: {reason}")
    directed, seen = graphs[0].get_type() == "digraph", set()
    edges = Edges("DOT" if directed else "DOT, undirected")
    for source, target, attributes in _statements(graphs[0].obj_dict, {}):
        if target is None:
            edges.vertex(source)
            continue
        direction = attributes.get("dir", "forward" if directed else "none")
        if direction != ("forward" if directed else "none") and direction != "both":
            raise InputError(f"an edge has dir={excerpt(direction)}; write each as it should be fired")
        pair = (source, target) if directed else frozenset((source, target))
        if pair not in seen or not graphs[0].obj_dict["strict"]:
            copies = weight_in(attributes, f"an edge of '{excerpt(source)}'", edges.notes)
            edges.add(source, target, copies, both_ways=direction != "forward")
        seen.add(pair)
    return edges


def _statements(graph: Any, defaults: dict[str, str]) -> Iterator[tuple[str, str | None, dict[str, str]]]:
    """Yield each vertex, with None, and each edge, with its attributes, in the order of the file."""
    parts = [
        part for kind in ("nodes", "edges", "subgraphs") for same in graph[kind].values() for part in same
    ]
    for part in sorted(parts, key=lambda part: part["sequence"]):
        own = {key: _dot_name(str(value)) for key, value in part["attributes"].items()}
        if part["type"] == "edge":
            ends = []
            if isinstance(source := part["points"][0], str) and not isinstance(part["points"][1], str):
                yield _dot_name(source), None, own  # before the vertices in the braces after it
            for point in part["points"]:
                inner = (
                    [(_dot_name(point), None, own)]
                    if isinstance(point, str)
                    else list(_statements(point, defaults))
                )
                yield from [] if isinstance(point, str) else inner
                ends.append(
                    dict.fromkeys(name for *names, _ in inner for name in names if isinstance(name, str))
                )
            yield from ((source, target, defaults | own) for source in ends[0] for target in ends[1])
        elif part["type"] != "node":
            yield from _statements(part, defaults)
        elif part["name"].lower() == "edge":
            defaults = defaults | own
        elif part["name"].lower() not in ("node", "graph"):
            yield _dot_name(part["name"]), None, own


def _dot_name(text: str) -> str:
    """Take a name out of its quotes, and drop its port."""
    if quoted := re.match(r'"((?:[^"\\]|\\.)*)"', text):
        return quoted[1].replace('\\"', '"')
    return text.partition(":")[0]


@contextmanager
def _parsing(form: str) -> Iterator[None]:
    """Turn whatever another package's parser raises into an error about the file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ChiptreeError:
        raise
    except Exception as error:
        raise InputError(f"the {form} cannot be read: {excerpt(str(error), 120)}") from None
