"""Graph files as people bring them: each is read as its graph, or refused with the option that settles it."""

import gzip
import io
import json
import time
from contextlib import suppress
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import chiptree as ct
from chiptree.core import limits
from chiptree.formats.graphs.reader import parse_digraph
from chiptree.formats.text import decode

FORK = {"a": ("b", "c"), "b": (), "c": ()}
EDGES = [("a", "b", 1), ("a", "c", 2), ("b", "a", 1), ("b", "d", 1), ("c", "d", 3)]
PLAIN = {"a": ("b", "c"), "b": ("a", "d"), "c": ("d",), "d": ()}
WEIGHTED = {"a": ("b", "c", "c"), "b": ("a", "d"), "c": ("d", "d", "d"), "d": ()}
BOTH_WAYS = {"a": ("b", "c"), "b": ("a", "d"), "c": ("a", "d"), "d": ("b", "c")}


def read(text, **options):
    board = parse_digraph(decode(text.encode() if isinstance(text, str) else text), **options)[0]
    assert board.root == options.get("root", board.vertices[0])
    return {vertex: board.targets(vertex) for vertex in board.vertices}


def renamed(graph, names):
    name = dict(zip("abcd", names, strict=False))
    return {name[vertex]: tuple(name[end] for end in ends) for vertex, ends in graph.items()}


def written(write, graph, **options):
    write(graph, stream := io.BytesIO(), **options)
    return stream.getvalue()


def networkx_graph(kind=nx.DiGraph, weighted=True):
    return kind([(u, v, {"weight": w} if weighted else {}) for u, v, w in EDGES])


FORKS = [
    "a: b c",
    "a: [b, c]",
    "// mine\nEdges:\na b\na c",
    "a -> b, a -> c",
    "Graph[{a -> b, a -> c}]",
    "   0  1\n0  a  b\n1  a  c\n\n[2 rows x 2 columns]",
    "vertex,left,right\na,b,c",
    "Graph: mine\na: b c",
    "a -> b, c\nb (sink)\nc: (sink)",
    "source,target\na,\"['b', 'c']\"",
    "from/to,a,b,c\na,0,1,1",
    "right,left,vertex\nc,b,a",
    "parent,left child,right child,remark\na,b,c,a fork",
    "node,target2,target1\na,c,b",
    "targets,vertex\nb c,a",
    "vertex,targets,remark\na,b c,checked",
    "vertex,targets,,remark\na,b,c,checked",
    'source,target,remark\na,b,"on two\nlines"\na,c,',
    "source,target\na,b\na,c\nTotal,2",
    '{"source": ["a", "a"], "target": ["b", "c"]}',
    '{"source": "a", "target": "b"}\n{"source": "a", "target": "c"}',
    '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], '
    '"links": [{"source": 0, "target": 1}, {"source": 0, "target": 2}]}',
    "digraph { a -> {b c} }",
    "```csv\n,from,to,\n,-,-,\n,a,b,\n,a,c,\n```",
    "source,target,note\na,b,one;two\na,c,",
    ",a,b,c,\na,0,1,1,\nb,0,0,0,\nc,0,0,0,",
    "a -> b, c",
    "a --> b\na --> c",
    "a \u2192 b\na => c",
    "a b c",
    "a,b,c\nb,,\nc,,",
    "a,b,{}\na,c,{}",
    "My graph\na,b\na,c",
    "Graph: some small one\n\na;b\na;c",
    "Edges\na: b c",
    "sep=;\nFrom;To\na;b\na;c",
    "to,from\nb,a\nc,a",
    "0,1\na,b\na,c",
    ",0,1\n0,a,b\n1,a,c",
    '"V1" "V2"\n"1" "a" "b"\n"2" "a" "c"',
    '"","from","to"\n"1","a","b"\n"2","a","c"',
    "source,target\na,b\nsource,target\na,c",
    "source,target\na,b,c",
    "vertex,targets\na,b c",
    'node,neighbors\na,"b, c"\nb,\nc,',
    "vertex,target1,target2\na,b,c\nb,NA,NA",
    "| source | target |\n|---|---|\n| a | b |\n| a | c |",
    "id,source,target,label\n7,a,b,left\n9,a,c,right",
    "a,b,c\n0,1,1\n0,0,0\n0,0,0",
    ",a,b,c\na,0,1.0,1\nc,0,0,0\nb,,,",
    '{"a": ["b", "c"]}',
    "G = {'a': ['b', 'c'],}  # mine",
    "sage: DiGraph({'a': {'b': 1, 'c': 1}})",
    "Sandpile({'a': {'b': 1, 'c': 1}, 'b': {'a': 1}}, 'b')",
    "[('a', 'b'), ('a', 'c')]",
    '[["a", "b"], ["a", "c"]]',
    '{"nodes": ["a", "b", "c"], "edges": [["a", "b"], ["a", "c"]]}',
    '{"board": {"type": "digraph", "root": "a", "targets": {"a": ["b", "c"]}}}',
    '<graphml><graph edgedefault="directed"><node id="a"/><edge source="a" target="b"/>'
    '<edge source="a" target="c"/></graph></graphml>',
    '// mine\ndigraph G { rankdir=LR; node [shape=box]; "a" -> b:n [label="x"]; a -> c }',
    "strict digraph { a -> {b c}; a -> b }",
    "digraph { subgraph one { a -> b } a -> c }",
    "a: b c\nb: none\nc: -",
    "1. a -> b\n2. a -> c",
    "b <- a\nc <- a",
    "---\na:\n  - b\n  - 'c'\nb: []",
    " source | target\n--------+--------\n a      | b\n a      | c\n(2 rows)",
    '{"columns": ["Source", "Target"], "index": [0, 1], "data": [["a", "b"], ["a", "c"]]}',
    '[{"data": {"source": "a", "target": "b"}}, {"data": {"source": "a", "target": "c"}}]',
]


