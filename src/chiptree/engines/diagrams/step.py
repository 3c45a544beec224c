"""Make the diagram of one firing vector from those of its sources."""

from collections.abc import Iterator, Sequence
from weakref import proxy

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.diagrams import kernels, team, workspace
from chiptree.engines.diagrams.kernels import LIMB_BITS, FlatDiagram, LetterFiring
from chiptree.engines.diagrams.packed import packed_room, unpacked
from chiptree.engines.diagrams.store import FULL, Store
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.stepper import Check, LastMove, Made, Recipe, Stepper

_BETWEEN_CHECKS = 2**17  # nodes
_WORTH_SHARING = 2**18  # images of nodes; a smaller store fits the cache of one core


class DiagramStepper(Stepper):
    """Fires a vertex in each source, and takes the union of the images."""

    def __init__(self, problem: Problem, allowance: int, check: Check | None = None) -> None:
        super().__init__(problem, allowance, check)
        self._room = workspace.Workspace(proxy(self))  # with no circle, the memory is freed at once

    def _made(self, recipe: Recipe, sources: Sequence[Array]) -> Iterator[Made]:
        read = self.taken
        for vector in range(len(recipe.plan)):
            self.taken = read + self._room.size
            heights = recipe.plan.heights[vector].tolist()
            yield self._vector(self.last_moves(recipe, sources, vector), letters_of(heights), recipe.threads)

    def _vector(self, moves: Sequence[LastMove], letters: dict[int, int], threads: int) -> Made:
        diagrams = [unpacked(move.source) for move in moves]
        given = sum(diagram.degrees.size for diagram in diagrams)
        store = self._room.empty_store(given, self.problem.chips)
        store, root = self._image(store, moves[0], diagrams[0], letters, threads)
        for move, diagram in zip(moves[1:], diagrams[1:], strict=True):
            store, image = self._image(store, move, diagram, letters, threads)
            while (joined := self.run(kernels.union, store, root, image)) == FULL:
                store = self._room.grown(store)
            root = joined
        self._room.learn_from(store, given)
        result = self._compacted(store, root)
        most = sum(move.ways * move.states for move in moves)
        return self._count(unpacked(result), most), result

    def _image(
        self, store: Store, move: LastMove, source: FlatDiagram, new: dict[int, int], threads: int
    ) -> tuple[Store, int]:
        """Fire a vertex in all states of a source. Return the store, which may have grown, and the root."""
        nodes, width = source.degrees.size, kernels.image_count(move.height, len(move.targets))
        unread = self._room.buffer("unread", nodes, np.uint8)
        images = self._room.buffer("scratch", nodes * width, np.int32)
        unread[0] = images[0] = 0
        old = letters_of(move.heights)
        targets = np.array([new[target] for target in move.targets])
        renamed = np.array([new.get(vertex, 0) for vertex in old])
        firing = LetterFiring(old[move.vertex], move.height, targets, renamed, unread, images)
        if threads > 1 and images.size >= _WORTH_SHARING:
            store = team.fire_together(self, self._room, store, firing, source, threads)
        else:
            store = self._fire_alone(store, firing, source, _BETWEEN_CHECKS // width)
        return store, int(images[(nodes - 1) * width])

    def _fire_alone(self, store: Store, firing: LetterFiring, source: FlatDiagram, at_once: int) -> Store:
        """Make the images of the nodes in their order."""
        node, edge, nodes = 1, 0, source.degrees.size
        while node < nodes:
            stop = min(nodes, node + at_once)
            node, edge = self.run(kernels.fire, source, firing, store, node, edge, stop)
            if node < stop:
                store = self._room.grown(store)
            self.go_on()
        return store

    def _compacted(self, store: Store, root: int) -> Array:
        """Pack the nodes under the root. The others were only steps on the way."""
        numbers = self._room.buffer("scratch", root + 1, np.int32)
        numbers.fill(0)
        nodes, edges = self.run(kernels.mark, store, root, numbers)
        wide = nodes >= workspace.NARROW_NODES
        self.take(nodes + edges * (8 if wide else 4))
        result = packed_room(nodes, edges, wide)
        self.run(kernels.copy_marked, store, root, numbers, unpacked(result))
        return result

    def _count(self, diagram: FlatDiagram, most: int) -> int:
        """Count the words of a diagram exactly, given a bound."""
        limbs = -(-most.bit_length() // LIMB_BITS)
        counts = self._room.buffer("edges", diagram.degrees.size * limbs, np.int64)  # the store is done with
        self.run(kernels.count_words, diagram, limbs, counts)
        return sum(digit << (LIMB_BITS * limb) for limb, digit in enumerate(counts[-limbs:].tolist()))


def letters_of(heights: Sequence[int]) -> dict[int, int]:
    """Number the occupied vertices. There are no more of them than chips, so a letter fits a byte."""
    occupied = [vertex for vertex, height in enumerate(heights) if height]
    return dict(zip(occupied, range(len(occupied)), strict=True))
