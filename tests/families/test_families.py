"""Every kind of family answers every question as the plain list of its members does."""

import pickle
from collections import Counter
from functools import cache
from itertools import permutations

import numpy as np
import pytest
import reference
from matplotlib import pyplot
from reference import STATISTICS, Leap
from scipy.stats import chisquare

import chiptree as ct
from chiptree.core import limits
from chiptree.families.conditions import HasPattern
from chiptree.permutations.row_kernels import contains_pattern, count_cycles
from chiptree.runtime.jit import compiled

MAKERS = {
    "strategies": lambda: ct.Strategies(2, 3),
    "outcomes": lambda: ct.Outcomes(2, 3),
    "searched tree": lambda: ct.exhaustive_search(ct.Tree(2), 8),
    "line": lambda: ct.reachable(ct.Line(), 7),
    "shared vertices": lambda: ct.reachable(ct.UndirectedTree(2), 8),
    "own board": lambda: ct.reachable(Leap(), 7),
    "other chips": lambda: ct.reachable(ct.Line(), ct.State(ct.Line(), {0: [2, 3, 50, 7], 1: [4]})),
    "filtered": lambda: ct.Outcomes(2, 3).where(descents=[1, 3]),
    "filtered search": lambda: ct.reachable(ct.Quadrant(), 7).avoiding("321"),
    "filtered strategies": lambda: ct.Strategies(2, 4).where(descents=range(4)),
    "own list": lambda: ct.family_of(list(ct.Outcomes(2, 3))[::3], ct.Tree(2)),
    "union": lambda: ct.Strategies(2, 3) | ct.Outcomes(2, 3).where(inversions=3),
    "one chip": lambda: ct.reachable(ct.Line(), 1),
}
EIGHT_ON_THE_TREE = ["strategies", "outcomes", "searched tree", "filtered", "own list", "union"]


@cache
def made(name):
    return MAKERS[name]()


@pytest.fixture(params=MAKERS)
def family(request):
    return made(request.param)


def pattern(member):
    return [sorted(member).index(chip) for chip in member]


def test_order_rank_and_blocks_agree(family):
    members = list(family)
    assert len(set(members)) == len(members) == family.count == len(family) > 0
    assert [family.rank(list(member)) for member in members] == list(range(family.count))
    assert [family.unrank(i) for i in range(family.count)] == members == list(reversed(family))[::-1]
    assert np.concatenate(list(family.blocks())).tolist() == list(map(pattern, members))
    assert [row for rows in family.blocks(1, 4) for row in rows.tolist()] == list(map(pattern, members[1:4]))
    assert [member in family[1::2] for member in members] == [i % 2 == 1 for i in range(family.count)]
    assert all(
        isinstance(c, ct.Configuration) and (c.board, c.places) == (family.board, family.places)
        for c in members
    )
    assert list(pickle.loads(pickle.dumps(family))) == members


def test_membership_is_exact(family):
    members, rng = set(family), np.random.default_rng(1)
    for member in list(members)[:40]:
        chips, i = list(member), rng.integers(len(member))
        chips[i - 1], chips[i] = chips[i], chips[i - 1]
        assert (chips in family) == (tuple(chips) in members) == (family.witness(chips) is not None)
    assert not any(junk in family for junk in (None, 3, "x", [], [0, 0], [0.5], range(99), {0: 1}))


def test_samples_are_uniform_and_seeded(family):
    drawn = list(family.samples(60 * family.count, seed=1))
    counts = Counter(drawn)
    assert set(counts) == set(family) and (
        family.count == 1 or chisquare(list(counts.values())).pvalue > 1e-4
    )
    assert drawn[0] == family.sample(seed=1)
    assert np.concatenate(list(family.sample_blocks(9, seed=1))).tolist() == list(map(pattern, drawn[:9]))


