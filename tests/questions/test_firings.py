"""The order of firings and the numbers of plays, against plain play."""

import random
from collections import Counter
from itertools import permutations, product
from math import comb, prod

import networkx as nx
import pytest
import reference
from reference import Leap, known

import chiptree as ct
from chiptree.core import limits
from chiptree.runtime import jit

GAMES = [
    (ct.Line(), 0),
    (ct.Line(), 1),
    (ct.Line(), 2),
    (ct.Line(), 6),
    (ct.Star(2), 6),
    (ct.Star(3), 7),
    (ct.Tree(2), 6),
    (ct.Tree(3), 7),
    (ct.UndirectedTree(2), 8),
    (ct.Quadrant(), 6),
    (ct.LoopedLine(), 7),
    (ct.LoopedLine([0], 2), 8),
    (Leap(), 5),
    (ct.Line(), ct.State(ct.Line(), {-1: [5, 40], 0: [7, 8, 90], 1: [6]})),
]


def unlabeled_plays(state, so_far=()):
    """Yield each sequence in which vertices can fire, as pairs (vertex, j)."""
    moves = {move.vertex: move for move in state.legal_moves()}
    if not moves:
        yield so_far
    for vertex, move in moves.items():
        j = 1 + sum(fired == vertex for fired, _ in so_far)
        yield from unlabeled_plays(state.fire(*move), (*so_far, (vertex, j)))


def assert_agrees_with_play(board, chips):
    start = chips if isinstance(chips, ct.State) else ct.State.initial(board, chips)
    found = ct.firing_order(board, chips)
    plays = list(unlabeled_plays(start))
    assert Counter(found.firings) == Counter(plays[0])
    times = [[play.index(firing) for firing in found.firings] for play in plays]
    below = {(a, b) for a, b in permutations(range(len(plays[0])), 2) if all(t[a] < t[b] for t in times)}
    between = {(a, c) for (a, b), (middle, c) in product(below, below) if b == middle}
    assert found.covers == tuple(sorted(below - between))
    assert found.vectors == len({frozenset(play[:i]) for play in plays for i in range(len(play) + 1)})
    assert found.orders == len(plays)
    assert found.plays == sum(reference.chances(board, start, "plays").values())


def random_game(seed):
    """Draw a digraph with loops and parallel edges, and a start on which play is short but has a choice."""
    rng = random.Random(seed)
    while True:
        size = rng.randint(3, 6)
        targets = {v: rng.choices(range(size + 1), k=rng.randint(1, 3)) for v in range(size)}
        board = ct.Digraph(targets | {size: []})
        piles = {}
        for chip in rng.sample(range(50), rng.randint(3, 6)):
            piles.setdefault(rng.randrange(size), []).append(chip)
        start = ct.State(board, piles)
        try:
            moves = ct.play_unlabeled(board, {v: len(pile) for v, pile in piles.items()}).move_count
        except ct.EndlessGameError:
            continue
        if 4 <= moves <= 8:
            return board, start


@pytest.mark.parametrize(("board", "chips"), GAMES, ids=str)
def test_the_order_and_the_counts_are_those_of_play(board, chips):
    assert_agrees_with_play(board, chips)


@pytest.mark.parametrize("seed", range(60))
def test_on_random_digraphs_from_random_starts(seed):
    assert_agrees_with_play(*random_game(seed))


@pytest.mark.parametrize("seed", range(12))
def test_on_the_line_from_random_starts(seed):
    rng = random.Random(seed)
    sites = [rng.randint(-1, 1) for _ in range(6)]
    piles = {site: [chip for chip, at in enumerate(sites) if at == site] for site in set(sites)}
    assert_agrees_with_play(ct.Line(), ct.State(ct.Line(), piles))


