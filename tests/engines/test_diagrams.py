"""The engine of diagrams against plain play and the engine of states; and what its families answer."""

import gc
import subprocess
import sys
import weakref
from collections import Counter
from math import comb
from pathlib import Path

import numpy as np
import pytest
import reference
from hypothesis import given, strategies as st
from reference import ROOT, STATISTICS, Leap, known
from test_search import assert_matches_plain_search

import chiptree as ct
from chiptree.core import limits
from chiptree.engines import registry
from chiptree.engines.diagrams import engine, packed, step, store, team, workspace
from chiptree.engines.diagrams.diagram import Diagram, combined
from chiptree.engines.levels import growth, resources
from chiptree.formats.stored import saved_families
from chiptree.permutations import ballot_words

WORDS = st.integers(1, 5).flatmap(
    lambda n: st.tuples(*[st.lists(st.tuples(*[st.integers(0, 3)] * n), min_size=1, max_size=30)] * 2)
)
MEDIUM = [
    (ct.Line(), 10),
    (ct.Star(2), 10),
    (ct.Star(4), 12),
    (ct.UndirectedTree(2), 13),
    (ct.UndirectedTree(3), 14),
    (ct.Quadrant(), 9),
    (ct.LoopedLine(), 11),
    (ct.LoopedLine([0, 1], 2), 13),
    (ct.Tree(2), 11),
    (Leap(), 9),
]


