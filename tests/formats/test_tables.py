"""Configurations and moves as other people keep them, and chiptree's own files in every command."""

import gzip
import json
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from test_reading import read

import chiptree as ct
from chiptree.formats.configurations.reader import parse_configurations
from chiptree.formats.stored.move_lists import parse_play

A, B, LONG = [0, 2, 1, 3], [0, 1, 2, 3], [0, 4, 1, 5, 2, 6, 3, 7]


@pytest.mark.parametrize("name", ["place", "Position", "slot", "where", "x", "index"])
@pytest.mark.parametrize("places", [range(8), range(1, 9), range(7, 15), "names"])
def test_a_table_is_read_by_its_places_however_its_rows_are_sorted(name, places):
    places = [f"{i:03b}".translate({48: 49, 49: 50}) for i in range(8)] if places == "names" else places
    frame = pd.DataFrame({name: places, "chip": LONG})
    for table in frame, frame.sort_values("chip"), frame[::-1], frame.sort_values("chip")[["chip", name]]:
        assert read(table.to_csv(index=False)) == read(table.to_csv(sep=";")) == [LONG]
        assert read(table.reset_index(drop=True).to_csv(sep="\t")) == [LONG]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("vertex,chip\n11,0\n21,1\n12,2\n22,3", [A]),
        ("chip,vertex\n0E+00,11.0\n1E+00,21.0\n2E+00,12.0\n3E+00,22.0", [A]),
        ("Chip number,Final position\n0,0\n1,2\n2,4\n3,6\n4,1\n5,3\n6,5\n7,7", [LONG]),
        ("leaf,label\n0,0\n2,1\n4,2\n6,3\n1,4\n3,5\n5,6\n7,7", [LONG]),
        ("chip,0,1,2,3,4,5,6,7\nposition,0,2,4,6,1,3,5,7\n", [LONG]),
        ("chip,leaf\n0,A\n1,C\n2,B\n3,D", [A]),
        ("chip,leaf\n0,leaf1\n1,leaf3\n2,leaf2\n3,leaf4", [A]),
        ("[[1]]\n[1] 1 3 2 4\n\n[[2]]\n[1] 1 2 3 4\n", [A, B]),
        ("c(1L, 3L, 2L, 4L)", [A]),
        ("0213", [A]),
        ("000 100 001 101 010 110 011 111", [LONG]),
        ("1) 0 2 1 3\n2) 0 1 2 3", [A, B]),
        ("1 & 3 & 2 & 4 \\\\\n1 & 2 & 3 & 4 \\\\\n", [A, B]),
        ("1324\n1234\n", [A, B]),
        ("0 2 1 3\n0 1 2 3\nTotal: 2", [A, B]),
        ("[0, 2, 1, 3]\n[0, 1, 2, 3]\n2 configurations", [A, B]),
        ("chip 0 -> leaf 0\nchip 1 -> leaf 2\nchip 2 -> leaf 1\nchip 3 -> leaf 3", [A]),
        ("".join(f"Chip {chip} at position {LONG.index(chip)}\n" for chip in range(8)), [LONG]),
        ("".join(f"leaf {i}: chip {chip}\n" for i, chip in enumerate(LONG)), [LONG]),
        (json.dumps({"chip": list(range(8)), "leaf": [LONG.index(chip) for chip in range(8)]}), [LONG]),
        (pd.DataFrame({"chip": LONG}).to_json(), [LONG]),
        ('{"11": [0], "21": [1], "12": [2], "22": [3]}', [A]),
        (json.dumps({"run1": A, "run2": B}), [A, B]),
        (json.dumps([{"chip": chip, "leaf": A.index(chip)} for chip in B]), [A]),
        (json.dumps([{"chip": float(chip), "leaf": float(A.index(chip))} for chip in B]), [A]),
        (json.dumps([{"chip": str(chip), "leaf": str(A.index(chip))} for chip in B]), [A]),
        ('```json\n// mine\n{"k": 2, "configuration": [0, 2, 1, 3]}\n```', [A]),
        ('name,configuration\n"on two\nlines",0 2 1 3\nplain,0 1 2 3', [A, B]),
        ("run2,run1\n2,1\n0,0\n1,2\n3,3", [[2, 0, 1, 3], [1, 0, 2, 3]]),
        ("x <- c(1, 5, 2, 6, 3, 7, 4, 8)", [LONG]),
        ("".join(f"Chip {chip} lands on leaf {LONG.index(chip)}\n" for chip in range(8)), [LONG]),
        ("strategy,p0,p1,p2,p3,inversions\n21,0,2,1,3,1\n12,0,1,2,3,0", [A, B]),
        ("name,p3,p2,p1,p0\nmine,3,1,2,0", [A]),
        ('w,result,inv\n"(2, 1)","[0, 2, 1, 3]",1\n"(1, 2)","[0, 1, 2, 3]",0', [A, B]),
        (pd.DataFrame([A, B]).to_json(orient="split"), [A, B]),
        (pd.DataFrame({"chip": range(8), "leaf": map(LONG.index, range(8))}).to_json(orient="split"), [LONG]),
        ("leaf,chip\nLL,0\nRL,1\nLR,2\nRR,3", [A]),
        ("label,position\n0,0\n1,2\n2,4\n3,6\n4,1\n5,3\n6,5\n7,7", [LONG]),
        ("chip,score\n0,9\n2,70\n1,5\n3,31", [A]),
        ("run,chip\n" + "".join(f"{run},{chip}\n" for run, c in enumerate([A, B]) for chip in c), [A, B]),
        (
            "chip,run,place\n"
            + "".join(f"{chip},r{i},{c.index(chip)}\n" for chip in B for i, c in enumerate([A, B])),
            [A, B],
        ),
        ("a,b,c,d,note\n0,2,1,3,ok\n0,1,2,3,", [A, B]),
        ("run (a),0,2,1,3\nrun (b),0,1,2,3", [A, B]),
        ("2024-01-05,0,2,1,3\n2024-01-06,0,1,2,3", [A, B]),
        ("| index | chip |\n|---|---|\n| 0 | 0 |\n| 1 | 2 |\n| 2 | 1 |\n| 3 | 3 |", [A]),
        ("[1, 3, 2, 4], 1\n[1, 2, 3, 4], 0", [A, B]),
        ("[1] 0 2 1 3\n[1] 0 1 2 3", [A, B]),
        (" [1] 0 4 1 5 2\n [6] 6 3 7", [LONG]),
        ("     [,1] [,2] [,3] [,4]\n[1,]    0    2    1    3\n[2,]    0    1    2    3", [A, B]),
        ('{"configuration": [0, 2, 1, 3]}\n{"configuration": [0, 1, 2, 3]}\n', [A, B]),
        ("[0, 2, 1, 3]\n[0, 1, 2, 3]\n", [A, B]),
    ],
)
def test_other_forms(text, expected):
    assert read(text) == read(gzip.compress(text.encode())) == expected
    assert read(text.replace("\n", "\r\n").encode("utf-16")) == expected


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("chip,home\n0,north\n1,east\n2,south\n3,west", "may say where"),
        ("chip,place\n0,0\n1,2\n2,2\n3,3", "may say where"),
        ("chip,place\n0,\n1,\n2,\n3,", "may say where"),
        ("chip,place,leaf\n0,0,0\n1,2,1\n2,1,2\n3,3,3", "differently"),
        ("[1] 0 4 1\n[7] 3 7", "line missing"),
        ("[NaN, 2, 1, 3]\n[0, 1, 2, 3]", "'NaN' is not a number"),
        ("name,p0,p1,p2,p3\nmine,0,,1,3", "empty"),
        ("V1,V3,V2,V4\n0,1,2,3", "out of order"),
        (",p3,p2,p1,p0\n0,3,1,2,0\n1,3,2,1,0", "out of order"),
        (json.dumps([{"chip": 0.5}, {"chip": 1}]), "not a whole number"),
        ("0,2,1,3\n0,x,2,3", "not a number"),
    ],
)
def test_doubtful_tables_are_refused(text, says):
    with pytest.raises(ct.InputError, match=says):
        read(text)


