"""One strategy: arrays, inversions, files, closed forms and the command's start."""

import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import permuta
from measure import CHIPTREE, best, process, report
from scipy.stats import kendalltau
from sympy.combinatorics import Permutation

import chiptree as ct
from chiptree.cli.main import run


def transposed(k, w):
    return np.arange(k ** len(w)).reshape([k] * len(w)).transpose([place - 1 for place in w]).ravel()


def arrays():
    for k, n in (2, 26), (3, 16):
        for name, w in ("reversal", ct.Permutation.reversal(n)), ("random", ct.Permutation.random(n, seed=1)):
            c = ct.stable_configuration(k, w)
            ours, full, peer = best(
                c.to_numpy, partial(np.full, k**n, 7, np.int64), partial(transposed, k, w)
            )
            report(f"to_numpy / np.full, {k}^{n}, {name}", ours, full, at_most=1.5)
            report("  reshape and transpose / to_numpy", peer, ours)
        tracemalloc.start()
        size = c.to_numpy().nbytes
        report("  peak memory / result", tracemalloc.get_traced_memory()[1] / 2**20, size / 2**20, unit="MiB")
        tracemalloc.stop()


def inversions():
    large, order = np.random.default_rng(0).permutation(2**24), np.arange(2**24)
    peer, ours = best(lambda: kendalltau(order, large), lambda: ct.count_inversions(large), repeat=3)
    report("kendalltau / count_inversions, 2^24", peer, ours, at_least=30)
    small = np.random.default_rng(0).permutation(2**17)
    in_sympy, in_permuta = Permutation(small.tolist()), permuta.Perm(small.tolist())
    assert in_sympy.inversions() == in_permuta.count_inversions() == ct.count_inversions(small)
    first, second, ours = best(
        in_sympy.inversions, in_permuta.count_inversions, lambda: ct.count_inversions(small)
    )
    report("SymPy / count_inversions, 2^17", first, ours, at_least=200)
    report("Permuta / count_inversions, 2^17", second, ours, at_least=100)


def files():
    with tempfile.TemporaryDirectory() as folder:
        for suffix in "npy", "txt":
            path = Path(folder, f"chips.{suffix}")
            runs = []
            for n in 24, 24, 28:  # the first run fills the cache of compiled code
                runs.append(process([*CHIPTREE, "fire", "reversal", "-n", n, "-o", path]))
                path.unlink()
            report(
                f"fire to .{suffix}: memory at 2^28 / at 2^24",
                runs[2][1],
                runs[1][1],
                at_most=1.05,
                unit="MiB",
            )
    chips = list(ct.digit_reversal(2, 28)[: 2**22])
    (peer,) = best(lambda: " ".join(map(str, chips)))
    report(
        "join(map(str)) / fire to .txt, a chip",
        peer / 2**22 * 1e9,
        runs[2][0] / 2**28 * 1e9,
        at_least=3,
        unit="ns",
    )


def stats():
    with tempfile.TemporaryDirectory() as folder:
        for name in "reversal", "random":
            words = ["stats", name, "-k", "3", "--seed", "1", "-o", f"{folder}/stats.json", "-n"]
            large, small = best(partial(run, [*words, "100000"]), partial(run, [*words, "10000"]), repeat=3)
            report(f"stats {name}, n=100,000 / n=10,000, without start-up", large, small, at_most=30)


def start():
    commands = [*CHIPTREE, "fire", "231"], [sys.executable, "-c", "import numpy"]
    ours, peer = zip(*([process(command)[0] for command in commands] for _ in range(15)), strict=True)
    report("chiptree fire 231 / import numpy", min(ours), min(peer), at_most=3)


JOBS = [arrays, inversions, files, stats, start]