def test_known_values():
    games = [(ct.Line(), 5), (ct.Line(), 7), (ct.UndirectedTree(2), 7)]
    values = known("order of firings: firings, covers, vectors, unlabeled plays, labeled plays")
    for game, expected in zip(games, values.values(), strict=True):
        found = ct.firing_order(*game)
        assert [len(found.firings), len(found.covers), found.vectors, found.orders, found.plays] == expected
    vectors = [ct.firing_order(ct.Line(), chips).vectors for chips in range(2, 11)]
    assert vectors == known("line, 2..10 chips: reachable firing vectors")
    by_configuration = known("star, 2 arms, 6 chips: plays for each stable configuration")
    assert ct.firing_order(ct.Star(2), 6).plays == sum(by_configuration)


def test_a_firing_that_either_of_two_others_allows_is_above_neither():
    board = ct.Digraph({"a": ["c"], "b": ["c"], "c": ["d"], "d": []})
    start = ct.State(board, {"a": [0], "b": [1]})
    found = ct.firing_order(board, start)
    graph = found.to_networkx()
    assert graph.in_degree(("c", 1)) == 0 and graph.in_degree(("c", 2)) == 3
    assert found.orders == 4 < len(list(nx.all_topological_sorts(graph)))
    assert_agrees_with_play(board, start)


def test_counts_past_a_machine_word_are_exact():
    board = ct.Digraph({"a": ["end", "end"], "b": ["end", "end"], "end": []})
    found = ct.firing_order(board, ct.State(board, {"a": range(100), "b": range(100, 200)}))
    assert (found.vectors, found.orders) == (51**2, comb(100, 50))
    assert found.plays == found.orders * prod(comb(height, 2) for height in range(2, 101, 2)) ** 2


def test_the_compiled_kernels_give_the_same(monkeypatch):
    monkeypatch.setattr(jit, "_compiled", {})
    monkeypatch.setattr(jit, "WORTH_COMPILING", 2**60)
    plain = ct.firing_order(ct.Line(), 9)
    monkeypatch.setattr(jit, "WORTH_COMPILING", 0)
    assert ct.firing_order(ct.Line(), 9).to_dict() == plain.to_dict()


def test_networkx_and_dot_have_every_firing_and_cover():
    found = ct.firing_order(ct.Line(), 7)
    graph = found.to_networkx()
    assert tuple(graph) == found.firings and graph.nodes[-1, 2]["label"] == "-1^2"
    assert set(graph.edges) == {(found.firings[a], found.firings[b]) for a, b in found.covers}
    lines = found.to_dot().splitlines()
    assert '  2 [label="-1^2"];' in lines
    assert [line for line in lines if "->" in line] == [f"  {a} -> {b};" for a, b in found.covers]


def test_the_command_in_every_form(cli):
    found = cli("firings line --chips 4 --format json").json
    assert found["firings"] == [["-1", 1], ["0", 1], ["0", 2], ["0", 3], ["1", 1]]
    assert found["covers"] == [[0, 3], [1, 2], [2, 0], [2, 4], [4, 3]]
    assert [found[key] for key in ("chips", "vectors", "orders", "plays")] == [4, 7, 2, 12]
    assert cli("firings line --chips 4 --format csv").out.splitlines()[3] == "2,0,2,0 4"
    assert "tabular" in cli("firings line --chips 4 --format latex").out
    assert cli("firings line --chips 1").out.split()[1:10:2] == ["0", "0", "1", "1", "1"]


def test_what_is_refused(monkeypatch):
    with pytest.raises(ct.EndlessGameError):
        ct.firing_order(ct.Digraph({0: [1], 1: [0]}), 1)
    with pytest.raises(ct.InputError):
        ct.firing_order(ct.Line(), 3, memory="much")
    with pytest.raises(ct.TooLargeError, match="firing vectors"):
        ct.firing_order(ct.Tree(2), 128, memory="64M")
    monkeypatch.setattr(limits, "FIRING_ENTRIES", 24)
    with pytest.raises(ct.TooLargeError, match="times the vertices are 25"):
        ct.firing_order(ct.Line(), 5)
