"""All strategies at once, against a loop over S_n."""

import tempfile
from collections import Counter
from functools import partial
from itertools import permutations

from measure import CHIPTREE, best, once, process, report

import chiptree as ct


def loop(k, n):
    """Apply Theorem 4.1 to every w."""
    powers, counts = [k**e for e in range(n + 1)], Counter()
    for w in permutations(range(n)):
        total = 0
        for i, entry in enumerate(w, 1):
            total += powers[n - i] - powers[n - i - sum(later < entry for later in w[i:])]
        counts[powers[n] * (k - 1) * total // 4] += 1
    return counts


def distribution():
    ours = partial(ct.distribution, ct.Strategies(2, 9), "inversions")
    assert ours() == loop(2, 9)
    report("loop over S_9 / distribution", *best(partial(loop, 2, 9), ours, repeat=3), at_least=1000)
    with tempfile.TemporaryDirectory() as folder:
        for k, n in (2, 22), (3, 15):
            seconds, peak, _ = process(
                [*CHIPTREE, "distribution", "inversions", "-k", k, "-n", n, "-o", f"{folder}/d.txt"]
            )
            report(
                f"distribution k={k}, n={n} ({seconds:.0f} s): memory / 4 GB",
                peak,
                4e9 / 2**20,
                at_most=1,
                unit="MiB",
            )


def find():
    # Values near the greatest have the most states; take the slowest of a spread of them.
    greatest = ct.digit_reversal(2, 100).inversion_count
    values = [
        ct.Strategies(2, 100).sample(seed=1).inversion_count,
        *(greatest - 2**e for e in range(98, 197, 7)),
    ]
    values += [greatest - (2**e - 100) * 2**98 for e in range(10, 100, 10)]
    slowest = max(
        once(lambda value=value: ct.find_strategies(2, 100, inversions=value).count) for value in values
    )
    report("slowest find at n=100 / loop over S_10", slowest, once(partial(loop, 2, 10)), at_most=1)


JOBS = [distribution, find]
