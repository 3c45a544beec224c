"""What a figure shows, before anything has a position: a picture of panels, a timeline, or a network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from chiptree.boards.board import Board, Vertex
from chiptree.boards.star import Star
from chiptree.core.digits import to_digits
from chiptree.core.integers import brief, excerpt
from chiptree.core.lazy import LazySequence
from chiptree.drawing.shapes import Point
from chiptree.game.plays import Play
from chiptree.game.state import Move

Pile = Sequence[int] | LazySequence[int]
Edge = tuple[Vertex, Vertex]

MOST_ROWS = 200  # of a timeline that are written out, chip by chip


class Label(NamedTuple):
    """One entry of a pile: a chip as one number or as its digits, or an ellipsis."""

    parts: tuple[str, ...]
    decisive: int | None = None  # the part to highlight
    followed: bool = False
    moved: bool = False
    chip: int | None = None


class Descent(NamedTuple):
    """Two neighbours as they are drawn, and the sign that goes between their chips."""

    number: int  # its index in reading order, from 1
    left: Vertex
    right: Vertex
    sign: str


@dataclass(frozen=True)
class Panel:
    """One state of the board."""

    caption: str
    piles: Mapping[Vertex, Pile]
    decisive: Mapping[int, int] = field(default_factory=dict)  # by depth, the digit that sent chips there
    trail: frozenset[Edge] = frozenset()
    descents: tuple[Descent, ...] = ()
    move: Move | None = None  # the one that led here, if it is to be marked
    lettered: bool = True

    def height(self, vertex: Vertex) -> int:
        pile = self.piles.get(vertex, ())
        return pile.size if isinstance(pile, LazySequence) else len(pile)


@dataclass(frozen=True)
class Picture:
    """Panels on one part of one board, and how chips are written."""

    board: Board
    vertices: tuple[Vertex, ...] = ()
    panels: tuple[Panel, ...] = ()
    base: tuple[int, int] | None = None  # k and the number of digits
    first_chip: int = 0
    followed: int | None = None
    unlabeled: bool = False
    max_pile: int = 16
    positions: Mapping[Vertex, Point] | None = None  # the user's own
    of_game: bool = False  # whether the panels are stages of one strategy or play
    may_thin: bool = False  # whether panels may be left out, so that the rest fit
    notes: tuple[str, ...] = ()

    def children(self) -> dict[Vertex, list[Vertex]]:
        """On a tree or a star, list the drawn vertices just below each. Parents come before children."""
        below: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in self.vertices}
        for vertex in self.vertices[1:]:
            parent = self.board.targets(vertex)[0] if isinstance(self.board, Star) else vertex[:-1]
            below[parent].append(vertex)
        return below

    def caption(self, index: int) -> str:
        """Letter the captions of several panels, as subfigures are."""
        text = self.panels[index].caption
        if len(self.panels) == 1 or not self.panels[index].lettered:
            return text
        return f"({self.letter(index)}) {text}".rstrip()

    def letter(self, index: int) -> str:
        """Give a panel its letter; past z, they go by number."""
        return chr(ord("a") + index) if len(self.panels) <= 26 else str(index + 1)

    def labels(self, panel: Panel, vertex: Vertex) -> list[Label]:
        """Spell a pile. A large one keeps its ends, and the chip that is followed."""
        pile = panel.piles.get(vertex, ())
        place = panel.decisive.get(len(vertex)) if panel.decisive else None
        moved = panel.move.chips if panel.move else ()

        def label(chip: int) -> Label:
            return self._label(chip, place)._replace(followed=chip == self.followed, moved=chip in moved)

        if panel.height(vertex) <= self.max_pile:
            return list(map(label, pile))
        gap = Label(("…",))
        last = label(pile[-1])
        first = list(map(label, pile[: min(6, self.max_pile - 2)]))
        shown = [each.chip for each in (*first, last)]
        marked = moved if self.followed is None else [self.followed]
        hidden = [chip for chip in marked if chip not in shown and chip in pile]
        return [*first[:4], gap, label(hidden[0]), gap, last] if hidden else [*first, gap, last]

    def note(self, panel: Panel, vertex: Vertex) -> str:
        """Say how large an abbreviated pile is."""
        size = panel.height(vertex)
        return f"{size} chips" if size > self.max_pile else ""

    def _label(self, chip: int, place: int | None) -> Label:
        """Write a chip as a number, or as digits with the one at ``place``, from 1, marked."""
        if self.base is None:
            return Label((brief(chip + self.first_chip),), chip=chip)
        parts = [str(digit) for digit in to_digits(chip, *self.base)]
        stride = 2 if self.base[0] > 10 else 1  # long digits are set off by dots
        if stride == 2:
            parts = [part for digit in parts for part in (".", digit)][1:]
        return Label(tuple(parts), None if place is None else stride * (place - 1), chip=chip)


@dataclass(frozen=True)
class Timeline:
    """A play, and a picture without panels that has its vertices and says how its chips are written."""

    play: Play
    style: Picture
    caption: str | None

    @property
    def names(self) -> list[str]:
        return [excerpt(self.style.board.name(vertex), 24) for vertex in self.style.vertices]


@dataclass(frozen=True)
class Network:
    """A graph that is no board: labelled nodes, numbered from 0, and edges that make no cycle."""

    about: str
    labels: tuple[str, ...]
    edges: tuple[tuple[int, int], ...]
    key: str = ""  # how to read the labels; for an order, {} stands for the side of the smaller
    caption: str | None = None  # the user's, in place of the key
    text_key: str = ""  # the key in plain text, if that differs
    node: str = "state"  # what a node is, for messages and for its name in TikZ
    marked: frozenset[int] = frozenset()  # the stable states
    is_order: bool = False  # whether it is a Hasse diagram, whose edges have no heads
    rises: bool = False  # whether the edges lead upward
    columns: tuple[int, ...] = ()  # for an order, the column of each node, if there is room for them
    has_math: bool = False  # whether $...$ in a label is LaTeX
    dot: str = ""  # its text for Graphviz, if that has more than the labels and the edges


Shown = Picture | Timeline | Network
