import os
import pickle
import time
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, islice, permutations
from math import factorial
from pathlib import Path

import pytest
import reference
import sympy
from hypothesis import given, strategies as st
from reference import STATISTICS, known, played, small_games

import chiptree as ct
from chiptree.runtime.machine import cores

SIZES = [(2, 0), (2, 1), (2, 2), (2, 5), (3, 1), (3, 4), (4, 3), (6, 2)]


@cache
def plays(k, n):
    return {w: played(k, w) for w in permutations(range(1, n + 1))}


@pytest.mark.parametrize(("k", "n"), SIZES)
def test_the_family_in_both_orders(k, n):
    for order, key in ("strategy", None), ("configuration", plays(k, n).get):
        family = ct.Strategies(k, n, order)
        members = list(family)
        assert [c.strategy for c in members] == sorted(plays(k, n), key=key)
        assert [family.rank(c) for c in members] == list(range(family.count))
        assert [family.unrank(i) for i in range(family.count)] == members
        assert pickle.loads(pickle.dumps(family)) == family
    assert (ct.digit_reversal(k + 1, n) in family) == (n == 0) and "11" not in family


def test_samples_are_uniform_and_seeded():
    family = ct.Strategies(2, 3)
    counts = Counter(family.samples(3000, seed=1))
    assert len(counts) == 6 and all(430 < count < 570 for count in counts.values())
    assert ct.Strategies(2, 1000).sample(seed=2) == ct.Strategies(2, 1000).sample(seed=2)


@pytest.mark.parametrize(("k", "n"), SIZES)
@pytest.mark.parametrize("name", STATISTICS)
def test_distributions_and_moments_match_play(k, n, name):
    values = [STATISTICS[name](chips) for chips in plays(k, n).values()]
    found = ct.distribution(ct.Strategies(k, n), name)
    assert list(found.items()) == sorted(Counter(values).items())
    mean = Fraction(sum(values), len(values))
    expected = ct.Moments(mean, sum((v - mean) ** 2 for v in values) / len(values), min(values), max(values))
    assert ct.moments(ct.Strategies(k, n), name) == found.moments == expected


@pytest.mark.parametrize(("k", "n"), SIZES)
@pytest.mark.parametrize("names", [("inversions", "descents"), ("descents", "inversions"), tuple(STATISTICS)])
def test_joint_distributions_match_play(k, n, names):
    expected = Counter(tuple(STATISTICS[name](chips) for name in names) for chips in plays(k, n).values())
    assert list(ct.distribution(ct.Strategies(k, n), names).items()) == sorted(expected.items())


def test_generating_polynomials_parse():
    found = ct.distribution(ct.Strategies(3, 4), ["inversions", "descents"])
    polynomial = sympy.Poly(sympy.sympify(found.to_polynomial().text), *sympy.symbols("q t"))
    assert polynomial.as_dict() == dict(found)


def test_moments_agree_with_a_long_distribution():
    family = ct.Strategies(5, 9)
    assert ct.moments(family, "inversions") == ct.distribution(family, "inversions").moments
    assert (
        ct.moments(ct.Strategies(3, 1000), "inversions").greatest
        == ct.digit_reversal(3, 1000).inversion_count
    )


def test_compiled_enumeration_matches_single_calls():
    family = ct.Strategies(2, 8)
    found = ct.distribution(family, ["descents", "longest-decreasing"])
    assert found.total == factorial(8)
    pairs = Counter()
    for (descents, _), count in found.items():
        pairs[descents] += count
    assert pairs == ct.distribution(family, "descents")
    family = ct.Strategies(3, 4)
    assert ct.distribution(family, "longest-decreasing") == Counter(
        STATISTICS["longest-decreasing"](list(c)) for c in family
    )


