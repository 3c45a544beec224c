"""The patterns on parts of a board, and the options that combine families, against plain play."""

import json
import random
from itertools import permutations
from pathlib import Path

import joints
import numpy as np
import pytest
import reference

import chiptree as ct
from chiptree.core import limits
from chiptree.engines.diagrams.diagram import Diagram

LINE = ct.Line()
DATA = Path(__file__).parents[1] / "data"
COMMANDS = ["count", "list", "sample --seed 1", "landing", "distribution inversions"]


def played(board, start):
    return {tuple(state.configuration) for state in reference.stable_states(board, start)}


def patterns(members, places):
    return {tuple(joints.renumbered([member[i] for i in places])) for member in members}


def write(name, members):
    Path(name).write_text(json.dumps(sorted(members)))


def listed(cli, words):
    return set(map(tuple, cli(f"list {words} --format json").json["configurations"]))


@pytest.mark.parametrize("seed", range(40))
def test_the_patterns_are_those_of_plain_play(seed):
    rng = random.Random(seed)
    start, levels = joints.random_game(rng)
    members, size = [state.configuration for state in levels[-1]], len(start.configuration)
    for family in ct.reachable(start.board, start), ct.family_of(members, start):
        for length in range(1, size + 1):
            places = rng.sample(range(size), length)
            found = family.restricted(places)
            assert sorted(found) == sorted(patterns(members, places))


@pytest.mark.parametrize(
    ("board", "chips", "part", "vertices"),
    [
        (ct.UndirectedTree(2), 7, "leaves", "11 12 21 22"),
        (ct.UndirectedTree(2), 7, "under:2", "21 2 22"),
        (ct.UndirectedTree(2), 6, "leaves", "1 2"),
        (ct.Tree(2), 7, "leaves", "11 12 21 22"),
        (ct.Tree(2), 7, "under:root", "11 1 12 root 21 2 22"),
        (ct.Tree(2), 8, "under:2", "211 212 221 222"),
        (ct.Tree(2), 4, "leaves", "11 12 21 22"),
        (LINE, 5, "0..1, 4", "-2 -1 2"),
        (LINE, 5, {4, 0, 1}, "-2 -1 2"),
        (LINE, 5, np.array([0, 1, 4]), "-2 -1 2"),
    ],
)
def test_the_ways_to_name_a_part(board, chips, part, vertices):
    family = ct.reachable(board, chips)
    places = [i for i, vertex in enumerate(family.places) if board.name(vertex) in vertices.split()]
    assert set(family.restricted(part)) == patterns(played(board, chips), places)


def test_the_leaves_of_the_binary_tree_show_72_patterns():
    family = ct.reachable(ct.UndirectedTree(2), 15)
    assert set(family.restricted("leaves")) == patterns(family, range(0, 15, 2))
    assert family.restricted("leaves").count == 72


def test_a_diagram_lists_no_member(monkeypatch):
    family = ct.reachable(ct.UndirectedTree(5), 31)
    places = [i for i, vertex in enumerate(family.places) if len(vertex) == 2]
    drawn = patterns(family.samples(50, seed=1), places)
    for name in "words_between", "words_at":
        monkeypatch.delattr(Diagram, name)
    leaves = family.restricted("leaves")
    assert all(pattern in leaves for pattern in drawn)
    assert (leaves | ct.family_of([range(24, -1, -1)])).count == leaves.count + 1
    assert (ct.family_of([range(24, -1, -1)]) | leaves).count == leaves.count + 1
    assert ct.Outcomes(2, 5).restricted("under:2").count == ct.Outcomes(2, 4).count


def test_strategies_are_restricted_at_any_length():
    for k, n in (2, 4), (3, 3):
        members = [reference.played(k, w) for w in permutations(range(1, n + 1))]
        assert set(ct.Strategies(k, n).restricted([1, 4, 6, 9])) == patterns(members, [1, 4, 6, 9])
    k = 10**9
    assert set(ct.Strategies(k, 3).restricted([1, k, k**2])) == set(permutations(range(3)))


@pytest.mark.parametrize("listing", [False, True])
def test_a_pattern_has_no_board_and_no_witness(listing, tmp_path):
    whole = ct.reachable(LINE, 5)
    found = (ct.family_of(list(whole)) if listing else whole).restricted(range(5))
    ct.save_family(found, tmp_path / "f.npz")
    for family in found, ct.load_family(tmp_path / "f.npz"), found.avoiding("321"), found | found:
        assert family.board is None and list(family.places) == list(family.chips) == [0, 1, 2, 3, 4]
        with pytest.raises(ct.InputError, match="no board"):
            family.witness(family[0])
    assert not (whole - whole).restricted([1, 2])


def test_only_a_diagram_of_patterns_needs_version_3(tmp_path):
    def version(family):
        ct.save_family(family, tmp_path / "f.npz")
        with np.load(tmp_path / "f.npz") as arrays:
            return json.loads(arrays["manifest"].tobytes())["version"]

    assert version(ct.Outcomes(2, 3).restricted("0..4")) == 1
    assert version(ct.reachable(LINE, 5).restricted("0..2")) == 3
    with pytest.raises(ct.InputError, match="patterns, which lie on no board"):
        ct.load_family(tmp_path / "f.npz", board=LINE)


def test_a_stored_family_of_version_3_opens():
    assert set(ct.load_family(DATA / "family_v3_patterns.npz")) == patterns(played(LINE, 5), [0, 1, 2, 4])


