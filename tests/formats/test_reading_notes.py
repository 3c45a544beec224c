"""A reader refuses what it does not understand, and tells its caller what it doubts."""

import json
import warnings
from itertools import permutations
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
import sympy
from sympy.combinatorics.permutations import Cycle, Permutation

import chiptree as ct
from chiptree.formats.configurations import tables
from chiptree.formats.configurations.forms import reports
from chiptree.formats.configurations.reader import parse_configurations
from chiptree.formats.configurations.source import ChipSource
from chiptree.formats.notes import Doubt

pytestmark = pytest.mark.filterwarnings("error::chiptree.ReadingWarning")

TYPO = "a: b c\nb: d e\nC: f g\n"
BOARD = ct.Digraph({"r": ["a", "b"], "a": ["r", "x"], "b": ["r", "y"]})


def saved(text):
    Path("file.txt").write_text(text)
    return "file.txt"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, **options):
    found = parse_configurations(text.encode(), **options)
    doubts = [note for note in found.notes if isinstance(note, Doubt)]
    return [chips.tolist() for chips in found.configurations], doubts


def as_sympy_writes(p):
    yield from (str(p), repr(p), repr([p]), repr(Cycle(p)), str(p.cyclic_form), str(p.full_cyclic_form))
    yield str(p.transpositions())
    yield pd.DataFrame({"configuration": [str(p)], "size": [p.size]}).to_csv()
    for cyclic in True, False:
        yield from (write(p, perm_cyclic=cyclic) for write in (sympy.sstr, sympy.srepr, sympy.latex))
        yield from (sympy.pretty(p, perm_cyclic=cyclic, use_unicode=wide) for wide in (True, False))


@pytest.mark.parametrize("chips", [*permutations(range(4)), (1, 2, 3, 4, 5, 6, 7, 0), (1, 0), (0, 1)])
def test_what_sympy_writes_is_read_rightly_or_doubted_or_refused(chips):
    p = Permutation(list(chips))
    assert read(sympy.srepr(p, perm_cyclic=False)) == read(str(p.array_form)) == ([list(chips)], [])
    for text in as_sympy_writes(p):
        try:
            configurations, doubts = read(text)
        except ct.InputError:
            continue
        assert configurations == [list(chips)] or "may hold cycles" in "".join(doubts), text


@pytest.mark.parametrize(
    "text",
    [
        "Permutation(0, 1, 2, 3)",
        "p = sympy.combinatorics.Permutation([[0, 2], [1, 3]])",
        "Cycle(0, 1, 2, 3)",
        "Permutation((1,3,2,4))",
        "Permutation([(1,3),(2,4)])",
        'Permutation("(1,3,2,4)")',
        "( 1 3\n 2 4 )",
        "( 1, 3)( 2, 4)",
        "Cycles[{{1, 3, 2, 4}}]",
        "name,configuration\nmine,(0 1 2 3)",
    ],
)
def test_what_is_surely_cycles_is_refused(text):
    with pytest.raises(ct.InputError, match="cycle notation"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        'name,configuration\nmine,"(1,3,2,4)"',
        "[(1, 3), (2, 4)]",
        "{{1, 3}, {2, 4}}",
        "[(1, 3, 2, 4)]",
        "(1,3,2,4)",
        "( 1, 3, 2, 4)",
        "(1,3)\n(2,4)",
    ],
)
def test_what_may_be_cycles_is_doubted_unless_the_layout_is_given(text):
    configurations, (doubt,) = read(text)
    assert "may hold cycles" in doubt
    assert read(text, layout="single") == (configurations, []) == ([[0, 2, 1, 3]], [])


@pytest.mark.parametrize("text", ["Reverse[{1, 3, 4, 2}]", "np.argsort([1, 3, 4, 2])", "set([1, 3, 4, 2])"])
def test_an_unknown_function_is_not_stripped(text):
    with pytest.raises(ct.InputError, match="does not know what"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "(1, 3, 2, 4)",
        "(0,2,1,3)",
        "c(1,3,2,4)",
        "Perm((0, 2, 1, 3))",
        "PermList([ 1, 3, 2, 4 ])",
        "[Permutation([0, 2, 1, 3]), Permutation([0, 2, 1, 3])]",
        "array([[0, 2], [1, 3]])",
        "[[0, 2, 1, 3], [0, 2, 1, 3]]",
        "[[0], [2], [1], [3]]",
    ],
)
def test_plain_lists_raise_no_doubt(text):
    configurations, doubts = read(text)
    assert configurations[0] == [0, 2, 1, 3] and doubts == []


def test_a_digraph_has_its_notes_and_warns_of_the_doubts():
    with pytest.warns(ct.ReadingWarning) as caught:
        board = ct.read_digraph(saved(TYPO))
    alike, unreached = (str(warning.message) for warning in caught)
    assert "look alike" in alike and "C, c" in alike and "cannot be reached" in unreached
    assert {warning.filename for warning in caught} == {__file__}
    assert board.notes[0].startswith("read as lists of targets") and len(board.notes) == 4
    same = ct.Digraph({"a": ["b", "c"], "b": ["d", "e"], "C": ["f", "g"]})
    assert board == same and same.notes == ()