@pytest.mark.parametrize("text", FORKS)
def test_forms_of_one_graph(text):
    assert read(text) == FORK
    for encoding in "utf-8-sig", "utf-16":
        assert read(f"\r\n{text}\n\n".replace("\n", "\r\n").encode(encoding)) == FORK
    assert read(gzip.compress(text.encode())) == FORK


@pytest.mark.parametrize("names", ["abcd", "0123", ["the root", "é", "x, y", "Sink 1"]])
def test_what_pandas_writes(names):
    frame = pd.DataFrame(EDGES).replace(dict(zip("abcd", names, strict=True)))
    headers = [
        ("source", "target", "weight"),
        ("Src", "Dst", "Count"),
        ("From node", "To node", "Multiplicity"),
    ]
    for header, mark, index, title in product(headers, ",;\t", (False, True), ("", "Exported today\n\n")):
        frame.columns = header
        assert read(title + frame.to_csv(sep=mark, index=index)) == renamed(WEIGHTED, names)
        assert read(title + frame.iloc[:, 1::-1].to_csv(sep=mark, index=index)) == renamed(PLAIN, names)
    matrix = nx.to_pandas_adjacency(nx.relabel_nodes(networkx_graph(), dict(zip("abcd", names, strict=True))))
    for mark, index in product(",;\t", (False, True)):
        assert read(matrix.astype(int).to_csv(sep=mark, index=index)) == renamed(WEIGHTED, names)
    assert read(matrix.to_csv()) == read(matrix.to_csv(sep=";", decimal=",")) == renamed(WEIGHTED, names)


def test_what_networkx_and_numpy_write():
    graph, loose = networkx_graph(), networkx_graph(nx.Graph, weighted=False)
    for write in nx.write_edgelist, nx.write_graphml, nx.write_gml:
        assert read(written(write, graph)) == read(written(write, nx.MultiDiGraph(graph))) == WEIGHTED
    assert read(written(nx.write_adjlist, graph)) == PLAIN
    assert read(written(nx.write_edgelist, graph, delimiter=",")) == WEIGHTED
    assert read(written(nx.write_weighted_edgelist, graph), read_as="edges") == WEIGHTED
    assert read(str(nx.to_dict_of_dicts(graph))) == read(str(list(graph.edges(data=True)))) == WEIGHTED
    assert read(nx.nx_pydot.to_pydot(graph).to_string()) == WEIGHTED
    assert read(json.dumps(nx.node_link_data(graph, edges="links"))) == WEIGHTED
    array = nx.to_numpy_array(graph)
    assert read(written(lambda a, to: np.savetxt(to, a), array)) == renamed(WEIGHTED, "0123")
    assert read(repr(array)) == read(str(array.tolist())) == renamed(WEIGHTED, "0123")
    for text in (
        written(nx.write_graphml, loose),
        written(nx.write_gml, loose),
        json.dumps(nx.node_link_data(loose, edges="edges")),
        nx.nx_pydot.to_pydot(loose).to_string(),
        "a -- b\na -- c\nb -- d\nc <-> d",
        "Source,Target,Type\na,b,Undirected\na,c,Undirected\nb,d,Undirected\nc,d,Undirected",
        f"Graph({nx.to_dict_of_lists(loose)})",
    ):
        assert read(text) == BOTH_WAYS
    edge_list = read(written(nx.write_edgelist, loose), undirected=True)
    adjacency = read(written(nx.write_adjlist, loose), undirected=True)
    assert edge_list == BOTH_WAYS == {vertex: tuple(sorted(ends)) for vertex, ends in adjacency.items()}