@pytest.fixture(params=["python", "compiled"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(engine, "_IN_PYTHON", 10**9 if request.param == "python" else -1)
    monkeypatch.setattr(engine, "is_loaded", lambda kernel: False)


@pytest.fixture
def never_listed(monkeypatch):
    """Small families take the ways of huge ones."""
    monkeypatch.setattr(limits, "QUICK_TO_LIST", 0)
    monkeypatch.setattr(limits, "ENUMERATED_CHIPS", 0)


def words_of(diagram):
    return [] if diagram.is_empty else list(map(tuple, diagram.words_between(0, diagram.count).tolist()))


@given(WORDS, st.data())
def test_a_diagram_is_its_set_of_words(pair, data):
    first, second = (Diagram.of_words(np.array(words)) for words in pair)
    words, others = map(set, pair)
    ordered = sorted(words)
    assert words_of(first) == ordered == list(map(tuple, first.words_at(np.arange(first.count)).tolist()))
    start = data.draw(st.integers(0, len(words) - 1))
    stop = data.draw(st.integers(start + 1, len(words)))
    assert list(map(tuple, first.words_between(start, stop).tolist())) == ordered[start:stop]
    assert [first.rank(word) for word in pair[1]] == [
        ordered.index(w) if w in words else None for w in pair[1]
    ]
    assert first.has(np.array(pair[1])).tolist() == [word in words for word in pair[1]]
    for keep, expected in (
        (np.logical_and, words & others),
        (np.logical_or, words | others),
        (np.greater, words - others),
    ):
        result = combined(first, second, keep)
        assert words_of(result) == sorted(expected)
        futures = [
            {frozenset(v[i:] for v in expected if v[:i] == w[:i]) for w in expected}
            for i in range(first.length)
        ]
        assert [layer.nodes for layer in result.layers] == [
            len(each) for each in futures if each
        ]  # it is minimal


@pytest.mark.parametrize(
    ("board", "chips"), [(ct.Line(), 7), (ct.UndirectedTree(2), 9), (ct.LoopedLine([0], 2), 9)], ids=str
)
def test_the_kernels_agree_with_plain_play_compiled_or_not(board, chips, either_way):
    assert_matches_plain_search(board, chips, engine="diagrams")


@pytest.mark.parametrize(("board", "chips"), MEDIUM, ids=str)
def test_both_engines_find_the_same_set_and_the_same_figures(board, chips):
    one, other = (ct.exhaustive_search(board, chips, engine=name) for name in ("states", "diagrams"))
    assert (one.engine, other.engine) == ("states", "diagrams")
    assert (one.states, one.widest_level, one.move_count) == (
        other.states,
        other.widest_level,
        other.move_count,
    )
    pruned = ct.reachable(board, chips)
    for family in other, pruned:
        assert all(np.array_equal(a, b) for a, b in zip(one.blocks(), family.blocks(), strict=True))
    assert list(one.samples(5, seed=1)) == list(pruned.samples(5, seed=1))
    assert all(pruned.witness(member).final.configuration == member for member in pruned.samples(20, seed=2))


def test_a_store_that_grows_from_nothing_and_wide_edges_change_nothing(monkeypatch):
    expected = ct.exhaustive_search(ct.UndirectedTree(2), 12)
    monkeypatch.setattr(workspace, "_LEAST_ROOM", 2)
    monkeypatch.setattr(workspace, "_MARGIN", 0)
    monkeypatch.setattr(workspace, "NARROW_NODES", 300)
    monkeypatch.setattr(step, "_BETWEEN_CHECKS", 64)
    found = ct.exhaustive_search(ct.UndirectedTree(2), 12)
    assert found.states == expected.states and found == expected and found.witness(found[-1])


def diagram_sizes(monkeypatch, board, chips, threads):
    """Search, and note the states and the length of each diagram, which has no two equal nodes."""
    sizes, make = [], step.DiagramStepper.steps

    def noting(stepper, recipe, *sources):
        for states, diagram in make(stepper, recipe._replace(threads=threads), *sources):
            sizes.append((states, *diagram[:2, 0].tolist()))
            yield states, diagram

    with monkeypatch.context() as patch:
        patch.setattr(step.DiagramStepper, "steps", noting)
        return ct.exhaustive_search(board, chips, engine="diagrams"), sorted(sizes)


@pytest.mark.parametrize("growing", [False, True])
@pytest.mark.parametrize(
    ("board", "chips"), [(ct.UndirectedTree(3), 13), (ct.LoopedLine([0], 2), 9)], ids=str
)
def test_threads_that_share_a_store_make_the_same_diagrams(monkeypatch, either_way, board, chips, growing):
    expected = diagram_sizes(monkeypatch, board, chips, threads=1)
    monkeypatch.setattr(step, "_WORTH_SHARING", 0)
    if growing:
        monkeypatch.setattr(workspace, "_LEAST_ROOM", 2)
        monkeypatch.setattr(workspace, "_MARGIN", 0)
        monkeypatch.setattr(workspace, "NARROW_NODES", 300)
    assert diagram_sizes(monkeypatch, board, chips, threads=3) == expected


def test_threads_that_race_for_the_same_nodes_lose_none(monkeypatch):
    expected = diagram_sizes(monkeypatch, ct.UndirectedTree(6), 43, threads=1)
    monkeypatch.setattr(step, "_WORTH_SHARING", 2**12)
    for threads in 2, 5:
        assert diagram_sizes(monkeypatch, ct.UndirectedTree(6), 43, threads) == expected


def test_a_thread_looks_again_for_a_node_that_another_made_while_it_waited(monkeypatch):
    """The race is staged in plain Python: the other thread runs whole while this one waits for the lock."""
    arrays = {name: np.zeros(64, np.int64) for name in store.Store._fields if name != "shared"}
    shared = store.Store(**arrays, shared=True)
    shared.counts[store.NODES], shared.drafts[0] = 1, store.edge_of(3, 0)
    made = []
    monkeypatch.setattr(
        store, "lock", lambda *_: made.append(store.drafted_node(shared._replace(shared=False), 0, 1))
    )
    monkeypatch.setattr(store, "unlock", lambda *_: None)
    assert [store.drafted_node(shared, 0, 1)] == made == [1] and shared.counts[store.NODES] == 2


@pytest.mark.parametrize("threads", [1, 3])
def test_a_level_of_one_vector_gets_all_threads(monkeypatch, threads):
    teams, on_threads = set(), team.on_threads
    monkeypatch.setattr(step, "_WORTH_SHARING", 2**15)
    monkeypatch.setattr(team, "on_threads", lambda workers: teams.add(workers) or on_threads(workers))
    assert ct.exhaustive_search(ct.UndirectedTree(6), 43, threads=threads).count == 47156042483069428862
    assert teams == {threads} - {1}


def test_a_search_gives_its_memory_back_at_once(monkeypatch):
    alive, make = weakref.WeakSet(), step.DiagramStepper.__init__
    monkeypatch.setattr(step.DiagramStepper, "__init__", lambda *given: alive.add(given[0]) or make(*given))
    gc.disable()
    try:
        assert ct.exhaustive_search(ct.UndirectedTree(2), 15, engine="diagrams").count == 36220 and not alive
    finally:
        gc.enable()


def test_known_counts_past_the_engine_of_states():
    for case, (count, states) in known(
        "undirected trees past the engine of states: stable configurations, states"
    ).items():
        k, chips = (int(part.partition("=")[2]) for part in case.split())
        found = ct.exhaustive_search(ct.UndirectedTree(k), chips)
        assert (found.count, found.states) == (count, states)
    member = found.unrank(found.count - 12345)
    assert found.count > 2**64 and found.rank(member) == found.count - 12345
    assert list(found[-3:]) == [found[-3], found[-2], found[-1]] and found.sample(seed=1) in found
    assert found.witness(member).final.configuration == member
    assert ct.distribution(found, "descents").total == sum(ct.landing_counts(found).rows[5]) == found.count


def test_binary_diagrams_give_a_second_opinion():
    script = ROOT / "benchmarks/oxidd_search.py"
    found = ct.exhaustive_search(ct.UndirectedTree(4), 22)
    output = subprocess.check_output([sys.executable, script, "UndirectedTree", "4", "22"], text=True)
    assert output == f"{found.count} {found.states}\n"


def test_an_engine_is_one_class_and_one_line(cli, monkeypatch):
    monkeypatch.setitem(registry.ENGINES, "toy", f"{__name__}:ToyEngine")
    assert ct.exhaustive_search(ct.Line(), 5, engine="toy").engine == "toy"
    assert cli("search line --chips 5 --engine toy --format json").json["engine"] == "toy"


class ToyEngine(engine.EveryVectorEngine):
    name = "toy"


def test_counts_of_any_length():
    sink = ct.Digraph({"a": ["b", "c", "d"]})
    assert ct.exhaustive_search(sink, 60).count == ballot_words.count(3, 20) > 2**70
    assert ct.reachable(ct.Digraph({"a": ["b", "c"]}), 180).count == comb(180, 90) // 91


def test_a_board_with_more_vertices_than_letters():
    path = ct.Digraph({"a": [0, "s"], **{i: [i + 1] for i in range(300)}})
    assert (
        ct.reachable(path, 4) == ct.reachable(ct.Digraph({"a": [0, "s"], "s": []}), 4)
        and ct.exhaustive_search(path, 3).states > 900
    )


@pytest.mark.parametrize(("k", "chips"), [(2, 0), (2, 13), (2, 16), (3, 13), (4, 9)])
def test_the_formula_for_the_directed_tree_counts_its_states(k, chips):
    by_formula, searched = (
        ct.exhaustive_search(ct.Tree(k), chips, engine=name) for name in ("auto", "diagrams")
    )
    assert (by_formula.states, by_formula.widest_level) == (searched.states, searched.widest_level)
    assert by_formula == searched


def test_small_games_load_no_numba():
    script = """if True:
        import sys, chiptree as ct
        found = ct.exhaustive_search(ct.UndirectedTree(4), 21)
        found.witness(found.sample(seed=1)), ct.distribution(found, "inversions"), found.where(descents=3)
        print(found.count, "numba" in sys.modules)
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "4380631 False\n"


def test_many_witnesses_cost_one_search(monkeypatch):
    family, searches, search = ct.reachable(ct.Star(3), 9), [], engine.Tracer.__init__
    monkeypatch.setattr(engine.Tracer, "__init__", lambda *given: searches.append(1) or search(*given))
    for part in family, family.where(descents=2), family - family.where(descents=2):
        assert [part.witness(member).final.configuration for member in part] == list(part)
    assert len(searches) == 1


def test_little_memory_spills_without_changing_the_answer(monkeypatch):
    expected, shards, add = ct.exhaustive_search(ct.Star(5), 15), [], engine.Level.add
    monkeypatch.setattr(engine.Level, "add", lambda level, shard: shards.append(shard) or add(level, shard))
    small = ct.exhaustive_search(ct.Star(5), 15, memory="1M", engine="diagrams")
    assert sum(shard.offset is not None for shard in shards) > 10
    assert small.states == expected.states and small == expected and small.witness(small[77])


def test_a_vector_that_finds_no_room_runs_alone_or_goes_to_the_other_engine(monkeypatch):
    game = {"board": ct.UndirectedTree(2), "chips": 13, "memory": "1M", "threads": 64}
    expected = ct.exhaustive_search(ct.UndirectedTree(2), 13)
    monkeypatch.setattr(resources, "_LEAST_ROOM", 2**22)
    assert ct.exhaustive_search(**game, engine="diagrams").states == expected.states
    monkeypatch.setattr(resources, "_LEAST_ROOM", 2**17)
    with pytest.raises(ct.TooLargeError, match=r"needs over .* `memory=`"):
        ct.exhaustive_search(**game, engine="diagrams")
    found = ct.exhaustive_search(**game | {"threads": 2})
    assert found.engine == "states" and found == expected


@pytest.mark.parametrize("name", ["states", "diagrams"])
def test_a_hopeless_search_stops_early(cli, monkeypatch, name):
    monkeypatch.setattr(growth, "_WATCHED_FROM", 2**18)
    monkeypatch.setattr(growth, "_free_space", lambda folder: 2**24)
    ran = cli(f"search line --chips 17 --memory 16M --engine {name}")
    assert ran.status == 2 and "hopeless" in ran.err and "count --bounds" in ran.err
    assert cli(f"search line --chips 9 --memory 16M --engine {name}").status == 0


@pytest.mark.parametrize(
    ("board", "chips"), [(ct.Quadrant(), 7), (ct.UndirectedTree(2), 9), (Leap(), 7)], ids=str
)
def test_a_diagram_answers_without_listing(board, chips, never_listed):
    family = ct.reachable(board, chips)
    members = list(family)
    for name in set(STATISTICS) - {"cycles"}:
        values = list(map(STATISTICS[name], members))
        assert ct.distribution(family, name) == Counter(values)
        found = ct.extremes(family, name)
        assert (found.least, found.greatest) == (min(values), max(values))
        assert (found.least_witness, found.greatest_witness) == tuple(
            members[values.index(end(values))] for end in (min, max)
        )
        for wanted in range(2, 4), {min(values), max(values)}, range(0, 10**30, 3):
            kept = family.where(**{name: wanted})
            assert list(kept) == [
                member for member, value in zip(members, values, strict=True) if value in wanted
            ]
    names = ["inversions", "peaks", "fixed-points"]
    assert ct.distribution(family, names) == Counter(
        tuple(STATISTICS[name](c) for name in names) for c in members
    )
    for w in "1", "21", "321", "4321", "12345", "1234567":
        having = [member for member in members if reference.contains(member, ct.Permutation(w))]
        assert list(family.containing(w)) == having and family.avoiding(w).count == len(members) - len(having)
    both = family.placing({3: family.places[3]}).where(inversions=range(4)).avoiding("321")
    assert list(both) == [
        c
        for c in members
        if 3 in c.chips_at(c.places[3]) and c.inversion_count < 4 and not reference.contains(c, (3, 2, 1))
    ]
    for refused in lambda: family.avoiding("132"), lambda: ct.distribution(family, "cycles"):
        with pytest.raises(ct.TooLargeError, match="would visit"):
            refused()


def test_outcomes_become_a_diagram_when_they_are_too_many_to_list():
    family = ct.Outcomes(2, 5)
    exact = ct.distribution(family, "inversions")
    assert family.where(inversions=range(100, 103)).count == exact[100] + exact[101] + exact[102]
    assert ct.distribution(family, "fixed-points").total == family.count
    assert (ct.exhaustive_search(ct.Tree(2), 32) - family).count == 0
    assert (family - ct.Strategies(2, 5)).count == family.count - 120
    assert ct.landing_counts(family) == ct.landing_counts(family.where(descents=range(99)))


@pytest.mark.parametrize(("k", "n"), [(2, 0), (2, 1), (2, 4), (3, 2), (4, 2)])
def test_the_landing_counts_of_outcomes_match_enumeration(k, n):
    everything = ct.Outcomes(k, n).where(descents=range(99))
    assert ct.landing_counts(ct.Outcomes(k, n)) == ct.landing_counts(everything)


def test_a_users_gain_is_used_and_checked(never_listed):
    def displacement(rows):
        return np.abs(rows - np.arange(rows.shape[1])).sum(axis=1)

    family = ct.reachable(ct.Line(), 7)
    right = ct.Statistic("moved", displacement, gain=lambda put: abs(put.chip - put.place))
    assert ct.distribution(family, right) == Counter(map(right, family))
    with pytest.raises(ct.InputError, match="add up to"):
        ct.distribution(family, ct.Statistic("moved", displacement, gain=lambda put: put.chip - put.place))


@pytest.mark.parametrize("scale", [2**53, 2**62, 2**63, -(2**63), 2**64, -(10**30)])
def test_a_users_gain_may_be_of_any_size(scale):
    huge = ct.register_statistic(
        ct.Statistic(
            "huge",
            lambda rows: [scale * row.index(2) + row.index(4) for row in rows.tolist()],
            gain=lambda put: [{2: scale, 4: 1}.get(put.chip, 0) * place for place in put.place.tolist()],
        )
    )
    family = ct.reachable(ct.Line(), 7)
    values = [scale * member.index(2) + member.index(4) for member in family]
    ends = ct.extremes(family, huge)
    assert (ends.least, ends.greatest) == (min(values), max(values))
    assert ct.distribution(family, huge) == Counter(values)
    for wanted in {values[-1], -1}, range(values[-1], 10**40), range(values[-1], -(10**40), -3):
        assert family.where(huge=wanted).count == sum(value in wanted for value in values) > 0


def test_the_longest_decreasing_subsequence_of_any_outcome():
    expected = known("directed binary tree: the longest decreasing subsequence of any outcome, n=1..9")
    for n, greatest in enumerate(expected, 1):
        found = ct.extremes(ct.Outcomes(2, n), "longest-decreasing")
        assert (found.least, found.greatest) == (1, greatest) and ct.check_outcome(2, found.greatest_witness)
    assert ct.Outcomes(2, 4).where(longest_decreasing=6).count == 7056


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize(
    "family", [ct.Strategies(3, 4), ct.Strategies(2, 0), ct.Outcomes(2, 3), ct.Outcomes(3, 2)], ids=repr
)
def test_extremes_of_the_papers_families(family, name):
    values = [STATISTICS[name](list(member)) for member in family]
    for statistic in name, lambda c: STATISTICS[name](list(c)):
        found = ct.extremes(family, statistic)
        assert (found.least, found.greatest) == (min(values), max(values))
        assert found.least_witness in family and found.greatest_witness in family


SAVED = {
    "searched": lambda: ct.exhaustive_search(ct.Star(3), 9),
    "filtered": lambda: ct.reachable(ct.Quadrant(), 7).avoiding("132"),
    "empty": lambda: ct.reachable(ct.Line(), 5).where(inversions=9),
    "no chips": lambda: ct.reachable(ct.Line(), 0),
    "elsewhere": lambda: ct.reachable(ct.Line(), ct.State(ct.Line(), {1: [3, 10**30, 5], 2: [0, 9]})),
    "own board": lambda: ct.reachable(Leap(), 6),
    "strategies": lambda: ct.Strategies(3, 3, "configuration"),
    "some outcomes": lambda: ct.Outcomes(2, 3).where(peaks=2),
    "huge members": lambda: ct.family_of([ct.digit_reversal(2, 100)]),
    "a list": lambda: ct.family_of([[1, 3, 2], [2, 1, 3]], ct.Line()),
    "no board": lambda: ct.family_of([[0, 2, 1]]),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_family_comes_back_whole(name, tmp_path):
    family, path = SAVED[name](), tmp_path / "family.npz"
    ct.save_family(family, path)
    for loaded in ct.load_family(path), ct.load_family(path, board=family.board):
        assert list(loaded) == list(family) and loaded.chips == family.chips and loaded.about == family.about
        if family and family.board and family.chips.size < 99:
            assert loaded.witness(loaded[-1]).final.configuration == family[-1]
    assert (loaded.board, loaded.places) == (family.board, family.places)


def test_stored_families_of_version_1_open():
    for name, family in [
        ("diagram", ct.reachable(ct.Line(), 7)),
        ("rows", ct.family_of([[0, 2, 1], [1, 0, 2]], ct.Line())),
        ("ranks", ct.Outcomes(2, 3).where(descents=3)),
    ]:
        loaded = ct.load_family(ROOT / f"tests/data/family_v1_{name}.npz")
        assert list(loaded) == list(family) and loaded.board == family.board


def test_a_damaged_family_is_refused(tmp_path, monkeypatch):
    stored, path = ROOT / "tests/data/family_v1_diagram.npz", tmp_path / "family.npz"
    data, expected = stored.read_bytes(), list(ct.load_family(stored))
    for position in range(0, len(data), 7):
        for spoiled in data[:position], data[:position] + bytes([data[position] ^ 16]) + data[position + 1 :]:
            path.write_bytes(spoiled)
            try:
                assert list(ct.load_family(path)) == expected  # a date or a spare field was hit
            except ct.ChiptreeError as error:
                assert "famil" in str(error)
    arrays = dict(np.load(stored))
    arrays["letters"][-1] ^= 1
    np.savez(path, **arrays)
    with pytest.raises(ct.InputError, match="checksum"):
        ct.load_family(path)
    del arrays["sha256"]
    np.savez(path, **arrays, sha256=saved_families._as_bytes(saved_families._digest(arrays)))
    with pytest.raises(ct.InputError, match="no permutation"):
        ct.load_family(path)
    with pytest.raises(ct.InputError, match="another board"):
        ct.load_family(stored, board=ct.Star(2))
    monkeypatch.setattr(saved_families, "VERSION", 0)
    with pytest.raises(ct.InputError, match="has format version 1"):
        ct.load_family(stored)


def test_a_family_is_named_in_three_ways(cli):
    cli("search tree --chips 8 --save all.npz --list all.csv --first-chip 1")
    filters = (
        "--where descents>=2 --where inversions<=5 --avoid 4321 --contain 231 --place 5@2 --first-chip 1"
    )
    expected = sorted(
        [chip + 1 for chip in c]
        for c in ct.Outcomes(2, 3)
        if c.descent_count >= 2 and c.inversion_count <= 5 and reference.contains(c, (2, 3, 1)) and 4 in c[4:]
    )
    for way in "-n 3 --over outcomes", "--board tree --chips 8", "--from all.npz", "--from all.csv":

        def ask(words, way=way):
            return cli(f"{words} {way} {filters} --format json").json

        assert (
            sorted(ask("list")["configurations"]) == expected and ask("count")["count"] == len(expected) > 3
        )
        assert (ask("list --limit 2")["count"], len(ask("list --limit 2")["configurations"])) == (
            len(expected),
            2,
        )
        assert all(member in expected for member in ask("sample --count 9 --seed 1")["configurations"])
        table = [[sum(c[i] == chip for c in expected) for chip in range(1, 9)] for i in range(8)]
        assert ask("landing --counts")["counts"] == table
        assert ask("landing")["ranges"] == [
            [min(column), max(column)] for column in zip(*expected, strict=True)
        ]
        assert (
            ask("landing --index 2")["chips"]
            == ask("landing --vertex 121")["chips"]
            == sorted({c[2] for c in expected})
        )
        found = ask(f"landing --chip {expected[0][2]} --vertex 121 --witness w.json")
        assert found["configuration"] in expected and found["configuration"][2] == expected[0][2]
        assert cli("replay w.json --format json").json["configuration"] == found["configuration"]
        values = Counter(map(reference.inversions, expected))
        assert ask("distribution inversions")["distribution"] == sorted(map(list, values.items()))
        ends = ask("distribution inversions --extremes")
        assert (ends["least"], reference.inversions(ends["greatest_witness"])) == (min(values), max(values))
        assert cli(f"landing --counts {way} -o heat.png").status == 0 and Path("heat.png").stat().st_size


def test_check_on_a_board_says_what_a_list_lacks(cli):
    members = list(ct.reachable(ct.Line(), 5))
    rows = [*members[:9], members[0], (4, 3, 2, 1, 0)]
    Path("mine.txt").write_text("\n".join(" ".join(str(chip + 1) for chip in row) for row in rows))
    fields = cli("check mine.txt --board line --missing rest.json --witness w.json --format json").json
    assert [result["reachable"] for result in fields["results"]] == [True] * 10 + [False]
    assert (fields["count"], fields["missing"], fields["unreachable"]) == (12, 3, 1)
    assert ct.load_play("w-3.json").final.configuration == members[2]
    assert list(ct.read_configurations("rest.json").family) == sorted(members[9:])
    assert cli("check rest.json --format json").json["missing"] == 9  # on the file's own board
    assert "1 of the 11 configurations repeat" in cli("count --from mine.txt").err
    assert "another board" in cli("check rest.json --board star").err


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("count", "in one way"),
        ("count -n 2 --board line --chips 3", "in one way"),
        ("count --board line", "in one way"),
        ("count --chips 3", "goes with --board"),
        ("count --board line --chips 3 --over outcomes", "goes with -n"),
        ("count -n 3 --where height=2", "choose from"),
        ("count -n 3 --where inversions", "quotes"),
        ("count -n 3 --avoid 021", "pattern"),
        ("count -n 3 --place 3", "CHIP@VERTEX"),
        ("count -n 3 --place 8@1", "run from 0 to 7"),
        ("count --board line --chips 4 --place 1@0", "no chip rests"),
        ("count -n 6 --avoid 132", "would visit"),
        ("list -n 5", "--limit"),
        ("sample -n 3 --where inversions=99", "empty"),
        ("search line --chips 3 --engine fast", "auto, states or diagrams"),
        ("search line --chips 3 --engine diagrams --no-symmetry", "--engine states"),
        ("search undirected-tree -k 5 --chips 31 --list all.txt", "--save"),
    ],
)
def test_refusals(cli, words, says):
    ran = cli(words)
    assert ran.status == 2 and says in ran.err and not list(Path().iterdir())


def test_a_diagram_may_come_off_the_network_at_any_address():
    word = packed.one_word([1, 0])
    shifted = np.frombuffer(bytearray(b"x" + word.tobytes()), np.int64, offset=1)
    assert packed.unpacked(shifted).edges.data[1] == packed.unpacked(word).edges[1]