def test_what_may_have_been_misread_gets_a_note():
    assert "if it is a header" in parse_configurations(b"1 2 3 4\n1 3 2 4\n").notes[0]
    assert "read as an index" in parse_configurations(b"one,two\n0,0\n1,2\n2,1\n3,3\n").notes[-1]
    assert "if it is a header" in parse_configurations(b"1,2,3,4\n1,3,2,4\n1,2,3,4\n").notes[0]
    assert "line 2 starts with #" in parse_configurations(b"one,0,2,1,3\n#2,0,1,2,3\nsix,0,1,2,3\n").notes[-1]


@pytest.mark.parametrize("n", [4, 17])
def test_one_route_at_any_size(n):
    chips = list(ct.stable_configuration(2, [*range(2, n + 1), 1]))
    assert read("run,chip\n" + "".join(f"1,{chip}\n" for chip in chips)) == [chips]
    by_chip = sorted((chip, place) for place, chip in enumerate(chips))
    assert read("where,chip\n" + "".join(f"{place},{chip}\n" for chip, place in by_chip)) == [chips]


def test_a_column_of_vertices_on_any_board():
    text = "chip,vertex\n0,1\n1,root\n2,2\n"
    assert read(text, board=ct.UndirectedTree(2)) == [[0, 1, 2]]
    assert read("chip,site\n0,0\n1,-1\n2,1\n", board=ct.Line()) == [[1, 0, 2]]