def test_the_other_forms_of_networkx():
    graph, loose = networkx_graph(), networkx_graph(nx.Graph, weighted=False)
    for as_json in nx.adjacency_data, nx.cytoscape_data:
        assert read(json.dumps(as_json(graph))) == WEIGHTED
        assert read(json.dumps(as_json(loose))) == BOTH_WAYS
    assert read(written(nx.write_multiline_adjlist, graph)) == WEIGHTED


def test_other_punctuation():
    assert read("011\n000\n000") == renamed(FORK, "012")
    assert read("a-b\na-c\nb-d\nc-d") == read("a-b, a-c, b-d, c-d") == BOTH_WAYS
    assert read("a - b\na - c", read_as="edges") == FORK
    assert read("a-b\na-c\nb-d\nc-d", undirected=True) == BOTH_WAYS
    assert read("x-ray,y-ray\nx-ray,z-ray") == renamed(FORK, ["x-ray", "y-ray", "z-ray"])
    cities = renamed(FORK, ["New York", "Boston", "San Jose"])
    assert read("New York -> Boston\nNew York -> San Jose") == read("New York: Boston, San Jose") == cities


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("Hub: New York, San Jose", "double quotes"),
        ("x,y\na,b\na,c", "header"),
        ("move  vertex  fired\n1  a  (0,1)", "text of a play"),
        ("4\n1 2\n1 3\n2 4", "may count the vertices"),
        ("a -> b x2\na -> c", "parallel edges"),
        ("import networkx as nx\nG = nx.DiGraph()\nG.add_edge(1,2)", "a program"),
        ("[[2, -1, -1, 0], [-1, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 0]]", "Laplacian"),
    ],
)
def test_what_looks_like_another_graph_is_refused(text, says):
    with pytest.raises(ct.InputError, match=says):
        read(text)


def test_tuples_are_names():
    grid = nx.DiGraph([((0, 0), (0, 1)), ((0, 0), (1, 0))])
    expected = renamed(FORK, ["(0, 0)", "(0, 1)", "(1, 0)"])
    for text in (
        written(nx.write_edgelist, grid),
        nx.to_pandas_edgelist(grid).to_csv(),
        str(nx.to_dict_of_lists(grid)),
        json.dumps(nx.node_link_data(grid, edges="links")),
        "(0,0): (0,1) (1,0)",
    ):
        assert read(text) == expected
    assert parse_digraph("(0,0): (0,1)\n(0,1): (0,0) s", root="(0,1)")[0].root == "(0, 1)"


def test_what_the_release_documents_reads_as_before():
    assert read("0,1,2\n1,3,4\n2,5,6")["1"] == ("3", "4")
    assert read("0,1,2\n1,0,2\n2,0,1")["2"] == ("0", "1")
    assert read('u,v\nv,"w #1"\nu,u  # a loop') == {"u": ("v", "u"), "v": ("w #1",), "w #1": ()}
    assert read("a: b\na: 1")["a"] == ("b", "1") and read("a:\nb: a a", root="b")["b"] == ("a", "a")
    assert read("0: 1 2\n0: 3 4")["0"] == read("0 -> 1, 2\n0 -> 3, 4")["0"] == ("1", "2", "3", "4")
    assert read("a,b,c\na,b,d")["a"] == ("b", "c", "b", "d") and read("a: b and c")["a"] == ("b", "and", "c")
    assert read("source,sink\nsource,left")["source"] == ("sink", "left")


