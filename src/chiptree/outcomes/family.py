"""All outcomes for one k and n: an independent choice of a ballot word at each vertex."""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import cached_property
from math import ceil
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits, seeds
from chiptree.core.arrays import Array, Mask
from chiptree.core.digits import from_mixed, to_mixed
from chiptree.core.errors import InputError
from chiptree.core.integers import below, integer, power, product
from chiptree.core.lazy import Integers, LazySequence
from chiptree.engines.diagrams.family import DiagramFamily, diagram_of
from chiptree.engines.search import stable_configurations
from chiptree.families.enumerated import require_landing_table
from chiptree.families.family import Family, frame_of
from chiptree.families.on_tree import TreeFamily
from chiptree.game.configuration import Configuration, held
from chiptree.game.plays import Play, play
from chiptree.outcomes import landing
from chiptree.outcomes.check import check_outcome, play_to_outcome, require_playable
from chiptree.outcomes.listing_kernel import list_outcomes
from chiptree.outcomes.sample_kernel import draw_outcomes
from chiptree.permutations import ballot_words
from chiptree.permutations.arrays import Values
from chiptree.runtime.jit import sized
from chiptree.runtime.progress import task
from chiptree.strategies.configuration import StableConfiguration
from chiptree.strategies.inverse import with_arity

_SLOW_BITS = 2**24
_BLOCK = 2**16  # chips built at a time
_DIAGRAM_CHIPS = 32
_DIAGRAM_K = 8  # for two layers


