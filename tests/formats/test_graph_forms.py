"""The forms of graph files: what libraries write, what people type, and how a form is added."""

import io
import json
import pkgutil
import random
from importlib import import_module

import networkx as nx
import numpy as np
import pytest
import sympy

import chiptree as ct
from chiptree.formats.forms import Form
from chiptree.formats.graphs import forms, reader
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.reader import parse_digraph
from chiptree.formats.graphs.registry import FORMS
from chiptree.formats.notes import Doubt
from chiptree.formats.positions import parse_positions
from chiptree.formats.text import BrokenJsonError, RepeatedKeyError, TrailingTextError, parse_json

EDGES = [(0, 1), (0, 2), (0, 2), (1, 0), (1, 3), (2, 3)]
GRAPH = nx.MultiDiGraph(EDGES)
EXPECTED = "0:122 1:03 2:3 3:"
MATRIX = nx.to_numpy_array(GRAPH, dtype=int)
GML = 'graph [ {} node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" ] {} ]'


def read(text, **options):
    board = parse_digraph(text, **options)[0]
    return " ".join(f"{vertex}:{''.join(board.targets(vertex))}" for vertex in board.vertices)


def doubts(text):
    return " ".join(note for note in parse_digraph(text)[1] if isinstance(note, Doubt))


def saved(array, **options):
    np.savetxt(stream := io.StringIO(), array, **options)
    return stream.getvalue()


def gml(*pairs, head="directed 1"):
    return GML.format(head, " ".join(f"edge [ source {u} target {v} ]" for u, v in pairs))


def test_every_module_is_a_form_in_the_registry():
    names = {module.name for module in pkgutil.iter_modules(forms.__path__)}
    assert {import_module(f"{forms.__name__}.{name}").FORM for name in names} == set(FORMS)


def test_a_new_form_needs_only_its_place_in_the_registry(monkeypatch):
    def parse(file):
        edges = Edges(undirected=file.undirected)
        for line in file.lines.values():
            edges.add(*line.split(" feeds "))
        return edges

    form = Form("a food web", lambda file: " feeds " in file.text, parse)
    monkeypatch.setattr(reader, "FORMS", (form, *FORMS))
    board, notes = parse_digraph("a feeds b\na feeds c")
    assert board.targets("a") == ("b", "c") and notes[0].startswith("read as a food web: 3 vertices")


@pytest.mark.parametrize("first", [0, 1])
def test_every_orientation_of_a_pandas_frame(first):
    frame = nx.to_pandas_edgelist(GRAPH) + first
    expected = "1:233 2:14 3:4 4:" if first else EXPECTED
    for orient in "columns", "records", "index", "split", "values", "table":
        assert read(frame.to_json(orient=orient)) == expected, orient
    for orient in "dict", "list", "records", "index", "split", "tight":
        assert read(str(frame.assign(colour="red").to_dict(orient))) == expected, orient
    assert read(frame.to_json(orient="records", lines=True)) == read(frame.to_string()) == expected


def test_a_pandas_matrix_as_json_or_a_dict():
    frame = nx.to_pandas_adjacency(GRAPH, dtype=int)
    assert read(frame.to_json(orient="split")) == read(frame.to_string()) == EXPECTED
    assert read(str(frame.to_dict("list")), read_as="matrix") == EXPECTED
    assert "columns of a matrix" in doubts(str(frame.to_dict("list")))
    with pytest.raises(ct.InputError, match="this is a matrix"):
        read(str(frame.astype(float).to_dict("list")))


def test_a_printed_frame_whose_names_have_spaces_is_doubted():
    frame = nx.to_pandas_edgelist(nx.DiGraph([("the root", "left"), ("the root", "right")]))
    assert "every space" in doubts(frame.to_string(index=False))


@pytest.mark.parametrize("array", [MATRIX, MATRIX.astype(float), MATRIX.astype("int8"), np.array(EDGES)])
def test_what_numpy_writes(array):
    for text in str(array), repr(array), str(list(array)), str(list(map(tuple, np.array(EDGES)))):
        assert read(text) == EXPECTED, text
    assert read(saved(array, fmt="%d")) == read(saved(array, fmt="%d", delimiter=",", header="A")) == EXPECTED


def test_a_matrix_of_truth_values():
    assert read(str(MATRIX > 0)) == read(repr(MATRIX > 0)) == "0:12 1:03 2:3 3:"


