"""All outcomes for one k and n: an independent choice of a ballot word at each vertex."""

from collections.abc import Iterator
from functools import cached_property
from typing import SupportsIndex

import numpy as np

from chiptree.boards.board import Tree
from chiptree.core import limits, seeds
from chiptree.core.arrays import Array
from chiptree.core.digits import from_mixed, to_mixed
from chiptree.core.errors import InputError
from chiptree.core.integers import integer, power, product
from chiptree.core.lazy import LazySequence, Span
from chiptree.families.family import Family
from chiptree.game.plays import Play, play
from chiptree.outcomes import landing
from chiptree.outcomes.check import OutcomeCheck, check_outcome, require_playable
from chiptree.outcomes.listing_kernel import list_outcomes
from chiptree.outcomes.sample_kernel import draw_outcomes
from chiptree.permutations import ballot_words
from chiptree.permutations.arrays import Values
from chiptree.runtime.jit import sized
from chiptree.strategies.configuration import leaf_or_above

Outcome = tuple[int, ...]

_BLOCK = 2**16  # chips built at a time


class Outcomes(Family[Outcome]):
    """The stable configurations that some legal play reaches from k^n chips, each a tuple.

    They are ordered by the ballot words of the vertices, layer by layer from the left.

    >>> Outcomes(2, 4).count, list(Outcomes(2, 2))
    (4484480, [(0, 1, 2, 3), (0, 2, 1, 3)])
    """

    @cached_property
    def size(self) -> int:
        if self.n > 1:
            instead = "Checking, sampling and landing need no count."
            limits.require(
                power(self.k, self.n), limits.COUNTED_CHIPS, "that counts the outcomes of {} chips", instead
            )
        return product([power(ballot_words.count(self.k, m), vertices) for vertices, m in self._layers()])

    def rank(self, member: Values) -> int:
        """Return the place of an outcome, from 0."""
        leaves, ranks = np.argsort(self._check(member)._chips), []
        radices = self._radices()
        for vertices, m in self._layers():
            ranks += [
                ballot_words.rank(self.k, word)
                for word in (leaves // m % self.k).reshape(vertices, -1).tolist()
            ]
            leaves = leaves[np.argsort(leaves // m, kind="stable")]
        return from_mixed(ranks, radices)

    def random_plays(self, count: SupportsIndex, *, seed: seeds.Seed = None) -> Iterator[Outcome]:
        """Yield the ends of plays whose moves are uniform among the legal ones. The ends are not uniform."""
        rng, count = seeds.generator(seed), integer(count, "the number of plays", 0)
        require_playable(self.k, self.n)
        return (
            play(Tree(self.k), self._chips, seed=rng.getrandbits(64)).final.configuration
            for _ in range(count)
        )

    def chips_reaching(self, vertex: object) -> LazySequence[int]:
        """List, lazily, the chips that some play takes to a vertex. They are consecutive."""
        return Span(landing.chips_reaching(self.k, self.n, leaf_or_above(self.k, self.n, vertex)))

    def landing_places(self, chip: SupportsIndex) -> LazySequence[int]:
        """List, lazily, the indices at which some play leaves a chip."""
        return landing.Places(self.k, self.n, self._chip(chip))

    def landing_witness(self, chip: SupportsIndex, index: SupportsIndex) -> Outcome | None:
        """Return an outcome with the chip at this index, or None."""
        path, chip = self._leaf(index), self._chip(chip)
        if chip not in landing.chips_reaching(self.k, self.n, path):
            return None
        instead = "The chip can land there; `in` with landing_places tells without a witness."
        limits.require(power(self.k, self.n), limits.COUNTED_CHIPS, "the witness has {} chips", instead)
        return landing.witness(self.k, self.n, chip, path)

    def landing_play(self, chip: SupportsIndex, index: SupportsIndex) -> Play | None:
        """Return a play that leaves the chip at this index, or None."""
        outcome = self.landing_witness(chip, index)
        return None if outcome is None else check_outcome(self.k, outcome).witness()

    def __iter__(self) -> Iterator[Outcome]:
        if self.n < 2 or self._chips <= _BLOCK:
            return self._items(range(self.size))
        return self._from(self._words(0))  # nobody will see the end, so spare the count

    def __bool__(self) -> bool:
        return True

    @cached_property
    def _chips(self) -> int:
        chips = power(self.k, self.n)
        limits.require(chips, limits.OUTCOME_CHIPS, "an outcome has {} chips", "`landing` works at any size.")
        return chips

    def _layers(self) -> list[tuple[int, int]]:
        """For each layer that has a choice: its vertices, and the chips that each of their children gets."""
        return [(self.k**depth, self.k ** (self.n - depth - 1)) for depth in range(self.n - 1)]

    def _radices(self) -> list[int]:
        limits.require(
            self._chips, limits.RANKED_CHIPS, "that ranks an outcome of {} chips", "Sample or iterate."
        )
        return [ballot_words.count(self.k, m) for vertices, m in self._layers() for _ in range(vertices)]

    def _words(self, rank: int) -> Array:
        rows = np.empty((len(self._layers()), self._chips), np.int32)
        places = iter(to_mixed(rank, self._radices()) if rank else ())
        for row, (vertices, m) in zip(rows, self._layers(), strict=True):
            least = np.arange(self.k).repeat(m)
            row.reshape(vertices, -1)[:] = (
                [ballot_words.unrank(self.k, m, next(places)) for _ in range(vertices)] if rank else least
            )
        return rows

    def _check(self, member: Values) -> OutcomeCheck:
        checked = check_outcome(self.k, member)
        if checked.n != self.n or not checked:
            raise InputError(f"that is not in {self}: {checked.reason or f'it has n={checked.n}'}")
        return checked

    def _item(self, index: int) -> Outcome:
        return next(self._from(self._words(index)))

    def _items(self, indices: range) -> Iterator[Outcome]:
        if not indices or indices.step != 1:
            return super()._items(indices)
        return (outcome for _, outcome in zip(indices, self._from(self._words(indices.start)), strict=False))

    def _from(self, turning: Array) -> Iterator[Outcome]:
        """Go on for ever from these words, in blocks that grow, so that a short look stays cheap."""
        rows, listed = 1, 0
        while True:
            listed += rows
            yield from map(tuple, self._list(turning, rows, listed).tolist())
            rows = max(1, min(2 * rows, _BLOCK // self._chips))

    def _rows(self, start: int, stop: int) -> Array:
        if (endings := self._endings) is None:
            return self._list(self._words(start), stop - start, stop - start)
        skipped = start % len(endings)
        rows = -((start - skipped - stop) // len(endings)) * len(endings)
        return self._list(self._words(start)[:-1], rows, rows, endings)[skipped : skipped + stop - start]

    @cached_property
    def _endings(self) -> Array | None:
        """Tabulate all that the lowest layer with a choice can do, if that is little. It changes fastest."""
        if self.n < 3 or self._chips > 16:
            return None
        count = ballot_words.count(self.k, self.k) ** (self.k ** (self.n - 2))
        return self._list(self._words(0), count, count).astype(np.uint32)

    def _list(self, turning: Array, rows: int, in_all: int, endings: Array | None = None) -> Array:
        out = np.empty((rows, self._chips), np.int32)
        endings = np.arange(self._chips, dtype=np.uint32)[None] if endings is None else endings
        sized(list_outcomes, (2 * in_all + self.n) * self._chips)(self.k, turning, endings, out)
        return out

    def _samples(self, count: int, seed: int) -> Iterator[Outcome]:
        return (tuple(row) for block in self._sample_blocks(count, seed) for row in block.tolist())

    def _sample_blocks(self, count: int, seed: int) -> Iterator[Array]:
        rng, step = np.random.default_rng(seed), max(1, _BLOCK // self._chips)
        draw = sized(draw_outcomes, 8 * count * self.n * self._chips)
        for done in range(0, count, step):
            out = np.empty((min(step, count - done), self._chips), np.int32)
            draw(self.k if self.n else 1, rng, out)
            yield out
