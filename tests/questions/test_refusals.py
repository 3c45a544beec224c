"""Bad input gets an error that names the cause, and each limit refuses exactly what lies past it."""

import numpy as np
import pytest

import chiptree as ct
from chiptree.core import limits

LINE = ct.Line()
FIVE = ct.reachable(LINE, 5)  # 12 members, 56 states, 5 moves in a play
MINE = ct.family_of([[0, 2, 1], [1, 0, 2]])
ODD = ct.family_of([[3, 7, 5]])
FIRST = ct.Statistic("first-chip", lambda rows: rows[:, 0])
APART = ct.State(LINE, {0: [0], 5: [1]})

REFUSED = [
    (lambda: FIVE.where(FIRST), "write first_chip="),
    (lambda: FIVE.where(3), "a function of a member"),
    (lambda: FIVE.where(peaks="1"), "an integer, a range or a set"),
    (lambda: FIVE.where(peaks=1.5), "an integer, a range or a set"),
    (lambda: FIVE.where(height=1), "no statistic 'height'"),
    (lambda: FIVE.placing([1, 0]), "a mapping from chips"),
    (lambda: FIVE.placing({0: 9}), "no chip rests on vertex 9"),
    (lambda: ct.reachable(ct.Tree(2), 3).placing({0: "11"}), "no chip rests on or under"),
    (lambda: FIVE.avoiding("021"), "a pattern permutes"),
    (lambda: FIVE.rank([4, 3, 2, 1, 0]), "not among"),
    (lambda: FIVE.rank(range(10**30)), "and the game has 5"),
    (lambda: FIVE.rank(iter([0, 1])), "has 2 chips"),
    (lambda: FIVE.witness([0, 1]), "has 2 chips"),
    (lambda: FIVE & MINE, "different chips"),
    (lambda: FIVE | MINE, "different chips"),
    (lambda: FIVE.samples(-1), "number of samples"),
    (lambda: ODD.rank(iter([3, 5])), "has 2 chips"),
    (lambda: ODD.rank([3, 5, 6]), "no chip 6"),
    (lambda: MINE.witness([0, 2, 1]), "on no board"),
    (lambda: (MINE | ct.family_of([[2, 1, 0]])).witness([0, 2, 1]), "on no board"),
    (lambda: ct.family_of([]), "no configuration in the list"),
    (lambda: ct.family_of([[0, 1], [0, 2]]), "configuration 1 of the list"),
    (lambda: ct.family_of([[0, 2]], APART), "the chips of the state"),
    (lambda: ct.family_of([APART.configuration, ct.Configuration([0, 1], LINE)]), "the same places"),
    (lambda: ct.reachable(LINE, 3, speed=2), "no option 'speed'"),
    (lambda: ct.Statistic("x", 3), "of_rows must be a function"),
    (lambda: ct.Statistic("x", len, gain=3), "gain must be a function"),
    (lambda: ct.Statistic("X y", len), "like 'major-index'"),
    (lambda: ct.distribution({0: 1}, "peaks"), "a Family, a list"),
    (lambda: ct.distribution(FIVE, []), "name a statistic"),
    (lambda: ct.distribution(FIVE, "peaks", samples=0), "samples"),
    (lambda: ct.distribution(FIVE, "peaks", samples=5, scheduler="tcp://127.0.0.1:1"), "on this machine"),
    (lambda: ct.distribution(MINE, ct.Statistic("x", lambda rows: [[0], [0, 1]])), "one value for each row"),
    (lambda: ct.distribution([[0, 1], [1, 0]], ct.Statistic("x", lambda rows: rows.sum(axis=0))), "axis=1"),
    (lambda: ct.distribution([[0]], ct.Statistic("x", lambda rows: rows.sum(axis=0))), "axis=1"),
    (lambda: ct.moments(FIVE, ["peaks", "cycles"]), "one statistic"),
    (lambda: ct.extremes(FIVE - FIVE, "peaks"), "is empty"),
    (lambda: ct.check_conjecture(FIVE), "the predicate"),
    (lambda: ct.check_conjecture(bool, FIVE, k=2), "not both"),
    (lambda: ct.check_conjecture(bool, FIVE, n=2), "not both"),
    (lambda: ct.check_conjecture(bool, n=[]), "is empty"),
    (lambda: ct.check_conjecture(lambda k, w: None), "None for k=2, w=1"),
    (
        lambda: ct.check_configurations([[0, 1]], statistics=[ct.Statistic("x", lambda rows: [0.5])]),
        "integers",
    ),
    (lambda: ct.forced_order(LINE, 3).counterexample(1, 1), "two different places"),
    (lambda: ct.forced_order(LINE, 3).counterexample(1), "place"),
    (lambda: ct.forced_order(LINE, 3).check(1), "a function"),
    (lambda: ct.forced_order(LINE, APART).ballot(), "for trees"),
    (lambda: ct.forced_order(LINE, ct.State(LINE, {5: [0]})).ballot(), "for trees"),
    (lambda: ct.count_bounds(LINE, 3, budget=True), "seconds"),
    (lambda: ct.count_bounds(LINE, 3, budget=-0.5), "seconds"),
    (lambda: ct.state_graph(LINE, 3, unlabeled="yes"), "True or False"),
    (lambda: ct.chances(LINE, 3, samples=0), "number of samples"),
    (lambda: ct.chances(LINE, 3, approximate="yes"), "True or False"),
    (lambda: ct.random_plays(LINE, 3, -1), "number of plays"),
    (lambda: ct.exhaustive_search(LINE, 3, shard_size=63), "shard size"),
]


