"""Each form of configurations, as its library, a mathematician or chiptree itself writes it."""

import json
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from pprint import pformat

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings, strategies as st
from sympy.combinatorics import Permutation
from test_reading import MANY, ONE
from test_reading_notes import read

import chiptree as ct
from chiptree.formats.configurations import forms, registry
from chiptree.formats.configurations.forms import long_rows

A, B = [0, 2, 3, 1], [0, 2, 1, 3]  # A is not its own inverse
WIDE = [list(range(16)), list(ct.stable_configuration(2, [2, 3, 4, 1]))]
FRAMES = {
    "rows": (pd.DataFrame(MANY), MANY),
    "columns": (pd.DataFrame(MANY).T, MANY),
    "floats": (pd.DataFrame(MANY, dtype=float), MANY),
    "wide": (pd.DataFrame(WIDE), WIDE),
    "named rows": (pd.DataFrame(MANY).assign(name=list("xyz")), MANY),
    "named columns": (pd.DataFrame(dict(zip("abc", MANY, strict=True))), MANY),
    "lists": (pd.DataFrame({"perm": MANY, "n": [5, 6, 7]}), MANY),
    "by chip": (pd.DataFrame({"leaf": range(8), "value": ONE}).sort_values("value"), [ONE]),
}


def test_every_module_among_the_forms_is_registered():
    assert len(registry.FORMS) == len(list(Path(forms.__file__).parent.glob("[a-z]*.py")))


@pytest.mark.parametrize("name", FRAMES)
def test_what_pandas_writes_of_a_frame(name):
    frame, expected = FRAMES[name]
    texts = [frame.to_json(orient=orient) for orient in ("columns", "index", "records", "split", "table")]
    texts += [str(frame.to_dict(orient)) for orient in ("dict", "index", "records", "split")]
    texts += [frame.to_json(orient="records", lines=True), json.dumps(json.loads(texts[0]), sort_keys=True)]
    for text in texts:
        assert read(text) == (expected, []), text


@pytest.mark.parametrize("name", ["rows", "lists", "by chip"])
def test_what_pandas_writes_as_text(name):
    frame, expected = FRAMES[name]
    for text in frame.to_csv(), frame.to_string(), frame.to_latex(), str(frame.to_dict("list")):
        assert read(text) == (expected, []), text


def test_a_series_goes_by_its_index():
    for series in pd.Series(ONE), pd.Series(ONE).sort_values():
        for text in series.to_json(), series.to_json(orient="split"), str(series.to_dict()):
            configurations, (doubt,) = read(text)
            assert configurations == [ONE] and "key was read as a place" in doubt
            assert read(text, layout="single") == ([ONE], [])
        assert read(series.to_frame("chip").to_json()) == ([ONE], [])


@pytest.mark.parametrize("kind", [int, float, np.uint8])
def test_what_numpy_prints(kind):
    array = np.array(MANY, kind)
    for text in (
        str(array),
        repr(array),
        repr(array.T),
        str(list(array)),
        np.array2string(array, separator=","),
    ):
        assert read(text) == (MANY, []), text


@pytest.mark.parametrize("rows", [MANY, WIDE[::-1]])
def test_what_sympy_writes_of_a_matrix_and_in_two_lines(rows):
    for write in str, sympy.srepr, sympy.latex, sympy.octave_code, sympy.julia_code, sympy.mathematica_code:
        assert read(write(sympy.Matrix(rows))) == (rows, []), write
    assert read(sympy.latex(Permutation(rows[0]), perm_cyclic=False)) == (rows[:1], [])


def test_what_a_counter_prints():
    counts = Counter(map(tuple, MANY + MANY[:1]))
    words = Counter("".join(map(str, chips)) for chips in MANY)
    for value in counts, words, dict(counts), counts.most_common(), defaultdict(int, counts):
        assert read(repr(value)) == (MANY, []), value
    assert read(pformat(counts, width=40)) == (MANY, [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A = [0 2 3 1; 0 2 1 3];  % two runs", [A, B]),
        ("[0; 2; 3; 1]", [A]),
        (r"\begin{pmatrix} 1&2&3&4 \\ 1&3&4&2 \end{pmatrix}", [A]),
        ("\\[ \\pi_{1} = \\left(\\begin{array}{cccc}\n1&2&3&4\\\\\n1&3&4&2\n\\end{array}\\right). \\]", [A]),
        ("\\begin{tabular}{cccc} 0&2&3&1 \\\\\n0&2&1&3 \\\\\n\\end{tabular}", [A, B]),
        (r"\begin{tabular}{c|cccc} Chip & 1&2&3&4 \\ \hline Position & 1&4&2&3 \end{tabular}", [A]),
        ("perm,n\n0231,5\n0213,6", [A, B]),
        ("| chip | 0 | 1 | 2 | 3 |\n|--|--|--|--|--|\n| leaf | 0 | 3 | 1 | 2 |", [A]),
        ("chips = [0, 1, 2, 3]\npositions = [0, 3, 1, 2]", [A]),
        ("chip leaf\n0 0\n1 3\n2 1\n3 2", [A]),
        ("# chip leaf\n0 0\n1 3\n2 1\n3 2", [A]),
        ('{"leaf": [0, 3, 1, 2], "label": [0, 1, 2, 3]}', [A]),
        ("{'21': (0, 2, 3, 1), '12': (0, 2, 1, 3)}", [A, B]),
        ("w = 0,2,3,1", [A]),
        ("leaf,a,b\n0,0,0\n1,2,2\n2,3,1\n3,1,3", [A, B]),
        ("2024-01-05,0,2,3,1,as it should be\n2024-01-06,0,2,1,3,no", [A, B]),
        ("     a b c d\n[1,] 1 3 4 2\n[2,] 1 3 2 4", [A, B]),
    ],
)
def test_what_people_write(text, expected):
    assert read(text) == (expected, [])