@pytest.mark.parametrize(
    "text",
    [
        "[[0 1 1]\n [0 0 0]\n [0 0 0]]",
        "[0 1 1]\n[0 0 0]\n[0 0 0]",
        "[0 1 1; 0 0 0; 0 0 0]",
        "{{0,1,1},{0,0,0},{0,0,0}}",
        "     [,1] [,2] [,3]\n[1,] 0 1 1\n[2,] 0 0 0\n[3,] 0 0 0",
        '"","V1","V2","V3"\n"1",0,1,1\n"2",0,0,0\n"3",0,0,0',
        '"V1","V2","V3"\n0,1,1\n0,0,0\n0,0,0',
    ],
)
def test_printouts_with_numbered_vertices(text):
    assert read(text) == renamed(FORK, ["V1", "V2", "V3"] if "V1" in text else "012")


def test_one_name_in_two_spellings():
    assert read("from,to\n1,2.0\n2,3E+00") == {"1": ("2",), "2": ("3",), "3": ()}
    assert read("   0  1\n0  0  1\n1  0  2\n2  1  3")["0"] == ("1", "2")
    assert read("1: 1.0 1.1")["1"] == ("1.0", "1.1")
    assert read("e\u0301,b\n\u00e9,c")["\u00e9"] == ("b", "c")
    assert "'value' was not read" in parse_digraph('[{"source": 0, "target": 1, "value": 2}]')[1][1]
    assert "look alike" in parse_digraph("Root: a\na: root")[1][-1]


def test_a_column_that_may_hold_labels_gets_a_note():
    assert "may label the edges" in parse_digraph("hub,east,red\nhub,west,blue")[1][1]
    assert not any("label" in note for note in parse_digraph("hub,east,west\neast,west,sea")[1])


def test_the_keys_of_a_multigraph_are_no_weights():
    graph = nx.MultiDiGraph([(u, v) for u, v, copies in EDGES for _ in range(copies)])
    assert read(str(list(graph.edges))) == read(str(list(graph.edges(keys=True, data=True)))) == WEIGHTED
    assert read(str(EDGES)) == WEIGHTED


def test_a_matrix_of_pandas_is_never_turned_round():
    matrix = nx.to_pandas_adjacency(networkx_graph(), dtype=int)
    assert read(matrix.to_json(), read_as="matrix") == WEIGHTED
    assert read(matrix.to_json(orient="index"), read_as="adjacency") == WEIGHTED
    assert read(nx.to_pandas_adjacency(networkx_graph(nx.Graph, False), dtype=int).to_json()) == BOTH_WAYS


@pytest.mark.parametrize("names", ["abcd", "0123"])
def test_a_cross_table_needs_no_row_for_a_sink(names):
    expected = renamed(WEIGHTED, names)
    edges = pd.DataFrame([(u, v) for u, ends in expected.items() for v in ends], columns=["source", "target"])
    assert read(pd.crosstab(edges.source, edges.target).to_csv()) == expected


def test_a_multiplicity_counts_and_another_number_is_reported():
    for name, expected in ("multiplicity", WEIGHTED), ("capacity", PLAIN):
        graph = nx.DiGraph([(u, v, {name: copies}) for u, v, copies in EDGES])
        dot = "digraph {" + "".join(f"{u} -> {v} [{name}={copies}];" for u, v, copies in EDGES) + "}"
        files = [
            written(write, graph).decode() for write in (nx.write_graphml, nx.write_gml, nx.write_edgelist)
        ]
        for text in [*files, dot, str(nx.to_dict_of_dicts(graph)), str(list(graph.edges(data=True)))]:
            assert read(text) == expected
            assert sum(f"'{name}' was not read" in note for note in parse_digraph(text)[1]) == (
                name == "capacity"
            )


def test_floats_as_names_keep_the_note_on_what_was_read():
    assert "4 vertices, 3 edges" in parse_digraph("node,left,right\n0,1.0,2.0\n1,3.0,\n2,,")[1][0]


def test_advice_with_spaces_can_be_pasted(cli):
    Path("g.csv").write_text("From,To,Number of edges\na,b,2\na,c,1\n")
    assert '--edge-columns "From,To,Number of edges"' in cli("count --board g.csv --chips 3").err


def test_a_chain_is_a_path():
    assert read("a -> b -> c") == read("digraph { a -> b -> c }") == {"a": ("b",), "b": ("c",), "c": ()}


