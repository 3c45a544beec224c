import pickle
from collections import Counter
from contextlib import contextmanager
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest
import reference
from hypothesis import assume, given, settings, strategies as st
from reference import known, small_digraphs

import chiptree as ct
from chiptree.engines.levels import level as levels, mirror, problem
from chiptree.engines.states import engine
from chiptree.engines.states.collector import Collector
from chiptree.runtime import progress


def plain_search(board, chips):
    """Return the stable configurations, and the number of states on each level."""
    level, widths = {(board.root,) * chips}, []
    while True:
        widths.append(len(level))
        following = set()
        for state in level:
            for vertex in set(state):
                pile = [chip for chip, place in enumerate(state) if place == vertex]
                targets = board.targets(vertex)
                for fired in combinations(pile, len(targets)) if targets else ():
                    moved = dict(zip(fired, targets, strict=True))
                    following.add(tuple(moved.get(chip, place) for chip, place in enumerate(state)))
        if not following:
            return {tuple(sorted(range(chips), key=lambda c: board.reading_key(s[c]))) for s in level}, widths
        level = following


def assert_matches_plain_search(board, chips, **options):
    expected, widths = plain_search(board, chips)
    result = ct.exhaustive_search(board, chips, **options)
    assert list(result.configurations()) == sorted(expected)
    assert (result.count, result.states, result.widest_level) == (len(expected), sum(widths), max(widths))
    assert result.move_count == len(widths) - 1
    assert result.inversions() == Counter(map(reference.inversions, expected))
    return result


CASES = [
    *((ct.Line(), chips) for chips in range(9)),
    (ct.Tree(2), 7),
    (ct.Tree(2), 8),
    (ct.Tree(3), 9),
    (ct.UndirectedTree(2), 9),
    (ct.UndirectedTree(3), 10),
    (ct.UndirectedTree(4), 11),
    (ct.Star(2), 7),
    (ct.Star(3), 9),
    (ct.Tree(14), 16),  # two words, with a mirror
    (ct.Star(14), 16),  # and without
    (ct.Tree(22), 24),  # its chips fill both words
    (ct.Tree(30), 32),  # three words
]


@pytest.mark.parametrize(("board", "chips"), CASES, ids=str)
@pytest.mark.parametrize(
    "options",
    [{}, {"engine": "states"}, {"symmetry": False, "shard_size": 64, "threads": 3}],
    ids=["auto", "states", "varied"],
)
def test_whole_sets_match_a_plain_search(board, chips, options):
    assert_matches_plain_search(board, chips, **options)


def test_the_plain_search_is_the_game():
    states = reference.stable_states(ct.UndirectedTree(2), 8)
    assert plain_search(ct.UndirectedTree(2), 8)[0] == {state.configuration for state in states}


@st.composite
def mirrored_digraphs(draw):
    """Vertex -v is the mirror image of v."""
    ends = st.integers(-3, 3)
    targets = {0: [side := draw(ends), *[0] * draw(st.integers(0, 1)), -side]}
    for v in 1, 2, 3:
        targets[v] = draw(st.lists(ends, max_size=3))
        targets[-v] = [-target for target in reversed(targets[v])]
    return ct.Digraph(targets)


@settings(max_examples=150)
@given(small_digraphs() | mirrored_digraphs(), st.integers(2, 6), st.data())
def test_random_boards(board, chips, data):
    try:
        assume(ct.play_unlabeled(board, chips).move_count < 30)
    except ct.EndlessGameError:
        with pytest.raises(ct.EndlessGameError):
            ct.exhaustive_search(board, chips)
        return
    result = assert_matches_plain_search(board, chips, engine="diagrams")
    assert assert_matches_plain_search(board, chips, engine="states") == result == ct.reachable(board, chips)
    wanted = data.draw(st.sampled_from(list(result.configurations())))
    final = result.witness(wanted).final
    assert final.is_stable and final.configuration == wanted
    assert [vertex for vertex, pile in final.piles.items() for _ in pile] == list(result.places)


@pytest.mark.parametrize(("bits", "words"), [(12, 2), (9, 3)])
@pytest.mark.parametrize("board", [ct.Line(), ct.UndirectedTree(2)], ids=str)
def test_several_words_on_a_deep_game(board, bits, words, monkeypatch):
    monkeypatch.setattr(problem, "_WORD", bits)
    monkeypatch.setattr(mirror, "_images", mirror._images.__wrapped__)  # keep these out of its cache
    assert_matches_plain_search(board, 7, engine="states")
    assert problem.prepare(ct.State.initial(board, 7), True)[0].words == words


@pytest.mark.parametrize(
    ("board", "mirrored"),
    [
        (ct.Line(), True),
        (ct.Tree(3), True),
        (ct.UndirectedTree(4), True),
        (ct.UndirectedTree(3), False),
        (ct.Star(2), False),
    ],
    ids=str,
)
def test_mirrors_are_found(board, mirrored):
    assert (problem.prepare(ct.State.initial(board, 12), True)[0].mirror is not None) == mirrored


def known_counts():
    for title, board in [
        ("line: stable configurations by chips", ct.Line()),
        ("undirected binary tree: stable configurations by chips", ct.UndirectedTree(2)),
        ("undirected ternary tree: stable configurations by chips", ct.UndirectedTree(3)),
    ]:
        yield from ((board, int(chips), count) for chips, count in known(title).items())
    for case, count in known("star: stable configurations").items():
        k, chips = (int(part.partition("=")[2]) for part in case.split())
        yield ct.Star(k), chips, count