def test_a_slow_function_runs_in_other_processes():
    found = ct.distribution(ct.Strategies(2, 5), [lambda c: c[1], lambda c: time.sleep(0.03) or os.getpid()])
    assert found.total == 120 and {value for value, _ in found} == {1, 2, 4, 8, 16}
    assert len({process for _, process in found}) > 1 or cores() == 1


def test_an_estimate_says_so(cli):
    fields = cli("distribution longest-decreasing -n 12 --samples 20 --seed 1 --format json").json
    assert (fields["estimate"], fields["total"], fields["seed"]) == (True, 20, 1)
    for form in "text", "csv", "latex":
        assert "estimate" in cli(f"distribution descents -n 5 --samples 9 --format {form}").out


@pytest.mark.parametrize(("k", "n"), [*SIZES, (2, 7), (3, 7), (4, 6), (9, 5)])
def test_find_agrees_with_a_loop(k, n):
    for name, step in ("inversion", max(1, (k - 1) ** 2 * k**n // 4)), ("descent", 1):
        groups = {}
        for c in ct.Strategies(k, n):
            groups.setdefault(getattr(c, f"{name}_count"), []).append(c.strategy)
        values = getattr(ct, f"{name}_values")(k, n)
        assert list(values) == sorted(groups)
        for value in [-step, 1, *range(0, max(groups) + 3 * step, step)]:
            found = ct.find_strategies(k, n, **{f"{name}s": value})
            assert sorted(found) == groups.get(value, []) and found.count == len(groups.get(value, []))
            assert found.witness in groups.get(value, [None])
            assert [w in found for w in groups[0] + groups[max(groups)][:1]] == [
                value == 0,
                value == max(groups),
            ]
            assert (value in values) == (value in groups)


def test_find_by_descent_set():
    for size in range(8):
        for places in combinations(range(1, 8), size):
            expected = [w for w, chips in plays(2, 3).items() if reference.descents(chips) == list(places)]
            assert sorted(ct.find_strategies(2, 3, descent_set=places)) == expected
    assert ct.find_strategies(3, 100, descent_set=ct.digit_reversal(3, 100).descent_set).count == factorial(
        99
    )


@pytest.mark.parametrize("k", [2, 3])
def test_find_at_large_n(k):
    target = ct.Strategies(k, 100).sample(seed=k).inversion_count
    found = ct.find_strategies(k, 100, inversions=target)
    picked = {found[0], found[found.count // 2], found[-1]}
    assert all(w in found for w in picked) and ct.Permutation.identity(100) not in found
    assert len(picked) == 3 and {ct.stable_configuration(k, w).inversion_count for w in picked} == {target}
    target = ct.Strategies(k, 20_000).sample(seed=k).inversion_count
    found = ct.find_strategies(k, 20_000, inversions=target)
    assert ct.stable_configuration(k, found.witness).inversion_count == target
    with pytest.raises(ct.TooLargeError, match="witness"):
        _ = found.count


def test_exactly_the_configurations_of_strategies_are_recovered():
    recovered = {}
    for middle in permutations(range(1, 7)):
        try:
            recovered[ct.recover_strategy(2, [0, *middle, 7])] = [0, *middle, 7]
        except ct.NoStrategyError as error:
            assert "index" in str(error)
    assert recovered == plays(2, 3)


@given(small_games(), st.integers(0, 1))
def test_recovery_from_either_base(game, first):
    assert ct.recover_strategy(game[0], [chip + first for chip in played(*game)]) == game[1]


def test_known_value_sets():
    for n, values in known("k=3 inversion values by n").items():
        assert list(ct.inversion_values(3, int(n))) == values
    for k, sizes in known("number of distinct inversion values, n=1..9").items():
        assert [len(list(ct.inversion_values(int(k[2:]), n))) for n in range(1, 10)] == sizes
    assert list(islice(ct.descent_values(3, scaled=True), 16)) == known("half the descent counts, k=3")


@pytest.mark.parametrize(("k", "n"), [(3, 13), (4, 12)])
def test_b_files_to_a_hundred_thousand_terms(cli, k, n):
    assert cli(f"sequence inversions -k {k} --terms 100000 -o b.txt").status == 0
    indices, terms = zip(
        *(map(int, line.split(" ")) for line in Path("b.txt").read_text().splitlines()), strict=True
    )
    assert indices == tuple(range(1, 100_001))
    assert list(terms[:24]) == known(f"limit of scaled inversion values, k={k}")
    unit = (k - 1) ** 2 * k**n // 4
    assert terms == tuple(
        value // unit for value in islice(ct.distribution(ct.Strategies(k, n), "inversions"), 100_000)
    )
    limit = ct.inversion_values(k)
    assert [x for x in range(terms[-500], terms[-1] + 1) if x in limit] == list(terms[-500:])


@given(small_games())
def test_formulas_in_k_match_play(game):
    k, w = game
    for formula, name in (ct.inversion_formula(w), "inversions"), (ct.descent_formula(w), "descents"):
        parsed = sympy.parse_expr(formula.text.replace("^", "**"), transformations="all")
        assert formula(k) == parsed.subs("k", k) == STATISTICS[name](played(k, w))


def test_commands(cli):
    assert cli("distribution descents -n 3 --format json").json["distribution"] == [
        [0, 1],
        [1, 2],
        [2, 1],
        [3, 2],
    ]
    assert cli("find -n 3 --inversions 4 --format json").json == {
        "k": 2,
        "n": 3,
        "count": 1,
        "strategy": [2, 1, 3],
    }
    assert cli("find -n 3 --descents 9 --format json").json == {"k": 2, "n": 3, "count": 0, "strategy": None}
    assert cli("sequence descents -k 3 --terms 4 --format json").json["terms"] == [0, 2, 6, 8]
    assert (
        cli("stats 132 --symbolic --format json").json["symbolic"]["inversions"]["text"] == "k^3 (k-1)^2 / 4"
    )


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("distribution inversions -n 30", "1,073,741,794 values"),
        ("distribution descents -n 1000", "--moments"),
        ("distribution inversions descents -n 100000", "--moments"),
        ("distribution longest-decreasing -n 14", "--samples"),
        ("distribution height -n 3", "choose from"),
        ("sequence inversions -n 40", "--terms"),
        ("find -n 3", "exactly one"),
        ("find -n 30 --descents 2^29-1 --all", "--limit"),
    ],
)
def test_refusals(cli, words, says):
    ran = cli(words)
    assert ran.status == 2 and says in ran.err


@pytest.mark.parametrize(("k", "n"), [(2, 0), (2, 1), (2, 6), (3, 6), (4, 5)])
def test_rank_inverts_unrank_among_the_solutions_for_one_total(k, n):
    from itertools import product

    from chiptree.strategies.power_sums import Solutions

    def documented_order(exponents):
        levels = [[-m for m in reversed(range(n)) if exponents[m] == e] for e in reversed(range(n))]
        return [(-len(places), places) for places in levels]

    by_total = {}
    for exponents in product(*(range(m + 1) for m in range(n))):
        by_total.setdefault(sum(k**e for e in exponents), []).append(list(exponents))
    for total, expected in by_total.items():
        expected.sort(key=documented_order)
        solutions = Solutions(k, [(total // k**e) % k for e in range(n)])
        assert [solutions.unrank(rank) for rank in range(solutions.count)] == expected
        assert [solutions.rank(exponents) for exponents in expected] == list(range(solutions.count))


@pytest.mark.parametrize("exponents", [[0, 1, 1], [1, 0, 1, 1], [0, 1, 1, -1], [0, 1, 1, 2]])
def test_only_a_solution_has_a_rank(exponents):
    from chiptree.strategies.power_sums import Solutions

    with pytest.raises(ct.InputError):
        Solutions(2, [1, 1, 1, 0]).rank(exponents)