@pytest.mark.parametrize(
    ("text", "says", "options"),
    [
        ("a b 1\na c 1", 'read_as="edges"', {"read_as": "edges"}),
        ("Von,Nach\na,b\na,c", "edge_columns=", {"edge_columns": ["von", "Nach"]}),
        ("de,vers\na,b\na,c", "edge_columns=", {"edge_columns": [1, 2]}),
        ("My small graph\na b\na c", "edge_columns=", {"edge_columns": [1, 2]}),
        ("from,to,n\na,b,7\na,c,2", "may hold weights", {"edge_columns": ["from", "to"]}),
        ("a -> b 1\na -> c (1)", "may be weights", {"read_as": "edges"}),
        ("a pp b\na pp c", "label the edges", {"edge_columns": [1, 3]}),
        (
            '{"a": {"a": 0, "b": 0}, "b": {"a": 1, "b": 0}, "c": {"a": 1, "b": 0}}',
            "columns",
            {"read_as": "matrix"},
        ),
        ('{"a": {"a": 0, "b": 1, "c": 1}}', "sources", {"read_as": "adjacency"}),
        ("from,to\na,b;c\nb,", "one vertex", {"read_as": "adjacency"}),
        ("a,b,red\na,c,", "label the edges", {"edge_columns": [1, 2]}),
        ("0,a,b\n1,a,c", "edge_columns=", {"edge_columns": [2, 3]}),
        ("a,b,1.0\na,c,1.0", 'read_as="edges"', {"edge_columns": ["1", "2", "3"]}),
    ],
)
def test_where_two_readings_differ_the_error_names_an_option_that_works(text, says, options):
    with pytest.raises(ct.InputError, match=says):
        read(text)
    assert read(text, **options) == FORK


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("0,1,1\n0,2,1", "weights or targets"),
        ("0,1,1\n0,2,1\n1,2,1", "matrix or a list of edges"),
        ("[[0, 1], [0, 2]]", "matrix or a list of edges"),
        (",a,b,c\na,0,1,1\nb,0,0,0\nc,0,0,0\nTotal,0,1,1", "looks like a matrix"),
        ("from,to\n#DIV/0!,2\n1,3", "spreadsheet error"),
        ("from,to\nNaN,2\n1,3", "source is NaN"),
        ("a to b\na to c", "the word 'to'"),
        ("3 2\n0 1\n0 2", "count the vertices"),
        ("source,target,weight\na,b,0.5", "whole number"),
        ("source,target,weight\na,b,-1", "whole number"),
        ("source,target,weight\na,b,", "whole number"),
        ("source,target\na,b,2\na,c,1", "more cells"),
        ("vertex,targets,weights\na,b c,1 2", "as often as it has edges"),
        ("vertex,left,other\na,b,c", "'other' may hold targets"),
        ("vertex,left,up,right\na,b,c,d", "'up' may hold targets"),
        ("{0: {1: 'left', 2: 'right'}}", "Drop the labels"),
        ("a b {'weight': 2, 'multiplicity': 3}", "differ"),
        (",a,b,Total\na,0,1,1\nb,0,0,0\nc,0,0,0\nd,0,0,0", "no totals"),
        ("targets,vertex\nb,a,c", "more cells"),
        ('source,target,remark\na,b,"x\ny"\n,c,', "line 4: the source is empty"),
        ('{"directed": true, "links": [{"source": 0, "target": 1},]}', "JSON is broken"),
        ("source,target\n,b", "source is empty"),
        ("a b {'weight': 1.5}", "whole number"),
        ("a,b c\nb,a", "one vertex"),
        ("a, b -> c", "cannot read"),
        ("a: b:2", "cannot read"),
        ("a <- b c", "cannot read"),
        ("a - b c", "cannot read"),
        ("a 3\nb {}\nc {}", "no source, target"),
        ("{0: [1], 0: [2]}", "twice"),
        ("{0: {1, 2}}", "list"),
        ("{'a': [('b', 2)]}", "weights"),
        ("{0: open('x')}", "nothing is evaluated"),
        ("VERTICES: a, b\nEDGE: a, b, 1", "chipfiring"),
        ("*Vertices 2\n*Arcs\n1 2", "Pajek"),
        ("<?xml version='1.0'?><gexf/>", "not GraphML"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
        ("digraph { a -> }", "DOT cannot be read"),
        ("digraph { a -> b [dir=back] }", "dir=back"),
        ("graph [ node [", "GML cannot be read"),
    ],
)
def test_what_is_not_understood_is_refused_by_name(text, says, capsys):
    with pytest.raises(ct.InputError, match=says):
        read(text)
    assert capsys.readouterr().out == ""