def test_every_member_has_a_play(family):
    for member in family[:: max(1, family.count // 5)]:
        play = family.witness(member)
        assert (
            play.final.is_stable and play.final.configuration == member and play.start.board == family.board
        )


@pytest.mark.parametrize("name", STATISTICS)
def test_statistics_and_their_filters(family, name):
    values = [STATISTICS[name](pattern(member)) for member in family]
    assert [ct.named_statistics()[name](member) for member in family] == values
    assert ct.distribution(family, name) == Counter(values) == ct.distribution(list(family), name)
    assert ct.moments(family, name).greatest == max(values)
    for wanted in [values[-1]], range(values[0] + 1), {min(values), max(values)}, range(-5, -1):
        kept = family.where(**{name.replace("-", "_"): wanted})
        assert list(kept) == [member for member, value in zip(family, values, strict=True) if value in wanted]


def test_the_reference_has_every_statistic():
    assert list(STATISTICS) == list(ct.named_statistics())


@pytest.mark.parametrize("w", ["1", "21", "123", "321", "132", "2413", "1324"])
def test_patterns(family, w):
    having = [member for member in family if reference.contains(member, ct.Permutation(w))]
    assert list(family.containing(w)) == having
    assert list(family.avoiding(w)) == [member for member in family if member not in having]


def test_landing(family):
    members, chips = list(family), list(family.chips)
    table = [tuple(sum(member[i] == chip for member in members) for chip in chips) for i in range(len(chips))]
    assert list(ct.landing_counts(family).rows) == table
    for vertex in set(family.places):
        indices = [i for i, place in enumerate(family.places) if place == vertex]
        assert family.chips_reaching(vertex) == {member[i] for member in members for i in indices}
        kept = family.placing({chips[len(chips) // 2]: family.board.name(vertex)})
        assert list(kept) == [m for m in members if m.index(chips[len(chips) // 2]) in indices]
    for chip in chips[:3]:
        places = {member.index(chip) for member in members}
        assert family.landing_places(chip) == places
        for index in range(len(chips)):
            member = family.landing_witness(chip, index)
            assert (member in family and member[index] == chip) if index in places else member is None
        assert family.landing_play(chip, max(places)).final.configuration[max(places)] == chip


def test_conjectures_and_pictures(family):
    last = family[-1]
    verdict = ct.check_conjecture(lambda c: c != last, family)
    assert (verdict.cases, verdict.counterexample) == (family.count - 1, {"configuration": last})
    assert ct.check_conjecture(lambda c: c == last, last).cases == 1
    assert list(family.where(lambda c: c == last)) == [last]
    assert ct.distribution(last, "inversions") == {last.inversion_count: 1}
    assert ct.draw(family[:3]).to_text(width=999).count(f"{max(last)})") >= min(3, family.count)
    dots = ct.plot(family).collections
    assert isinstance(family, ct.Outcomes) or len(dots[0].get_offsets()) == np.count_nonzero(
        ct.landing_counts(family).rows
    )
    pyplot.close("all")
    assert " ".join(map(str, family[0])) in family._repr_html_()


@pytest.mark.parametrize("first", EIGHT_ON_THE_TREE)
@pytest.mark.parametrize("second", EIGHT_ON_THE_TREE)
def test_set_operations(first, second):
    a, b = made(first), made(second)
    for result, expected in (
        (a & b, set(a) & set(b)),
        (a | b, set(a) | set(b)),
        (a - b, set(a) - set(b)),
        (a ^ b, set(a) ^ set(b)),
    ):
        assert sorted(map(tuple, result)) == sorted(map(tuple, expected))
        assert all(result.witness(member).final.configuration == member for member in result[-1:])
    assert (a == b, a <= b, a < b, a >= b) == (
        set(a) == set(b),
        set(a) <= set(b),
        set(a) < set(b),
        set(a) >= set(b),
    )
    assert a != b or hash(a) == hash(b)


def test_a_family_is_no_proper_part_of_itself():
    whole = ct.reachable(ct.Line(), 5)
    same, part, apart = ct.family_of(list(whole)), whole.where(inversions=1), whole.where(inversions=2)
    assert part < whole and whole > part and whole <= same and whole >= same
    assert not (whole < same or whole > same or whole < whole or whole < part or part > whole)
    assert not (part < apart or apart > part)  # it is smaller, but no part


def test_a_counterexample_is_found_in_a_family_too_large_to_try_whole(monkeypatch):
    huge = ct.reachable(ct.UndirectedTree(5), 31)
    assert ct.check_conjecture(lambda c: False, huge).counterexample == {"configuration": huge[0]}
    monkeypatch.setattr(limits, "FIRST_CASES", 100)
    last, beyond = huge[99], huge[100]
    assert ct.check_conjecture(lambda c: c != last, huge).cases == 99
    with pytest.raises(ct.TooLargeError, match="holds in the first 100"):
        ct.check_conjecture(lambda c: c != beyond, huge)
    assert ct.check_conjecture(lambda k, w: w[0] == 1, n=range(1, 20)).counterexample == {"k": 2, "w": (2, 1)}


def test_which_outcomes_come_from_a_strategy():
    assert sum(o in ct.Strategies(2, 3) for o in ct.Outcomes(2, 3)) == 6
    assert (ct.Outcomes(2, 6) & ct.Strategies(2, 6)).count == 720
    assert ct.digit_reversal(2, 100) in ct.Outcomes(2, 100)
    assert ct.Outcomes(2, 50) <= ct.Outcomes(2, 50)
    assert ct.stable_configuration(4, "21") in ct.Strategies(2, 4)
    assert ct.Strategies(2, 3).rank([1, 5, 2, 6, 3, 7, 4, 8]) == ct.Strategies(2, 3).rank([2, 3, 1]) == 3


def test_an_empty_family_answers_or_says_that_it_is_empty():
    for whole in made("outcomes"), made("line"):
        empty = whole.where(inversions=-1)
        assert (empty.count, list(empty), bool(empty), whole[0] in empty) == (0, [], False, False)
        assert ct.distribution(empty, "peaks") == {} and not np.any(ct.landing_counts(empty).rows)
        assert empty | whole == whole - empty == whole and empty.avoiding("21") == empty
        for ask in ct.Family.sample, lambda family: ct.moments(family, "peaks"), ct.draw, ct.plot:
            with pytest.raises(ct.InputError, match=r"empty|no chips"):
                ask(empty)


def test_a_users_list():
    rows = [[1, 3, 2], [3, 2, 1], [1, 3, 2]]
    assert list(ct.family_of(rows)) == [(1, 3, 2), (3, 2, 1)] == list(ct.family_of(np.array(rows)))
    on_line = ct.family_of(rows, ct.Line())
    assert on_line.witness([3, 2, 1]) is None and on_line.witness([1, 3, 2]).final.chips_at(0) == (3,)
    for ask, says in [
        (lambda: ct.distribution(rows, "descents"), r"\(1, 3, 2\) 2 times"),
        (lambda: ct.family_of([[0, 1], [0, 1, 2]]), "configuration 1 of the list"),
        (lambda: ct.family_of([[0, 1], [1, 2]]), "configuration 1 of the list"),
        (lambda: ct.family_of([[0, 0]]), "twice"),
        (lambda: ct.family_of([]), "no configuration"),
        (lambda: ct.family_of([[1, 0]], ct.Tree(3)), "smaller must come first"),
        (lambda: ct.family_of(rows).witness([1, 3, 2]), "no board"),
        (lambda: on_line & ct.reachable(ct.Line(), 3), "different chips"),
        (lambda: ct.Outcomes(2, 2) | ct.reachable(ct.Line(), 4), "same places"),
        (lambda: ct.reachable(ct.Line(), 4).chips_reaching(0), "no chip rests on vertex 0"),
    ]:
        with pytest.raises(ct.InputError, match=says):
            ask()


def test_huge_lazy_members_use_their_closed_forms():
    big = ct.digit_reversal(2, 100)
    assert ct.distribution(big, "inversions") == {big.inversion_count: 1}
    assert list(ct.family_of([big, big.inverse()]).where(descents=2**99 - 1)) == [big]
    sampled = ct.distribution(ct.Strategies(2, 40), "inversions", samples=100, seed=1)
    assert sampled == Counter(c.inversion_count for c in ct.Strategies(2, 40).samples(100, seed=1))
    wide = ct.Strategies(30, 5)
    assert [c.strategy for c in wide.where(inversions=wide[7].inversion_count)] == sorted(
        ct.find_strategies(30, 5, inversions=wide[7].inversion_count)
    )


@pytest.mark.parametrize(("k", "n"), [(2, 0), (2, 5), (3, 4), (4, 2)])
def test_closed_forms_of_one_strategy_match_its_row(k, n):
    for name, statistic in ct.named_statistics().items():
        for c in ct.Strategies(k, n)[::7]:
            assert statistic(c) == statistic(list(c)) == STATISTICS[name](list(c))


def test_a_users_statistic_works_everywhere(cli):
    ct.register_statistic(ct.Statistic("first_drop", lambda rows: rows[:, 1] - rows[:, 2]))
    for name in "strategies", "outcomes", "line":
        family = made(name)
        expected = Counter(c[1] - c[2] for c in family)
        assert ct.distribution(family, "first-drop") == expected
        assert family.where(first_drop=-1).count == expected[-1]
    assert cli("distribution first-drop -n 2 --format json").json["distribution"] == [[-1, 1], [1, 1]]
    for ask, says in [
        (lambda: ct.register_statistic(ct.Statistic("peaks", len)), "already"),
        (lambda: ct.Statistic("Two words", len), "like 'major-index'"),
        (
            lambda: ct.distribution(family[:7], ct.Statistic("last", lambda c: c[-1])),
            "one value for each row",
        ),
        (lambda: ct.distribution(family, ct.Statistic("total", np.sum)), "one value for each row"),
        (lambda: ct.distribution(family, ct.Statistic("mean", lambda rows: rows.mean(axis=1))), "integers"),
    ]:
        with pytest.raises(ct.InputError, match=says):
            ask()


def test_the_command_knows_every_statistic(cli):
    assert all(
        name in " ".join(cli("distribution --help").out.split()).replace("- ", "-") for name in STATISTICS
    )
    cli("fire 231 -o c.txt")
    (result,) = cli("check c.txt --statistic all --format json").json["results"]
    assert all(
        result[name.replace("-", "_")] == STATISTICS[name](reference.played(2, (2, 3, 1)))
        for name in STATISTICS
    )


def test_compiled_row_kernels_match_their_definitions():
    rows = np.array(list(permutations(range(6))))
    assert compiled(count_cycles)(rows).tolist() == list(map(STATISTICS["cycles"], rows.tolist()))
    for w in map(ct.Permutation, ["231", "3142", "25314", "1234576"]):
        condition = HasPattern(w, True)
        found = compiled(contains_pattern)(rows, condition._nearest(-1), condition._nearest(1))
        assert found.tolist() == [reference.contains(row, w) for row in rows.tolist()]
