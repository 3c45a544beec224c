"""Two colours and chances."""

import json
from collections import Counter
from fractions import Fraction
from functools import cache, partial
from itertools import combinations

from measure import CHIPTREE, best, built, once, process, report

import chiptree as ct


@cache
def chances_from(sites):
    """The chance of each end under `moves`, on the line, from the site of each chip."""
    moves = [pair for pair in combinations(range(len(sites)), 2) if sites[pair[0]] == sites[pair[1]]]
    if not moves:
        return {tuple(sorted(range(len(sites)), key=sites.__getitem__)): Fraction(1)}
    ends = Counter()
    for small, large in moves:
        after = list(sites)
        after[small] -= 1
        after[large] += 1
        ends.update(chances_from(tuple(after)))
    return {end: chance / len(moves) for end, chance in ends.items()}


def order():
    peer = built("colour_search")
    for board, chips, target in ("undirected-tree", 31, 60), ("line", 17, 10):
        words = [*CHIPTREE, "order", board, "--chips", chips, "--format", "json"]
        seconds, peak, output = min(process(words) for _ in range(3))
        peer_seconds, _, peer_output = process([peer, board, 2, chips])
        found, (colourings, _, pairs) = json.loads(output), map(int, peer_output.split())
        assert (sum(found["colourings"]), len(found["relations"])) == (colourings, pairs)
        report(f"plain colours / order, {board} of {chips} chips", peer_seconds, seconds, at_least=target)
        report("  its memory / 1 GB", peak, 10**9 / 2**20, at_most=1, unit="MiB")


def exact_chances():
    expected = {}
    peer = once(lambda: expected.update(chances_from((0,) * 9)))
    chances_from.cache_clear()
    assert ct.chances(ct.Line(), 9) == expected
    (ours,) = best(partial(ct.chances, ct.Line(), 9))
    report("Python recursion / exact chances, line of 9", peer, ours, at_least=100)
    seconds, peak, _ = process([*CHIPTREE, "chance", "line", "--chips", 11])
    report(f"line of 11, {seconds:.1f} s: memory / 2 GB", peak, 2 * 10**9 / 2**20, at_most=1, unit="MiB")


def approximate_chances():
    peer = min(process([*CHIPTREE, "search", "line", "--chips", 13])[0] for _ in range(2))
    seconds, peak, _ = process([*CHIPTREE, "chance", "line", "--chips", 13, "--approximate"])
    report("approximate chances / search, line of 13", seconds, peer, at_most=3)
    report("  its memory / 4 GB", peak, 4 * 10**9 / 2**20, at_most=1, unit="MiB")


def random_plays():
    count = 200
    one, two, peer = best(
        lambda: list(ct.random_plays(ct.Line(), 101, count, seed=1, threads=1)),
        lambda: list(ct.random_plays(ct.Line(), 101, count, seed=1)),
        partial(ct.play, ct.Line(), 101, seed=1),
        repeat=3,
    )
    report("ct.play / a random play, line of 101", peer, two / count, at_least=100)
    report("  on one thread", peer, one / count)


JOBS = [order, exact_chances, approximate_chances, random_plays]