# benchmarks/ checks the line with 13 chips, which is slow.
@pytest.mark.parametrize(
    ("board", "chips", "count"), [case for case in known_counts() if case[2] != 2555], ids=str
)
@pytest.mark.parametrize("name", ["states", "diagrams"])
def test_known_counts(board, chips, count, name):
    assert ct.exhaustive_search(board, chips, engine=name).count == count


def test_the_directed_tree_gives_its_outcomes():
    assert ct.exhaustive_search(ct.Tree(2), 8).inversions() == ct.distribution(
        ct.Outcomes(2, 3), "inversions"
    )


@pytest.mark.parametrize(("board", "chips"), [(ct.Line(), 5), (ct.UndirectedTree(2), 5)], ids=str)
def test_a_witness_exists_exactly_for_what_was_found(board, chips):
    result = ct.exhaustive_search(board, chips)
    found = set(result.configurations())
    for chips_ in permutations(range(chips)):
        play = result.witness(chips_)
        assert (chips_ in result) == (chips_ in found) == (play is not None)
        assert play is None or (play.final.configuration == chips_ and play.final.is_stable)


def test_little_memory_spills_and_splits_without_changing_the_answer(monkeypatch):
    shards, store = [], levels.LevelWriter.store
    monkeypatch.setattr(
        levels.LevelWriter, "store", lambda w, shard, states: shards.append(shard) or store(w, shard, states)
    )
    small = ct.exhaustive_search(ct.UndirectedTree(2), 12, memory="1M", engine="states")
    assert (
        sum(shard.offset is not None for shard in shards) > 10
        and max(shard.count for shard in shards) < 10_000
    )
    large = ct.exhaustive_search(ct.UndirectedTree(2), 12)
    assert small.states == large.states
    assert (
        list(small.configurations())
        == list(large.configurations())
        == list(pickle.loads(pickle.dumps(small)).configurations())
    )
    wanted = next(small.configurations())
    assert small.witness(wanted).final.configuration == wanted


def test_a_table_that_overflows_is_split(monkeypatch):

    expected, plan = ct.exhaustive_search(ct.Star(3), 11).states, engine.plan
    counts, collect = [], Collector._collect
    monkeypatch.setattr(
        Collector, "_collect", lambda *given: counts.append(count := collect(*given)) or count
    )
    monkeypatch.setattr(engine, "plan", lambda problem, counts, fresh, *rest: plan(problem, counts, 0, *rest))
    assert ct.exhaustive_search(ct.Star(3), 11, shard_size=10_000).states == expected
    assert None in counts  # a table overflowed


@pytest.mark.parametrize("name", ["states", "diagrams"])
def test_progress_shows_level_states_and_rate(name):
    notes = []

    @contextmanager
    def listen(title, total):
        yield (lambda *step: notes.append(step)) if title == "Searching" else progress.ignore

    token = progress.listener.set(listen)
    ct.exhaustive_search(ct.Line(), 5, engine=name)
    progress.listener.reset(token)
    assert sum(steps for steps, *_ in notes) == 5000
    assert notes[-1][1].startswith("level 5/5: 12 states") and notes[-1][1].endswith("/s")


def test_the_command(cli):
    fields = cli("search line --chips 5 --histogram --list all.npy --first-chip 1 --format json").json
    assert fields["count"] == sum(count for _, count in fields["histogram"]) == 12
    assert fields["places"] == ["-2", "-1", "0", "1", "2"]
    np.savetxt("one.txt", wanted := np.load("all.npy")[-1])
    assert cli(
        "search line --chips 5 --configuration @one.txt --witness w.json --first-chip 1 --format json"
    ).json["reachable"]
    assert cli("replay w.json --format json").json["configuration"] == wanted.tolist()
    assert not cli("search line --chips 5 --configuration 4,3,2,1,0 --witness no.json --format json").json[
        "reachable"
    ]
    assert not Path("no.json").exists()


@pytest.mark.parametrize("name", ["all.txt", "all.csv", "all.json", "all.tex", "all.npy"])
def test_listed_configurations_read_back(cli, name):
    cli(f"search tree --chips 8 --list {name}")
    assert [tuple(chips) for chips in ct.read_configurations(name).configurations] == sorted(
        ct.Outcomes(2, 3)
    )


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("loop.txt --chips 3", "never ends"),
        ("line --chips 40 --engine states", "one level would pass"),
        ("tree --chips 10^100", "the limit is 255"),
        ("line --chips -1", "at least 0"),
        ("line --chips 5 --memory lots", "500M or 4G"),
        ("line --chips 5 --memory 4", "at least"),
        ("line --chips 5 --threads 0", "at least 1"),
        ("line --chips 5 --witness w.json", "--configuration"),
        ("line --chips 5 --configuration 0,1,2", "the game has 5"),
        ("line --chips 5 --checkpoint loop.txt", "loop.txt"),
    ],
)
def test_refusals(cli, words, says):
    Path("loop.txt").write_text("a: b\nb: a\n")
    ran = cli(f"search {words}")
    assert ran.status == 2 and says in ran.err and len(list(Path().iterdir())) == 1
