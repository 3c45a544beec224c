"""A game prepared for search: its vertices as numbers, its mirror, and how a state is packed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chiptree.boards.board import Board, LayeredBoard, Vertex
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.game.unlabeled import play_unlabeled
from chiptree.permutations import ballot_words

Firings = tuple[int, ...]  # how often each vertex has fired; this fixes the size of every pile

_WORD = 63  # bits used, so that no state is negative


@dataclass(frozen=True)
class Problem:
    """Vertices are numbered in reading order. A state gives each chip ``bits`` bits for its vertex.

    Chip 0 is in the lowest bits of the first word, and no chip straddles two words.
    """

    chips: int
    root: int
    targets: tuple[tuple[int, ...], ...]  # empty for a vertex that never fires
    mirror: tuple[int, ...] | None
    levels: int

    @cached_property
    def bits(self) -> int:
        return max(1, (len(self.targets) - 1).bit_length())

    @cached_property
    def per_word(self) -> int:
        return _WORD // self.bits

    @cached_property
    def words(self) -> int:
        return max(1, -(-self.chips // self.per_word))

    def pack(self, places: Array) -> Array:
        """Turn rows of vertices, one for each chip, into rows of words."""
        states = np.zeros((len(places), self.words), np.int64)
        for chip in range(self.chips):
            states[:, chip // self.per_word] |= (
                places[:, chip].astype(np.int64) << chip % self.per_word * self.bits
            )
        return states

    def unpack(self, states: Array) -> Array:
        """Invert `pack`."""
        word, field = np.divmod(np.arange(self.chips), self.per_word)
        return np.asarray(states[:, word] >> field * self.bits & (1 << self.bits) - 1)

    def reflect(self, places: Array) -> Array:
        """Mirror the board and reverse the labels."""
        return np.array(self.mirror, np.int64)[places[:, ::-1]]

    def reflect_firings(self, firings: Firings) -> Firings | None:
        """Mirror a firing vector; None without a mirror."""
        return self.mirror and tuple(firings[vertex] for vertex in self.mirror)

    def heights(self, firings: Firings) -> list[int]:
        """Count the chips on each vertex."""
        heights = [0] * len(firings)
        heights[self.root] = self.chips
        for vertex, times in enumerate(firings):
            if times:
                heights[vertex] -= times * len(self.targets[vertex])
                for target in self.targets[vertex]:
                    heights[target] += times
        return heights


def prepare(board: Board, chips: int, symmetry: bool) -> tuple[Problem, tuple[Vertex, ...]]:
    """Play the unlabeled game, which refuses an endless one and tells which vertices matter."""
    end = play_unlabeled(board, chips)
    limits.require(
        chips,
        limits.SEARCHED_CHIPS,
        "that searches the games of {} chips",
        "Try `play`, or `count` on a tree.",
    )
    limits.require(end.move_count, limits.SEARCHED_LEVELS, "a play takes {} moves", "Use fewer chips.")
    reached, firing = [board.root], set()
    for vertex in reached:
        if end.firings_at(vertex):
            firing.add(vertex)
            reached += [target for target in dict.fromkeys(board.targets(vertex)) if target not in reached]
    if isinstance(board, LayeredBoard):
        instead = "Use fewer chips; on the directed tree, `count` needs no search."
        limits.require(
            _first_wave(board, chips), limits.SEARCHED_WIDTH, "one level would pass {} states", instead
        )
    vertices = tuple(sorted(reached, key=board._reading_key))
    numbers = {vertex: i for i, vertex in enumerate(vertices)}
    targets = tuple(tuple(numbers[t] for t in board.targets(v)) if v in firing else () for v in vertices)
    root = numbers[board.root]
    return Problem(
        chips, root, targets, _mirror(root, targets) if symmetry else None, end.move_count
    ), vertices


def _first_wave(board: LayeredBoard, chips: int) -> int:
    """Count the ways for each layer in turn to fire what it first receives. Real levels grow far wider."""
    ways, vertices, layer = 1, 1, 1
    while chips >= (shape := board._shape(layer))[0]:
        chips //= shape[0]
        ways, vertices, layer = (
            ways * ballot_words.count(shape[0], chips) ** vertices,
            vertices * shape[1],
            layer + 1,
        )
    return ways


def _mirror(root: int, targets: tuple[tuple[int, ...], ...]) -> tuple[int, ...] | None:
    """Find the map that fixes the root and reverses every list of targets, if there is one."""
    image, waiting = {root: root}, [root]
    for vertex in waiting:
        if len(targets[vertex]) != len(targets[image[vertex]]):
            return None
        for target, opposite in zip(targets[vertex], reversed(targets[image[vertex]]), strict=True):
            if target not in image:
                waiting.append(target)
            if image.setdefault(target, opposite) != opposite:
                return None
    return tuple(image[v] for v in range(len(targets))) if all(image[image[v]] == v for v in image) else None