def test_a_column_of_points():
    end = ct.play(ct.Quadrant(), 4, seed=1).final
    rows = sorted((chip, "{},{}".format(*point)) for point, (chip,) in end.piles.items())
    text = pd.DataFrame(rows, columns=["chip", "vertex"]).to_csv(index=False)
    assert parse_configurations(text.encode(), board=ct.Quadrant()).family[0] == end.configuration


def test_level_order_is_read_and_written(cli):
    game = "--board undirected-tree --chips 7"
    assert cli(f"list {game} --limit 1 --order level").out == "3 1 5 0 2 4 6\n"
    for name in "level.txt", "level.json":
        cli(f"list {game} --order level -o {name}")
        option = "--order level --board undirected-tree" * name.endswith("txt")
        found = cli(f"check {name} {option} --format json").json
        assert (found["unreachable"], found["missing"]) == (0, 0)
    assert (
        cli("check level.json --order reading").status
        == cli("list --board line --chips 3 --order level").status
        == 2
    )
    assert cli(
        "search undirected-tree --chips 7 --configuration 3,1,5,0,2,4,6 --order level --format json"
    ).json["reachable"]


def test_chiptrees_own_files_keep_their_k_and_their_board(cli):
    cli("fire 21 -k 4 -o f.json")
    assert cli("find --configuration @f.json --format json").json["strategy"] == [2, 1]
    assert cli("draw f.json").out == cli("draw 0,4,8,12,1,5,9,13,2,6,10,14,3,7,11,15 -k 4").out != ""
    assert cli("plot f.json -o f.png").status == 0 and "k=4" in cli("find --configuration @f.json -k 2").err
    cli("find -k 3 -n 2 --inversions 9 -o w.json")
    assert cli("fire @w.json").out == cli("fire 21 -k 3").out and cli("fire @w.json -k 2").status == 2
    assert cli("check 0,2,1,3 --format json").json["results"][0]["strategy"] == [2, 1]
    cli("search undirected-tree --chips 4 --list u.json --save u.npz")
    cli("chance undirected-tree --chips 4 -o c.json")
    for name in "u.json", "u.npz", "c.json":
        assert cli(f"check {name} --format json").json["unreachable"] == 0
        assert cli(f"draw {name}").out == cli("draw u.json").out != ""


@pytest.mark.parametrize("first_vertex", [0, 1, None])
@pytest.mark.parametrize("first_chip", [0, 1])
def test_plain_lists_of_moves(cli, first_vertex, first_chip):
    board = ct.UndirectedTree(2)
    played, numbers = ct.play(board, 15, seed=3), {(): 0}
    for vertex in sorted({move.vertex for move in played.moves}, key=len)[1:]:
        numbers[vertex] = 2 * numbers[vertex[:-1]] + vertex[-1]
    pairs = [
        [
            board.name(v) if first_vertex is None else numbers[v] + first_vertex,
            [c + first_chip for c in chips],
        ]
        for v, chips in played.moves
    ]
    flat, keyed = [[v, *chips] for v, chips in pairs], [{"vertex": v, "chips": chips} for v, chips in pairs]
    for text in (
        json.dumps(pairs),
        str(list(map(tuple, pairs))),
        json.dumps({"moves": flat}),
        *("\n".join(map(json.dumps, each)) for each in (flat, keyed)),
    ):
        Path("moves.gz").write_bytes(gzip.compress(text.encode()))
        assert ct.load_play("moves.gz", board=board) == played
    ran = cli("replay moves.gz --board undirected-tree --chips 15 --format json")
    assert ran.json["configuration"] == [chip + first_chip for chip in played.final.configuration]
    assert "read 23 moves" in ran.err and "--board" in cli("replay moves.gz").err


