"""Results are equal by value, stay lazy, show themselves briefly, and refuse what they cannot take."""

import copy
import inspect
import pickle
from contextlib import suppress
from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given
from reference import played, small_games

import chiptree as ct

MEMBERS = "size inversion_count descent_count descent_set major_index fixed_point_count cycle_type order sign"


@given(small_games())
def test_a_configuration_is_the_same_wherever_it_came_from(game):
    k, w = game
    lazy, chips = ct.stable_configuration(k, w), played(k, w)
    for other in [
        ct.play(ct.Tree(k), len(chips), w).final.configuration,
        ct.Configuration(chips, ct.Tree(k)),
        ct.family_of([chips], ct.Tree(k))[0],
    ]:
        assert isinstance(other, tuple) and isinstance(lazy, ct.Configuration)
        assert lazy == other == chips == lazy and other == lazy == tuple(chips) and not other != chips  # noqa: SIM202
        assert hash(lazy) == hash(other) == hash(tuple(chips)) and lazy in {other} and other in {lazy}
        assert (lazy.board, lazy.places, lazy.inverse()) == (other.board, other.places, other.inverse())
        assert all(getattr(lazy, name) == getattr(other, name) for name in MEMBERS.split())
        assert all(lazy.chips_at(path) == other.chips_at(path) for path in [(), (k,)][: len(w) + 1])
        assert lazy <= other <= lazy and lazy < (*chips, 0) and not lazy < other
        assert other < [*chips, 0] and lazy.places.index(other.places[-1]) == len(chips) - 1
        for twin in pickle.loads(pickle.dumps(other)), copy.deepcopy(other):
            assert (twin, twin.board, repr(twin)) == (other, other.board, repr(tuple(chips)))


def test_statistics_do_not_depend_on_the_numbering():
    plain, other = ct.Configuration([2, 0, 1, 3]), ct.Configuration([10**30, 5, 6, 10**31])
    assert all(getattr(plain, name) == getattr(other, name) for name in MEMBERS.split())
    assert other.inverse() == [6, 10**30, 5, 10**31] and plain != other


def test_configurations_of_different_trees_are_equal_by_their_chips():
    sizes = [(2, 6), (4, 3), (8, 2), (64, 1)]
    everything = [c for size in sizes for c in ct.Strategies(*size)[:: 1 + 6 * (size == (2, 6))]]
    everything += [ct.stable_configuration(2, "456123"), ct.stable_configuration(2, "561234")]
    listed = [(c, list(c)) for c in everything]
    assert all((a == b) == (x == y) for (a, x), (b, y) in product(listed, listed[-12:]))
    halves = ct.stable_configuration(2, [*range(101, 201), *range(1, 101)])
    assert halves == ct.stable_configuration(2**100, "21") != ct.digit_reversal(2, 200)
    assert hash(halves) == hash(ct.stable_configuration(2**100, "21"))


def test_a_long_lazy_configuration_hashes_as_its_tuple():
    c = ct.stable_configuration(3, ct.Permutation.random(13, seed=1))
    assert hash(c) == hash(tuple(c))
    from chiptree.permutations.hash_kernel import _mixed

    assert _mixed(c.chunks()) == hash(tuple(c))  # and not by the fallback


def test_a_huge_lazy_configuration_compares_and_tests_without_a_walk():
    big = ct.digit_reversal(2, 100)
    assert 1 in big[1:] and 0 not in big[1:] and 1 in big[::2] and 2**99 not in big[::2]
    assert big[:] == big == big[::-1][::-1] == ct.digit_reversal(2, 100)[:]
    assert big[5:] == ct.digit_reversal(2, 100)[2:][3:] != big[4:-1]
    assert ct.stable_configuration(2, range(1, 101)) == range(2**100) != big
    assert big.chips_at("root") == range(2**100) and big != [0, 1]
    assert 4 in big.descent_set[1:] and 2 not in big.descent_set[1:] and 6 in big.descent_set[::2]
    assert big in ct.Strategies(2, 100)[1:] and big not in ct.Strategies(2, 100)[:-1]
    found = ct.find_strategies(2, 100, inversions=2**150)
    assert found[10**15] in found[10**15 :] and found[5] not in found[6:]
    found = ct.find_strategies(2, 100, descents=2**99 - 1)
    assert found[10**15] in found[10**15 :] and found[5] not in found[6:]


def test_results_are_equal_by_value(tmp_path):
    assert ct.inversion_values(3, 3) == {0, 27, 81, 108, 135} != ct.inversion_values(3, 4)
    assert hash(ct.inversion_values(3, 3)) == hash(frozenset({0, 27, 81, 108, 135}))
    sets = [
        kind(k, n, scaled=s)
        for kind in (ct.inversion_values, ct.descent_values)
        for k in (2, 3, 4)
        for n in range(6)
        for s in (0, 1)
    ]
    assert all((a == b) == (list(a) == list(b)) for a, b in product(sets, repeat=2))
    assert ct.inversion_values(2) == ct.descent_values(2) != ct.descent_values(3)
    (tmp_path / "c.txt").write_text("0 2 1 3")
    for make, other in [
        (lambda: ct.check_outcome(2, [0, 2, 1, 3]), ct.check_outcome(2, [0, 1, 2, 3])),
        (lambda: ct.exhaustive_search(ct.Line(), 5), ct.exhaustive_search(ct.Star(1), 5)),
        (lambda: ct.read_configurations(tmp_path / "c.txt"), ct.read_configurations(tmp_path / "c.txt", 4)),
        (lambda: ct.draw("21"), ct.draw("12")),
        (lambda: ct.play_unlabeled(ct.Quadrant(), 9), ct.play_unlabeled(ct.Quadrant(), 8)),
        (lambda: ct.Outcomes(2, 40), ct.Strategies(2, 40)),
    ]:
        assert make() == make() != other and hash(make()) == hash(make())


