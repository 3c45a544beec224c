"""The stable configuration that a strategy F_w leaves."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, total_ordering
from math import lcm
from typing import Any, NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike

from chiptree.boards.board import Tree
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.digits import from_digits, to_digits
from chiptree.core.display import Displayed
from chiptree.core.errors import InputError
from chiptree.core.integers import below, brief, excerpt, power
from chiptree.core.lazy import LazySequence
from chiptree.families.closed_forms import formulas
from chiptree.permutations.permutation import Permutation, PermutationLike
from chiptree.strategies.descent_set import DescentSet
from chiptree.strategies.digit_map import DigitMap


class Bounds(NamedTuple):
    """The least and the greatest value that a statistic can take."""

    least: int
    greatest: int


class TailBounds(NamedTuple):
    """What the tails of w alone say about the inversions and the descents."""

    inversions: Bounds
    descents: Bounds


@total_ordering
@dataclass(frozen=True, repr=False)
class StableConfiguration(LazySequence[int], Displayed):
    """The chips 0..k^n-1 on the leaves, from left to right, after F_w. Make one with `stable_configuration`.

    It is a lazy sequence indexed from 0. Configurations of one k and n compare lexicographically.
    """

    k: int
    strategy: Permutation

    @property
    def n(self) -> int:
        """The number of layers that fire."""
        return len(self.strategy)

    @property
    def size(self) -> int:
        """The number of chips, k^n."""
        return self._leaves.size

    def index(self, chip: SupportsIndex) -> int:
        """Return the index, from 0, at which a chip lands."""
        return from_digits([child - 1 for child in self.path(chip)], self.k)

    def path(self, chip: SupportsIndex) -> tuple[int, ...]:
        """List the children, each 1..k, that a chip takes from the root to its leaf (Proposition 3.1)."""
        digits = to_digits(below(chip, self.size, "chip"), self.k, self.n)
        return tuple(digits[place - 1] + 1 for place in self.strategy)

    def chips_at(self, vertex: object) -> LazySequence[int]:
        """List, lazily and in increasing order, the chips that pass a vertex (Proposition 3.1).

        >>> stable_configuration(2, "231").chips_at((2,))
        [2, 3, 6, 7]
        """
        path = leaf_or_above(self.k, self.n, vertex)
        template = [0] * self.n
        for place, child in zip(self.strategy, path, strict=False):
            template[place - 1] = child - 1
        return DigitMap(
            self.k, tuple(template), tuple(sorted(place - 1 for place in self.strategy[len(path) :]))
        )

    def pattern_witness(self) -> tuple[int, ...]:
        """Return n chips that land in this order and form the pattern w (Proposition 3.5)."""
        bits = self.n * self.size.bit_length()
        limits.require(
            bits, limits.LISTED_BITS, "the witness takes {} bits", "Its i-th chip is k^n-1 - (k-1) k^(n-w_i)."
        )
        return tuple(self.size - 1 - (self.k - 1) * power(self.k, self.n - place) for place in self.strategy)

    def inverse(self) -> "StableConfiguration":
        """Return the inverse permutation of the chips, which is the configuration of w's inverse."""
        return StableConfiguration(self.k, self.strategy.inverse())

    def to_numpy(self, dtype: DTypeLike = np.int64) -> Array:
        """Build the whole configuration as an array."""
        limits.require(
            self.size, limits.ARRAY, "the array would hold {} chips", "Index, slice or iterate instead."
        )
        kind = np.dtype(dtype)
        if kind.kind not in "iu" or np.iinfo(kind.name).max < self.size - 1:
            raise InputError(f"{kind} cannot hold the chips up to {self.size - 1} exactly; use int64")
        return self._leaves.to_array(kind)

    @cached_property
    def lehmer_code(self) -> tuple[int, ...]:
        """The Lehmer code of w."""
        return self.strategy.lehmer_code

    @cached_property
    def inversion_count(self) -> int:
        """The number of pairs of chips with the larger on the left (Theorem 4.1)."""
        return formulas.inversion_count(self.k, self.lehmer_code)

    @property
    def descent_count(self) -> int:
        """The number of chips that exceed the next (Theorem 5.3)."""
        return formulas.descent_count(self.k, self.lehmer_code)

    @property
    def descent_set(self) -> LazySequence[int]:
        """Each i, from 1, such that the i-th chip exceeds the next; lazy, with ``in`` (Theorem 5.1)."""
        return DescentSet(self.k, tuple(entry > 0 for entry in self.lehmer_code))

    @property
    def major_index(self) -> int:
        """The sum of the descent set, which is symmetric about k^n / 2."""
        return self.size * self.descent_count // 2

    @property
    def fixed_point_count(self) -> int:
        """The number of chips that equal their index: k to the number of cycles of w."""
        return power(self.k, len(self.strategy.cycle_lengths))

    @property
    def cycle_type(self) -> dict[int, int]:
        """How many cycles of each length the map from index to chip has."""
        return formulas.cycle_type(self.k, self.strategy.cycle_lengths)

    @property
    def order(self) -> int:
        """The order of the map from index to chip, which is that of w."""
        return lcm(*self.strategy.cycle_lengths)

    @property
    def sign(self) -> int:
        """1 for an even number of inversions, -1 for an odd one."""
        return -1 if self.inversion_count % 2 else 1

    @property
    def tail_bounds(self) -> TailBounds:
        """The tight bounds from w's decreasing tail (Proposition 6.2) and increasing tail (6.1)."""
        k, n, w = self.k, self.n, self.strategy
        least = formulas.decreasing_tail_code(n, n + 1 - len(w.decreasing_tail))
        greatest = formulas.increasing_tail_code(n, n + 1 - len(w.increasing_tail))
        return TailBounds(
            Bounds(formulas.inversion_count(k, least), formulas.inversion_count(k, greatest)),
            Bounds(formulas.descent_count(k, least), formulas.descent_count(k, greatest)),
        )

    @cached_property
    def _leaves(self) -> DigitMap:
        return DigitMap(self.k, (0,) * self.n, tuple(place - 1 for place in self.strategy))

    def _item(self, index: int) -> int:
        return self._leaves._item(index)

    def _items(self, indices: range) -> Iterator[int]:
        return self._leaves._items(indices)

    def __contains__(self, chip: object) -> bool:
        return chip in self._leaves

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return self.to_numpy().astype(dtype or np.int64, copy=False)

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, StableConfiguration):
            return NotImplemented
        if (self.k, self.n) != (other.k, other.n):
            raise InputError("only configurations of the same k and n can be ordered")
        return self.strategy.reverse_complement() < other.strategy.reverse_complement()  # Theorem 3.3

    def __repr__(self) -> str:
        return (
            f"<StableConfiguration k={brief(self.k)} w={excerpt(str(self.strategy))}: {super().__repr__()}>"
        )


def stable_configuration(k: SupportsIndex, strategy: PermutationLike) -> StableConfiguration:
    """Return what F_w leaves on the k-ary tree. Nothing of size k^n is built.

    >>> c = stable_configuration(2, "231")
    >>> list(c), c.inversion_count, list(c.descent_set)
    ([0, 4, 1, 5, 2, 6, 3, 7], 6, [2, 4, 6])
    """
    w = Permutation(strategy)
    return StableConfiguration(limits.tree_size(k, len(w))[0], w)


def digit_reversal(k: SupportsIndex, n: SupportsIndex) -> StableConfiguration:
    """Return the permutation that reverses the n digits of each index: the configuration of n...21."""
    return stable_configuration(k, Permutation.reversal(n))


def leaf_or_above(k: int, n: int, vertex: object) -> tuple[int, ...]:
    """Check a vertex that some of k^n chips reach."""
    path = Tree(k).vertex(vertex)
    if len(path) > n:
        raise InputError(f"the vertex is on layer {len(path) + 1}, but the chips rest on layer {n + 1}")
    return path
