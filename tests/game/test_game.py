import pickle
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, strategies as st
from reference import Leap, known, small_digraphs

import chiptree as ct

BOARDS = [
    ct.Line(),
    *(kind(k) for kind in (ct.Tree, ct.UndirectedTree, ct.Star) for k in (2, 3, 4)),
    ct.Star(1),
    ct.Quadrant(),
    *(ct.LoopedLine(loops, copies) for loops in ("all", [], [0, 0], [-1, 1], [0, 2]) for copies in (1, 2)),
    Leap(),
]


def one_move_at_a_time(board, chips):
    """The unlabeled game from its definition; None if a configuration comes back."""
    piles, firings, seen = Counter({board.root: chips}), Counter(), set()
    while ready := sorted(v for v, count in piles.items() if 0 < len(board.targets(v)) <= count):
        if (key := frozenset((+piles).items())) in seen:
            return None
        seen.add(key)
        piles[ready[0]] -= len(board.targets(ready[0]))
        piles.update(board.targets(ready[0]))
        firings[ready[0]] += 1
    return piles, firings


def assert_same_end(bulk, piles, firings):
    assert bulk.move_count == firings.total()
    assert all((bulk.chips_at(v), bulk.firings_at(v)) == (piles[v], firings[v]) for v in piles)


@pytest.mark.parametrize("board", BOARDS, ids=str)
def test_bulk_play_matches_single_moves(board):
    for chips in range(34):
        piles, firings = one_move_at_a_time(board, chips)
        assert_same_end(ct.play_unlabeled(board, chips), piles, firings)
        assert_same_end(
            ct.play_unlabeled(board, {board.root: chips, board.targets(board.root)[0]: 0}), piles, firings
        )


@given(small_digraphs(), st.integers(0, 9))
def test_digraphs_end_or_are_found_endless(board, chips):
    if end := one_move_at_a_time(board, chips):
        assert_same_end(ct.play_unlabeled(board, chips), *end)
        assert len(ct.play(board, chips, seed=0).moves) == end[1].total()
    else:
        with pytest.raises(ct.EndlessGameError):
            ct.play(board, chips, seed=0)


def test_firings_on_the_undirected_binary_tree_are_a045618():
    expected = known("undirected binary tree: total firings from 2^l - 1 chips, l=2,...")
    assert [
        ct.play_unlabeled(ct.UndirectedTree(2), 2**layers - 1).move_count for layers in range(2, 8)
    ] == expected


@pytest.mark.parametrize("board", [ct.Tree(3), ct.UndirectedTree(3)], ids=str)
def test_a_googol_of_chips_is_conserved(board):
    rows = ct.play_unlabeled(board, 10**100).rows
    assert sum(chips * 3 ** (layer - 1) for layer, chips, _ in rows) == 10**100


def test_a_googol_of_chips_on_a_digraph():
    draining = ct.Digraph({"a": ["b", "b"], "b": ["a", "sink"]})
    assert ct.play_unlabeled(draining, 10**100).chips_at("sink") >= 10**100 - 2
    with pytest.raises(ct.TooLargeError, match="after 10 steps"):
        ct.play_unlabeled(draining, 10**100, max_steps=10)
    with pytest.raises(ct.EndlessGameError):
        ct.play_unlabeled(ct.Digraph.from_networkx(nx.petersen_graph()), 10**100)


def test_long_games_are_refused_at_once():
    with pytest.raises(ct.TooLargeError, match="layers"):
        ct.play_unlabeled(ct.Line(), 10**100)
    with pytest.raises(ct.TooLargeError, match="moves"):
        ct.play(ct.Line(), 10_000)
    with pytest.raises(ct.TooLargeError, match=r"more than 3 moves.*max_moves"):
        ct.play(ct.Digraph({"a": ["b", "b"], "b": ["a", "sink"]}), 100, max_moves=3)


def test_targets_are_in_the_documented_order():
    assert ct.UndirectedTree(3).targets((2,)) == ((2, 1), (), (2, 2), (2, 3))
    assert ct.UndirectedTree(2).targets(()) == ((1,), (), (2,))
    assert ct.Star(3).targets((2, 1)) == ((), (2, 2))
    graph = nx.MultiDiGraph([((0, 0), "z"), ((0, 0), "z"), ((0, 0), "a")])
    assert ct.Digraph.from_networkx(graph).targets((0, 0)) == ("z", "z", "a")


@pytest.mark.parametrize("board", [*BOARDS, ct.Tree(11)], ids=str)
def test_random_play_is_legal_seeded_and_picklable(board):
    played = ct.play(board, 13, seed=7)
    states = list(played.states())
    assert all(move in state.legal_moves() for state, move in zip(states, played.moves, strict=False))
    assert states[-1] == played.final and played.final.is_stable and not played.start.is_stable
    assert played == ct.play(board, 13, seed=7) == pickle.loads(pickle.dumps(played))
    assert all(board.vertex(board.name(vertex)) == vertex for vertex in played.final.piles)


def test_an_even_number_of_chips_sorts_on_the_line():
    assert all(
        ct.play(ct.Line(), 10, seed=seed).final.configuration == tuple(range(10)) for seed in range(20)
    )


def test_random_play_chooses_uniformly_among_moves():
    start = ct.State(ct.Line(), {0: [0, 1, 2], 5: [3, 4]})
    firsts = Counter(ct.play(ct.Line(), start, seed=seed).moves[0] for seed in range(2000))
    assert set(firsts) == set(start.legal_moves())
    assert all(430 < count < 570 for count in firsts.values())


def test_the_users_own_function_chooses_the_moves():
    played = ct.play(ct.Tree(2), 4, lambda state: next(state.legal_moves()))
    assert played.final.configuration == (0, 2, 1, 3)
    with pytest.raises(ct.IllegalMoveError, match=r"move 2 .* does not hold chip 0: it is on vertex 1"):
        ct.play(ct.Tree(2), 4, lambda state: ("root", [0, 1]))
    with pytest.raises(ct.IllegalMoveError, match="not None"):
        ct.play(ct.Tree(2), 4, lambda state: None)


@pytest.mark.parametrize(
    ("vertex", "chips", "says"),
    [
        ("root", [0], "2 chips at a time, not 1"),
        ("root", [1, 1], "chip 1 twice"),
        ("root", [0, 9], "no such chip"),
        ("1", [0, 1], "it is on vertex root"),
        ("3", [0, 1], "no vertex '3'"),
    ],
)
def test_illegal_moves_say_why(vertex, chips, says):
    with pytest.raises(ct.IllegalMoveError, match=says):
        ct.State.initial(ct.Tree(2), 4).fire(vertex, chips)


def test_strategies_need_their_board_and_chips():
    with pytest.raises(ct.InputError, match="directed tree"):
        ct.play(ct.Line(), 4, "21")
    with pytest.raises(ct.InputError, match=r"2\^2 chips"):
        ct.play(ct.Tree(2), 5, "21")
