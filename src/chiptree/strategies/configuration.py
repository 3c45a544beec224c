"""The stable configuration that a strategy F_w leaves."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, total_ordering
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple, Self, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike

from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.digits import from_digits, to_digits
from chiptree.core.errors import InputError, TooLargeError
from chiptree.core.integers import below, brief, excerpt, integer, power
from chiptree.core.lazy import LazyList, LazySequence, is_sequence, length
from chiptree.families.closed_forms import formulas
from chiptree.game.configuration import Configuration, Site, exact_dtype
from chiptree.permutations.hash_kernel import hash_as_tuple
from chiptree.permutations.permutation import Permutation, PermutationLike
from chiptree.strategies.descent_set import DescentSet
from chiptree.strategies.digit_map import DigitMap

_HASHED_IN_PYTHON = 2**20  # chips
_SHOWN_LAYERS = 20_000


class Bounds(NamedTuple):
    """The least and the greatest value that a statistic can take.

    Attributes
    ----------
    least, greatest
        The lower and the upper bound. Both are included.
    """

    least: int
    greatest: int

    def __repr__(self) -> str:
        return f"Bounds(least={brief(self.least)}, greatest={brief(self.greatest)})"


class TailBounds(NamedTuple):
    """What the tails of w alone say about the inversions and the descents.

    See `StableConfiguration.tail_bounds`. The lower bounds come from the decreasing tail (Proposition 6.2),
    and the upper ones from the increasing tail (Proposition 6.1).

    Attributes
    ----------
    inversions
        `Bounds` on the number of inversions.
    descents
        `Bounds` on the number of descents.
    """

    inversions: Bounds
    descents: Bounds


@total_ordering
@dataclass(frozen=True, init=False, repr=False, eq=False)
class StableConfiguration(LazyList[int], Configuration):
    """The chips 0..k^n-1 on the leaves, from left to right, after F_w.

    Made by `stable_configuration`. It is a lazy sequence indexed from 0. Configurations of one k and n
    compare lexicographically. It has the statistics of any `Configuration`, here by closed forms.

    Attributes
    ----------
    k
        The number of children of a vertex.
    strategy
        The `Permutation` w of 1..n.
    n
        The number of layers that fire.
    size
        The number of chips, k^n. Use it in place of ``len``, which stops at 2^63.

    Examples
    --------
    >>> c = stable_configuration(2, "231")
    >>> c[1], c.index(4), c[2:5], c < stable_configuration(2, "321")
    (4, 1, [1, 5, 2], True)
    """

    k: int
    strategy: Permutation

    def __new__(cls, k: SupportsIndex, strategy: PermutationLike) -> Self:
        w = Permutation(strategy)
        configuration = object.__new__(cls)
        vars(configuration).update(k=limits.tree_size(k, len(w))[0], strategy=w)
        return configuration

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the parameters alone."""
        return type(self), (self.k, self.strategy)

    @property
    def n(self) -> int:
        """The number of layers that fire."""
        return len(self.strategy)

    @property
    def size(self) -> int:
        """The number of chips, k^n."""
        return self._leaves.size

    def index(self, chip: SupportsIndex) -> int:
        """Find where a chip lands.

        Parameters
        ----------
        chip
            From 0 to k^n - 1.

        Returns
        -------
        int
            The index of its leaf, from 0 on the left.
        """
        return from_digits([child - 1 for child in self.path(chip)], self.k)

    def path(self, chip: SupportsIndex) -> tuple[int, ...]:
        """List the children, each 1..k, that a chip takes from the root to its leaf (Proposition 3.1).

        Parameters
        ----------
        chip
            From 0 to k^n - 1.

        Returns
        -------
        tuple
            The leaf. Its i-th entry is 1 more than the w_i-th of the chip's n digits in base k, counted from
            1 on the left.

        Examples
        --------
        >>> stable_configuration(2, "231").path(4)
        (1, 1, 2)
        """
        digits = to_digits(below(chip, self.size, "chip"), self.k, self.n)
        return tuple(digits[place - 1] + 1 for place in self.strategy)

    def chips_at(self, vertex: object) -> LazySequence[int]:
        """List, lazily and in increasing order, the chips that pass a vertex (Proposition 3.1).

        Parameters
        ----------
        vertex
            The children, each 1..k, that lead to it from the root; or its name.

        Returns
        -------
        LazySequence
            The chips that end on the leaves under it.

        Examples
        --------
        >>> stable_configuration(2, "231").chips_at((2,))
        [2, 3, 6, 7]
        """
        path = Leaves(self.k, self.n).above(vertex)
        template = [0] * self.n
        for place, child in zip(self.strategy, path, strict=False):
            template[place - 1] = child - 1
        return DigitMap(
            self.k, tuple(template), tuple(sorted(place - 1 for place in self.strategy[len(path) :]))
        )

    def pattern_witness(self) -> tuple[int, ...]:
        """Find n chips that form the pattern w (Proposition 3.5).

        Returns
        -------
        tuple
            The chips in the order in which they land, from the left. The i-th, from 1, is k^n-1 - (k-1)
            k^(n-w_i).

        Examples
        --------
        >>> stable_configuration(2, "231").pattern_witness()
        (5, 6, 3)
        """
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
        return self._leaves.to_array(exact_dtype(dtype, self.size - 1))

    def chunks(self, start: SupportsIndex = 0, stop: SupportsIndex | None = None) -> Iterator[Array]:
        """List consecutive chips in arrays of bounded size, so that any number of them fits in memory.

        Parameters
        ----------
        start, stop
            The indices to list, as in a slice; by default all.

        Returns
        -------
        Iterator
            Arrays of int64, or of Python's integers if the chips are longer.
        """
        indices = range(self.size)[integer(start, "start") : None if stop is None else integer(stop, "stop")]
        return self._leaves.chunks(indices.start, indices.stop) if indices else iter(())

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

    def cycle_type_within(self, bits: SupportsIndex) -> dict[int, int] | None:
        """Return `cycle_type` if it is short. For a large n it can be very long.

        Parameters
        ----------
        bits
            About the most bits that its numbers may take together.

        Returns
        -------
        dict or None
            None if it is longer.
        """
        try:
            return formulas.cycle_type(self.k, self.strategy.cycle_lengths, integer(bits, "bits", 0))
        except TooLargeError:
            return None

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
        """The chips as a function of the index: digit i of the index moves to place w_i."""
        return DigitMap(self.k, (0,) * self.n, tuple(place - 1 for place in self.strategy))

    @cached_property
    def _site(self) -> Site:  # type: ignore[override]
        """One chip lies on each leaf."""
        return Site(Tree(self.k), Leaves(self.k, self.n))

    def _item(self, index: int) -> int:
        """Move the digits of the index."""
        return self._leaves[index]

    def _items(self, indices: range) -> Iterator[int]:
        """List many chips by whole blocks."""
        return self._leaves.entries(indices)

    def _find(self, value: object) -> int | None:
        """Move the digits back."""
        return self._leaves.index_of(value)

    def _definition(self) -> object:
        """Join digits that stay side by side, so that F_21 at k=4 and F_3412 at k=2 get one definition."""
        cuts = [i for i, (left, right) in enumerate(pairwise(self.strategy), 1) if right != left + 1]
        if not cuts:
            return range(self.size)
        runs = list(pairwise([0, *cuts, self.n]))
        radices = tuple(power(self.k, stop - start) for start, stop in runs)
        order = tuple(sorted(range(len(runs)), key=lambda run: self.strategy[runs[run][0]]))
        return radices, order

    def _summary(self) -> str | None:
        """Very long chips take too long to write."""
        return f"{brief(self.k)}^{self.n} chips" if self.n > _SHOWN_LAYERS else None

    @cached_property
    def _hash(self) -> int:
        """That of the tuple of the chips, as long as such a tuple could exist."""
        if self.size <= _HASHED_IN_PYTHON:
            return hash(tuple(self))
        return hash_as_tuple(self.chunks()) if self.size <= limits.HASHED_CHIPS else hash(self._definition())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Give NumPy the array, in any type that holds the chips exactly."""
        kind: Any = np.dtype(np.int64 if dtype is None else dtype)
        holds_all = kind.kind == "O" or (kind.kind in "fc" and self.size <= 2 ** (np.finfo(kind).nmant + 1))
        return self.to_numpy().astype(kind) if holds_all else self.to_numpy(kind)

    def __eq__(self, other: object) -> bool:
        """Compare by value. Two lazy configurations need only their strategies."""
        if not isinstance(other, StableConfiguration):
            return super().__eq__(other)
        if self.k == other.k:
            return self.strategy == other.strategy
        return self._definition() == other._definition()

    def __hash__(self) -> int:
        return self._hash

    def __lt__(self, other: Any) -> bool:
        """Compare lexicographically; with another strategy, by Theorem 3.3."""
        if isinstance(other, StableConfiguration):
            if (self.k, self.n) != (other.k, other.n):
                raise InputError("only configurations of the same k and n can be ordered")
            return self.strategy.reverse_complement() < other.strategy.reverse_complement()
        if not is_sequence(other):
            return NotImplemented
        if self == other:
            return False
        differences = (own < theirs for own, theirs in zip(self, other, strict=False) if own != theirs)
        return bool(next(differences, self.size < length(other)))

    def __repr__(self) -> str:
        w = excerpt(str(self.strategy) if self.n <= 60 else ",".join(map(str, self.strategy[:60])))
        return f"<StableConfiguration k={brief(self.k)} w={w}: {super().__repr__()}>"


def stable_configuration(k: SupportsIndex, strategy: PermutationLike) -> StableConfiguration:
    """Return what F_w leaves on the k-ary tree. Nothing of size k^n is built.

    The chips 0..k^n-1 start on the root, which is layer 1. Write each with n digits in base k. Under F_w, a
    vertex on layer i sends to its j-th child, from 1, the chips whose w_i-th digit from the left is j-1.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    strategy
        A permutation w of 1..n, such as ``"231"`` or ``[2, 3, 1]``.

    Returns
    -------
    StableConfiguration
        The chips on the leaves from left to right, as a lazy sequence indexed from 0.

    Examples
    --------
    >>> c = stable_configuration(2, "231")
    >>> list(c), c.inversion_count, list(c.descent_set)
    ([0, 4, 1, 5, 2, 6, 3, 7], 6, [2, 4, 6])
    """
    return StableConfiguration(k, strategy)


def digit_reversal(k: SupportsIndex, n: SupportsIndex) -> StableConfiguration:
    """Return the permutation that reverses the n digits of each index: the configuration of n...21.

    Of all strategies, this one gives the most inversions.

    Parameters
    ----------
    k
        The base, which is the number of children of a vertex; at least 2.
    n
        The number of digits, at least 0.

    Returns
    -------
    StableConfiguration
        At each index from 0 to k^n - 1, the chip that has the digits of the index in reverse order.

    Examples
    --------
    >>> list(digit_reversal(2, 3))
    [0, 4, 2, 6, 1, 5, 3, 7]
    """
    return stable_configuration(k, Permutation.reversal(n))
