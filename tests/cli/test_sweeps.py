"""Sweeps: a row for each game, which is what that game gives alone."""

import csv
import io
import json
from fractions import Fraction
from pathlib import Path

import pytest
import reference

import chiptree as ct

LINE = ct.Line()
QUESTIONS = [
    "count line",
    "count line --bounds",
    "count line --avoid 321 --first-chip 1",
    "distribution inversions --board line",
    "distribution inversions descents --board line --polynomial",
    "distribution inversions --board line --moments",
    "distribution inversions --board line --extremes --first-chip 1",
    "order line",
    "order line --pair 0,2",
    "chance line",
    "chance line --approximate --limit 1",
    "chance line --samples 20 --seed 1",
    "firings line",
]


def rows_of(ran):
    return list(csv.DictReader(io.StringIO(ran.out)))


@pytest.fixture
def refusing(monkeypatch):
    """Refuse five chips as too many."""
    real = ct.reachable

    def reachable(board, chips, **options):
        if chips == 5:
            raise ct.TooLargeError("five need more `memory=`")
        return real(board, chips, **options)

    monkeypatch.setattr(ct, "reachable", reachable)


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_sweep_lists_what_each_game_gives_alone(cli, question):
    fields = cli(f"{question} --chips 3..7:2 --format json").json
    assert fields["games"] == [{"chips": chips} for chips in (3, 5, 7)]
    assert fields["sweep"] == [cli(f"{question} --chips {chips} --format json").json for chips in (3, 5, 7)]
    assert [row["chips"] for row in rows_of(cli(f"{question} --chips 3..7:2 --format csv"))] == [
        "3",
        "5",
        "7",
    ]
    assert len(cli(f"{question} --chips 3..7:2").out.splitlines()) == 4
    assert "$7$ &" in cli(f"{question} --chips 3..7:2 --format latex").out


def test_two_ranges_against_plain_play(cli):
    counts = {(k, n): len(reference.stable_states(ct.Star(k), n)) for k in (2, 3) for n in (4, 5, 6)}
    words = "count star -k 2..3 --chips 4..6"
    rows = rows_of(cli(f"{words} --format csv"))
    assert {(int(row["k"]), int(row["chips"])): int(row["count"]) for row in rows} == counts
    grid = [line.split() for line in cli(words).out.splitlines()]
    assert grid[0] == ["k", "chips=4", "chips=5", "chips=6"]
    assert grid[1:] == [[str(k), *(str(counts[k, n]) for n in (4, 5, 6))] for k in (2, 3)]
    assert cli("count -k 2..3 -n 1..2").out.split()[3:] == ["2", "1", "2", "3", "1", "42"]
    assert len(cli("order star -k 2..3 --chips 4..6").out.splitlines()) == 7


def test_the_cells_are_the_answers(cli):
    (row,) = rows_of(cli("chance line --chips 7..7 --format csv"))
    assert (Fraction(row["sorted"]), row["count"]) == (ct.chances(LINE, 7).sorted, "54")
    (row,) = rows_of(cli("order line --chips 5..5 --format csv"))
    assert (row["sorts"], int(row["forced pairs"])) == ("no", len(ct.forced_order(LINE, 5).relations))
    (row,) = rows_of(cli("distribution inversions --board line --chips 5..5 --format csv"))
    assert (row["total"], row["polynomial"]) == ("12", "1 + 4*q + 7*q^2")


@pytest.mark.parametrize("form", ["text", "csv", "latex"])
@pytest.mark.parametrize("sizes", ["-k 2", "-k 2..3 --column sorted"])
def test_an_estimate_says_so_in_every_form(cli, form, sizes):
    ran = cli(f"chance star {sizes} --chips 4..4 --samples 10 --seed 1 --format {form}")
    assert "estimate from 10 random plays" in ran.out


@pytest.mark.parametrize("output", ["", "-o rows.txt", "-o rows.csv", "-o rows.json", "-o rows.tex"])
@pytest.mark.parametrize(
    "sizes", ["line --chips 3..7:2", "line --chips 5..7:2", "line -k 2..2 --chips 3..7:2"]
)
def test_a_refused_game_keeps_its_row(cli, refusing, sizes, output):
    ran = cli(f"count {sizes} {output}")
    written = Path(output[3:]).read_text() if output else ran.out
    assert ran.status == 2 and "1 game was refused" in ran.err
    assert "five need more" in written and "54" in written and "`memory=`" not in written