@pytest.mark.parametrize("fmt", ["%.18e", "%.1f"])
def test_the_root_is_found_among_the_floats_of_savetxt(fmt):
    board = parse_digraph(saved([(1, 3), (0, 1), (0, 2)], fmt=fmt), root="0")[0]
    assert list(map(float, board.targets(board.root))) == [1, 2]


def test_what_sympy_writes():
    matrix = sympy.Matrix(MATRIX)
    for text in (
        *(
            write(matrix)
            for write in (str, sympy.srepr, sympy.latex, sympy.mathematica_code, sympy.octave_code)
        ),
        *(sympy.pretty(matrix, use_unicode=wide) for wide in (True, False)),
        sympy.srepr(matrix.as_immutable()),
        sympy.latex(matrix, mat_str="array", mode="inline"),
        sympy.latex(matrix, mat_str="pmatrix", mat_delim="", mode="equation*"),
    ):
        assert read(text) == EXPECTED, text


def test_the_views_of_networkx():
    for view in GRAPH.edges, GRAPH.edges(data=True), GRAPH.adj:
        assert read(repr(view)) == EXPECTED
    assert read(repr(nx.path_graph(3).edges)) == read(repr(nx.path_graph(3).adj)) == "0:1 1:02 2:1"


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_gml_and_dot_hold_what_networkx_wrote(kind):
    names = ["a", "b c", 'é "&', "node"]
    for seed in range(10):
        draw = random.Random(seed)
        graph = kind([(*draw.choices(names, k=2), {"weight": draw.choice([1, 2])}) for _ in range(7)])
        text = "\n".join(nx.generate_gml(graph))
        again = nx.MultiDiGraph(nx.parse_gml(text))
        weights = {u: {v: sum(e["weight"] for e in again[u][v].values()) for v in again[u]} for u in again}
        assert parse_digraph(text)[0] == ct.Digraph(weights)
        board = parse_digraph(nx.nx_pydot.to_pydot(nx.convert_node_labels_to_integers(graph)).to_string())[0]
        assert [len(board.targets(v)) for v in board.vertices] == [sum(weights[v].values()) for v in graph]


def test_gml_needs_no_flag_for_parallel_edges_and_notes_their_order():
    assert read(gml((1, 2), (1, 2), (1, 3))) == read(gml((1, 2), (1, 3), (1, 2))) == "a:bbc b: c:"
    assert doubts(gml((1, 2), (1, 2), (1, 3))) == ""
    assert "brought together" in doubts(gml((1, 2), (1, 3), (1, 2)))
    assert "both orders" in doubts(gml((1, 2), (2, 1), (1, 3), head=""))


@pytest.mark.parametrize(
    "text",
    [
        "digraph { a -> {b, c} }",
        "digraph { a -> b, c }",
        "digraph { a; subgraph s { b; c } a -> subgraph s { } }",
        "digraph { a; subgraph s { b } subgraph s { { c } } a -> subgraph s { } }",
        'digraph { { edge [weight=2] } a -> "" + "b" [label=<<i>x</i>>] /* -> d */ a:s -> c:p:n }',
        '{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], '
        '"links": [{"source": 0, "target": 1}, {"source": 0, "target": 2}]}',
        "Graph[{DirectedEdge[a, b], DirectedEdge[a, c]}]",
        r'g = Graph[{a, b, c}, {a \[DirectedEdge] b, "a" \[DirectedEdge] c}, VertexLabels -> "Name"];',
        "{a \uf3d5 b, a \uf3d5 c}",
        "DiGraph([['a', 'b', 'c'], [('a', 'b'), ('a', 'c')]])",
        '{"from": ["a", "a"], "to": ["b", "c"]}',
        "Edges:\na -> b\na -> c",
        "Adjacency list:\na: b c",
        "a:\n  - b  # left\n  - c",
    ],
)
def test_more_ways_to_write_a_fork(text):
    assert read(text) == "a:bc b: c:" and doubts(text) == ""


@pytest.mark.parametrize(
    "text",
    [
        "\\begin{pmatrix}\n0 & 1 & 1 \\\\\n0 & 0 & 0 \\\\\n0 & 0 & 0\n\\end{pmatrix}",
        r"\[ A_G = \left(\begin{array}{r|rr} 0&1&1 \\ \hline 0&0&0 \\[2pt] 0&0&0 \\ \end{array}\right). \]",
        "A = [0 1 1; 0 0 0; 0 0 0];",
        "A =\n\n     0     1     1\n     0     0     0\n     0     0     0",
        "DiGraph(matrix([[0, 1, 1], [0, 0, 0], [0, 0, 0]]))",
    ],
)
def test_more_ways_to_write_its_matrix(text):
    assert read(text) == "0:12 1: 2:"


