"""The engine of diagrams."""

import json
import sys
from functools import partial
from pathlib import Path

import numpy as np
from measure import CHIPTREE, best, built, once, process, report

import chiptree as ct

LARGE = [("star", 4, 16), ("star", 7, 21), ("undirected-tree", 7, 57)]


def search(board, k, chips, *options, repeat=1):
    """Run the whole command. Return its least time, its memory, and two counts as the peers print them."""
    words = [*CHIPTREE, "search", board, "-k", k, "--chips", chips, *options, "--format", "json"]
    seconds, peak, output = min(process(words) for _ in range(repeat))
    fields = json.loads(output)
    return seconds, peak, [str(fields["count"]), str(fields["states"])]


def plain_diagrams():
    peer = built("diagram_search")
    for game, target in zip(LARGE, (15, 45, 12), strict=True):
        seconds, peak, counts = search(*game, repeat=3)
        peer_seconds, peer_peak, output = process([peer, *game])
        assert output.split()[:2] == counts
        report(f"plain diagrams / search, {game}", peer_seconds, seconds, at_least=target)
        report("  memory, search / plain diagrams", peak, peer_peak, at_most=1, unit="MiB")


def binary_diagrams():
    seconds, _, counts = search("undirected-tree", 6, 43, repeat=3)
    script = Path(__file__).with_name("oxidd_search.py")
    peer_seconds, _, output = process([sys.executable, script, "UndirectedTree", 6, 43])
    assert output.split() == counts
    (searching,) = best(partial(ct.exhaustive_search, ct.UndirectedTree(6), 43), repeat=3)
    peer_start = process([sys.executable, script, "UndirectedTree", 2, 3])[0]
    report(
        "OxiDD / search, 6-ary tree of 43 chips, no start-up",
        peer_seconds - peer_start,
        searching,
        at_least=40,
    )
    report("  whole processes", peer_seconds, seconds)


def against_states():
    seconds, _, counts = search("undirected-tree", 4, 21, repeat=3)
    peer_seconds, _, peer_counts = search("undirected-tree", 4, 21, "--engine", "states")
    assert counts == peer_counts
    report("engine states / search, 4-ary tree of 21 chips", peer_seconds, seconds, at_least=100)


def auto():
    """The engine of states is left out where it takes minutes; docs/counts.md has those runs."""
    for game, engines in [
        (("line", 2, 13), ["diagrams", "states"]),
        (("star", 2, 12), ["diagrams", "states"]),
        (("star", 6, 18), ["diagrams"]),
        (("undirected-tree", 2, 17), ["diagrams"]),
    ]:
        times = {name: search(*game, "--engine", name, repeat=3)[0] for name in ["auto", *engines]}
        shown = ", ".join(f"{name} {times[name]:.1f} s" for name in engines)
        report(f"auto / better, {game}: {shown}", times["auto"], min(map(times.get, engines)), at_most=1.3)


def diagram_threads():
    ct.exhaustive_search(ct.Star(5), 15)  # loads the kernels
    for game in LARGE:
        name, k, chips = game
        board = ct.Star(k) if name == "star" else ct.UndirectedTree(k)
        times = best(*(partial(ct.exhaustive_search, board, chips, threads=t) for t in (1, 2)), repeat=3)
        report(f"one thread / two, {game}, no start-up", *times, at_least=1.7)


def huge_family():
    family, rng = ct.reachable(ct.UndirectedTree(5), 31), np.random.default_rng(0)
    rows = np.tile(np.arange(31), (10**6, 1))
    blocks, members, counts, peer = best(
        lambda: list(family.sample_blocks(10**6, seed=1)),
        lambda: sum(1 for _ in family.samples(10**6, seed=1)),
        partial(ct.distribution, family, "inversions"),
        partial(rng.permuted, rows, axis=1),
        repeat=3,
    )
    report("10^6 samples as arrays / rng.permuted", blocks, peer, at_most=10)
    report("10^6 samples as configurations / rng.permuted", members, peer, at_most=10)
    report("inversion distribution / rng.permuted", counts, peer, at_most=10)


def listing():
    family, looped = ct.Outcomes(2, 4), []
    peer = once(lambda: looped.extend(c for c in family if ct.longest_decreasing_length(c) == 6))
    assert list(family.where(longest_decreasing=6)) == looped and len(looped) == 7056
    (ours,) = best(lambda: list(family.where(longest_decreasing=6)))
    report("Python loop / listing the 7,056", peer, ours, at_least=100)
    words = [*CHIPTREE, "list", "-n", 4, "--where", "longest-decreasing=6"]
    report("  the same / the whole command", peer, min(process(words)[0] for _ in range(3)))


JOBS = [plain_diagrams, binary_diagrams, against_states, auto, diagram_threads, huge_family, listing]
