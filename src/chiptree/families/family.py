"""What the family of strategies and the family of outcomes have in common."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, SupportsIndex, TypeVar

import numpy as np

from chiptree.core import limits, seeds
from chiptree.core.arrays import Array
from chiptree.core.digits import to_digits
from chiptree.core.errors import InputError
from chiptree.core.integers import below, brief, integer, power
from chiptree.core.lazy import LazySequence

T = TypeVar("T")


@dataclass(frozen=True, init=False, repr=False)
class Family(LazySequence[T]):
    """A finite set of configurations of k^n chips that counts, iterates, ranks and samples."""

    k: int
    n: int

    def __init__(self, k: SupportsIndex, n: SupportsIndex) -> None:
        for name, value in zip("kn", limits.tree_size(k, n), strict=True):
            object.__setattr__(self, name, value)

    @property
    def count(self) -> int:
        """The exact number of members."""
        return self.size

    @abstractmethod
    def rank(self, member: Any) -> int:
        """Return a member's place in the family's order, from 0."""

    def unrank(self, rank: SupportsIndex) -> T:
        """Invert `rank`."""
        return self._item(below(rank, self.size, "rank"))

    def sample(self, *, seed: seeds.Seed = None) -> T:
        """Draw one member, exactly uniformly."""
        return next(self.samples(1, seed=seed))

    def samples(self, count: SupportsIndex, *, seed: seeds.Seed = None) -> Iterator[T]:
        """Yield independent, exactly uniform members."""
        return self._samples(integer(count, "the number of samples", 0), seeds.settle(seed))

    @abstractmethod
    def _samples(self, count: int, seed: int) -> Iterator[T]: ...

    def _sample_blocks(self, count: int, seed: int) -> Iterator[Array]:
        """Yield the same samples as the rows of arrays."""
        return (np.asarray(member).reshape(1, -1) for member in self._samples(count, seed))

    def _chip(self, chip: SupportsIndex) -> int:
        return below(chip, power(self.k, self.n), "chip")

    def _leaf(self, index: SupportsIndex) -> tuple[int, ...]:
        digits = to_digits(below(index, power(self.k, self.n), "index"), self.k, self.n)
        return tuple(digit + 1 for digit in digits)

    @abstractmethod
    def _rows(self, start: int, stop: int) -> Array:
        """Build the members with these ranks as the rows of an array."""

    @abstractmethod
    def _check(self, member: Any) -> object:
        """Raise `InputError` unless this is a member."""

    def __contains__(self, member: object) -> bool:
        try:
            self._check(member)
        except InputError:
            return False
        return True

    def __repr__(self) -> str:
        return f"{type(self).__name__}(k={brief(self.k)}, n={self.n})"