def test_vertices_called_v1_and_v2_are_no_header():
    assert read("v1: v2 v3\nv3: v4") == read("v1 v2 v3\nv3 v4") == "v1:v2v3 v3:v4 v2: v4:"
    assert read("v0 v1\nv1 v2\nv0 v3") == "v0:v1v3 v1:v2 v3: v2:"
    assert read("v1 v2\na b") == "a:b b:"


def test_an_edge_inside_a_chain_of_subgraphs_counts_once():
    assert read("digraph { a -> { b -> c } -> d }") == "a:bc b:cd c:d d:"


def test_an_option_keeps_the_direction_that_the_file_gives():
    assert read("a -- b 2", read_as="edges") == read("a -- b 2", edge_columns=[1, 2, 3]) == "a:bb b:aa"
    assert read("b <- a", read_as="edges") == "a:b b:"
    assert read("[[1], [], []]", read_as="adjacency", undirected=True) == "0:1 1:0 2:"
    assert read("0,1,2\na,b,2", read_as="edges") == "a:bb b:"


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("(1,2), (1,3), (2,4)", "each pair"),
        ("1-2 1-3 2-3", "each pair"),
        ("{{1,2},{1,3},{2,3}}", "one way"),
        ("a -> b 2\na -> c", "may be weights"),
        ("Graph([(0, 1), (1, 0)])", "both orders"),
        ('{"root": "b", "edges": [["a", "b"], ["b", "a"]]}', "'root' was not read"),
    ],
)
def test_what_may_mean_another_graph_is_doubted(text, says):
    assert says in doubts(text)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (r"\begin{pmatrix} 0 & 1 \\ 0 & 0 \end{pmatrix}^T", "one whole matrix"),
        (r"2\begin{pmatrix} 0 & 1 \\ 0 & 0 \end{pmatrix}", "one whole matrix"),
        ("Graph[{1 <-> 2, 1 <-> 3}, EdgeWeight -> {2, 1}]", "Drop weights"),
        ("digraph { a -> b } digraph { b -> c }", "one graph"),
        (gml((1, 4)), "not the id of a node"),
        ("a:\n  b: 2\n  c: 1", "nothing nested"),
        ("0,1\n0,,", "empty"),
        ("0,1\nd,c,b,c\nb,", "no source, target"),
        ("a = b c\nb = a c", "the word '='"),
        ("Digraph([[2,3],[3,4],[4,1],[1,2]])", "GAP"),
        ("1 a\n2 b\n#\n1 2", "Trivial Graph Format"),
        ("\n".join(nx.generate_network_text(GRAPH)), "a drawing"),
        (str(GRAPH), "summary"),
        (str(np.eye(40, dtype=int)), "in place of some entries"),
        (json.dumps({"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}), "not among"),
    ],
)
def test_what_a_form_cannot_read_whole_is_refused(text, says):
    with pytest.raises(ct.InputError, match=says):
        read(text)


def test_positions_as_networkx_lays_them_out():
    layout = nx.circular_layout(GRAPH)
    read_back = parse_positions(f"```python\n{layout}\n```")
    assert np.allclose(list(read_back.values()), list(layout.values())) and list(read_back) == list("0123")


@pytest.mark.parametrize(
    ("text", "error"),
    [("[1,", BrokenJsonError), ("[1]\n[2]", TrailingTextError), ('{"a": 1, "a": 2}', RepeatedKeyError)],
)
def test_each_fault_of_json_has_its_class(text, error):
    with pytest.raises(ct.InputError) as caught:
        parse_json(text)
    assert caught.type is error


@pytest.mark.parametrize(
    ("text", "graph", "says"),
    [
        ("digraph { a -- b; a -- c }", "a:bc b: c:", "leads one way"),
        ("graph { a -> b }", "a:b b:a", "leads both ways"),
        ("digraph { a -> b }\nbest wishes", "a:b b:", "after the graph"),
    ],
)
def test_dot_that_graphviz_would_refuse_is_read_with_a_doubt(text, graph, says):
    assert read(text) == graph and says in doubts(text)