def test_the_command_says_what_it_read(cli):
    Path("g.csv").write_text("A title\nsrc,dst,colour\na,b,red\na,c,red\nx,a,blue\n")
    ran = cli("search g.csv --chips 6 --format json")
    assert ran.json["count"] == 5 and "4 vertices, 3 edges, sinks b, c, root a" in ran.err
    for said in "read as a title", "columns colour", "only as targets, and so never fire: b, c", "root: x":
        assert said in ran.err
    Path("w.txt").write_text("a b 1\na c 1\n")
    assert "--read-as edges" in cli("search w.txt --chips 6").err
    assert cli("count --board w.txt --read-as edges --chips 6").out == "5\n"
    assert cli("count --board w.txt --edge-columns 1,2 --chips 6").out == "5\n"
    assert cli("play line --chips 2 --undirected").status == 2


def test_limits_on_size_and_nesting(monkeypatch):
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", 1000)
    for data in (
        gzip.compress(b" " * 2000),
        "digraph " + "{" * 30 + "}" * 30,
        "a b {'weight': 1000000}\n" * 20,
    ):
        with pytest.raises(ct.TooLargeError):
            read(data)
    for text in "[" * 10**5, "{0: " + "-" * 10**5 + "1}", gzip.compress(b"a: b")[:-5]:
        with pytest.raises(ct.InputError):
            read(text)


PIECES = [
    *"ab01 ,;\t\n:\"'#|(){}[]-.",
    "->",
    "--",
    "source",
    "target",
    "weight",
    "NA",
    "1e99",
    "\n",
    "Graph(",
]


@settings(max_examples=1500)
@given(
    st.lists(st.sampled_from(PIECES), max_size=16).map("".join),
    st.sampled_from([None, "edges", "matrix"]),
    st.booleans(),
)
def test_any_text_gives_a_graph_or_a_clear_error(text, read_as, undirected):
    with suppress(ct.InputError, ct.TooLargeError):
        assert any(read(text, read_as=read_as, undirected=undirected).values())


@settings(max_examples=600)
@given(st.sampled_from(FORKS), st.integers(0, 90), st.integers(0, 3), st.sampled_from(["", *PIECES]))
def test_a_damaged_file_gives_a_graph_or_a_clear_error(text, at, cut, piece):
    with suppress(ct.InputError, ct.TooLargeError):
        assert any(read(text[:at] + piece + text[at + cut :]).values())


@pytest.mark.parametrize(
    "piece",
    ["a ", " ", '"', '" ', "(", " (", "{", "/*", "a,", "-", "a\n", "\n", "a:", "1,1\n", ',"x\n', ',""'],
)
def test_a_long_repetition_takes_no_quadratic_time(piece):
    start = time.process_time()
    with suppress(ct.InputError):
        read("x " + piece * 40_000)
    assert time.process_time() - start < 5  # a quadratic parser takes minutes


def test_a_row_of_totals_is_left_out_with_a_note():
    assert "line 4 was read as a total" in parse_digraph("source,target\na,b\na,c\nTotal,2")[1]


def test_numbered_sources_are_no_index_if_the_first_has_one_target():
    assert read("1 a\n2 b c") == {"1": ("a",), "a": (), "2": ("b", "c"), "b": (), "c": ()}


@pytest.mark.parametrize("body", ["a -> b\na -> c", ",a,b,c\na,0,1,1\nb,0,0,0\nc,0,0,0"])
@pytest.mark.parametrize("title", ["Fork", "My graph"])
def test_a_title_is_left_out_with_a_note(title, body):
    board, notes = parse_digraph(f"{title}\n{body}")
    assert board.targets(board.root) == ("b", "c") and any(title in note for note in notes)


def test_a_lone_name_is_a_title_unless_a_colon_makes_it_a_sink():
    assert "z" in read("z:\na: b c", root="a")
    assert read("Fork\na b\na c") == FORK
