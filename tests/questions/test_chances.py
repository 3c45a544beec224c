"""Probabilities, exact, approximate and sampled, against weighing every move of the game itself."""

import subprocess
import sys
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import reference
from hypothesis import assume, given, strategies as st
from reference import Leap, known, small_digraphs
from scipy import stats

import chiptree as ct
from chiptree.engines.chances import engine, random_play
from chiptree.engines.levels import mirror, problem, weights

PROTOCOLS = ["moves", "vertices", "plays"]
GAMES = [
    (ct.Line(), 0),
    (ct.Line(), 1),
    (ct.Line(), 7),
    (ct.Star(2), 6),
    (ct.Tree(2), 7),
    (ct.UndirectedTree(2), 7),
    (ct.Quadrant(), 6),
    (ct.LoopedLine([0], 2), 7),
    (Leap(), 6),
    (ct.Line(), ct.State(ct.Line(), {-1: [5, 40], 0: [7, 8, 90], 1: [6]})),
]


@pytest.fixture(params=["python", "compiled"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(engine, "_IN_PYTHON", 10**9 if request.param == "python" else -1)
    monkeypatch.setattr(engine, "is_loaded", lambda kernel: False)


def assert_matches_plain_play(board, chips, protocol):
    weighed = reference.chances(board, chips, protocol)
    expected = {member: weight / sum(weighed.values()) for member, weight in sorted(weighed.items())}
    exact, close = ct.chances(board, chips, protocol), ct.chances(board, chips, protocol, approximate=True)
    assert list(exact.items()) == list(expected.items()) and list(close) == list(expected)
    assert exact.plays == (weighed if protocol == "plays" else None)
    labels = sorted(next(iter(expected)))
    assert exact.sorted == expected.get(tuple(labels), 0)
    for member, chance in expected.items():
        assert abs(Fraction(close[member]) - chance) <= chance * Fraction(close.relative_error) < 1e-11
        assert close.interval(member)[0] <= chance <= close.interval(member)[1]
    table = [
        [sum(p for c, p in expected.items() if c[i] == chip) for chip in labels] for i in range(len(labels))
    ]
    assert list(map(list, ct.landing_chances(board, chips, protocol).rows)) == table


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize(("board", "chips"), GAMES, ids=str)
def test_chances_are_those_of_plain_play(board, chips, protocol):
    assert_matches_plain_play(board, chips, protocol)


@given(small_digraphs(), st.integers(0, 5), st.sampled_from(PROTOCOLS))
def test_chances_on_any_digraph(board, chips, protocol):
    try:
        ct.play_unlabeled(board, chips)
    except ct.EndlessGameError:
        assume(False)
    assert_matches_plain_play(board, chips, protocol)


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize(("board", "chips"), GAMES[2:], ids=str)
def test_the_error_bound_covers_every_rounding(board, chips, protocol):
    """The true error is far below any bound, so count the roundings of the worst case in plain play.

    On each level a weight is rounded as a factor and as a product, and then in each addition into its state.
    """
    roundings = 0
    for level in list(reference.levels(board, chips))[:-1]:
        arrivals = Counter(state.fire(*move) for state in level for move in state.legal_moves())
        roundings += 2 + max(arrivals.values())
    worst = (1 + Fraction(1, 2**53)) ** roundings - 1
    assert worst <= ct.chances(board, chips, protocol, approximate=True).relative_error < 50 * worst


@pytest.mark.parametrize(
    "asked", ["chances(Line(), 5)", "chances(Line(), 5, approximate=True)", "landing_chances(Line(), 5)"]
)
def test_chances_that_do_not_add_up_are_never_returned(asked):
    script = f"""if True:
        from chiptree import Line, chances, landing_chances
        from chiptree.engines.levels import weights
        for kind in weights.Residues, weights.Floats:
            kind.values = lambda *given, values=kind.values: values(*given) * 2
        {asked}
    """
    ran = subprocess.run([sys.executable, "-O", "-c", script], capture_output=True, text=True)
    assert "do not add up" in ran.stderr


@pytest.mark.parametrize("bits", [63, 7])
def test_the_kernel_compiled_or_not_with_one_word_or_several(either_way, monkeypatch, bits):
    monkeypatch.setattr(problem, "_WORD", bits)
    monkeypatch.setattr(mirror, "_images", mirror._images.__wrapped__)  # its cache knows the true word
    assert_matches_plain_play(ct.Line(), 7, "moves")


def test_published_values():
    for protocol, text in known("line, 7 chips: the chance of sorting").items():
        assert ct.chances(ct.Line(), 7, protocol).sorted == Fraction(text)
    plays = ct.chances(ct.Star(2), 6, "plays").plays
    assert sorted(plays.values()) == known("star, 2 arms, 6 chips: plays for each stable configuration")


def test_the_two_weighed_games_agree_past_plain_play(tmp_path):
    exact = ct.chances(ct.Line(), 9, "vertices", checkpoint=tmp_path, memory=2**20)
    assert exact == ct.chances(ct.Line(), 9, "vertices", checkpoint=tmp_path) and len(exact) == 232
    assert list(ct.landing_chances(ct.Line(), 9, "vertices").rows[3]) == [
        sum(chance for member, chance in exact.items() if member[3] == chip) for chip in range(9)
    ]
    for other in {"protocol": "moves"}, {"protocol": "vertices", "approximate": True}:
        with pytest.raises(ct.CheckpointError, match="another problem"):
            ct.chances(ct.Line(), 9, checkpoint=tmp_path, **other)


def test_a_chance_too_small_for_a_float_is_refused():
    with pytest.raises(ct.TooLargeError, match="too small"):
        weights.Floats().times(np.array([[1e-200]]), np.array([1e-200]))


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize(("board", "chips"), [GAMES[2], GAMES[3], GAMES[6], GAMES[7], GAMES[-1]], ids=str)
def test_random_plays_follow_their_protocol(board, chips, protocol):
    exact, count = ct.chances(board, chips, protocol), 100_000
    seen = Counter(ct.random_plays(board, chips, count, protocol, seed=1))
    assert seen.keys() <= exact.keys()
    tails = [stats.binomtest(seen[member], count, float(chance)).pvalue for member, chance in exact.items()]
    assert min(tails) > 1e-3 / len(tails)
    assert ct.chances(board, chips, protocol, samples=count, seed=1) == {
        c: n / count for c, n in seen.items()
    }


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_seed_gives_the_same_plays_however_they_are_made(monkeypatch, protocol):
    monkeypatch.setattr(random_play, "_BATCH", 100)
    ends = list(ct.random_plays(ct.Line(), 7, 10_000, protocol, seed=10**30, threads=2))
    monkeypatch.setattr(random_play, "sized", lambda kernel, steps, allocates: kernel)
    assert list(ct.random_plays(ct.Line(), 7, 50, protocol, seed=10**30, threads=1)) == ends[:50]


def test_random_play_goes_past_the_chips_of_a_search():
    assert list(ct.random_plays(ct.Line(), 300, 1, seed=1)) == [tuple(range(300))]
    assert all(end in ct.Outcomes(2, 10) for end in ct.random_plays(ct.Tree(2), 1024, 3, "vertices", seed=1))
    with pytest.raises(ct.TooLargeError, match="firing vectors"):
        ct.random_plays(ct.Line(), 101, 1, "plays")


def test_an_estimate_has_wilsons_interval():
    found = ct.chances(ct.Line(), 5, samples=500, seed=2)
    expected = stats.binomtest(round(500 * found.sorted), 500).proportion_ci(method="wilson")
    assert found.interval() == pytest.approx(tuple(expected)) and "estimated" in repr(found)
    assert found.interval([4, 3, 2, 1, 0]) == pytest.approx(
        (0, stats.binomtest(0, 500).proportion_ci(method="wilson").high)
    )


def test_the_command_labels_what_is_not_exact(cli):
    exact = cli("chance line --chips 3 --protocol plays --format json").json
    third = {"numerator": 1, "denominator": 3}
    assert exact["sorted"] == third and not exact["estimate"] and not exact["approximate"]
    assert exact["outcomes"][1] == {"configuration": [0, 2, 1], "probability": third, "plays": 1}
    for options, word in ("--approximate", "approximate"), ("--samples 100 --seed 1", "estimate"):
        assert cli(f"chance line --chips 5 {options} --format json").json[word] is True
        assert all(
            word in cli(f"chance line --chips 5 {options} --format {form}").out
            for form in ("text", "csv", "latex")
        )
    assert [
        each["configuration"]
        for each in cli("chance line --chips 7 --limit 1 --format json").json["outcomes"]
    ] == [list(range(7))]


def test_a_table_with_no_ends_has_the_chance_of_sorting(cli):
    assert cli("chance line --chips 5 --limit 0 --format csv").out.splitlines()[1] == "0 1 2 3 4,1/5"
    assert [ct.chances(ct.Line(), 3).probability(c) for c in ([1, 2, 3], [2, 1, 0])] == [Fraction(1, 3), 0]


def test_landing_and_sample_take_a_protocol(cli):
    table = cli("landing --board line --chips 3 --protocol vertices --format json").json["probabilities"]
    assert table[0][0] == {"numerator": 2, "denominator": 3}
    ends = cli(
        "sample --board line --chips 41 --random-play --protocol vertices --count 3 --seed 5 --format json"
    ).json
    assert ends["configurations"] == list(map(list, ct.random_plays(ct.Line(), 41, 3, "vertices", seed=5)))


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("chance line --chips 3 --protocol uniform", "moves, vertices or plays"),
        ("chance line --chips 3 --samples 10 --approximate", "--samples takes none of --approximate"),
        ("chance line --chips 3 --seed 1", "--seed goes with --samples"),
        ("chance line --chips 101", "--samples"),
        ("sample --board line --chips 3 --protocol moves", "goes with --random-play"),
        ("sample --board line --chips 3 --random-play --avoid 21", "whole game"),
        ("landing --board line --chips 3 --protocol moves --where inversions=1", "whole game"),
        ("landing --board line --chips 3 --protocol moves --counts", "give one"),
    ],
)
def test_refusals(cli, words, says):
    ran = cli(words)
    assert ran.status == 2 and says in ran.err