def test_a_plain_reading_gives_no_warning():
    assert ct.read_digraph(saved("a: b c")).notes[0].startswith("read as")
    assert "title" in ct.read_configurations(saved("My run\n0 2 1 3")).notes[0]
    assert ct.load_play(saved('[["root", [0, 1]]]'), board=ct.Tree(2), chips=2).final.is_stable
    assert ct.Digraph.from_networkx(nx.DiGraph([("a", "b", {"weight": 1})])).targets("a") == ("b",)


def test_the_other_readers_warn_of_their_doubts():
    with pytest.warns(ct.ReadingWarning, match="may hold cycles"):
        ct.read_configurations(saved("[(1, 3), (2, 4)]"))
    with pytest.warns(ct.ReadingWarning, match="larger chip"):
        ct.load_play(saved('[["root", [0, 1]]]'), board=ct.Tree(2))
    with pytest.warns(ct.ReadingWarning, match="weights were not read"):
        ct.Digraph.from_networkx(nx.MultiDiGraph([("a", "b", {"weight": 2})]))


def test_the_command_says_each_doubt_once(cli):
    with warnings.catch_warnings(action="error"):
        assert cli(f"count --board {saved(TYPO)} --chips 4").err.count("look alike") == 1
        saved("Results\n" * 8 + "0,1,2,3\n0,2,1,3")
        assert cli("list --from file.txt").err.count("if it is a header") == 1


def test_a_move_list_as_a_board_says_that_its_start_is_not_read(cli):
    ct.save_play(ct.replay(ct.State(BOARD, {"r": [0, 3], "a": [1, 2], "b": [4]}), []), "play.json")
    result = cli("count --board play.json --chips 5")
    assert result.out == "17\n" and "not the file's start, which has chips on r, a, b" in result.err
    with pytest.warns(ct.ReadingWarning, match="start"):
        assert ct.read_digraph("play.json") == BOARD
    with pytest.raises(ct.InputError, match="undirected"):
        ct.read_digraph("play.json", undirected=True)


def test_any_other_file_as_a_board_says_that_only_its_board_is_read(cli):
    ct.save_play(ct.play(BOARD, 5, seed=1), "play.json")
    cli("list --board play.json --chips 5 -o list.json")
    for name in "play.json", "list.json":
        assert "only the board was read" in ct.read_digraph(name).notes[1]
    assert len(ct.read_digraph(saved(json.dumps(BOARD.saved_form([])))).notes) == 1


def test_runs_are_grouped_in_linear_work():
    hashed = []

    class Chip(str):
        def __hash__(self):
            hashed.append(self)
            return super().__hash__()

    rows = range(4000)
    column = tables._Column("run", [str(row // 4) for row in rows])
    assert len(tables._runs([column], [Chip(row % 4) for row in rows])) == 1000
    assert len(hashed) <= 4 * len(rows)


def test_the_lines_of_reports_are_numbered_in_linear_work():
    scanned = []

    class Text(str):
        def count(self, part, start=0, stop=None):
            scanned.append(len(self[start:stop]))
            return super().count(part, start, stop)

    text = Text("configuration  (0, 2, 1, 3)\n" * 1000)
    source = ChipSource(b"", ct.Tree(2))
    source.text = text
    assert reports.FORM.recognises(source)
    sheet = reports.FORM.parse(source)
    assert sheet.locate(3999) == "line 1000" and sum(scanned) <= 4 * len(text)


@pytest.mark.parametrize(
    "text", ["a: b c // root", "a: b c % root", "a: b*2 c", "a -> 2*b, c", "1: 2..4", "1: 2-4", "1: 2 ... 5"]
)
def test_a_target_that_looks_like_shorthand_is_doubted(text):
    with pytest.warns(ct.ReadingWarning, match="was read as one vertex; write out every target"):
        ct.read_digraph(saved(text))


def test_such_names_are_no_shorthand_where_they_fire():
    assert ct.read_digraph(saved("1-1: 2-1 2-2\n")).targets("1-1") == ("2-1", "2-2")


@pytest.mark.parametrize(("text", "missing"), [("1 2 3 3", 4), ("0 1 2 2", 3), ("1 1 3 4", 2)])
def test_chips_without_0_are_taken_to_start_at_1(text, missing):
    with pytest.raises(ct.InputError, match=f"is repeated, and {missing} is missing"):
        read(text)


@pytest.mark.parametrize("suffix", ["txt", "csv", "json", "tex", "npy"])
def test_what_chiptree_lists_is_read_back_without_a_doubt(suffix):
    family = ct.reachable(ct.Line(), 5)
    ct.write_configurations(family, f"own.{suffix}")
    assert ct.read_configurations(f"own.{suffix}", board=ct.Line()).family == family
