"""Memory: its shares, the foresight of a level that will not fit, and tables that grow or overflow."""

import re
from math import exp, log
from types import SimpleNamespace

import numpy as np
import pytest
from test_search import assert_matches_plain_search

import chiptree as ct
from chiptree.engines.colours import engine as colours
from chiptree.engines.diagrams import family, store
from chiptree.engines.levels import growth, mirror, plans, problem, stepper
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.survey import Survey
from chiptree.engines.states import collector, engine

MIB = 2**20


@pytest.mark.parametrize(("memory", "for_data"), [("1G", 768), ("300M", 44), ("256M", 32), ("8M", 1)])
def test_the_interpreter_keeps_its_share_of_the_memory(memory, for_data):
    assert Resources.of(memory).for_data == for_data * MIB


@pytest.mark.parametrize(("number", "levels"), [(9, 200), (19, 400), (29, 70), (59, 100)])
def test_growth_is_foreseen_as_its_docstring_says(number, levels):
    """Sizes grow like the 6th power, and that exponent falls evenly to 0 at the middle: integrate it."""
    now, middle = number + 1, levels / 2 + 1
    points = np.linspace(now, max(now, middle), 100_001)
    gained = np.trapezoid(6 * (middle - points) / (middle - now) / points, points)
    sizes = [level**6 for level in range(1, now + 1)]
    assert growth._still_to_grow(sizes, number, levels) == pytest.approx(max(1, exp(gained) / 8))
    assert growth._still_to_grow(sizes[::-1], number, levels) == 1


def test_one_slow_level_is_enough_for_a_low_estimate():
    steady = [level**6 for level in range(1, 11)]
    slowed = [*steady[:-1], steady[-2] * exp(2 * log(10 / 9))]
    as_squares = growth._still_to_grow([level**2 for level in range(1, 11)], 9, 200)
    assert growth._still_to_grow(slowed, 9, 200) == pytest.approx(as_squares)


class FakeLevel(SimpleNamespace):
    def __iter__(self):
        return iter(self.shards.values())


def follow_growth(folder, levels, memory, at_once, allowed):
    """Show ten levels of one shard, which grow like the cube from 8 MiB to 8,000 MiB."""
    watched = growth.Growth(levels, memory, folder, "")
    for number in range(10):
        shard = SimpleNamespace(count=MIB * (number + 1) ** 3)
        level = FakeLevel(number=number, words=1, shards={(): shard}, path=folder / "none")
        watched.require_hope(level, at_once, allowed)


def test_a_search_is_hopeless_only_if_it_still_grows_past_its_room(tmp_path, monkeypatch):
    monkeypatch.setattr(growth, "_free_space", lambda folder: 0)
    factor = growth._still_to_grow([size**3 for size in range(1, 11)], 9, 100)
    widest = 8000 * MIB * factor
    assert 1 < factor < 4
    follow_growth(tmp_path, 100, 1.01 * widest, 0, 0)
    with pytest.raises(ct.TooLargeError, match=r"level 9 of 100 .* a level would pass"):
        follow_growth(tmp_path, 100, 0.99 * widest, 0, 0)
    with pytest.raises(ct.TooLargeError, match="one task would need"):
        follow_growth(tmp_path, 100, 2 * widest, MIB, MIB)
    follow_growth(tmp_path, 10, 1, 2 * MIB, MIB)  # what has stopped growing is left to its engine


@pytest.mark.parametrize("bits", [63, 12])
@pytest.mark.parametrize("symmetry", [True, False])
def test_a_table_of_states_grows_from_nothing(monkeypatch, bits, symmetry):
    """Each level is expected to be empty, so its table grows many times, with one word a state or several."""
    plan, grown, reinsert = engine.plan, [], collector.reinsert
    monkeypatch.setattr(problem, "_WORD", bits)
    monkeypatch.setattr(mirror, "_images", mirror._images.__wrapped__)
    monkeypatch.setattr(engine, "plan", lambda problem, counts, fresh, *rest: plan(problem, counts, 0, *rest))
    monkeypatch.setattr(collector, "reinsert", lambda *given: grown.append(given[1]) or reinsert(*given))
    expected = ct.exhaustive_search(ct.UndirectedTree(2), 11, engine="diagrams")
    found = ct.exhaustive_search(ct.UndirectedTree(2), 11, engine="states", symmetry=symmetry)
    assert found == expected and found.states == expected.states
    assert max(grown) > 2 * collector.QUEUE


