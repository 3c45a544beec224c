"""GraphML, GML and DOT: no edge is lost or gained, and an attribute that may be a weight is named."""

import json
import random

import networkx as nx
import pytest

import chiptree as ct
from chiptree.core import limits
from chiptree.formats.graphs.reader import parse_digraph
from chiptree.formats.notes import Doubt

WEIGHT = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'


def graphml(body, keys="", default="directed"):
    nodes = "".join(f'<node id="{name}"/>' for name in "abc")
    return (
        f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}'
        f'<graph edgedefault="{default}">{nodes}{body}</graph></graphml>'
    )


def edge(ends, attributes="", **data):
    inside = "".join(f'<data key="{key}">{value}</data>' for key, value in data.items())
    return f'<edge source="{ends[0]}" target="{ends[1]}" {attributes}>{inside}</edge>'


def gml(body, head="directed 1"):
    nodes = " ".join(f'node [ id {i} label "{name}" ]' for i, name in enumerate("abc"))
    return f"graph [ {head} {nodes} {body} ]"


def targets(text):
    board = parse_digraph(text)[0]
    return {vertex: "".join(board.targets(vertex)) for vertex in board.vertices if board.targets(vertex)}


def doubts(text, **options):
    return [note for note in parse_digraph(text, **options)[1] if isinstance(note, Doubt)]


@pytest.mark.parametrize(
    "parallel",
    [
        edge("ab") + edge("ab", 'id="0"'),
        edge("ab", 'id="e"') + edge("ab", 'id="e"'),
        edge("ab", 'id="1"') + edge("ab", 'id="01"'),
        edge("ab", k=7) + edge("ab", k=7),
    ],
)
def test_parallel_edges_count_whatever_their_ids(parallel):
    text = graphml(parallel + edge("ac"), '<key id="k" for="edge" attr.name="key" attr.type="int"/>')
    assert targets(text) == {"a": "bbc"} and doubts(text) == []
    assert ct.reachable(parse_digraph(text)[0], 6).count == 3


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_targets_come_in_the_order_that_networkx_reads(kind):
    for seed in range(25):
        draw, graph = random.Random(seed), kind()
        for _ in range(9):
            graph.add_edge(*draw.choices("abcde", k=2), weight=draw.choice([0, 1, 1.0, 2, 3]))
        text = "\n".join(nx.generate_graphml(graph))
        again = nx.parse_graphml(text, force_multigraph=True)
        expected = {u: {v: sum(e["weight"] for e in again[u][v].values()) for v in again[u]} for u in again}
        assert parse_digraph(text)[0] == ct.Digraph(expected)


def test_parallel_edges_come_together_and_a_note_says_so():
    text = graphml(edge("ab") + edge("ac") + edge("ab"))
    assert targets(text) == {"a": "bbc"} and "brought together" in doubts(text)[0]


def test_an_edge_may_say_whether_it_is_directed():
    for no, yes in ("false", "true"), ("0", "1"):
        one = graphml(edge("ab", f'directed="{no}"') + edge("ac"))
        other = graphml(edge("ab") + edge("ac", f'directed="{yes}"'), default="undirected")
        assert targets(one) == targets(other) == {"a": "bc", "b": "a"}


@pytest.mark.parametrize("scope", ['for="edge"', 'for="all"', "", 'for="node"'])
def test_the_default_of_a_key_holds_for_edges_without_it(scope):
    keys = f'<key id="w" {scope} attr.name="Weight" attr.type="int"><default>2</default></key>'
    expected = "bccc" if "node" in scope else "bbccc"
    assert targets(graphml(edge("ab") + edge("ac", w="\n 3 "), keys)) == {"a": expected}


def test_an_edge_at_a_port_belongs_to_its_node():
    text = graphml(edge("ab", 'sourceport="n"') + edge("ab", 'sourceport="s"') + edge("ac"))
    ports = '<node id="a"><port name="n"/><port name="s"/></node>'
    assert targets(text.replace('<node id="a"/>', ports)) == {"a": "bbc"}


