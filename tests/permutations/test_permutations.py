import pickle
from itertools import permutations

import numpy as np
import permuta
import pytest
import reference
from hypothesis import given, strategies as st
from scipy.stats import kendalltau
from sympy.combinatorics import Permutation as SymPyPermutation

import chiptree as ct
from chiptree.permutations.inversion_kernel import inversions_if_valid

arrays = st.integers(0, 70).flatmap(lambda n: st.permutations(range(n)))


@pytest.mark.parametrize(
    "typed",
    [
        "231",
        "2,3,1",
        "2 3 1",
        "[2, 3, 1]",
        "(2,3,1)",
        "{2,3,1}",
        " [2 3 1]\n",
        [2, 3, 1],
        (2, 3, 1),
        np.array([2, 3, 1]),
    ],
)
def test_every_spelling_of_a_strategy(typed):
    assert ct.Permutation(typed) == (2, 3, 1)


@pytest.mark.parametrize(
    ("typed", "says"),
    [
        ("(1 3 2)", "cycle notation"),
        ("(1,3)(2)", "cycle notation"),
        ("(132)", "cycle notation"),
        ("021", "Did you mean 132"),
        ("10123456789", "commas"),
        ("112", "repeats 1"),
        ("1,,3", "entry 2 of 1,,3 is empty"),
        ("1x2", "'x'"),
        ("1,2,4", "missing 3"),
        ("1,-2", "contains -2"),
        ("reversal", "needs a length"),
        (231, "text or a sequence"),
        ({1, 2}, "text or a sequence"),
        ([1.0, 2.0], "must be an integer"),
    ],
)
def test_bad_strategies_name_their_fault(typed, says):
    with pytest.raises(ct.InputError, match=says):
        ct.Permutation(typed)


@given(arrays)
def test_codes_and_ranks_agree_with_sympy(entries):
    w, n = ct.Permutation([entry + 1 for entry in entries]), len(entries)
    assert w.lehmer_code == tuple(sum(b < a for b in w[i:]) for i, a in enumerate(w))
    assert ct.Permutation.from_lehmer_code(w.lehmer_code) == w == ct.Permutation.unrank(n, w.rank)
    assert ct.Permutation(str(w)) == w == pickle.loads(pickle.dumps(w))
    if n:
        peer = SymPyPermutation(list(entries))
        assert w.rank == peer.rank()
        assert [entry - 1 for entry in w.inverse()] == (~peer).array_form
        assert sorted(w.cycle_lengths) == sorted(map(len, peer.full_cyclic_form))


def test_examples_of_the_paper():
    assert ct.Permutation("45312").lehmer_code == (3, 3, 2, 0, 0)
    assert str(ct.Permutation("2341").reverse_complement()) == "4123"
    assert ct.Permutation("14523").support == (2, 3)
    assert ct.Permutation("52134").increasing_tail == (1, 3, 4)
    assert ct.Permutation("13542").decreasing_tail == (5, 4, 2)
    assert ct.Permutation("321").dominates("231") and not ct.Permutation("312").dominates("231")


@pytest.mark.parametrize("n", range(7))
def test_valleys(n):
    valleys = [w for w in map(ct.Permutation, permutations(range(1, n + 1))) if w.is_valley]
    assert sorted(ct.Permutation.valleys(n)) == valleys
    assert len(valleys) == 2 ** max(n - 1, 0)


def test_bad_ranks_and_codes():
    with pytest.raises(ct.InputError, match="no rank 24: they run from 0 to 23"):
        ct.Permutation.unrank(4, 24)
    with pytest.raises(ct.InputError, match="entry 2"):
        ct.Permutation.from_lehmer_code([0, 1])


@given(arrays, st.integers(0, 1))
def test_statistics_match_their_definitions(entries, first):
    given_ = [entry + first for entry in entries]
    assert (
        ct.count_inversions(given_)
        == reference.inversions(entries)
        == permuta.Perm(entries).count_inversions()
    )
    assert ct.descents(given_).tolist() == reference.descents(entries)
    assert ct.count_descents(given_) == permuta.Perm(entries).count_descents()
    assert ct.major_index(given_) == permuta.Perm(entries).major_index()
    assert ct.longest_increasing_length(given_) == reference.longest_increasing(entries)
    assert ct.longest_decreasing_length(given_) == reference.longest_increasing(entries[::-1])


@pytest.mark.parametrize("size", [64, 65, 1023, 1024, 1025, 3000])
@pytest.mark.parametrize("first", [0, 1])
def test_inversion_kernel_matches_all_pairs(size, first):
    array = np.random.default_rng(size).permutation(size) + first
    assert inversions_if_valid(array) == np.triu(array[:, None] > array).sum()


def test_large_arrays():
    size = 2**20 + 3
    array = np.random.default_rng(0).permutation(size).astype(np.int32)
    pairs = size * (size - 1) // 2
    assert ct.count_inversions(array) == round((1 - kendalltau(np.arange(size), array).statistic) * pairs / 2)
    falling = np.arange(2**23 + 5, dtype=np.uint32)[::-1]
    assert ct.count_inversions(falling) == ct.major_index(falling) == falling.size * (falling.size - 1) // 2
    assert ct.longest_decreasing_length(falling) == falling.size
    assert ct.longest_increasing_length(ct.stable_configuration(2, [2, 1, *range(3, 19)])) == 3 * 2**16


@pytest.mark.parametrize("size", [8, 2**16])
@pytest.mark.parametrize(
    ("index", "value", "says"),
    [
        (1, 0, "0 is repeated, and 1 is missing"),
        (-1, 2, "2 is repeated"),
        (3, -1, "-1 lies outside"),
        (3, 2**40, "outside"),
        (3, None, "outside"),
    ],
)
def test_arrays_that_are_no_permutation(size, index, value, says):
    array = np.arange(size)
    array[index] = size if value is None else value
    with pytest.raises(ct.InputError, match=says):
        ct.count_inversions(array)


@pytest.mark.parametrize("bad", [np.zeros((2, 2), int), np.array([0.0, 1.0]), "10", [0, 10**30], 5])
def test_arrays_of_the_wrong_kind(bad):
    with pytest.raises(ct.InputError):
        ct.count_descents(bad)
