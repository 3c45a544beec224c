"""All n! strategies for one k and n."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, SupportsIndex

import numpy as np

from chiptree.boards.board import Tree
from chiptree.core import seeds
from chiptree.core.arrays import Array
from chiptree.core.digits import to_digits
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, excerpt, factorial
from chiptree.core.lazy import LazySequence
from chiptree.families.family import Family
from chiptree.game.plays import Play, play
from chiptree.permutations.permutation import Permutation, PermutationLike
from chiptree.strategies import landing
from chiptree.strategies.configuration import StableConfiguration, leaf_or_above


@dataclass(frozen=True, init=False, repr=False)
class Strategies(Family[StableConfiguration]):
    """The stable configurations of all F_w, in the lexicographic order of w or of the configuration.

    >>> family = Strategies(2, 3, order="configuration")
    >>> family.count, [str(c.strategy) for c in family], family.rank("231")
    (6, ['123', '213', '132', '312', '231', '321'], 4)
    """

    order: str

    def __init__(
        self, k: SupportsIndex, n: SupportsIndex, order: Literal["strategy", "configuration"] = "strategy"
    ):
        super().__init__(k, n)
        if order not in ("strategy", "configuration"):
            raise InputError(f"the order is 'strategy' or 'configuration', not {excerpt(repr(order))}")
        object.__setattr__(self, "order", order)

    @cached_property
    def size(self) -> int:
        return factorial(self.n)

    def rank(self, member: StableConfiguration | PermutationLike) -> int:
        """Return the place, from 0, of a strategy or of its configuration."""
        return self._key(self._check(member)).rank

    def chips_reaching(self, vertex: object) -> LazySequence[int]:
        """List, lazily, the chips that some F_w takes to a vertex."""
        digits = sorted(child - 1 for child in leaf_or_above(self.k, self.n, vertex))
        return landing.Containing(self.k, self.n, tuple(digits))

    def landing_places(self, chip: SupportsIndex) -> LazySequence[int]:
        """List, lazily, the indices at which some F_w leaves a chip (Proposition 3.2).

        >>> Strategies(2, 3).landing_places(1)
        [1, 2, 4]
        """
        digits = to_digits(self._chip(chip), self.k, self.n)
        return landing.Containing(self.k, self.n, tuple(sorted(digits)))

    def landing_witness(self, chip: SupportsIndex, index: SupportsIndex) -> StableConfiguration | None:
        """Return a member with the chip at this index, or None."""
        path, chip = self._leaf(index), self._chip(chip)
        w = landing.witness(to_digits(chip, self.k, self.n), path)
        return None if w is None else StableConfiguration(self.k, w)

    def landing_play(self, chip: SupportsIndex, index: SupportsIndex) -> Play | None:
        """Return the play of some F_w that leaves the chip at this index, or None."""
        c = self.landing_witness(chip, index)
        return None if c is None else play(Tree(self.k), c.size, c.strategy)

    def _key(self, w: Permutation) -> Permutation:
        """Map w to the permutation that sorts it, and back: B is its own inverse (Theorem 3.3)."""
        return w if self.order == "strategy" else w.reverse_complement()

    def _check(self, member: StableConfiguration | PermutationLike) -> Permutation:
        c = (
            member
            if isinstance(member, StableConfiguration)
            else StableConfiguration(self.k, Permutation(member))
        )
        if (c.k, c.n) != (self.k, self.n):
            raise InputError(f"that has k={brief(c.k)} and n={c.n}, so it is not in {self}")
        return c.strategy

    def _item(self, index: int) -> StableConfiguration:
        return StableConfiguration(self.k, self._key(Permutation.unrank(self.n, index)))

    def _items(self, indices: range) -> Iterator[StableConfiguration]:
        if not indices or indices.step != 1:
            yield from super()._items(indices)
            return
        entries = list(Permutation.unrank(self.n, indices.start))
        for _ in indices:
            yield StableConfiguration(self.k, self._key(Permutation._trusted(entries)))
            _advance(entries)

    def _samples(self, count: int, seed: int) -> Iterator[StableConfiguration]:
        rng, entries = seeds.generator(seed), list(range(1, self.n + 1))
        for _ in range(count):
            rng.shuffle(entries)
            yield StableConfiguration(self.k, Permutation._trusted(entries))

    def _rows(self, start: int, stop: int) -> Array:
        strategies = np.array([c.strategy for c in self._items(range(start, stop))], np.int64)
        rows = np.zeros((stop - start, 1), np.int64)
        for weights in (self.k ** (self.n - strategies)).T[::-1]:  # k shifted copies of what is there
            shifts = np.outer(weights, np.arange(self.k))
            rows = (shifts[:, :, None] + rows[:, None, :]).reshape(stop - start, -1)
        return rows


def _advance(entries: list[int]) -> None:
    """Step to the next permutation in lexicographic order, if there is one."""
    i = len(entries) - 2
    while i >= 0 and entries[i] > entries[i + 1]:
        i -= 1
    if i >= 0:
        j = len(entries) - 1
        while entries[j] < entries[i]:
            j -= 1
        entries[i], entries[j] = entries[j], entries[i]
        entries[i + 1 :] = entries[:i:-1]
