import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, strategies as st
from reference import ROOT

import chiptree as ct
from chiptree.formats import files
from chiptree.formats.decimal_kernel import PAIRS, write_decimals
from chiptree.formats.stored.move_lists import parse_play
from chiptree.runtime.jit import compiled

STORED = ROOT / "tests/data/moves_v1.json"
GRAPH = ct.Digraph({"a": ["b", "é"], "b": ["a", "é"]})


@pytest.mark.parametrize("board", [ct.Tree(11), ct.UndirectedTree(2), ct.Line(), ct.Star(3), GRAPH], ids=str)
@pytest.mark.parametrize("first_chip", [0, 1])
def test_any_play_is_saved_and_replayed(board, first_chip, tmp_path):
    played = ct.play(board, 12, seed=2)
    ct.save_play(played, tmp_path / "game.json", first_chip=first_chip)
    assert ct.load_play(tmp_path / "game.json") == played


def test_a_version_1_move_list_opens():
    assert ct.load_play(STORED).final.configuration == (0, 4, 1, 5, 2, 6, 3, 7)


def test_a_later_version_is_refused():
    with pytest.raises(ct.InputError, match="version 2"):
        parse_play(STORED.read_text().replace('"version": 1', '"version": 2'))


def test_a_wrong_final_state_is_caught():
    fields = json.loads(STORED.read_text())
    with pytest.raises(ct.IllegalMoveError, match="final state"):
        parse_play(json.dumps(fields | {"moves": fields["moves"][:-1]}))


@given(
    st.sampled_from(["version", "board", "first_chip", "start", "moves", "final"]),
    st.recursive(
        st.none() | st.integers(2, 9) | st.sampled_from(["root", "tree", "digraph", 1.5]),
        lambda inner: (
            st.lists(inner)
            | st.dictionaries(st.sampled_from(["type", "k", "root", "vertex", "chips"]), inner)
        ),
        max_leaves=5,
    ),
)
def test_damaged_move_lists_give_clear_errors(key, value):
    with pytest.raises(ct.ChiptreeError):
        parse_play(json.dumps(json.loads(STORED.read_text()) | {key: value}))


@pytest.mark.parametrize(
    "text",
    [
        "a: b é\nb: a é\n",
        "# a comment\r\na -> b, é\r\n\r\nb->a;é  # another\r\n",
        'Source,Target\na,b\n"a","é"\nb,a\nb,é\n,\n',
        '{"a": ["b", "é"], "b": ["a", "é"]}',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_digraph_files(text, encoding, tmp_path):
    (tmp_path / "g").write_bytes(text.encode(encoding))
    assert ct.read_digraph(tmp_path / "g") == GRAPH


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_adjlist])
def test_files_that_networkx_writes(write, tmp_path):
    write(nx.DiGraph({"a": ["b", "é"], "b": ["a", "é"]}), tmp_path / "g")
    assert ct.read_digraph(tmp_path / "g") == GRAPH


@pytest.mark.parametrize("text", ["", "a b {'weight': 2.5}", '{"a": "b"}', '{"a": ["b"], "a": []}'])
def test_bad_digraph_files(text, tmp_path):
    (tmp_path / "g").write_text(text)
    with pytest.raises(ct.InputError):
        ct.read_digraph(tmp_path / "g")


@given(st.lists(st.integers(0, 2**63 - 1) | st.integers(0, 1001)))
def test_decimal_kernel_matches_str(values):
    out = np.zeros(22 * len(values), np.uint8)
    start = compiled(write_decimals)(np.array(values, np.int64), np.frombuffer(b", ", np.uint8), PAIRS, out)
    assert out[start:].tobytes().decode() == "".join(f", {value}" for value in values)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield "new"
        raise KeyboardInterrupt

    (path := tmp_path / "result").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        files.write(path, pieces())
    assert [entry.read_text() for entry in tmp_path.iterdir()] == ["old"]
