"""What a figure shows, before anything has a position."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from chiptree.boards.board import Board, Vertex
from chiptree.core.digits import to_digits
from chiptree.core.integers import brief
from chiptree.core.lazy import LazySequence

Pile = Sequence[int] | LazySequence[int]
Edge = tuple[Vertex, Vertex]


class Label(NamedTuple):
    """One entry of a pile: a chip as one number or as its digits, a count, or an ellipsis."""

    parts: tuple[str, ...]
    decisive: int | None = None  # the part to highlight
    followed: bool = False


@dataclass(frozen=True)
class Panel:
    """One state of the board."""

    caption: str
    piles: Mapping[Vertex, Pile]
    decisive: Mapping[int, int] = field(
        default_factory=dict
    )  # depth -> the digit, from 1, that sent chips there
    trail: frozenset[Edge] = frozenset()
    descents: tuple[tuple[int, Vertex, Vertex], ...] = ()

    def height(self, vertex: Vertex) -> int:
        """Count the chips on a vertex."""
        pile = self.piles.get(vertex, ())
        return pile.size if isinstance(pile, LazySequence) else len(pile)


@dataclass(frozen=True)
class Picture:
    """Panels on one part of one board, and how chips are written."""

    board: Board
    vertices: tuple[Vertex, ...]
    panels: tuple[Panel, ...]
    title: str
    base: tuple[int, int] | None  # k and the number of digits
    first_chip: int
    followed: int | None
    unlabeled: bool
    max_pile: int

    def caption(self, index: int) -> str:
        """Letter the captions of several panels, as subfigures are."""
        text = self.panels[index].caption
        if len(self.panels) == 1:
            return text
        return f"({chr(ord('a') + index) if len(self.panels) <= 26 else index + 1}) {text}".rstrip()

    def labels(self, panel: Panel, vertex: Vertex) -> list[Label]:
        """Spell a pile. A large one keeps its ends, and the chip that is followed."""
        pile, size = panel.piles.get(vertex, ()), panel.height(vertex)
        if self.unlabeled:
            return [Label((brief(size),))] if size else []
        place = panel.decisive.get(len(vertex)) if panel.decisive else None
        if size <= self.max_pile:
            return [self._label(chip, place) for chip in pile]
        gap, last = Label(("…",)), self._label(pile[-1], place)
        first = [self._label(chip, place) for chip in pile[: min(6, self.max_pile - 2)]]
        if (
            self.followed is None
            or self.followed not in pile
            or any(label.followed for label in (*first, last))
        ):
            return [*first, gap, last]
        return [*first[:4], gap, self._label(self.followed, place), gap, last]

    def note(self, panel: Panel, vertex: Vertex) -> str:
        """Say how large an abbreviated pile is."""
        size = panel.height(vertex)
        return f"{size} chips" if size > self.max_pile and not self.unlabeled else ""

    def _label(self, chip: int, place: int | None) -> Label:
        """Write a chip as a number, or as digits with the one at ``place``, from 1, marked."""
        if self.base is None:
            return Label((brief(chip + self.first_chip),), None, chip == self.followed)
        parts = [str(digit) for digit in to_digits(chip, *self.base)]
        stride = 2 if self.base[0] > 10 else 1  # long digits are set off by dots
        if stride == 2:
            parts = [part for digit in parts for part in (".", digit)][1:]
        return Label(tuple(parts), None if place is None else stride * (place - 1), chip == self.followed)
