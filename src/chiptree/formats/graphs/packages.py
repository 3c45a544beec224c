"""GML and DOT, through the parsers of the ``graphs`` extra."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import accumulate
from typing import Any, NamedTuple

from chiptree.core import limits
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import excerpt
from chiptree.formats.graphs.edges import Edges, weight_in

_DOT_DEPTH = 4  # the parser's time doubles with each


class _Statement(NamedTuple):
    """An edge of a DOT file, with its own attributes and the defaults; or a vertex, with no target."""

    source: str
    target: str | None
    own: dict[str, str]
    defaults: dict[str, str]


def from_gml(text: str) -> Edges:
    """Read a GML file. Its vertices go by their labels if all have their own, and otherwise by their ids."""
    require_extra("graphs", "networkx", "GML")
    import networkx

    with _parsing("GML"):
        graph = networkx.parse_gml(text, label=None)
    names = {vertex: str(data.get("label", data.get("name", vertex))) for vertex, data in graph.nodes.items()}
    if len(set(names.values())) < len(names):
        names = {vertex: str(vertex) for vertex in graph}
    if len(set(names.values())) < len(names):
        raise InputError('two nodes of the GML have ids that are spelled alike, such as 1 and "1"')
    _require_one_plain_graph(graph)
    return _from_networkx(graph, names)


def _require_one_plain_graph(graph: Any) -> None:
    """Refuse what NetworkX keeps of a GML file as mere attributes, though it changes the edges."""
    if "graph" in graph.graph or any("graph" in data or "edge" in data for data in graph.nodes.values()):
        raise InputError("the GML must hold one graph, with none inside it, and no edge inside a node")
    if any(data.get("directed", graph.is_directed()) != graph.is_directed() for data in graph.edges.values()):
        kind = "directed" if graph.is_directed() else "undirected"
        raise InputError(
            f"the GML is {kind}, but an edge says otherwise; save it as GraphML, which may mix the two"
        )


def _from_networkx(graph: Any, names: dict[Any, str]) -> Edges:
    """List each vertex's neighbours in the order in which the file first joins them to it."""
    edges = Edges("GML" if graph.is_directed() else "GML, undirected")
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
    directed = graphs[0].get_type() == "digraph"
    edges = Edges("DOT" if directed else "DOT, undirected")
    statements = _statements(graphs[0].obj_dict, {})
    if graphs[0].obj_dict["strict"]:
        statements = _without_repeats(statements, directed)
    for source, target, own, defaults in statements:
        if target is None:
            edges.vertex(source)
            continue
        attributes = defaults | own
        direction = attributes.get("dir", "forward" if directed else "none")
        if direction != ("forward" if directed else "none") and direction != "both":
            raise InputError(f"an edge has dir={excerpt(direction)}; write each as it should be fired")
        copies = weight_in(attributes, f"an edge of '{excerpt(source)}'", edges.notes)
        edges.add(source, target, copies, both_ways=direction != "forward")
    return edges


def _without_repeats(statements: Iterator[_Statement], directed: bool) -> Iterator[_Statement]:
    """In a strict graph, an edge that is stated again is the same edge, and takes the new attributes."""
    first: dict[object, _Statement] = {}
    for statement in statements:
        ends = statement.source, statement.target
        earlier = first.setdefault(ends if directed else frozenset(ends), statement)
        earlier.own.update(statement.own)
    return iter(first.values())


def _statements(graph: Any, defaults: dict[str, str]) -> Iterator[_Statement]:
    """Yield each vertex and each edge, in the order of the file."""
    parts = [
        part for kind in ("nodes", "edges", "subgraphs") for same in graph[kind].values() for part in same
    ]
    for part in sorted(parts, key=lambda part: part["sequence"]):
        own = {key: _dot_name(str(value)) for key, value in part["attributes"].items()}
        if part["type"] == "edge":
            ends = []
            if isinstance(source := part["points"][0], str) and not isinstance(part["points"][1], str):
                yield _vertex(source)  # before the vertices in the braces after it
            for point in part["points"]:
                inner = [_vertex(point)] if isinstance(point, str) else list(_statements(point, defaults))
                yield from [] if isinstance(point, str) else inner
                ends.append(
                    dict.fromkeys(
                        name for each in inner for name in (each.source, each.target) if name is not None
                    )
                )
            yield from (
                _Statement(source, target, dict(own), defaults) for source in ends[0] for target in ends[1]
            )
        elif part["type"] != "node":
            yield from _statements(part, defaults)
        elif part["name"].lower() == "edge":
            defaults = defaults | own
        elif part["name"].lower() not in ("node", "graph"):
            yield _vertex(part["name"])


def _vertex(text: str) -> _Statement:
    """State a vertex."""
    return _Statement(_dot_name(text), None, {}, {})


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
