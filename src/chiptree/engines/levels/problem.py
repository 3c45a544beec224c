"""A game prepared for an engine: its vertices as numbers, its start, and its mirror."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, Vertex, distinct_names, in_reading_order, targets_of
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import TooLargeError
from chiptree.core.integers import integer
from chiptree.core.lazy import Integers
from chiptree.families.frame import Frame
from chiptree.game.configuration import Site
from chiptree.game.plays import Play, replay
from chiptree.game.state import State, heights, starting_state
from chiptree.game.unlabeled import UnlabeledPlay, play_unlabeled

Firings = tuple[int, ...]  # how often each vertex has fired; this fixes the size of every pile
NumberedMove = tuple[int, tuple[int, ...]]

_WORD = 63  # bits used, so that no packed state is negative


class Wiring(NamedTuple):
    """A board for kernels. The targets of vertex v run from ``first[v]`` to ``first[v + 1]``."""

    first: Array
    targets: Array
    needs: Array  # the chips with which a vertex is ready; more than there are, if it never fires


@dataclass(frozen=True)
class Problem:
    """Vertices are numbered in reading order, and chips from 0. A state is the vertex of each chip.

    Packed, a state gives each chip ``bits`` bits. Chip 0 is in the lowest bits of the first word, and no chip
    straddles two words.
    """

    start: tuple[int, ...]
    targets: tuple[tuple[int, ...], ...]  # empty for a vertex that never fires
    mirror: tuple[int, ...] | None
    final: Firings

    @property
    def chips(self) -> int:
        return len(self.start)

    @property
    def levels(self) -> int:
        """The number of moves of every play."""
        return sum(self.final)

    @cached_property
    def wiring(self) -> Wiring:
        degrees = [len(targets) for targets in self.targets]
        return Wiring(
            np.cumsum([0, *degrees], dtype=np.int32),
            np.array([target for targets in self.targets for target in targets], np.int32),
            np.array([degree or self.chips + 1 for degree in degrees], np.int32),
        )

    @cached_property
    def bits(self) -> int:
        """The bits that hold the number of a vertex."""
        return max(1, (len(self.targets) - 1).bit_length())

    @cached_property
    def per_word(self) -> int:
        """The chips in one word."""
        return _WORD // self.bits

    @cached_property
    def words(self) -> int:
        """The words of one state."""
        return max(1, -(-self.chips // self.per_word))

    def pack(self, places: Array) -> Array:
        """Turn rows of vertices, one for each chip, into rows of words."""
        states = np.zeros((len(places), self.words), np.int64)
        for chip in range(self.chips):
            word, field = divmod(chip, self.per_word)
            states[:, word] |= places[:, chip].astype(np.int64) << (field * self.bits)
        return states

    def unpack(self, states: Array) -> Array:
        """Invert `pack`."""
        word, field = np.divmod(np.arange(self.chips), self.per_word)
        return np.asarray((states[:, word] >> (field * self.bits)) % (1 << self.bits))

    def reflect(self, places: Array) -> Array:
        """Mirror the board and reverse the labels."""
        return np.array(self.mirror, np.int64)[places[:, ::-1]]

    def reflect_firings(self, firings: Firings) -> Firings | None:
        """Mirror a firing vector; None without a mirror."""
        return self.mirror and tuple(firings[vertex] for vertex in self.mirror)

    def heights(self, firings: Firings) -> list[int]:
        """Count the chips on each vertex."""
        piles = [0] * len(firings)
        for vertex in self.start:
            piles[vertex] += 1
        for vertex, times in enumerate(firings):
            if times:
                piles[vertex] -= times * len(self.targets[vertex])
                for target in self.targets[vertex]:
                    piles[target] += times
        return piles

    def moved(self, heights: tuple[int, ...], vertex: int, times: int) -> tuple[int, ...]:
        """Fire a vertex in the unlabeled game; or, with ``times`` -1, take its move back."""
        piles = list(heights)
        piles[vertex] -= times * len(self.targets[vertex])
        for target in self.targets[vertex]:
            piles[target] += times
        return tuple(piles)

    def successors(self, firings: Firings) -> Iterator[tuple[int, int, Firings]]:
        """Yield each vertex that is ready, the chips on it, and the firing vector after its move."""
        for vertex, height in enumerate(self.heights(firings)):
            if 0 < len(self.targets[vertex]) <= height:
                yield vertex, height, changed(firings, vertex, 1)

    @property
    def resting(self) -> Array:
        """The vertex of each entry of a stable configuration."""
        return np.repeat(np.arange(len(self.final)), self.heights(self.final))


@dataclass(frozen=True)
class Setup:
    """A problem, with what turns its numbers back into the user's vertices and chips."""

    start: State
    problem: Problem
    vertices: tuple[Vertex, ...]

    @classmethod
    def of(cls, board: Board, chips: SupportsIndex | State, symmetry: bool = True) -> "Setup":
        """Check the user's board and chips."""
        if not isinstance(chips, State):
            count = integer(chips, "the number of chips", 0)
            if count > limits.SEARCHED_CHIPS:
                with suppress(TooLargeError):  # a game that never ends is told so first
                    play_unlabeled(board, count, max_steps=limits.SEARCHED_LEVELS)
                _require_searchable(count)
        start = starting_state(board, chips)
        return cls(start, *prepare(start, symmetry))

    @classmethod
    def for_random_play(cls, board: Board, chips: SupportsIndex | State) -> "Setup":
        """Check the user's board and chips, which may be far more than a search takes."""
        if not isinstance(chips, State):
            count = integer(chips, "the number of chips", 0)
            limits.require(count, limits.RANDOM_CHIPS, "that plays with {} chips", "Use fewer.")
        start = starting_state(board, chips)
        return cls(start, *_numbered(start, play_unlabeled(board, heights(start)), symmetry=False))

    @property
    def starts_on_root(self) -> bool:
        return set(self.start.piles) <= {self.start.board.root}

    @cached_property
    def frame(self) -> Frame:
        """The chips, and the places on which they come to rest."""
        places = tuple(self.vertices[number] for number in self.problem.resting)
        chips = Integers(tuple(sorted(self.start.configuration)))
        return Frame(Site(self.start.board, places, (self.start,)), chips)

    @property
    def about(self) -> str:
        """Name the stable configurations, for a heading."""
        piles = "" if self.starts_on_root else ", from given piles"
        return f"stable configurations of {self.problem.chips} chips on the {self.start.board}{piles}"

    def identity(self) -> dict[str, Any]:
        """Say which game a checkpoint belongs to."""
        board = self.start.board
        identity = {
            "board": board.saved_form(self.vertices),
            "chips": self.problem.chips,
            "vertices": list(distinct_names(board, self.vertices).values()),
        }
        return identity if self.starts_on_root else identity | {"start": self.problem.start}

    def play_of(self, moves: Iterable[NumberedMove]) -> Play:
        """Make moves that an engine found, checking each."""
        labels = self.frame.chips
        return replay(
            self.start, [(self.vertices[v], [labels[chip] for chip in chips]) for v, chips in moves]
        )