def test_an_array_never_wraps_round():
    c = ct.digit_reversal(2, 9)
    for dtype in np.uint8, np.int8, bool:
        for convert in c.to_numpy, ct.Configuration(c).to_numpy, lambda dtype: np.asarray(c, dtype):
            with pytest.raises(ct.InputError, match="cannot hold"):
                convert(dtype)
    with pytest.raises(ct.InputError, match="cannot hold"):
        np.asarray(ct.digit_reversal(2, 12), np.float16)
    assert all(np.asarray(c, dtype).tolist() == list(c) for dtype in (np.uint16, float, object))


def test_permutations_compose_with_the_right_factor_first():
    for v, w in product(map(ct.Permutation, permutations([1, 2, 3])), repeat=2):
        assert list(v * w) == [v[w[i] - 1] for i in range(3)] and v * v.inverse() == (1, 2, 3)
        first, second = played(3, v), played(3, w)
        assert played(3, v * w) == [first[chip] for chip in second]
    assert ct.Permutation("21") * 2 == (2, 1, 2, 1)
    with pytest.raises(ct.InputError, match="one length"):
        ct.Permutation("21") * ct.Permutation("1")


LONG = [
    "ct.digit_reversal(2, 7144).tail_bounds",
    "ct.Strategies(2, 1000).chips_reaching('12')",
    "ct.Strategies(2, 1000).chips_reaching('12')[1:]",
    "ct.Strategies(3, 1000).landing_places(5)",
    "ct.Outcomes(2, 5000).landing_places(5)",
    "ct.Outcomes(2, 50000).chips_reaching('12')",
    "ct.Outcomes(2, 14)[:9]",
    "ct.Outcomes(2, 14).sample(seed=1)",
    "ct.Outcomes(2, 500).places",
    "ct.Strategies(2, 1000)[5:]",
    "ct.digit_reversal(2, 10**6)",
    "ct.digit_reversal(2, 10**5).descent_set",
    "ct.digit_reversal(2, 10**5).chips_at('1')",
    "ct.find_strategies(2, 300, inversions=2**500)[:3]",
    "ct.moments(ct.Strategies(3, 9000), 'inversions')",
    "ct.Permutation.reversal(10**5)",
    "ct.Tree(10**5000)",
    "ct.LoopedLine(range(10**4), 10**5000)",
    "ct.Digraph({i: [i + 1] for i in range(10**4)})",
    "ct.Move(10**5000, tuple(range(10**4)))",
    "ct.play_unlabeled(ct.Quadrant(), 2**16).rows",
    "ct.check_conjecture(lambda c: False, ct.digit_reversal(3, 20000))",
    "ct.check_outcome(2, range(2**12))",
    "ct.inversion_values(10**5000, 5)",
]


@pytest.mark.parametrize("expression", LONG)
def test_every_repr_is_short(expression):
    assert len(repr(eval(expression))) < 1000


JUNK = [None, "junk", -1, 2.5, [[1], "x"], object(), {"a": 1}, ct.Line]
VALID = {
    "k": 2, "n": 2, "strategy": "21", "board": ct.Line(), "chips": 3, "configuration": [0, 2, 1, 3],
    "permutation": [0, 1], "family": ct.Outcomes(2, 2), "statistic": "descents", "moves": [],
    "predicate": lambda *_: True, "start": ct.State.initial(ct.Line(), 2), "play": ct.play(ct.Line(), 2),
    "path": "c.txt", "subject": [0, 1], "configurations": [[0, 1]], "piles": {0: [1]}, "entries": "21",
    "targets": {"a": ["b"]}, "name": "mine", "of_rows": len, "max_chips": 4, "ids": "5.3", "inversions": 1,
    "count": 1, "quantity": "count", "result": ct.Table(("a",), [(1,)]), "question": abs,
}  # fmt: skip
BUILDERS = (
    "StableConfiguration Configuration State Permutation Statistic Strategies Outcomes Digraph LoopedLine"
)
TAKERS = [name for name in ct.__all__ if inspect.isfunction(getattr(ct, name))] + BUILDERS.split()


@pytest.mark.parametrize("name", TAKERS)
def test_a_wrong_argument_gives_one_of_our_errors(name, tmp_path, monkeypatch):
    from matplotlib import pyplot

    monkeypatch.chdir(tmp_path)
    (tmp_path / "c.txt").write_text("0 1")
    function, foreign = getattr(ct, name), []
    parameters = inspect.signature(function).parameters
    needed = [
        key for key, p in parameters.items() if key in VALID and (p.default is p.empty or name == "verify")
    ]
    for key, junk in product(parameters.keys() - {"scheduler"}, JUNK):
        try:
            with suppress(ct.ChiptreeError, FileNotFoundError):
                function(**{key: VALID[key] for key in needed} | {key: junk})
        except Exception as error:
            if junk is not ct.Line or not isinstance(
                error, TypeError
            ):  # a class is a function, of other things
                foreign.append((key, junk, error))
        pyplot.close("all")
    assert foreign == []


@pytest.mark.parametrize(
    "ask",
    [
        lambda: ct.StableConfiguration(2, (2, 2, 2)),
        lambda: ct.StableConfiguration(1, (1,)),
        lambda: ct.strategy_table(2, 2, first_chip=7),
        lambda: ct.replay(ct.Line(), []),
        lambda: ct.Play(ct.Line(), (), ct.Line()),
        lambda: ct.Configuration([0, 0]),
        lambda: ct.Configuration({0, 1}),
        lambda: ct.play(ct.Line, 3),
    ],
)
def test_what_means_nothing_is_refused(ask):
    with pytest.raises(ct.InputError):
        ask()