def test_a_table_that_is_filled_again_holds_only_what_was_found():
    game = problem.Setup.of(ct.Line(), 5).problem
    gatherer = collector.Collector(game, 10_000)
    gatherer._found[:] = np.arange(gatherer._found.size)
    for count in 3, collector.QUEUE + 3:
        table = gatherer._shard(range(1), count, room=5000).table
        assert sorted(table[table != collector.EMPTY]) == list(range(count))


def test_the_store_remembers_more_unions_than_fit_beside_a_node():
    arrays = {name: np.zeros(3 * 16, np.int64) for name in store.Store._fields if name != "shared"}
    kept = store.Store(**arrays, shared=True)
    unions = {(low, 10): 100 + low for low in range(1, 10)} | {(low, 9): 200 + low for low in range(1, 9)}
    assert all(store.remember_union(kept, high, low, union) for (low, high), union in unions.items())
    assert store.remember_union(kept, 9, 10, 109)  # the tenth in a table of 16
    assert not store.remember_union(kept, 8, 9, 208)
    larger = kept._replace(unions=np.zeros(3 * 64, np.int64))
    store.copy_unions(kept.unions, larger.unions)
    for each in kept, larger:
        assert {pair: store.known_union(each, *pair) for pair in unions} == unions
        assert {store.known_union(each, low, 11) for low in range(1, 11)} == {store.UNKNOWN}


def test_many_blocks_of_members_are_joined_into_one_diagram(monkeypatch):
    whole = ct.reachable(ct.Line(), 7)
    monkeypatch.setattr(family, "BLOCK", 7)
    assert list(whole.where(lambda c: c[0] == 0)) == [member for member in whole if member[0] == 0]


def test_a_mirror_must_be_its_own_inverse_and_keep_the_start():
    start = ct.State(ct.Line(), {0: [0, 1, 2], 1: [3, 4]})
    assert problem.Setup.of(ct.Line(), start).problem.mirror is None
    assert_matches_plain_search(ct.Digraph({0: [1, 2, 3], 1: [2], 3: [1]}), 6, engine="states")


def test_a_long_search_says_how_long_and_that_this_is_an_estimate(cli, monkeypatch):
    seconds = iter(range(0, 10**6, 4))  # each level takes 4
    monkeypatch.setattr(growth, "time", SimpleNamespace(monotonic=lambda: next(seconds)))
    ran = cli("order line --chips 9")
    said = re.findall(r"level (\d+) of 30 is done. The rest takes about (\d+) seconds. .* estimate", ran.err)
    assert said == [("2", "56"), ("5", "50"), ("11", "38")] and ran.status == 0


def test_the_objects_of_a_wide_level_count_against_the_memory():
    game, given = problem.Setup.of(ct.Line(), 5).problem, Resources.of("300M")
    route = plans.needed_vectors(game, given)
    narrow, wide = (colours.ColourEngine(game, given, route, Survey([n], 0), [1]) for n in (1, 20_000))
    assert narrow.allowance + narrow.budget - wide.allowance - wide.budget > 20 * MIB
    with pytest.raises(ct.TooLargeError, match="the 44 MiB that `memory=` leaves"):
        colours.ColourEngine(game, given, route, Survey([50_000], 0), [1])


def test_one_slow_level_says_nothing_of_the_rest(cli, monkeypatch):
    seconds = iter([0] * 5 + [20] * 100)
    monkeypatch.setattr(growth, "time", SimpleNamespace(monotonic=lambda: next(seconds)))
    assert not cli("order line --chips 9").err


@pytest.mark.parametrize("is_read", [False, True])
def test_only_sources_that_are_read_from_disk_count_against_a_step(monkeypatch, is_read):
    steps, counted = stepper.Stepper.steps, []

    def noting(self, recipe, *sources):
        counted.append((self.taken, sum(source.nbytes for source in sources)))
        return steps(self, recipe, *sources)

    monkeypatch.setattr(stepper.Stepper, "steps", noting)
    monkeypatch.setattr(Resources, "shares", lambda self, planned: (MIB, 0 if is_read else MIB))
    ct.forced_order(ct.Line(), 7)
    assert all(taken == (size if is_read else 0) for taken, size in counted[1:]) and len(counted) > 5
