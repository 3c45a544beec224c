"""All n! strategies for one k and n."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

import numpy as np

from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits, seeds
from chiptree.core.arrays import Array, Mask
from chiptree.core.digits import to_digits
from chiptree.core.errors import InputError, NoStrategyError
from chiptree.core.integers import below, described, factorial, product
from chiptree.core.lazy import LazySequence, length
from chiptree.families.enumerated import require_landing_table
from chiptree.families.family import frame_of
from chiptree.families.on_tree import TreeFamily
from chiptree.game.configuration import Configuration
from chiptree.game.plays import Play, play
from chiptree.outcomes.check import play_to_outcome
from chiptree.permutations.permutation import Permutation, PermutationLike, unchecked_permutation
from chiptree.strategies import landing
from chiptree.strategies.configuration import StableConfiguration
from chiptree.strategies.inverse import recover_strategy, with_arity


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Strategies(TreeFamily):
    """The `Family` of the stable configurations of all F_w, for the n! permutations w of 1..n.

    Each member is a lazy `StableConfiguration` of the chips 0..k^n-1. `rank` and ``in`` take a strategy as
    well as a configuration.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    n
        The number of layers that fire, at least 0.
    order
        ``"strategy"`` for the lexicographic order of w, or ``"configuration"`` for that of the configuration
        (Theorem 3.3).

    Examples
    --------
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
            raise InputError(f"the order is 'strategy' or 'configuration', not {described(order, width=60)}")
        object.__setattr__(self, "order", order)

    @cached_property
    def size(self) -> int:
        """The number of strategies, n!. No two give the same configuration."""
        return factorial(self.n)

    def rank(self, member: Configuration | PermutationLike) -> int:
        """Return the place, from 0, of a strategy or of its configuration."""
        return self._key(self._strategy(member)).rank

    if TYPE_CHECKING:  # the members are lazy

        def unrank(self, rank: SupportsIndex) -> StableConfiguration:
            """Invert `rank`."""

        def sample(self, *, seed: seeds.Seed = None) -> StableConfiguration:
            """Draw one member."""

        def __iter__(self) -> Iterator[StableConfiguration]:
            """Yield the members."""

    def chips_reaching(self, vertex: object) -> LazySequence[int]:
        """List, lazily, the chips that some F_w takes to a vertex."""
        digits = sorted(child - 1 for child in Leaves(self.k, self.n).above(vertex))
        return landing.Containing(self.k, self.n, tuple(digits))

    def landing_places(self, chip: SupportsIndex) -> LazySequence[int]:
        """List, lazily, the indices at which some F_w leaves a chip (Proposition 3.2).

        Parameters
        ----------
        chip
            From 0 to k^n - 1.

        Returns
        -------
        LazySequence
            In increasing order, the indices from 0 whose n digits in base k rearrange those of the chip.

        Examples
        --------
        >>> Strategies(2, 3).landing_places(1)
        [1, 2, 4]
        """
        digits = to_digits(below(chip, self.chips.size, "chip"), self.k, self.n)
        return landing.Containing(self.k, self.n, tuple(sorted(digits)))

    def landing_witness(self, chip: SupportsIndex, index: SupportsIndex) -> StableConfiguration | None:
        """Return a member with the chip at this index, or None."""
        path = self.places[below(index, self.chips.size, "index")]
        chip = below(chip, self.chips.size, "chip")
        w = landing.witness(to_digits(chip, self.k, self.n), path)
        return None if w is None else StableConfiguration(self.k, w)

    def __contains__(self, member: object) -> bool:
        """Test a strategy or a configuration, without ranking it."""
        try:
            self._strategy(member)
        except InputError:
            return False
        return True

    def _witness(self, member: Any) -> Play | None:
        """Play the strategy, if there is one."""
        if member not in self:
            return play_to_outcome(self.k, self.n, member)
        return play(Tree(self.k), self.chips.size, self._strategy(member))

    def _key(self, w: Permutation) -> Permutation:
        """Map w to the permutation that sorts it, and back: B is its own inverse (Theorem 3.3)."""
        return w if self.order == "strategy" else w.reverse_complement()

    def _strategy(self, member: Any) -> Permutation:
        """Return the strategy of a member. The length tells the two apart, since n is never k^n."""
        if isinstance(member, Iterator):
            member = list(member)
        if isinstance(member, StableConfiguration):
            w = with_arity(self.k, member)
        elif isinstance(member, str | Permutation) or (
            hasattr(member, "__len__") and not isinstance(member, Configuration) and length(member) == self.n
        ):
            w = Permutation(member)
        else:
            try:
                w = recover_strategy(self.k, frame_of(self).row_of(member))
            except NoStrategyError as reason:
                raise InputError(f"that is not in {self}: {reason}") from None
        if w is None or len(w) != self.n:
            raise InputError(f"that is not in {self}: it has another k or n")
        return w

    def _item(self, index: int) -> StableConfiguration:
        """Unrank a permutation, and take the strategy that it sorts."""
        return StableConfiguration(self.k, self._key(Permutation.unrank(self.n, index)))

    def _items(self, indices: range) -> Iterator[StableConfiguration]:
        """Unrank only the first of consecutive members, and step on to the others."""
        if not indices or indices.step != 1:
            yield from map(self._item, indices)
            return
        entries = list(Permutation.unrank(self.n, indices.start))
        for _ in indices:
            yield StableConfiguration(self.k, self._key(unchecked_permutation(entries)))
            _advance(entries)

    def _samples(self, count: int, seed: int) -> Iterator[StableConfiguration]:
        """Shuffle 1..n for each sample, so that n! is never needed."""
        rng, entries = seeds.generator(seed), list(range(1, self.n + 1))
        for _ in range(count):
            rng.shuffle(entries)
            yield StableConfiguration(self.k, unchecked_permutation(entries))

    def _sample_blocks(self, count: int, seed: int) -> Iterator[Array]:
        """List the chips of each sample."""
        return (member.to_numpy().reshape(1, -1) for member in self._samples(count, seed))

    def _rows(self, start: int, stop: int) -> Array:
        """Digit i of the index is worth k^(n - w_i)."""
        limits.require(self.chips.size, limits.ARRAY, "each row would hold {} chips", "Iterate instead.")
        strategies = np.array([c.strategy for c in self._items(range(start, stop))], np.int64)
        return self._with_weights(self.k ** (self.n - strategies))

    def _has_rows(self, rows: Array) -> Mask:
        """Read the worth of each digit off a row. It is a member if those give the whole row."""
        weights = rows[:, [self.k**exponent for exponent in reversed(range(self.n))]]
        return np.asarray((self._with_weights(weights) == rows).all(axis=1))

    def _with_weights(self, weights: Array) -> Array:
        """For each row of weights, list the weighted sums of the digits of every index."""
        rows = np.zeros((len(weights), 1), np.int64)
        for weight in weights.T[::-1]:  # k shifted copies of what is there
            shifts = np.outer(weight, np.arange(self.k))
            rows = (shifts[:, :, None] + rows[:, None, :]).reshape(len(weights), self.k * rows.shape[1])
        return rows

    def _landing_counts(self) -> Array:
        """A chip lands where the index has its digits, once for each way to match up the equal ones."""
        size = require_landing_table(self)
        alike: dict[tuple[int, ...], list[int]] = {}
        for number in range(size):
            alike.setdefault(tuple(sorted(to_digits(number, self.k, self.n))), []).append(number)
        counts = np.zeros((size, size), np.int64)
        for digits, numbers in alike.items():
            counts[np.ix_(numbers, numbers)] = product(
                [factorial(times) for times in Counter(digits).values()]
            )
        return counts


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