@pytest.mark.parametrize(("ask", "says"), REFUSED, ids=[says for _, says in REFUSED])
def test_bad_input_is_told_its_fault(ask, says):
    with pytest.raises(ct.InputError, match=says):
        ask()


def listed():
    return ct.family_of(list(FIVE))


def lazy():
    return ct.Strategies(2, 3)


LIMITED = [  # the limit, the size of the request, and what the error says
    ("GRAPH_STATES", 56, lambda: ct.state_graph(LINE, 5), "at least 56 states"),
    ("GRAPH_STATES", 2, lambda: ct.state_graph(LINE, 2), "one play alone has 2"),
    ("GRAPH_MOVES", 3, lambda: ct.state_graph(LINE, 3), "at least 3 moves"),
    ("SEARCHED_CHIPS", 5, lambda: ct.reachable(LINE, 5), "of 5 chips"),
    ("SEARCHED_CHIPS", 2, lambda: ct.reachable(LINE, APART), "of 2 chips"),
    ("SEARCHED_LEVELS", 5, lambda: ct.reachable(LINE, 5), "takes 5 moves"),
    ("SEARCHED_MOVES", 10, lambda: ct.chances(LINE, 5), "has 10 moves"),
    ("SEARCHED_MOVES", 10, lambda: ct.exhaustive_search(LINE, 5, engine="states"), "has 10 moves"),
    ("SEARCHED_WIDTH", 56, lambda: ct.exhaustive_search(ct.Tree(2), 8, engine="states"), "pass 56 states"),
    ("LEVEL_VECTORS", 3, lambda: ct.reachable(LINE, 5), "one level has 3 firing vectors"),
    ("PLANNED_VECTORS", 9, lambda: ct.reachable(LINE, 5), "at least 9 firing vectors"),
    ("WEIGHED_VECTORS", 9, lambda: ct.chances(LINE, 5), "at least 9 firing vectors"),
    ("VALUES", 12, lambda: ct.chances(LINE, 5), "12 stable configurations"),
    ("RANDOM_CHIPS", 5, lambda: ct.random_plays(LINE, 5, 1), "with 5 chips"),
    ("RANDOM_MOVES", 15, lambda: ct.random_plays(LINE, 5, 3), "15 moves"),
    ("WALKED", 9, lambda: ct.chances(LINE, 3, samples=99, seed=1), "9 chips in all"),
    ("SAMPLED_CHIPS", 15, lambda: ct.distribution(FIVE, "peaks", samples=3), "15 chips"),
    ("ENUMERATED_CHIPS", 60, lambda: ct.distribution(FIVE, "cycles"), "visit 60 chips"),
    ("ENUMERATED_CALLS", 12, lambda: ct.distribution(FIVE, len), "visit 12 members"),
    ("ENUMERATED_CALLS", 12, lambda: ct.check_conjecture(bool, FIVE), "12 cases"),
    ("KEPT_MEMBERS", 4, lambda: listed().where(inversions=1), "4 members pass"),
    ("KEPT_MEMBERS", 3, lambda: ct.distribution(FIVE[:3], "peaks"), "slice has 3"),
    ("KEPT_MEMBERS", 3, lambda: ct.family_of(FIVE[:3]), "3 entries"),
    ("LANDING_CELLS", 25, lambda: ct.landing_counts(listed()), "25 cells"),
    ("ARRAY", 9, lambda: MINE | ct.family_of([[2, 1, 0]]), "union would list 9"),
    ("ARRAY", 60, lambda: FIVE | listed(), "would list 60"),
    ("ARRAY", 8, lambda: ct.distribution(lazy(), "longest-increasing"), "has 8 chips"),
    ("MOMENT_BITS", 6, lambda: ct.moments(lazy(), "peaks"), "about 6 bits"),
]