class Outcomes(TreeFamily):
    """The `Family` of stable configurations that some legal play reaches from k^n chips, each a tuple.

    The chips 0..k^n-1 start on the root of the directed k-ary tree, and an outcome lists those on the leaves
    from left to right. A vertex's ballot word tells to which child each of its chips goes, from the smallest
    chip up. The outcomes are ordered by the ballot words of the vertices, layer by layer from the left.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    n
        The number of layers that fire, at least 0.

    Examples
    --------
    >>> Outcomes(2, 4).count, list(Outcomes(2, 2))
    (4484480, [(0, 1, 2, 3), (0, 2, 1, 3)])
    """

    @cached_property
    def size(self) -> int:
        """The exact number of outcomes: the product, over the vertices, of their numbers of ballot words."""
        if self.n > 1:
            instead = "Checking, sampling and landing need no count."
            limits.require(
                power(self.k, self.n), limits.COUNTED_CHIPS, "that counts the outcomes of {} chips", instead
            )
        layers, factors = sorted(self._layers(), reverse=True), []
        with task("Counting", sum(m for _, m in layers)) as advance:  # the root takes longest, and comes last
            for vertices, m in layers:
                factors.append(power(ballot_words.count(self.k, m), vertices))
                advance(m)
        with task("Multiplying", None) if sum(map(int.bit_length, factors)) > _SLOW_BITS else nullcontext():
            return product(factors)

    def rank(self, member: Values) -> int:
        """Return the place of an outcome, from 0."""
        leaves, ranks = np.argsort(self._checked_row(member)), []
        radices = self._radices()
        for vertices, m in self._layers():
            ranks += [
                ballot_words.rank(self.k, word)
                for word in (leaves // m % self.k).reshape(vertices, -1).tolist()
            ]
            leaves = leaves[np.argsort(leaves // m, kind="stable")]
        return from_mixed(ranks, radices)

    def random_plays(self, count: SupportsIndex, *, seed: seeds.Seed = None) -> Iterator[Configuration]:
        """Play at random, with each move uniform among the legal ones. The ends are not uniform.

        Parameters
        ----------
        count
            How many plays.
        seed
            The same seed gives the same plays.

        Returns
        -------
        Iterator
            The `Configuration` in which each play ends. For uniform outcomes, use `samples`.

        Raises
        ------
        TooLargeError
            If a play has too many moves to record.

        Examples
        --------
        >>> family = Outcomes(2, 3)
        >>> all(end in family for end in family.random_plays(5, seed=1))
        True
        """
        rng, count = seeds.generator(seed), integer(count, "the number of plays", 0)
        require_playable(self.k, self.n)
        return (
            play(Tree(self.k), self._row_length, seed=rng.getrandbits(64)).final.configuration
            for _ in range(count)
        )

    def chips_reaching(self, vertex: object) -> LazySequence[int]:
        """List, lazily, the chips that some play takes to a vertex. They are consecutive."""
        return Integers(landing.chips_reaching(self.k, self.n, Leaves(self.k, self.n).above(vertex)))

    def landing_places(self, chip: SupportsIndex) -> LazySequence[int]:
        """List, lazily, the indices at which some play leaves a chip."""
        return landing.Places(self.k, self.n, below(chip, self.chips.size, "chip"))

    def landing_witness(self, chip: SupportsIndex, index: SupportsIndex) -> Configuration | None:
        """Return an outcome with the chip at this index, or None."""
        path = self.places[below(index, self.chips.size, "index")]
        chip = below(chip, self.chips.size, "chip")
        if chip not in landing.chips_reaching(self.k, self.n, path):
            return None
        instead = "The chip can land there; `landing_places` tells without a witness."
        limits.require(power(self.k, self.n), limits.COUNTED_CHIPS, "the witness has {} chips", instead)
        return held(landing.witness(self.k, self.n, chip, path), frame_of(self).site)

    def __iter__(self) -> Iterator[Configuration]:
        if self.n < 2 or self._row_length <= _BLOCK:
            return self._items(range(self.size))
        return self._from(self._words(0))  # nobody will see the end, so spare the count

    def __contains__(self, member: Any) -> bool:
        """Test a configuration, without ranking it. That of a strategy needs no look at its chips."""
        if isinstance(member, StableConfiguration) and with_arity(self.k, member) is not None:
            return member.size == self.chips.size
        try:
            self._checked_row(member)
        except InputError:
            return False
        return True

    def _witness(self, member: Any) -> Play | None:
        """Fire the i-th smallest chips of sibling subtrees together."""
        return play_to_outcome(self.k, self.n, member)

    def _unlisted(self) -> Family:
        """Build the diagram of the outcomes, where it is known to be small."""
        has_diagram = self.chips.size <= _DIAGRAM_CHIPS or (self.n == 2 and self.k <= _DIAGRAM_K)
        return self._as_diagram if has_diagram else self

    @cached_property
    def _as_diagram(self) -> Family:
        found = stable_configurations(Tree(self.k), self.chips.size)
        return DiagramFamily(frame_of(self), diagram_of(found), self.about, self._witness)

    def _landing_counts(self) -> Array:
        """Multiply the tables of the layers."""
        require_landing_table(self)
        return landing.counts(self.k, self.n)

    def _has_rows(self, rows: Array) -> Mask:
        """At every vertex, the sorted chips of the subtrees must increase entry by entry."""
        fits = np.ones(len(rows), bool)
        for depth in range(self.n):
            shape = len(rows), self.k**depth, self.k, self.k ** (self.n - depth - 1)
            subtrees = np.sort(rows.reshape(shape))
            fits &= (subtrees[:, :, :-1] < subtrees[:, :, 1:]).all(axis=(1, 2, 3))
        return fits

    @cached_property
    def _row_length(self) -> int:
        """The number of chips, k^n. It is refused if one outcome would be too long to build."""
        chips = power(self.k, self.n)
        limits.require(
            chips, limits.OUTCOME_CHIPS, "an outcome has {} chips", "`chips_reaching` works at any size."
        )
        return chips

    def _layers(self) -> list[tuple[int, int]]:
        """For each layer that has a choice: its vertices, and the chips that each of their children gets."""
        return [(self.k**depth, self.k ** (self.n - depth - 1)) for depth in range(self.n - 1)]

    def _radices(self) -> list[int]:
        """Count the ballot words of each vertex that has a choice. A rank has these as its mixed radices."""
        limits.require(
            self._row_length, limits.RANKED_CHIPS, "that ranks an outcome of {} chips", "Sample or iterate."
        )
        return [ballot_words.count(self.k, m) for vertices, m in self._layers() for _ in range(vertices)]

    def _words(self, rank: int) -> Array:
        """Find the ballot words of the outcome with a rank: a row for each layer, its words end to end."""
        rows = np.empty((len(self._layers()), self._row_length), np.int32)
        places = iter(to_mixed(rank, self._radices()) if rank else ())
        for row, (vertices, m) in zip(rows, self._layers(), strict=True):
            least = np.arange(self.k).repeat(m)
            row.reshape(vertices, -1)[:] = (
                [ballot_words.unrank(self.k, m, next(places)) for _ in range(vertices)] if rank else least
            )
        return rows

    def _checked_row(self, member: Values) -> Array:
        """Number an outcome's chips from 0, and refuse anything else with the reason."""
        row = frame_of(self).row_of(member)
        if not (checked := check_outcome(self.k, row)):
            raise InputError(f"that is not in {self}: {checked.reason}")
        return row

    def _item(self, index: int) -> Configuration:
        """Build one outcome from its ballot words."""
        return next(self._from(self._words(index)))

    def _items(self, indices: range) -> Iterator[Configuration]:
        """Unrank only the first of consecutive outcomes, and step on from its words."""
        if not indices or indices.step != 1:
            return map(self._item, indices)
        return (outcome for _, outcome in zip(indices, self._from(self._words(indices.start)), strict=False))

    def _from(self, turning: Array) -> Iterator[Configuration]:
        """Go on for ever from these words, in blocks that grow, so that a short look stays cheap."""
        rows, listed = 1, 0
        while True:
            listed += rows
            yield from frame_of(self).members(self._list(turning, rows, listed))
            rows = max(1, min(2 * rows, _BLOCK // self._row_length))

    def _rows(self, start: int, stop: int) -> Array:
        """Turn the words from those of the first rank on.

        Where the tails are tabulated, each turn gives one row for every tail. So list whole turns, and
        cut off what lies outside the ranks.
        """
        count, tails = stop - start, self._tails
        if tails is None:
            return self._list(self._words(start), count, count)
        skipped = start % len(tails)
        turns = ceil((skipped + count) / len(tails))
        upper_words = self._words(start)[:-1]
        rows = self._list(upper_words, turns * len(tails), turns * len(tails), tails)
        return rows[skipped : skipped + count]

    @cached_property
    def _tails(self) -> Array | None:
        """Tabulate all that the lowest layer with a choice can do, if that is little. It changes fastest."""
        if self.n < 3 or self._row_length > 16:
            return None
        count = ballot_words.count(self.k, self.k) ** (self.k ** (self.n - 2))
        return self._list(self._words(0), count, count).astype(np.uint32)

    def _list(self, turning: Array, rows: int, in_all: int, tails: Array | None = None) -> Array:
        """Build the next rows, and turn the words on. ``in_all`` rows decide whether to compile."""
        out = np.empty((rows, self._row_length), np.int32)
        tails = np.arange(self._row_length, dtype=np.uint32)[None] if tails is None else tails
        sized(list_outcomes, (2 * in_all + self.n) * self._row_length)(self.k, turning, tails, out)
        return out

    def _sample_blocks(self, count: int, seed: int) -> Iterator[Array]:
        """Draw a uniform ballot word for each vertex by the hook walk, so that no count is needed."""
        rng, step = np.random.default_rng(seed), max(1, _BLOCK // self._row_length)
        draw = sized(draw_outcomes, 8 * count * self.n * self._row_length)
        for done in range(0, count, step):
            out = np.empty((min(step, count - done), self._row_length), np.int32)
            draw(self.k if self.n else 1, rng, out)
            yield out
