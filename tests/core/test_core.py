import sys
from math import factorial, prod

import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st

import chiptree as ct
from chiptree.core import digits, integers
from chiptree.runtime import jit


@given(st.lists(st.integers(1, 1000), max_size=400), st.randoms(use_true_random=True))
def test_mixed_radix_matches_horner(radices, rng):
    entries = [rng.randrange(radix) for radix in radices]
    value = sum(entry * prod(radices[i + 1 :]) for i, entry in enumerate(entries))
    assert digits.from_mixed(entries, radices) == value
    assert digits.to_mixed(value, radices) == entries


def test_long_integers_leave_the_digit_limit_alone():
    limit = sys.get_int_max_str_digits()
    assert integers.decimal(-(10**9000)) == "-1" + "0" * 9000
    assert integers.from_decimal("1" + "0" * 9000) == 10**9000
    assert sys.get_int_max_str_digits() == limit


def test_large_powers_and_factorials():
    assert integers.power(3, 40_000) == 3**40_000
    assert integers.factorial(6000) == factorial(6000)


@pytest.mark.parametrize(
    ("text", "value"),
    [("1_000", 1000), ("10**3", 1000), ("1e3", 1000), ("2^4-1", 15), ("2^4+1", 17), ("-1", -1)],
)
def test_typed_integers(text, value):
    assert integers.parse_integer(text, "x") == value


@pytest.mark.parametrize("text", ["", "1.5", "two", "9^9^9", "9^99999999999"])
def test_bad_typed_integers(text):
    with pytest.raises(ct.ChiptreeError):
        integers.parse_integer(text, "x")


@pytest.mark.parametrize("kind", [np.int8, np.uint64, sympy.Integer])
def test_foreign_integers_work_everywhere(kind):
    c = ct.stable_configuration(kind(3), [kind(i) for i in range(100, 0, -1)])
    assert c.size == 3**100
    assert c[kind(1)] == c.index(kind(1)) == 3**99
    assert ct.Permutation.random(kind(9), seed=kind(5)) == ct.Permutation.random(9, seed=5)


def test_a_kernel_that_is_loaded_serves_short_runs_too():
    def double(x):
        return 2 * x

    assert jit.sized(double, 1) is double
    assert jit.sized(double, 2**30) is jit.sized(double, 1) is not double


def test_floats_are_refused():
    with pytest.raises(TypeError, match="k must be an integer"):
        ct.stable_configuration(2.0, "21")


def test_tables_keep_text_as_text():
    table = ct.Table(("name", "n"), [("=1+1", -1), ("a_b & 50%", 2), ("-3", 3)])
    assert table.to_csv() == "name,n\n'=1+1,-1\na_b & 50%,2\n-3,3\n"
    assert r"a\_b \& 50\% & $2$" in table.to_latex()
