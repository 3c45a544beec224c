"""The engine of states."""

import json
from functools import partial
from itertools import combinations

from measure import CHIPTREE, best, built, once, process, report

import chiptree as ct


def plain_line_search(chips):
    """Level by level, over sets of tuples that hold each chip's vertex."""
    level = {(0,) * chips}
    while True:
        following = set()
        for state in level:
            piles = {}
            for chip, vertex in enumerate(state):
                piles.setdefault(vertex, []).append(chip)
            for pile in piles.values():
                for left, right in combinations(pile, 2):
                    moved = list(state)
                    moved[left] -= 1
                    moved[right] += 1
                    following.add(tuple(moved))
        if not following:
            return len(level)
        level = following


def command(words, expected):
    seconds, peak, output = process(
        [*CHIPTREE, "search", *words.split(), "--engine", "states", "--format", "json"]
    )
    assert json.loads(output)["count"] == expected
    return seconds, peak


def compiled_peer():
    peer = built("plain_search")
    seconds, peak = min(command("undirected-tree --chips 15", 36220) for _ in range(4))
    peer_seconds, peer_peak, output = process([peer, "undirected-tree", 2, 15])
    assert output == "36220"
    report("compiled search / search, tree of 15 chips, whole process", peer_seconds, seconds, at_least=6)
    report("  memory, search / compiled search", peak, peer_peak, at_most=1, unit="MiB")


def python_peer():
    counts = []
    peer = once(lambda: counts.append(plain_line_search(11)))
    assert counts == [ct.exhaustive_search(ct.Line(), 11).count] == [819]
    report(
        "Python search / search, line of 11 chips",
        peer,
        *best(partial(ct.exhaustive_search, ct.Line(), 11, engine="states")),
        at_least=100,
    )


def memory():
    seconds, peak = command("line --chips 13 --memory 1G", 2555)
    report(f"line of 13 chips ({seconds:.0f} s): memory / --memory 1G", peak, 1024, at_most=1, unit="MiB")
    seconds, peak = command("line --chips 13 --memory 350M", 2555)
    report(f"  spilling to disk ({seconds:.0f} s): memory / --memory 350M", peak, 350, at_most=1, unit="MiB")


def threads():
    for board, chips, repeat in (ct.Line(), 13, 2), (ct.UndirectedTree(2), 15, 5):
        times = best(
            *(partial(ct.exhaustive_search, board, chips, threads=t, engine="states") for t in (1, 2)),
            repeat=repeat,
        )
        report(f"one thread / two, {board}, {chips} chips", *times, at_least=1.6)


JOBS = [compiled_peer, python_peer, memory, threads]