def test_too_much_is_refused(monkeypatch):
    for family, part in (ct.Outcomes(2, 6), [0, 1]), (ct.Strategies(2, 30), [0, 1]):
        with pytest.raises(ct.TooLargeError):
            family.restricted(part)
    family = ct.reachable(LINE, 7)
    for limit, subject in [
        ("LAYER_NODES", family),
        ("FILTER_EDGES", family),
        ("LISTED_LEAVES", family),
        ("OUTCOME_CHIPS", ct.family_of(list(family))),
    ]:
        with monkeypatch.context() as patch, pytest.raises(ct.TooLargeError, match="pattern"):
            patch.setattr(limits, limit, 3)
            subject.restricted("1..5")


@pytest.mark.parametrize("places", [[], range(3, 1), [5], [-1], [1, 1], [0.5], 3, None, range(10**30)])
def test_bad_places_are_refused(places):
    with pytest.raises(ct.InputError):
        ct.reachable(LINE, 5).restricted(places)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("line --chips 5 --restrict 3..5", "no place 5: they run from 0 to 4"),
        ("line --chips 5 --restrict 3..1", "runs backward"),
        ("line --chips 5 --restrict 3..", "names no places"),
        ("line --chips 5 --restrict=", "no place is named"),
        ("line --chips 5 --restrict 0..2,1", "place 1 is named 2 times"),
        ("line --chips 5 --restrict leaves", "for the tree and the undirected tree"),
        ("undirected-tree --chips 7 --restrict under:111", "no chip rests on or under vertex 111"),
        ("undirected-tree --chips 7 --restrict under:3", "no vertex '3'"),
        ("undirected-tree --chips 7 --restrict under:", "name a vertex"),
        ("line --chips 5 --and three.json", "3 chips, and the start has 5"),
        ("line --chips 5 --minus three.npz", "--minus three.npz: the families have different chips"),
        ("line --start 0:1,2,4 --or three.npz", "different chips"),
        ("line --start 1:0,1,2 --or three.npz", "the same places"),
        ("line --chips 5 --or absent.txt", "absent.txt"),
    ],
)
def test_a_slip_is_refused_before_the_search(cli, monkeypatch, words, message):
    write("three.json", played(LINE, 3))
    ct.save_family(ct.reachable(LINE, 3), "three.npz")
    monkeypatch.setattr(ct, "reachable", None)
    ran = cli(f"count {words}")
    assert ran.status == 2 and message in ran.err


@pytest.mark.parametrize(
    ("game", "start"),
    [
        ("line --chips 5", ct.State.initial(LINE, 5)),
        ("-n 3", ct.State.initial(ct.Tree(2), 8)),
        ("tree --chips 8", ct.State.initial(ct.Tree(2), 8)),
        ("line --start 0:2,3,5,9 --start=-1:7", ct.State(LINE, {0: [2, 3, 5, 9], -1: [7]})),
        ("--from whole.npz", ct.State(LINE, {0: [2, 3, 5, 9], -1: [7]})),
    ],
)
def test_the_options_apply_in_their_order_however_they_are_typed(cli, game, start):
    rng, whole = random.Random(game), played(start.board, start)
    ct.save_family(ct.reachable(start.board, start), "whole.npz")
    chips = sorted(start.configuration)
    strangers = {tuple(rng.sample(chips, len(chips))) for _ in range(8)}
    pool = sorted(whole | strangers)
    a, b, c, d = (set(rng.sample(pool, round(share * len(pool)))) for share in (0.6, 0.8, 0.2, 0.2))
    for name, members in ("a.json", a), ("b.json", b), ("c.json", c):
        write(name, members)
    ct.save_family(ct.family_of(sorted(d), start), "d.npz")
    words = f"{game} --minus c.json --and b.json --minus d.npz --or a.json"
    expected = ((whole | a) & b) - c - d
    assert listed(cli, words) == expected
    expected = {member for member in expected if reference.contains(member, [1, 3, 2])}
    assert listed(cli, f"--restrict 1..3 {words} --contain 132") == patterns(expected, [1, 2, 3])


@pytest.mark.parametrize("command", COMMANDS)
def test_the_json_says_what_was_applied(cli, command):
    write("mine.json", [[1, 2, 3, 4, 5]])
    found = cli(f"{command} --board line --chips 5 --restrict 0..2 --minus mine.json --format json").json
    assert found["filters"] == {"minus": ["mine.json"], "restrict": ["0..2"]}
    assert (found["board"], found["chips"], found["restricted_from"]["chips"]) == (None, 3, 5)


@pytest.mark.parametrize("option", ["--restrict 0..1", "--and a.json", "--or a.json", "--minus a.json"])
def test_a_whole_game_ignores_none_of_them(cli, option):
    write("a.json", [[2, 1, 0]])
    for command in "count --bounds", "landing --protocol moves", "sample --random-play":
        ran = cli(f"{command} line --chips 3 {option}")
        assert ran.status == 2 and option.split()[0] in ran.err
    if "minus" not in option:
        assert cli(f"landing line --chips 3 {option}").out != cli("landing line --chips 3").out


def test_a_list_gives_patterns_no_board(cli):
    write("mine.json", [[3, 2, 1, 0]])
    assert cli("count line --chips 5 --restrict 0..3 --save p.npz").status == 0
    assert cli("count --from p.npz --or mine.json --save q.npz").status == 0
    joined = ct.load_family("q.npz")
    assert joined.board is None and set(joined) == patterns(played(LINE, 5), range(4)) | {(3, 2, 1, 0)}


def test_a_family_on_other_places_is_noted(cli):
    ct.save_family(ct.Outcomes(2, 2), "tree.npz")
    ran = cli("count line --chips 4 --and tree.npz")
    assert ran.out == "1\n" and "other places" in ran.err
    assert not cli("count tree --chips 4 --and tree.npz").err
