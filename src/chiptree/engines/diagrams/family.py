"""A family that is held as a diagram.

The word of a member lists the index of its smallest chip, then that of the next, and so on: it is the
inverse of the member's row.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from chiptree.core import seeds
from chiptree.core.arrays import Array, Mask
from chiptree.core.errors import InputError
from chiptree.engines.diagrams.diagram import Diagram
from chiptree.families.enumerated import Enumerable, FindWitness
from chiptree.families.family import BLOCK
from chiptree.families.frame import Frame
from chiptree.game.plays import Play


class DiagramFamily(Enumerable):
    """Members are ordered by the index of their smallest chip, then by that of the next, and so on."""

    def __init__(self, frame: Frame, diagram: Diagram, about: str, find_witness: FindWitness) -> None:
        """Keep the diagram, and whoever can find plays."""
        self._own_frame, self._diagram = frame, diagram
        self._about, self._find_witness = about, find_witness

    @property
    def size(self) -> int:
        """The number of members."""
        return self._diagram.count

    @property
    def about(self) -> str:
        """What the members are, in words."""
        return self._about

    def rank(self, member: Any) -> int:
        """Follow the member's word through the diagram."""
        rank = self._diagram.rank(np.argsort(self._own_frame.row_of(member)))
        if rank is None:
            raise InputError(f"that is not among the {self.about}")
        return rank

    @property
    def _frame(self) -> Frame:
        """The chips and the places."""
        return self._own_frame

    def _rows(self, start: int, stop: int) -> Array:
        """Unrank all at once."""
        ranks = np.arange(stop - start).astype(np.int64 if stop < 2**63 else object) + start
        return inverted(self._diagram.words_at(ranks))

    def _has_rows(self, rows: Array) -> Mask:
        """Follow all words at once."""
        return self._diagram.has(inverted(rows))

    def _sample_blocks(self, count: int, seed: int) -> Iterator[Array]:
        """Draw uniform ranks, and unrank them."""
        step = max(1, BLOCK // max(self._diagram.length, 1))
        rng = np.random.default_rng(seed) if self.size < 2**63 else seeds.generator(seed)
        for done in range(0, count, step):
            wanted = min(step, count - done)
            if isinstance(rng, np.random.Generator):
                ranks = rng.integers(self.size, size=wanted)
            else:
                ranks = np.array([rng.randrange(self.size) for _ in range(wanted)], object)
            yield inverted(self._diagram.words_at(ranks))

    def _witness(self, member: Any) -> Play | None:
        """Ask whoever knows the game."""
        return self._find_witness(self._own_frame.member(self._own_frame.row_of(member)))


def inverted(rows: Array) -> Array:
    """Invert the permutation in each row: turn rows into words, or words into rows."""
    inverses = np.empty(rows.shape, np.int32)
    np.put_along_axis(inverses, rows, np.arange(rows.shape[1], dtype=np.int32)[None], axis=1)
    return inverses
