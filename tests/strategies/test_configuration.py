import pickle
import tracemalloc
from itertools import combinations, islice, permutations

import numpy as np
import pytest
import reference
from hypothesis import given, strategies as st
from reference import known, played, small_games
from sympy.combinatorics import Permutation as SymPyPermutation

import chiptree as ct


def test_table_1_of_the_paper():
    for w, expected in known("k=2 strategies of S_3: configuration, inversions, descent set").items():
        c = ct.stable_configuration(2, w)
        assert [list(c), c.inversion_count, list(c.descent_set)] == expected


def test_known_inversion_counts():
    for w, count in known("k=2 inversions").items():
        assert ct.stable_configuration(2, w).inversion_count == count
    for case, count in known("inversions of digit reversal, past int32, int64 and float").items():
        assert ct.digit_reversal(*(int(part[2:]) for part in case.split())).inversion_count == count


@given(small_games())
def test_configuration_matches_play(game):
    c, chips = ct.stable_configuration(*game), played(*game)
    assert list(c) == [c[i] for i in range(len(c))] == c.to_numpy().tolist() == np.array(c).tolist() == chips
    assert list(reversed(c)) == chips[::-1]
    assert [c.index(chip) for chip in chips] == list(range(len(chips)))
    assert list(c.inverse()) == np.argsort(chips).tolist()
    assert pickle.loads(pickle.dumps(c)) == c


@given(small_games())
def test_closed_forms_match_play(game):
    c, chips = ct.stable_configuration(*game), played(*game)
    descents, peer = reference.descents(chips), SymPyPermutation(chips)
    assert c.inversion_count == reference.inversions(chips)
    assert list(c.descent_set) == [c.descent_set[i] for i in range(c.descent_count)] == descents
    assert [i for i in range(-2, len(chips) + 2) if i in c.descent_set] == descents
    assert c.descent_set == set(descents)
    assert c.major_index == sum(descents)
    assert c.fixed_point_count == reference.STATISTICS["fixed-points"](chips)
    assert (c.cycle_type, c.order, c.sign) == (peer.cycle_structure, peer.order(), peer.signature())


@given(small_games(), st.data())
def test_slices_behave_as_a_lists_do(game, data):
    c, chips = ct.stable_configuration(*game), played(*game)
    outer, inner = data.draw(st.slices(len(chips))), data.draw(st.slices(5))
    assert c[outer] == chips[outer]
    assert list(c[outer][inner]) == chips[outer][inner]
    assert list(c.descent_set[outer]) == reference.descents(chips)[outer]


@given(small_games())
def test_paths_and_piles_match_play(game):
    k, w = game
    c, play = ct.stable_configuration(k, w), ct.play(ct.Tree(k), k ** len(w), w)
    passed = {vertex: list(pile) for vertex, pile in play.final.piles.items()}
    for vertex, chips in play.moves:
        passed.setdefault(vertex, []).extend(chips)
    for vertex, chips in passed.items():
        assert c.chips_at(vertex) == sorted(chips)
        assert [chip for chip in range(c.size) if chip in c.chips_at(vertex)] == sorted(chips)
    assert all(c.path(chip) == leaf for leaf, (chip,) in play.final.piles.items())


@pytest.mark.parametrize(("k", "n"), [(2, 0), (2, 4), (3, 3)])
def test_facts_about_all_strategies(k, n):
    everything = [ct.stable_configuration(k, w) for w in permutations(range(1, n + 1))]
    for a, b in combinations(everything, 2):
        assert (a < b) == (b >= a) == (played(k, a.strategy) < played(k, b.strategy))
    for chip in range(k**n):
        places = sorted({played(k, c.strategy).index(chip) for c in everything})
        assert ct.Strategies(k, n).landing_places(chip) == places
        assert [i for i in range(k**n) if i in ct.Strategies(k, n).landing_places(chip)] == places
    for c in everything:
        witness, w = c.pattern_witness(), c.strategy
        assert [chip for chip in played(k, w) if chip in witness] == list(witness)
        assert tuple(sorted(witness).index(chip) + 1 for chip in witness) == w
        rising = [o for o in everything if len(o.strategy.increasing_tail) >= len(w.increasing_tail)]
        falling = [o for o in everything if len(o.strategy.decreasing_tail) >= len(w.decreasing_tail)]
        for bounds, name in zip(c.tail_bounds, ("inversions", "descents"), strict=True):
            values = [
                [reference.STATISTICS[name](played(k, o.strategy)) for o in side]
                for side in (falling, rising)
            ]
            assert bounds == (min(values[0]), max(values[1]))


@pytest.mark.parametrize(("k", "n"), [(2, 19), (3, 11), (130, 2), (20_000, 1)])
def test_arrays_and_iteration_match_a_transpose(k, n):
    w = ct.Permutation.random(n, seed=4)
    expected = np.arange(k**n).reshape([k] * n).transpose([place - 1 for place in w]).ravel()
    c = ct.stable_configuration(k, w)
    assert np.array_equal(c.to_numpy(np.uint32), expected)
    assert list(c[77:-5]) == expected[77:-5].tolist()


def test_an_array_needs_no_memory_beyond_itself():
    tracemalloc.start()
    array = ct.digit_reversal(2, 22).to_numpy()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.02 * array.nbytes


@pytest.mark.parametrize(("k", "n"), [(3, 5000), (10**12, 3), (2, 64)])
def test_far_past_the_limit_of_len(k, n):
    c = ct.stable_configuration(k, ct.Permutation.random(n, seed=1))
    start = c.size // 7
    assert list(c[start : start + 300]) == [c[start + i] for i in range(300)]
    assert c.index(c[start]) == start and c[-1] == c.size - 1
    for place in [*islice(c.descent_set, 3), c.descent_set[c.descent_count // 3]]:
        assert place in c.descent_set and c[place - 1] > c[place]
    assert len(repr(c)) < 400 and (places := c.descent_set) and places == c.descent_set
    with pytest.raises(ct.TooLargeError, match=r"\.size"):
        len(c)
    with pytest.raises(ct.TooLargeError):
        c.to_numpy()


def test_digit_reversal_at_a_hundred_thousand_layers():
    k, n = 3, 100_000
    assert ct.digit_reversal(k, n).inversion_count == (k ** (2 * n) - n * k ** (n + 1) + (n - 1) * k**n) // 4


def test_bad_arguments():
    c = ct.stable_configuration(2, "231")
    for chip in (8, -1):
        with pytest.raises(ct.InputError, match="run from 0 to 7"):
            c.index(chip)
    with pytest.raises(IndexError):
        c[8]
    with pytest.raises(ct.InputError, match="never stabilises"):
        ct.stable_configuration(1, "21")
    with pytest.raises(ct.InputError, match="cannot hold"):
        ct.digit_reversal(2, 9).to_numpy(np.uint8)
    with pytest.raises(ct.InputError, match="layer 5"):
        c.chips_at("1111")
    with pytest.raises(AttributeError):
        c.k = 3
