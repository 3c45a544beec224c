"""Solve k^e_0 + ... + k^e_(n-1) = total with 0 <= e_m <= m: the strategies with one inversion count.

Start from the base-k digits of the total, and split a power into k smaller ones until there are n.
docs/mathematics.md has the proofs.
"""

from collections.abc import Iterator
from math import comb

from chiptree.core import limits
from chiptree.core.digits import to_digits
from chiptree.families.closed_forms import formulas
from chiptree.runtime.progress import tracked

_State = tuple[int, int]  # how many exponents are chosen, and how many powers were split one level up


def digits_to_split(k: int, n: int, units: int) -> list[int] | None:
    """Return the digits of the total for so many units of inversions, lowest first, or None."""
    if not 0 <= units <= formulas.greatest_units(k, n):
        return None
    return to_digits(formulas.repunit(k, n) - (k - 1) * units, k, n)[::-1]


def one_solution(k: int, digits: list[int]) -> list[int] | None:
    """Always split the smallest power above 1. If that breaks a bound, so does every other way."""
    n = len(digits)
    if sum(digits) > n:
        return None
    ones = digits[0] if n else 0
    larger = [e for e in range(n - 1, 0, -1) for _ in range(digits[e])]
    while ones + len(larger) < n:
        if (e := larger.pop()) == 1:
            ones += k
        else:
            larger += [e - 1] * min(k, n)
    exponents = [0] * min(ones, n + 1) + larger[::-1]
    return exponents if len(exponents) == n and all(e <= m for m, e in enumerate(exponents)) else None


class Solutions:
    """Count all solutions, level by level from the largest power, and find the one with a given rank."""

    def __init__(self, k: int, digits: list[int]) -> None:
        n = len(digits)
        self._k, self._n, self._digits = k, n, digits
        splits = (n - sum(digits)) // (k - 1)
        instead = "One witness is still cheap: use .witness (--no-count)."
        limits.require(n * splits**3 // 100, limits.COUNTING_STEPS, "counting takes about {} steps", instead)
        self._below = [sum(digits[:e]) for e in range(n + 1)]
        levels: list[set[_State]] = [{(0, 0)}]
        for e in tracked(reversed(range(n)), "Finding states", n):
            levels.append({after for state in levels[-1] for _, after in self._steps(e, state)})
        # _ways[e][state]: the solutions that go on from a state in which the levels below e are open.
        self._ways = [{(n, 0): 1}]
        for e in tracked(range(n), "Counting", n):
            ways = self._ways[-1]
            counted = {
                state: sum(
                    comb(n - e - state[0], kept) * ways[after]
                    for kept, after in self._steps(e, state)
                    if after in ways
                )
                for state in levels[n - 1 - e]
            }
            self._ways.append({state: count for state, count in counted.items() if count})
        self.count = self._ways[n].get((0, 0), 0)

    def unrank(self, rank: int) -> list[int]:
        """Return e_0, ..., e_(n-1)."""
        exponents, state = [0] * self._n, (0, 0)
        free: list[int] = []
        for e in reversed(range(self._n)):
            free.append(e)
            for kept, state_after in self._steps(e, state):
                ways = self._ways[e].get(state_after, 0)
                if rank < (share := comb(len(free), kept) * ways):
                    break
                rank -= share
            choice, rank = divmod(rank, ways)
            state, candidates, free = state_after, free, []
            for i, m in enumerate(candidates):
                if kept and choice < (with_m := comb(len(candidates) - i - 1, kept - 1)):
                    exponents[m], kept = e, kept - 1
                else:
                    choice -= with_m if kept else 0
                    free.append(m)
        return exponents

    def _steps(self, e: int, state: _State) -> Iterator[tuple[int, _State]]:
        """Yield how many powers k^e may stay whole, and the state that follows."""
        chosen, split = state
        pending = self._digits[e] + self._k * split
        if pending <= self._n - e - chosen:
            most = (self._n - chosen - pending - self._below[e]) // (self._k - 1) if e else 0
            for split in range(min(pending, most) + 1):
                yield pending - split, (chosen + pending - split, split)