def test_a_b_file_ends_before_a_refused_game(cli, refusing):
    ran = cli("count line --chips 1..7:2 --b-file")
    assert (ran.status, ran.out) == (2, "0 1\n1 3\n") and "before chips=5" in ran.err
    assert cli("order line --chips 3..4 --b-file --column forced-pairs").out == "3 1\n4 6\n"


@pytest.mark.parametrize("form", ["text", "csv", "json"])
def test_rows_appear_as_they_finish(cli, monkeypatch, form):
    real = ct.reachable

    def interrupted(board, chips):
        if chips == 7:
            raise KeyboardInterrupt
        return real(board, chips)

    monkeypatch.setattr(ct, "reachable", interrupted)
    ran = cli(f"count line --chips 3..9:2 --format {form}")
    assert ran.status == 130 and "12" in ran.out
    assert cli("count line --chips 3..9:2 -o rows.json").status == 130
    assert [game["count"] for game in json.loads(Path("rows.json").read_text())["sweep"]] == [3, 12]


def test_each_game_has_its_own_checkpoint_and_a_graph_is_read_once(cli):
    Path("fork.txt").write_text("a -> b, c")
    ran = cli("count fork.txt --chips 4..6:2 --checkpoint kept")
    assert ran.out.split()[2:] == ["4", "2", "6", "5"] and ran.err.count("read as") == 1
    assert sorted(path.name for path in Path("kept").iterdir()) == ["chips4", "chips6"]


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("count line --chips 7..3", "B at least A"),
        ("count line --chips 3..7:0", "STEP at least 1"),
        ("count -n 3..", "A..B"),
        ("count -k 4..2 -n 1", "B at least A"),
        ("count line --chips 0..10^30", "limit"),
        ("count line --chips 3..5 --save all.npz", "--save names one file"),
        ("count line --chips 3..5 --column banana", "count"),
        ("count line --chips 3 --b-file", "go with a range"),
        ("count star -k 2..3 --chips 3..5 --b-file", "one range"),
        ("count nowhere --chips 3..5", "no file has that name"),
        ("order line --chips 3..5 --b-file", "--column"),
        ("chance line --chips 3..5 --b-file --column sorted", "exact integers"),
        ("distribution peaks -n 2..3 --samples 5 --b-file --column total", "exact integers"),
        ("search line --chips 3..5", "a range is for count"),
        ("list -n 1..2", "a range is for count"),
        ("fire 21 -k 2..3", "a range is for count"),
    ],
)
def test_a_bad_sweep_is_refused(cli, words, says):
    ran = cli(words)
    assert ran.status == 2 and says in ran.err and not ran.out


def test_the_library_plays_each_game_once_and_only_when_it_is_needed(refusing):
    asked = []

    def question(chips):
        asked.append(chips)
        return ct.reachable(LINE, chips)

    found = ct.sweep(question, chips=range(3, 8, 2))
    assert not asked and found.first(1).to_table() == ct.Table(("chips", "count"), [(3, 3)]) and asked == [3]
    assert [row[:2] for row in found.to_table().rows] == [(3, 3), (5, None), (7, 54)]
    assert [type(answer) for _, answer in found][1] is ct.TooLargeError and list(found.terms()) == [3]
    assert found.to_dict()["sweep"][1] == {"chips": 5, "refused": "five need more `memory=`"}
    assert asked == [3, 5, 7]


def test_the_library_takes_numbers_and_dicts():
    assert ct.sweep(lambda a, b: a * b, a=range(2, 4), b=range(5, 7)).to_table().rows == [
        (2, 10, 12),
        (3, 15, 18),
    ]
    assert ct.sweep(lambda n: {"twice": 2 * n}, n=range(1, 2)).to_table().columns == ("n", "twice")
    for bad in {}, {"n": range(0)}, {"n": range(3, 1, -1)}, {"n": [1, 2]}:
        with pytest.raises(ct.InputError):
            ct.sweep(lambda n: n, **bad)
    with pytest.raises(ct.InputError, match="a Result, a Family"):
        ct.sweep(lambda n: "text", n=range(1)).to_table()
