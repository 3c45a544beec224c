"""A published seed keeps its result. NumPy and Python do not promise that, so each way to draw is pinned.

The digests come from release de3bb1f with NumPy 2.4. If one fails after an upgrade, do not replace it:
restore the stream, or cap the dependency.
"""

import hashlib

import pytest

import chiptree as ct
from chiptree.runtime import jit

FORK = ct.Digraph({"a": ["b", "c"]})  # with 76 chips it has over 2^63 stable configurations

IN_KERNELS = {
    "outcomes": (lambda: ct.Outcomes(2, 3).samples(5, seed=1), "fa3766d26bd1"),
    "moves": (lambda: ct.random_plays(ct.Line(), 7, 20, "moves", seed=1), "0a012b925637"),
    "vertices": (lambda: ct.random_plays(ct.Line(), 7, 20, "vertices", seed=1), "dfd0da2281af"),
    "plays": (lambda: ct.random_plays(ct.Line(), 7, 20, "plays", seed=1), "450c5690b5f2"),
    "chances": (
        lambda: [[round(200 * p) for p in ct.chances(ct.Line(), 5, samples=200, seed=1).values()]],
        "24b2da696c50",
    ),
}
OTHERS = {
    "many outcomes": (lambda: ct.Outcomes(3, 4).samples(2000, seed=1), "189947b614b0"),
    "many batches": (lambda: ct.random_plays(ct.Line(), 7, 50_000, "moves", seed=1), "a69307e7b71e"),
    "diagram": (lambda: ct.reachable(ct.Line(), 7).samples(20, seed=1), "42ad1a5980f7"),
    "huge diagram": (lambda: ct.reachable(FORK, 76).samples(20, seed=1), "13a276ee0313"),
    "filtered": (lambda: ct.Outcomes(2, 3).avoiding("2413").samples(20, seed=1), "5e3a3dd5364e"),
    "list": (lambda: ct.family_of(ct.reachable(ct.Line(), 5)[:9]).samples(20, seed=1), "b2e6c35efd7f"),
    "strategies": (lambda: ct.Strategies(2, 4).samples(5, seed=1), "eb03ab8d56ea"),
    "plays on the tree": (lambda: ct.Outcomes(2, 3).random_plays(5, seed=1), "25c7b2eb3c38"),
    "one play": (lambda: [ct.play(ct.Line(), 9, seed=1).final.configuration], "14ccc93f1093"),
    "permutation": (lambda: [ct.Permutation.random(30, seed=1)], "436a867dc73b"),
}


def digest(rows):
    return hashlib.sha256(str([list(map(int, row)) for row in rows]).encode()).hexdigest()[:12]


@pytest.mark.parametrize("compiles", [False, True], ids=["NumPy draws", "Numba draws"])
@pytest.mark.parametrize("route", IN_KERNELS)
def test_a_kernel_draws_as_released_whether_compiled_or_not(route, compiles, monkeypatch):
    if compiles:
        monkeypatch.setattr(jit, "WORTH_COMPILING", 0)
    else:
        monkeypatch.setattr(jit, "_compiled", {})
    draw, released = IN_KERNELS[route]
    assert digest(draw()) == released


@pytest.mark.parametrize("route", OTHERS)
def test_a_seed_gives_what_it_gave_in_the_release(route):
    draw, released = OTHERS[route]
    assert digest(draw()) == released