def changed(firings: Firings, vertex: int, by: int) -> Firings:
    """Let one vertex have fired more often, or less."""
    return (*firings[:vertex], firings[vertex] + by, *firings[vertex + 1 :])


def prepare(start: State, symmetry: bool) -> tuple[Problem, tuple[Vertex, ...]]:
    """Play the unlabeled game, which refuses an endless one and tells which vertices matter."""
    board, piles = start.board, heights(start)
    end = play_unlabeled(board, piles)
    _require_searchable(sum(piles.values()))
    limits.require(end.move_count, limits.SEARCHED_LEVELS, "a play takes {} moves", "Use fewer chips.")
    return _numbered(start, end, symmetry)


def _numbered(start: State, end: UnlabeledPlay, symmetry: bool) -> tuple[Problem, tuple[Vertex, ...]]:
    """Number the vertices that a chip reaches."""
    board = start.board
    reached = list(heights(start)) or [board.root]
    firing, seen = {}, set(reached)
    for vertex in reached:
        if end.firings_at(vertex):
            firing[vertex] = targets_of(board, vertex)
            reached += [target for target in dict.fromkeys(firing[vertex]) if target not in seen]
            seen.update(firing[vertex])
    vertices = tuple(in_reading_order(board, reached))
    numbers = {vertex: number for number, vertex in enumerate(vertices)}
    targets = tuple(tuple(numbers[target] for target in firing.get(vertex, ())) for vertex in vertices)
    homes = sorted((chip, numbers[vertex]) for vertex, pile in start.piles.items() for chip in pile)
    first = tuple(number for _, number in homes)
    mirror = _mirror(first or (0,), targets) if symmetry else None
    return Problem(first, targets, mirror, tuple(map(end.firings_at, vertices))), vertices


def _require_searchable(chips: int) -> None:
    instead = "Try `play`, or `Outcomes` on the directed tree."
    limits.require(chips, limits.SEARCHED_CHIPS, "that searches the games of {} chips", instead)


def _mirror(start: tuple[int, ...], targets: tuple[tuple[int, ...], ...]) -> tuple[int, ...] | None:
    """Find the map that reverses the start and every list of targets, if there is one."""
    image: dict[int, int] = {}
    pairs = list(zip(start, reversed(start), strict=True))
    for vertex, opposite in pairs:
        if vertex in image:
            if image[vertex] != opposite:
                return None
        elif len(targets[vertex]) != len(targets[opposite]):
            return None
        else:
            image[vertex] = opposite
            pairs += zip(targets[vertex], reversed(targets[opposite]), strict=True)
    if any(image[image[vertex]] != vertex for vertex in image):
        return None
    return tuple(image[vertex] for vertex in range(len(targets)))
