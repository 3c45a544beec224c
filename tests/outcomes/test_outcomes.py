import pickle
from collections import Counter
from functools import cache
from itertools import islice, permutations, product

import numpy as np
import pytest
from hypothesis import given, strategies as st
from reference import STATISTICS, known, played, stable_states
from scipy.stats import chisquare

import chiptree as ct
from chiptree.outcomes.check_kernel import first_violation
from chiptree.outcomes.listing_kernel import list_outcomes
from chiptree.outcomes.sample_kernel import draw_outcomes
from chiptree.permutations import ballot_words
from chiptree.runtime.jit import compiled

SIZES = [(2, 0), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2)]


@cache
def by_play(k, n):
    return {state.configuration for state in stable_states(ct.Tree(k), k**n)}


def by_sorting(chips, k):
    """The first vertex whose sorted subtrees do not increase, as (first index, size)."""
    width = len(chips)
    while width > 1:
        rows = np.sort(np.reshape(chips, (-1, k, width // k)))
        if (bad := np.flatnonzero((rows[:, :-1] > rows[:, 1:]).any(axis=(1, 2)))).size:
            return bad[0] * width, width
        width //= k
    return 0, 0


@pytest.mark.parametrize(("k", "n"), SIZES)
def test_the_family_is_what_exhaustive_play_reaches(k, n):
    family = ct.Outcomes(k, n)
    members = list(family)
    assert set(members) == by_play(k, n) and len(members) == family.count == len(by_play(k, n))
    assert [family.rank(member) for member in members] == list(range(family.count))
    assert [family.unrank(i) for i in range(family.count)] == members
    assert all(ct.check_outcome(k, member).witness().final.configuration == member for member in members)
    assert pickle.loads(pickle.dumps(family)) == family
    assert (family == ct.Strategies(k, n)) == (by_play(k, n) == set(ct.Strategies(k, n)))


@pytest.mark.parametrize(("k", "n"), [(2, 3), (3, 2)])
def test_every_other_permutation_is_ruled_out(k, n):
    last = k**n - 1
    for chips in [(0, *middle, last) for middle in permutations(range(1, last))] + [
        tuple(range(last, -1, -1))
    ]:
        checked = ct.check_outcome(k, [chip + 1 for chip in chips])
        assert checked.reachable == (chips in by_play(k, n))
        if not checked:
            vertex, child, place, (larger, smaller) = checked.obstruction
            subtrees = np.sort(np.reshape(chips, [k] * n)[tuple(t - 1 for t in vertex)].reshape(k, -1)) + 1
            assert larger == subtrees[child - 1, place - 1] > subtrees[child, place - 1] == smaller


def test_known_counts():
    for k, counts in known("outcomes on the directed tree, n=0,1,...").items():
        assert [ct.Outcomes(int(k[2:]), n).count for n in range(len(counts))] == counts


@pytest.mark.parametrize(
    ("title", "name", "least"),
    [
        ("outcomes by inversions, from 0", "inversions", 0),
        ("outcomes by descents, from 0", "descents", 0),
        ("outcomes by longest decreasing subsequence, from 1", "longest-decreasing", 1),
    ],
)
def test_known_distributions(title, name, least):
    for case, counts in known(title).items():
        found = ct.distribution(ct.Outcomes(*(int(part[2:]) for part in case.split())), name)
        assert found == dict(enumerate(counts, least)) and not found.is_estimate


@pytest.mark.parametrize(("k", "n"), SIZES)
@pytest.mark.parametrize("name", STATISTICS)
def test_distributions_match_exhaustive_play(k, n, name):
    expected = Counter(map(STATISTICS[name], by_play(k, n)))
    assert (
        ct.distribution(ct.Outcomes(k, n), name)
        == expected
        == ct.distribution(ct.Outcomes(k, n), STATISTICS[name])
    )


@pytest.mark.parametrize(("k", "n"), [(2, 8), (3, 4), (4, 3)])
def test_products_at_large_sizes(k, n):
    family = ct.Outcomes(k, n)
    inversions, descents = ct.distribution(family, "inversions"), ct.distribution(family, "descents")
    assert inversions.total == descents.total == family.count
    assert max(inversions) == ct.digit_reversal(k, n).inversion_count and max(descents) == k ** (n - 1) - 1
    for exact, name in (inversions, "inversions"), (descents, "descents"):
        estimate = ct.distribution(family, name, samples=2000, seed=1).moments.mean
        assert (estimate - exact.moments.mean) ** 2 < 16 * exact.moments.variance / 2000


def test_too_many_outcomes_give_an_estimate_but_no_moments():
    assert ct.distribution(ct.Outcomes(2, 5), "longest-decreasing", seed=1).is_estimate
    for call, name in (ct.moments, "longest-decreasing"), (ct.distribution, "inversions"):
        with pytest.raises(ct.TooLargeError, match="`samples=`"):
            call(ct.Outcomes(2, 14), name)


@pytest.mark.parametrize(("k", "n", "each"), [(2, 3, 500), (3, 2, 500), (4, 2, 20)])
def test_samples_are_uniform(k, n, each):
    family = ct.Outcomes(k, n)
    counts = Counter(family.samples(each * family.count, seed=5))
    assert set(counts) == set(family) and chisquare(list(counts.values())).pvalue > 0.001


def test_random_play_is_another_distribution():
    counts = Counter(ct.Outcomes(2, 2).random_plays(3000, seed=1))
    assert abs(counts[0, 1, 2, 3] - 2000) < 100
    assert set(ct.Outcomes(3, 2).random_plays(100, seed=1)) <= by_play(3, 2)


@pytest.mark.parametrize(("k", "n"), [(2, 6), (3, 3), (5, 3), (7, 2)])
def test_compiled_kernels_match_plain_ones(k, n):
    family = ct.Outcomes(k, n)
    plain, fast = np.empty((2, 40, k**n), np.int32)
    draw_outcomes(k, np.random.default_rng(1), plain)
    compiled(draw_outcomes)(k, np.random.default_rng(1), fast)
    assert np.array_equal(plain, fast)
    rng, room = np.random.default_rng(2), np.empty((2, k**n), np.int32)
    for chips in plain:
        assert family.unrank(family.rank(chips)) == tuple(chips)
        i = rng.integers(k**n - 3)
        chips[[i, i + 3]] = chips[[i + 3, i]]
        assert (
            first_violation(chips, k, room)
            == compiled(first_violation)(chips, k, room)
            == by_sorting(chips, k)
        )
    start = family.count // 3
    compiled(list_outcomes)(k, family._words(start), np.arange(k**n, dtype=np.uint32)[None], fast)
    assert (
        list(map(tuple, fast.tolist()))
        == family[start : start + 40]
        == [family[start + i] for i in range(40)]
    )


@pytest.mark.parametrize(("k", "n"), [(2, 18), (3, 11), (300, 2)])
def test_large_outcomes(k, n):
    family = ct.Outcomes(k, n)
    chips = family.sample(seed=3)
    assert chips in family and by_sorting(chips, k) == (0, 0) and chips[::-1] not in family
    assert chips == next(family.samples(2, seed=3))
    assert [outcome == tuple(range(k**n)) for outcome in islice(family, 2)] == [True, False]


@pytest.mark.parametrize(("k", "n"), [(2, 4), (2, 5), (3, 2), (3, 3)])
def test_blocks_of_rows_match_single_outcomes(k, n):
    family = ct.Outcomes(k, n)
    start = family.count // 3 + 1
    stop = min(family.count, start + 3000)
    assert list(map(tuple, family._rows(start, stop).tolist())) == list(family[start:stop])


def test_one_wide_layer_has_one_outcome():
    assert list(islice(ct.Outcomes(70_000, 1), 2)) == [tuple(range(70_000))]


def test_ballot_words_rank_lexicographically():
    ballots = [
        w
        for w in sorted(set(permutations([0, 1, 2] * 3)))
        if all(w[:i].count(0) >= w[:i].count(1) >= w[:i].count(2) for i in range(9))
    ]
    assert [tuple(ballot_words.unrank(3, 3, i)) for i in range(ballot_words.count(3, 3))] == ballots


@pytest.mark.parametrize(("k", "n"), SIZES)
@pytest.mark.parametrize("kind", [ct.Outcomes, ct.Strategies])
def test_landing_matches_exhaustive_play(k, n, kind):
    family = kind(k, n)
    members = by_play(k, n) if kind is ct.Outcomes else [played(k, w) for w in permutations(range(1, n + 1))]
    for depth in range(n + 1):
        for i, vertex in enumerate(product(range(1, k + 1), repeat=depth)):
            width = k ** (n - depth)
            chips = sorted({chip for member in members for chip in member[i * width : (i + 1) * width]})
            reaching = family.chips_reaching(vertex)
            assert reaching == chips == [chip for chip in range(-1, k**n + 1) if chip in reaching]
    for chip in range(k**n):
        places = sorted({member.index(chip) for member in members})
        assert (
            family.landing_places(chip)
            == places
            == [i for i in range(k**n) if i in family.landing_places(chip)]
        )
        for index in range(k**n):
            play = family.landing_play(chip, index)
            assert (play and play.final.configuration[index]) == (chip if index in places else None)


@given(st.sampled_from([(2, 7), (3, 4), (5, 3)]), st.data())
def test_every_chip_of_a_range_has_a_witness(size, data):
    k, n = size
    family, index = ct.Outcomes(k, n), data.draw(st.integers(0, k**n - 1))
    chips = family.chips_reaching(ct.stable_configuration(k, range(1, n + 1)).path(index))
    for chip in (*chips.ends, data.draw(st.sampled_from(list(chips)))):
        outcome = family.landing_witness(chip, index)
        assert outcome in family and outcome[index] == chip


def test_chips_reaching_an_inner_vertex_under_strategies():
    chips = {chip for c in ct.Strategies(4, 4) for chip in c.chips_at((4, 2))}
    assert ct.Strategies(4, 4).chips_reaching((4, 2)) == sorted(chips)


def test_commands(cli):
    assert cli("count -n 4").out == "4484480\n"
    assert cli("landing -n 3 --format json").json["ranges"] == known(
        "landing ranges of the leaves, k=2 n=3, chips from 0"
    )
    assert cli("landing -n 100 --vertex 2 --format json").json["count"] == 2**100 - 1
    assert cli("landing -n 1000 --vertex 12 --over strategies --format json").json["count"] == 2**1000 - 2
    assert cli("landing -n 100 --chip 1 --format json").json["count"] == 100
    assert cli("landing -n 3 --chip 5 --index 1 --first-chip 1 --witness w.json --format json").json[
        "reachable"
    ]
    assert cli("replay w.json --format json").json["configuration"][1] == 5
    assert cli("find --configuration 1,5,2,6,3,7,4,8 --format json").json["strategy"] == [2, 3, 1]
    assert "fit only w = 12" in cli("find --configuration 3,1,2,0 --format json").json["reason"]
    drawn = cli("sample -k 3 -n 2 --count 3 --seed 4 --format json").json["configurations"]
    assert drawn == [list(outcome) for outcome in ct.Outcomes(3, 2).samples(3, seed=4)]


def test_check_gives_witnesses_and_obstructions(cli, tmp_path):
    (tmp_path / "c.txt").write_text("1 3 2 4\n1 4 2 3\n")
    fields = cli("check c.txt --witness w.json --format json").json
    good, bad = fields["results"]
    assert (fields["first_chip"], good["strategy"], good["inversions"], good["descents"]) == (1, [2, 1], 1, 1)
    assert (bad["reachable"], bad["strategy"], bad["witness"]) == (False, None, None)
    assert bad["obstruction"] == {"vertex": "root", "child": 1, "place": 2, "chips": [4, 3]}
    assert cli(f"replay {good['witness']} --format json").json["configuration"] == [1, 3, 2, 4]


@pytest.mark.parametrize(
    "words", ["count -n 40", "sample -n 40", "landing -n 40", "sample -n 25 --random-play"]
)
def test_oversized_requests(cli, words):
    ran = cli(words)
    assert ran.status == 2 and "the limit is" in ran.err
