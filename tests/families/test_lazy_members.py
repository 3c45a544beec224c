"""Configurations of strategies that are too long to list are filtered and measured by their closed forms."""

from collections import Counter
from itertools import permutations

import pytest
from reference import STATISTICS

import chiptree as ct
from chiptree.families import enumeration

HUGE = 10**6  # k; a member has 10^18 chips


def test_a_family_of_huge_members_is_never_listed():
    family = ct.Strategies(HUGE, 3)
    assert [c.strategy for c in family.where(descents=0)] == [(1, 2, 3)]
    assert [c.strategy for c in family.placing({1: (2,)})] == [(3, 1, 2), (3, 2, 1)]
    some = ct.family_of([family[0], family[5]])
    assert list(family & some) == list(some) and (family - some).count == 4
    assert ct.distribution(some, "descents") == {0: 1, HUGE**2 - 1: 1}
    assert ct.extremes(some, "descents").greatest_witness.strategy == (3, 2, 1)
    assert ct.distribution(some, "descents", samples=9, seed=1).total == 9
    assert {c.strategy for c in some.samples(20, seed=1)} == {(1, 2, 3), (3, 2, 1)}


@pytest.mark.parametrize("name", STATISTICS)
def test_going_by_members_gives_what_the_rows_give(monkeypatch, name):
    monkeypatch.setattr(enumeration, "_SHORT", 0)
    family = ct.Strategies(2, 3).where(peaks=range(9))
    values = [STATISTICS[name](list(member)) for member in family]
    assert ct.distribution(family, name) == Counter(values)
    assert family.where(**{name: values[3]}).count == values.count(values[3])


def test_a_predicate_goes_with_other_conditions():
    family = ct.family_of(list(permutations(range(3))))
    assert list(family.where(lambda c: c[0] < 2, descents=1)) == [(0, 2, 1), (1, 0, 2), (1, 2, 0)]


def test_lazy_members_may_be_mixed_with_others():
    lazy = ct.stable_configuration(2, "21")
    for other in [3, 2, 1, 0], ct.stable_configuration(4, "1"):
        assert ct.family_of([lazy, other], ct.Line()).count == 2
    assert ct.family_of([lazy, [3, 2, 1, 0]]).board == ct.Tree(2)
    assert ct.family_of([lazy], ct.Line()).board == ct.Line()


def test_outcomes_too_many_to_list_are_sampled_only_if_that_is_expected_or_needed():
    family = ct.Outcomes(2, 5)
    assert not ct.distribution(family, "fixed-points").is_estimate
    assert ct.distribution(family, "fixed-points", seed=1).is_estimate
    assert not ct.distribution(family, "inversions", seed=1).is_estimate
    assert ct.distribution(family, "cycles").total == 10_000