@pytest.mark.parametrize(
    "text, says",
    [
        (graphml('<hyperedge><endpoint node="a"/></hyperedge>'), "<hyperedge>"),
        (graphml(f'<node id="d"><graph>{edge("ab")}</graph></node>'), "none inside it"),
        (graphml(f'<node id="d">{edge("ab")}</node>'), "<edge> inside <node>"),
        (graphml(edge("ab"), keys=edge("ac")), "<edge> inside <graphml>"),
        (graphml(edge("ab") + edge("ac", 'xmlns="urn:other"')), "edge> inside <graph>"),
        (graphml('<edge source="a"/>'), "no target"),
        (graphml(edge("ab"), default="Directed"), "edgedefault"),
        (graphml(edge("ab", 'directed="yes"')), "true or false"),
        (graphml(edge("ab", w=2)), "does not declare"),
        (graphml(edge("ab", w=2), WEIGHT + WEIGHT.replace("weight", "cost")), "twice"),
        (graphml(edge("ab", w=2, v=3), WEIGHT + WEIGHT.replace('"w"', '"v"')), "two values"),
        (graphml(edge("ab", w=0.5), WEIGHT), "whole number"),
        (graphml(edge("ab"))[:-5], "cannot be read"),
        ('<!DOCTYPE x [<!ENTITY b "b">]>' + graphml(edge(["a", "&b;"])), "entities"),
        (gml("edge [ source 0 target 1 directed 1 ]", head=""), "says otherwise"),
        (gml("edge [ source 0 target 1 directed 0 ]"), "says otherwise"),
        (gml("node [ id 3 graph [ edge [ source 0 target 1 ] ] ] edge [ source 0 target 2 ]"), "inside"),
        ('graph [ node [ id 1 ] node [ id "1" ] edge [ source 1 target "1" ] ]', "spelled alike"),
        ("a b {'weight': 2, 'Weight': 3}", "differ"),
    ],
)
def test_what_would_lose_an_edge_is_refused(text, says):
    with pytest.raises(ct.InputError, match=says):
        parse_digraph(text)


def test_too_many_edges_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "GRAPH_EDGES", 5)
    with pytest.raises(ct.TooLargeError):
        parse_digraph(graphml(edge("ab", w=6), WEIGHT))


@pytest.mark.parametrize("first, second", [("", "key 0"), ("key 0", ""), ("id 1", "id 1"), ("", "")])
def test_gml_keeps_parallel_edges_or_is_refused(first, second):
    body = (
        f"edge [ source 0 target 1 {first} ] edge [ source 0 target 1 {second} ] edge [ source 0 target 2 ]"
    )
    try:
        assert targets(gml(body, "directed 1 multigraph 1")) == {"a": "bbc"}
    except ct.InputError as error:
        assert "duplicated" in str(error) and second == "key 0"


def forms_with(attributes):
    """Write a fork whose first edge has some attributes, in every form that has attributes."""
    graph = nx.DiGraph([("a", "b", attributes), ("a", "c")])
    return [
        "\n".join(nx.generate_graphml(graph)),
        "\n".join(nx.generate_gml(graph)),
        "\n".join(nx.generate_edgelist(graph)),
        "\n".join(nx.generate_multiline_adjlist(graph)),
        "source target\n" + "\n".join(nx.generate_edgelist(graph)),
        nx.nx_pydot.to_pydot(graph).to_string(),
        json.dumps(nx.node_link_data(graph, edges="links")),
        json.dumps(nx.adjacency_data(graph)),
        json.dumps(nx.cytoscape_data(graph)),
        str(nx.to_dict_of_dicts(graph)),
        str(list(graph.edges(data=True))),
    ]


@pytest.mark.parametrize(
    "attributes, named",
    [
        ({"size": 2, "count": 3}, ["count", "size"]),
        ({"edge_weight": 0.5}, ["edge_weight"]),
        ({"mult": 0}, ["mult"]),
        ({"weight": 1, "copies": 2}, ["copies"]),
        ({"weight": 1, "size": 2, "count": 1}, []),
    ],
)
def test_an_unused_attribute_like_a_weight_is_named_in_every_form(attributes, named):
    for text in forms_with(attributes):
        assert targets(text) == {"a": "bc"}
        assert sorted(note.split("'")[2] for note in doubts(text)) == named, text


def test_the_label_that_yed_draws_on_an_edge_is_named_if_it_is_a_number():
    drawing = '<y:PolyLineEdge xmlns:y="urn:y"><y:EdgeLabel>2<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge>'
    text = graphml(edge("ab", d=drawing) + edge("ac"), '<key id="d" for="edge" yfiles.type="edgegraphics"/>')
    assert "'label' was not read" in doubts(text)[0]


def test_attributes_beside_chosen_columns_are_noted():
    assert "in braces" in doubts("a b {'weight': 2}\na c {}", edge_columns=[1, 2])[0]


@pytest.mark.parametrize(
    "text, expected",
    [
        ("strict graph { a -- b; a -- b; a -- c }", {"a": "bc", "b": "a", "c": "a"}),
        ("strict graph { a -- b; b -- a; a -- c }", {"a": "bc", "b": "a", "c": "a"}),
        ("graph { a -- b; b -- a; a -- c }", {"a": "bbc", "b": "aa", "c": "a"}),
        ("strict digraph { a -> b; b -> a; a -> b }", {"a": "b", "b": "a"}),
        ("strict digraph { a -> {b c}; a -> b [weight=2] }", {"a": "bbc"}),
        ("strict digraph { a -> b; edge [weight=2]; a -> b; a -> c }", {"a": "bcc"}),
    ],
)
def test_a_strict_dot_graph_has_each_edge_once(text, expected):
    assert targets(text) == expected