@pytest.mark.parametrize(
    "text",
    [
        "0,0,1\n0,2,3\n1,0,2\n2,1,3",
        "step;node;chip1;chip2\n1;root;0;1\n2;root;2;3\n3;1;0;2\n4;2;1;3",
        "My game\n\nvertex,chips\nroot,0,1\nroot,2,3\n1,0,2\n2,1,3",
        'vertex,chips,remark\nroot,0 1,"on two\nlines"\nroot,2 3,\n1,0 2,\n2,1 3,',
        "left,right,vertex\n0,1,root\n2,3,root\n0,2,1\n1,3,2",
        "root: 0, 1\nroot: 2, 3\n1: 0, 2\n2: 1, 3",
        "root 0 1\nroot 2 3\n1 0 2\n2 1 3",
        '```json\n// mine\n[[0.0, [0.0, 1.0]], [0, ["2", "3"]], [1, 0, 2], [2, 1, 3]]\n```',
    ],
)
def test_moves_in_other_spellings(text):
    moves = [("root", (0, 1)), ("root", (2, 3)), ("1", (0, 2)), ("2", (1, 3))]
    assert parse_play(text, ct.Tree(2))[0] == ct.replay(ct.State.initial(ct.Tree(2), 4), moves)


@pytest.mark.parametrize("board", ["line", "quadrant", "star", "undirected-tree"])
@pytest.mark.parametrize("suffix", ["csv", "txt"])
def test_replay_takes_every_form_that_play_writes(cli, board, suffix):
    words = f"play {board} --chips 6 --seed 1"
    cli(f"{words} -o game.{suffix}")
    assert cli(f"replay game.{suffix} --board {board} --chips 6").out == cli(words).out != ""


def test_a_plain_list_must_show_its_chips(cli):
    Path("m.json").write_text("[[0, [0, 2]]]")
    assert "--chips" in cli("replay m.json --board line").err
    assert cli("replay m.json --board line --chips 3 --format json").json["configuration"] == [0, 1, 2]
    Path("m.json").write_text("[[0, [0, 1]], [0, [0, 1]]]")
    assert cli("replay m.json --board line").status == 1


PIECES = [*'0123 ,;\t\n|#[]()"x.', "chip", "place", "run", "[1] ", "\n", "\n", "2024-01-05"]


@settings(max_examples=1500)
@given(st.sampled_from(["", "chip,place\n", "run,x,chip\n"]), st.lists(st.sampled_from(PIECES), max_size=18))
def test_any_table_gives_permutations_or_a_clear_error(header, pieces):
    with suppress(ct.InputError):
        assert all(sorted(chips) == list(range(len(chips))) for chips in read(header + "".join(pieces)))


@settings(max_examples=500)
@given(
    st.recursive(
        st.integers(-1, 3) | st.sampled_from(["root", "1", None, 1.5]),
        lambda inner: (
            st.lists(inner, max_size=4)
            | st.dictionaries(st.sampled_from(["moves", "vertex", "chips"]), inner)
        ),
    ),
    st.sampled_from([ct.Tree(2), ct.Line(), ct.Quadrant()]),
)
def test_any_json_gives_a_play_or_a_clear_error(document, board):
    with suppress(ct.ChiptreeError):
        assert parse_play(json.dumps(document), board)[0].moves


@pytest.mark.parametrize("start", ["", "[0, 1]\n", "chip,place\n"])
@pytest.mark.parametrize(
    "piece",
    [
        "word ",
        "w",
        " ",
        "(*",
        "[",
        "|",
        "x\n",
        "chip,x\n",
        '"',
        "1 ",
        "#",
        "w,",
        ',"x\n',
        "//\n",
        "\\begin{array}{",
    ],
)
def test_a_long_repetition_takes_no_quadratic_time(start, piece):
    begun = time.process_time()
    with suppress(ct.InputError):
        read(start + piece * 40_000)
    assert time.process_time() - begun < 5  # a quadratic parser takes minutes


@pytest.mark.parametrize(("mark", "layout"), [(" ", "indexed-columns"), (",", "single")])
def test_only_spaces_make_a_b_file_of_a_numbered_column_of_chips(mark, layout):
    found = parse_configurations("n chip\n0 0\n1 2\n2 1\n3 3".replace(" ", mark).encode())
    assert (found.layout, [chips.tolist() for chips in found.configurations]) == (layout, [A])


def test_rows_that_r_numbers_from_1_without_a_heading():
    assert read("x,chip\n1,7,0\n2,7,2\n3,7,1\n4,7,3") == [A]
