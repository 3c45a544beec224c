"""How likely a protocol makes each move, and the arithmetic in which weights are carried.

Under every protocol, all moves of one vertex from one firing vector weigh the same. A play weighs the product
of its moves, and a state the sum of the plays to it. So the states of a vector share one denominator, and
their weights are integers over it. docs/mathematics.md has the details.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import comb, lcm, prod
from typing import Any, NamedTuple

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import one_of
from chiptree.core.errors import TooLargeError
from chiptree.engines.levels.growth import VectorCount
from chiptree.engines.levels.plans import Plan, Step
from chiptree.engines.levels.problem import Firings, Problem, changed

PROTOCOLS = ("moves", "vertices", "plays")

_ROUNDING = sys.float_info.epsilon / 2  # the relative error of one operation


class Weighed(NamedTuple):
    """A firing vector. For each vertex that can have fired last, what that move multiplies a weight by."""

    heights: tuple[int, ...]
    denominator: int
    total: int  # of the weights of its states
    factors: dict[int, int]


WeighedLevel = dict[Firings, Weighed]


def checked_protocol(protocol: object) -> str:
    return one_of(protocol, PROTOCOLS, "the protocol")


def weighed_levels(problem: Problem, protocol: str, instead: str) -> list[WeighedLevel]:
    """Weigh every firing vector, from the start on. ``instead`` ends the error if there are too many."""
    start = (0,) * len(problem.targets)
    levels = [{start: Weighed(tuple(problem.heights(start)), 1, 1, {})}]
    with VectorCount.watching(problem.levels, limits.WEIGHED_VECTORS, instead) as count:
        for _ in range(problem.levels):
            levels.append(_next_level(problem, protocol, levels[-1]))
            count.add(len(levels[-1]))
    return levels


def _next_level(problem: Problem, protocol: str, level: WeighedLevel) -> WeighedLevel:
    """Make every move of the unlabeled game, and bring the moves into a vector to one denominator."""
    arrivals: dict[Firings, list[tuple[int, Weighed, int, int]]] = {}
    for firings, source in level.items():
        ways = {
            vertex: comb(height, len(targets))
            for vertex, (height, targets) in enumerate(zip(source.heights, problem.targets, strict=True))
            if 0 < len(targets) <= height
        }
        for vertex, count in ways.items():
            one_in = {"moves": sum(ways.values()), "vertices": len(ways) * count, "plays": 1}[protocol]
            arrival = vertex, source, count, source.denominator * one_in
            arrivals.setdefault(changed(firings, vertex, 1), []).append(arrival)
    following = {}
    for firings, moves in arrivals.items():
        denominator = lcm(*(own for *_, own in moves))
        factors = {vertex: denominator // own for vertex, *_, own in moves}
        total = sum(source.total * count * factors[vertex] for vertex, source, count, _ in moves)
        vertex, source, *_ = moves[0]
        following[firings] = Weighed(problem.moved(source.heights, vertex, 1), denominator, total, factors)
    return following


def require_total(found: float, expected: int, error: float = 0) -> None:
    """Check that the weights of all stable states add up to the weight that the unlabeled game gives."""
    if abs(found - expected) > error:
        raise AssertionError("the chances do not add up to 1")


def as_plans(levels: list[WeighedLevel]) -> Iterator[Plan]:
    """Yield the plans that make every last move, from the first level on."""
    for level in levels[1:]:
        yield {firings: Step(tuple(each.factors), each.heights) for firings, each in level.items()}


@dataclass(frozen=True)
class Residues:
    """Exact weights, each as its remainders modulo some primes below 2^31, so that products fit a word."""

    primes: tuple[int, ...]

    @classmethod
    def up_to(cls, largest: int) -> "Residues":
        """Take enough primes to tell apart the numbers up to one."""
        primes = [_prime_below(2**31)]
        while prod(primes) <= largest:
            primes.append(_prime_below(primes[-1]))
        return cls(tuple(primes))

    @property
    def lanes(self) -> int:
        """The words of one weight."""
        return len(self.primes)

    def numbers(self, words: Array) -> Array:
        """View stored weights as what can be added."""
        return words

    def factor(self, factor: int, before: int = 1, after: int = 1) -> Array:
        """Spell what a move multiplies by. The totals ``before`` and ``after`` it do not matter here."""
        return np.array([factor % prime for prime in self.primes], np.int64)

    def times(self, weights: Array, factor: Array) -> Array:
        return self.reduced(weights * factor)

    def reduced(self, weights: Array) -> Array:
        """Bring sums below the primes again, in place."""
        weights %= np.array(self.primes, np.int64)
        return weights

    def values(self, words: Array) -> Any:
        """Turn each row of remainders into its integer, by the Chinese remainder theorem."""
        modulus = prod(self.primes)
        basis = [modulus // prime * pow(modulus // prime, -1, prime) for prime in self.primes]
        return words.astype(object) @ np.array(basis, object) % modulus


@dataclass(frozen=True)
class Floats:
    """Approximate weights, each as its share of the total of its firing vector."""

    lanes = 1

    def numbers(self, words: Array) -> Array:
        """View stored weights as what can be added."""
        return words.view(np.float64)

    def factor(self, factor: int, before: int = 1, after: int = 1) -> Array:
        """Spell what a move multiplies by, given the totals of the vectors ``before`` and ``after`` it."""
        return np.array([factor * before / after])

    def times(self, weights: Array, factor: Array) -> Array:
        """Multiply weights. One that is too small for a float would make the error bound false."""
        product: Array = weights * factor
        if product.min() < sys.float_info.min:
            raise TooLargeError("a chance is too small for floating point; drop `approximate=True`")
        return product

    def reduced(self, weights: Array) -> Array:
        """Leave sums as they are."""
        return weights

    def values(self, words: Array) -> Any:
        """Turn each row into its number."""
        return self.numbers(words)[:, 0]


Arithmetic = Residues | Floats


def relative_error(problem: Problem, levels: list[WeighedLevel]) -> float:
    """Bound the error of `Floats` on labeled states, as a share of the true value.

    Nothing is negative, so n roundings on the way to a number change it by at most nu / (1 - nu) of itself.
    A level takes two for a product, and one for each move that can lead to a state.
    """

    def moves_into(vector: Weighed) -> int:
        """Bound the moves into one state: each target got one of the chips that it holds."""
        return sum(prod(vector.heights[t] for t in problem.targets[vertex]) for vertex in vector.factors)

    share = _ROUNDING * sum(2 + max(map(moves_into, level.values())) for level in levels[1:])
    if share >= 0.01:
        raise TooLargeError("floating point has no useful error bound here; drop `approximate=True`")
    return share * 1.02


@cache
def _prime_below(bound: int) -> int:
    from flint import fmpz

    return next(number for number in range(bound - 1, 1, -1) if fmpz(number).is_prime())