def test_a_long_file_of_words_is_not_scanned_as_numbers(monkeypatch):
    monkeypatch.setattr(long_rows, "COMPILE_FROM", 0)
    assert read("perm,n\n0231,5\n0213,6\n") == ([A, B], [])


def test_piles_in_a_column_go_to_their_vertices():
    assert read("vertex,chips\nroot,1 3\n1,0\n2,2", board=ct.UndirectedTree(2)) == ([[0, 1, 3, 2]], [])


def test_the_layout_makes_two_configurations_of_two_lines():
    assert read(r"\begin{pmatrix}1&2&3&4\\1&3&4&2\end{pmatrix}", layout="rows")[0] == [[0, 1, 2, 3], A]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (r"\begin{pmatrix}2&1&3&4\\3&1&4&2\end{pmatrix}", "sort the upper row"),
        (r"\begin{pmatrix}1&3&4&2\end{pmatrix}", "may hold cycles"),
        (r"$\sigma=(1,3,4,2)$", "may hold cycles"),
        ("0 0\n3 1\n1 2\n2 3", "both columns"),
        ("w = [2, 1]\nconfiguration = [1, 3, 2, 4]", "differ in length"),
        ("[0, 2, 3, 1], inverted", "remark after each list"),
    ],
)
def test_what_may_mean_something_else_is_doubted(text, says):
    assert says in read(text)[1][0]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (r"\begin{pmatrix}1&2&3&4\\1&3&4&2\end{pmatrix}^{-1}", "outside the lists"),
        (2 * r"\begin{pmatrix}1&2&3&4\\1&3&4&2\end{pmatrix}", "cycle notation"),
        (r"$(1\,3\,4\,2)$", "cycle notation"),
        ("A = [1 3 4 2; 1 3 2 4]';", "outside the lists"),
        ("[[0, 2, 3, 1)]", "do not match"),
        ("Series([0, 2, 3, 1],\n  index=[3, 2, 1, 0])", "another order"),
        ("Counter({0: 2, 1: 1})", "taken for a Counter"),
        ("{'a': [0, 1], 'a': [1, 0]}", "key twice"),
        ("strategy\n1342\n1324", "lies outside"),
        ("leaf_11,leaf_21,leaf_12,leaf_22\n0,3,2,1", "out of order"),
        ("leaf,a,b\n0,0,0\n3,1,3\n1,2,2\n2,3,1", "the index goes"),
        ("chip 0 -> leaf 0\nleaf 1 -> chip 1", "line 2 does not name a chip"),
        ("vertex,chip,reachable\n21,1,no\n", "shows no configuration"),
        ("Dear colleague,", "line 1 is neither"),
    ],
)
def test_what_is_not_understood_is_refused(text, says):
    with pytest.raises(ct.InputError, match=says):
        read(text)


LINE = "--board line --chips 5"
SHOWN = {  # a command, and where its JSON has the configurations
    f"distribution inversions {LINE} --extremes -o": lambda j: [j["least_witness"], j["greatest_witness"]],
    "search line --chips 5 --list": lambda j: j["configurations"],
    f"list {LINE} -o": lambda j: j["configurations"],
    f"sample {LINE} --count 3 --seed 1 -o": lambda j: j["configurations"],
    "fire 231 -o": lambda j: [j["configuration"]],
    "chance line --chips 5 -o": lambda j: [each["configuration"] for each in j["outcomes"]],
    f"landing {LINE} --chip 1 --index 2 -o": lambda j: [j["configuration"]],
    "order line --chips 5 --pair 0,1 -o": lambda j: [j["counterexample"]],
    "play line --chips 5 --seed 1 -o": lambda j: [j["configuration"]],
}


@pytest.mark.parametrize("words", SHOWN)
@pytest.mark.parametrize("first", [0, 1])
def test_what_one_command_writes_another_reads(cli, words, first):
    for suffix in "json", "csv", "txt", "tex":
        assert cli(f"{words} out.{suffix} --first-chip {first}").status == 0
    shown = SHOWN[words](json.loads(Path("out.json").read_text()))
    expected = (np.array(shown) - first).tolist()
    board = ct.read_configurations("out.json").board
    assert words.startswith("fire") or board.kind in words
    for suffix in "json", "csv", "txt", "tex":
        text = Path(f"out.{suffix}").read_text()
        if words.startswith("play") and suffix in ("csv", "tex"):  # they hold only the moves
            with pytest.raises(ct.InputError):
                read(text, board=board)
        else:
            assert read(text, board=board) == (expected, []), suffix


def test_the_extremes_are_checked_and_drawn_on_their_board(cli):
    cli("distribution inversions --board undirected-tree --chips 7 --extremes -o e.json")
    checked = cli("check e.json --format json").json
    assert checked["board"]["type"] == "undirected-tree"
    assert [result["reachable"] for result in checked["results"]] == [True, True]
    assert cli("draw e.json").status == 0


KEYS = [
    "0",
    "1",
    "chip",
    "leaf",
    "index",
    "columns",
    "data",
    "schema",
    "name",
    "rows",
    "configuration",
    "board",
]
VALUES = st.recursive(
    st.integers(0, 2) | st.sampled_from([None, "x", "01", 1.0]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=8,
)


@settings(max_examples=300)
@given(st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=3), st.sampled_from([json.dumps, repr]))
def test_any_dict_gives_permutations_or_a_clear_error(document, write):
    with suppress(ct.InputError):
        assert all(sorted(chips) == list(range(len(chips))) for chips in read(write(document))[0])