@pytest.mark.parametrize(("name", "size", "ask", "says"), LIMITED, ids=[row[3] for row in LIMITED])
def test_a_limit_is_the_largest_size_that_is_served(monkeypatch, name, size, ask, says):
    monkeypatch.setattr(limits, name, size)
    ask()
    monkeypatch.setattr(limits, name, size - 1)
    with pytest.raises(ct.TooLargeError, match=says):
        ask()


def test_a_fault_in_a_users_function_names_its_member():
    for ask in ct.distribution, lambda family, function: family.where(function):
        with pytest.raises(ZeroDivisionError) as caught:
            ask(MINE, lambda member: 1 // member[0])
        assert "(0, 2, 1)" in caught.value.__notes__[0]


def test_a_family_compares_with_a_set_and_with_nothing_else():
    assert {(0, 2, 1), (1, 0, 2)} == MINE
    assert MINE not in ({(0, 2, 1), (1, 0, 2), (0, 1, 2)}, {(0, 2, 1), (0, 1, 2)}, 2, FIVE)
    for operation in "and", "or", "sub", "xor", "le", "lt":
        assert getattr(MINE, f"__{operation}__")([[0, 1, 2]]) is NotImplemented


def test_one_configuration_serves_as_a_family():
    for one in [0, 2, 1], np.array([0, 2, 1]), ct.Configuration([0, 2, 1]):
        assert ct.distribution(one, "inversions") == {1: 1}
    assert ct.family_of(FIVE) is FIVE


def test_a_result_shows_what_it_is():
    shown = {
        ct.count_bounds(LINE, 5): "<CountBounds: at least",
        ct.extremes(MINE, "fixed-points"): "<Extremes: least 1 at (0, 2, 1), greatest 1 at (0, 2, 1)>",
        ct.forced_order(LINE, 5): "<ForcedOrder: 3 of 10 pairs, for 5 chips on the line>",
        ct.exhaustive_search(LINE, 5): "<SearchResult: 12 stable configurations of 5 chips on the line>",
        MINE: "<Family: 2 configurations of 3 chips>",
        ct.family_of([[0, 1]], LINE): "<Family: 1 configurations of 2 chips on the line>",
        FIVE.where(peaks=1).where(descents=1): "chosen stable configurations",
    }
    assert [repr(result) for result, words in shown.items() if words not in repr(result)] == []
    assert "approximate to" in repr(ct.chances(LINE, 3, approximate=True))
    assert repr(ct.chances(LINE, 3)) == "<Chances of 3 configurations under 'moves': sorted 1/3>"


def test_a_sample_of_strategies_counts_its_chips_if_one_statistic_needs_them(monkeypatch):
    monkeypatch.setattr(limits, "SAMPLED_CHIPS", 1000)
    family = ct.Strategies(2, 12)
    assert ct.distribution(family, ["inversions", "descents"], samples=5, seed=1).total == 5
    with pytest.raises(ct.TooLargeError, match="the sample would hold"):
        ct.distribution(family, ["inversions", "longest-increasing"], samples=5, seed=1)


def test_one_sample_is_enough_and_none_is_not():
    assert ct.distribution(FIVE, "peaks", samples=1, seed=1).total == 1
    with pytest.raises(ct.InputError, match="at least 1"):
        ct.distribution(FIVE, "peaks", samples=0)


def test_the_table_of_a_refuted_conjecture_shows_the_counterexample():
    verdict = ct.check_conjecture(lambda member: member[0] == 0, FIVE)
    assert dict(verdict.to_table().rows)["configuration"] == verdict.counterexample["configuration"]
