"""Checking, sampling, enumerating and reading outcomes."""

import sys
import tempfile
from bisect import bisect_left
from collections import Counter
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
from measure import best, once, process, report

import chiptree as ct


def sampled(k, n):
    return np.array(ct.Outcomes(k, n).sample(seed=1))


def check():
    chips = sampled(2, 24)
    report(
        "check_outcome / np.sort, 2^24",
        *best(lambda: ct.check_outcome(2, chips), lambda: np.sort(chips)),
        at_most=10,
    )


def sample():
    rng = np.random.default_rng(0)
    for k, n in (2, 20), (3, 12):
        times = best(partial(ct.Outcomes(k, n).sample, seed=1), partial(rng.permutation, k**n), repeat=7)
        report(f"sample / rng.permutation, {k}^{n}", *times, at_most=50)


def binary_outcomes(chips):
    if len(chips) <= 2:
        yield chips
        return
    for left in combinations(chips, len(chips) // 2):
        right = tuple(chip for chip in chips if chip not in left)
        if all(a < b for a, b in zip(left, right, strict=True)):
            endings = list(binary_outcomes(right))
            for beginning in binary_outcomes(left):
                for ending in endings:
                    yield beginning + ending


def longest_decreasing(chips):
    tops = []
    for chip in reversed(chips):
        place = bisect_left(tops, chip)
        tops[place : place + 1] = [chip]
    return len(tops)


def enumeration():
    ours, counts = partial(ct.distribution, ct.Outcomes(2, 4), "longest-decreasing"), Counter()
    peer = once(lambda: counts.update(map(longest_decreasing, binary_outcomes(tuple(range(16))))))
    assert ours() == counts
    report("Python recursion / enumeration of (2,4)", peer, *best(ours), at_least=100)


def reading():
    chips = sampled(2, 24)
    with tempfile.TemporaryDirectory() as folder:
        for name, separator in ("column", "\n"), ("row", " "):
            chips.tofile(path := Path(folder, name), separator)
            times = best(partial(ct.read_configurations, path), partial(np.loadtxt, path, np.int64), repeat=3)
            report(f"read_configurations / np.loadtxt, a {name} of 2^24", *times, at_most=1)


def scaling():
    """At k=10, one more layer is ten times the chips. Memory is the peak of a whole process."""
    with tempfile.TemporaryDirectory() as folder:
        figures = {"sample": [], "check": [], "read": []}
        for n in 7, 6:
            chips = sampled(10, n)
            chips.tofile(text := f"{folder}/{n}.txt", "\n")
            np.save(array := f"{folder}/{n}.npy", chips)
            calls = {
                "sample": (
                    partial(ct.Outcomes(10, n).sample, seed=1),
                    f"ct.Outcomes(10, {n}).sample(seed=1)",
                ),
                "check": (partial(ct.check_outcome, 10, chips), f"ct.check_outcome(10, np.load({array!r}))"),
                "read": (partial(ct.read_configurations, text, 10), f"ct.read_configurations({text!r}, 10)"),
            }
            for name, (call, code) in calls.items():
                peak = process([sys.executable, "-c", f"import chiptree as ct, numpy as np; {code}"])[1]
                figures[name].append((*best(call, repeat=3), peak))
    for name, (large, small) in figures.items():
        report(f"{name}: time, 10^7 / 10^6 chips", large[0], small[0], at_most=15)
        report(f"{name}: memory, 10^7 / 10^6 chips", large[1], small[1], at_most=11, unit="MiB")


JOBS = [check, sample, enumeration, reading, scaling]
