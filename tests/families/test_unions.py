"""What a union keeps of its two parts, before and after it is saved."""

import json

import numpy as np
import pytest
from reference import ROOT, Leap

import chiptree as ct

LINE = ct.Line()
REVERSED = ct.State(LINE, {-1: [2], 0: [1], 1: [0]})
FORK = ct.Digraph({"a": ["b", "c"]})


@pytest.fixture
def reloaded(tmp_path):
    def save_and_load(family, board=None):
        ct.save_family(family, tmp_path / "family.npz")
        return ct.load_family(tmp_path / "family.npz", board=board)

    return save_and_load


def assert_has_both_starts(family):
    assert family.count == 4
    assert family.witness([0, 1, 2]).start == ct.State.initial(LINE, 3)
    assert family.witness([2, 1, 0]).start == REVERSED


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("form", [lambda family: family, lambda family: ct.family_of(list(family))])
def test_a_union_keeps_both_starts(reloaded, form, first):
    parts = [form(ct.reachable(LINE, REVERSED)), form(ct.reachable(LINE, 3))]
    union = parts[first] | parts[1 - first]
    relisted = ct.family_of([*parts[first], *parts[1 - first]])
    for family in union, reloaded(union), reloaded(reloaded(union.where(peaks=range(9)))), relisted:
        assert_has_both_starts(family)


def test_a_part_that_adds_only_its_start_is_not_dropped(reloaded):
    mine = ct.family_of([[0, 1, 2], [0, 2, 1], [1, 0, 2], [2, 1, 0]], LINE)
    assert mine.witness([2, 1, 0]) is None
    for union in mine | ct.reachable(LINE, REVERSED), ct.family_of([[2, 1, 0]], REVERSED) | mine:
        assert_has_both_starts(union)
        assert_has_both_starts(reloaded(union))


def test_two_empty_lists_with_different_starts_have_a_union():
    one, other = (ct.family_of([[0, 1, 2]], start).where(inversions=1) for start in (LINE, REVERSED))
    assert (one | other | ct.family_of([[2, 1, 0]])).witness([2, 1, 0]).start == REVERSED


def test_a_stored_family_of_version_2_opens():
    assert_has_both_starts(ct.load_family(ROOT / "tests/data/family_v2_starts.npz"))


def test_only_further_starts_need_version_2(tmp_path):
    def version(family):
        ct.save_family(family, tmp_path / "family.npz")
        with np.load(tmp_path / "family.npz") as arrays:
            return json.loads(arrays["manifest"].tobytes())["version"]

    whole = ct.reachable(LINE, 3)
    assert version(whole | ct.family_of([[2, 1, 0]], LINE)) == 1
    assert version(whole | ct.reachable(LINE, REVERSED)) == 2


def test_check_plays_from_a_saved_start(cli):
    ct.save_family(ct.reachable(LINE, REVERSED), "other.npz")
    ct.save_family(ct.reachable(LINE, 3), "usual.npz")
    assert "start" in cli("check other.npz --format json").json
    assert "start" not in cli("check usual.npz --format json").json


@pytest.mark.parametrize("sign", ["__or__", "__xor__"])
def test_a_union_refuses_a_pile_that_decreases(sign):
    searched, mine = ct.reachable(FORK, 4), ct.family_of([[1, 0, 3, 2]])
    for left, right in (searched, mine), (mine, searched), (ct.family_of(list(searched)), mine):
        with pytest.raises(ct.InputError, match="the smaller must come first"):
            getattr(left, sign)(right)


@pytest.mark.parametrize(("board", "chips"), [(ct.Digraph({0: [1, 2]}), 4), (Leap(), 5)], ids=str)
def test_a_family_that_was_saved_joins_one_that_was_not(reloaded, board, chips):
    whole = ct.reachable(board, chips)
    first, rest = whole.where(inversions=0), whole - whole.where(inversions=0)
    assert first and rest
    for union in reloaded(first) | rest, rest | reloaded(first), ct.family_of([*reloaded(first), *rest]):
        assert union == whole
        for member in whole:
            play = union.witness(member)
            assert play.final.configuration == member and play.start.board == union.board


def test_boards_that_differ_away_from_the_root_are_not_joined():
    class Turn(ct.Board):
        root = 0

        def __init__(self, further):
            self.further = further

        def targets(self, vertex):
            return {0: (1, 2), 1: self.further}.get(vertex, ())

    with pytest.raises(ct.InputError, match="same places on one board"):
        ct.reachable(Turn((3, 4)), 4) | ct.reachable(Turn((4, 3)), 4)


@pytest.mark.parametrize(
    "whole", [ct.reachable(LINE, 5), ct.Outcomes(2, 3), ct.reachable(FORK, 6)], ids=lambda whole: whole.about
)
def test_a_list_without_a_board_gets_the_game_of_its_union(whole):
    mine = ct.family_of(map(list, whole[:3]))
    parts = [whole, whole.where(inversions=0), ct.family_of([whole[-1]])]
    for part in parts + ([ct.Strategies(2, 3)] if isinstance(whole, ct.Outcomes) else []):
        for union in mine | part, part | mine:
            assert [union.witness(member).final.configuration for member in mine] == list(mine)


@pytest.mark.parametrize(
    "part", [ct.reachable(ct.Line(), 4), ct.Outcomes(2, 2), ct.Strategies(2, 2)], ids=repr
)
def test_a_member_of_a_union_that_no_play_reaches_has_no_witness(part):
    assert (part | ct.family_of([[3, 2, 1, 0]])).witness([3, 2, 1, 0]) is None


def test_places_that_no_known_start_reaches_have_no_witness_but_an_error():
    start = ct.State(LINE, {5: [0, 1, 2]})
    stray = ct.family_of([ct.State(LINE, {4: [0], 5: [1], 6: [2]}).configuration])
    with pytest.raises(ct.InputError, match="no play from the root"):
        stray.witness([0, 1, 2])
    assert (stray | ct.reachable(LINE, start)).witness([0, 1, 2]).start == start
