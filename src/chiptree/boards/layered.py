"""Infinite boards on which all vertices at one distance from the root look alike."""

from abc import abstractmethod
from typing import NamedTuple

from chiptree.boards.board import Vertex
from chiptree.boards.named import NamedBoard, Stabilised
from chiptree.core import limits


class Shape(NamedTuple):
    """How the vertices of one layer fire."""

    degree: int
    branches: int  # the different targets on the next layer
    copies: int = 1  # the edges to each of them
    returns: bool = True  # whether as many edges lead back from each


class LayeredBoard(NamedBoard):
    """A board whose unlabeled game takes one step a layer."""

    @abstractmethod
    def layer(self, vertex: Vertex) -> int:
        """Number the layer of a vertex.

        Parameters
        ----------
        vertex
            A vertex of this board.

        Returns
        -------
        int
            1 for the root, 2 for its neighbours, and so on.
        """

    @abstractmethod
    def _shape(self, layer: int) -> Shape:
        """Say how the vertices of a layer fire. The tests hold this to `targets`."""

    def _degree(self, vertex: Vertex) -> int:
        """Read the degree off the layer's shape."""
        return self._shape(self.layer(vertex)).degree

    def _stabilised(self, chips: int) -> Stabilised | None:
        """Pass outward, from each layer, the fewest chips that leave it stable.

        No legal play fires a vertex more often than any other stabilising sequence does (the least action
        principle), so the least flow is the flow of the game.
        """
        self._require_few_layers(chips)
        shapes: list[Shape] = []
        resting, firings = [], []
        while chips:  # the chips that end on or beyond one vertex of this layer
            shape = self._shape(len(shapes) + 1)
            excess = chips - (shape.degree - 1)
            sent_at_once = shape.branches * shape.copies
            times = max(0, -(-excess // sent_at_once))
            shapes.append(shape)
            resting.append(chips - times * sent_at_once)
            firings.append(times)
            chips = times * shape.copies
        moves = outer_firings = 0
        for i in reversed(range(len(shapes))):
            if shapes[i].returns:
                firings[i] += outer_firings  # each chip that comes back must be sent again
            outer_firings = firings[i]
            moves = firings[i] + shapes[i].branches * moves
        layers = range(1, len(shapes) + 1)
        return Stabilised(True, tuple(zip(layers, resting, firings, strict=True)), moves)

    def _require_few_layers(self, chips: int) -> None:
        """Refuse a game whose rows would not fit in memory."""
        root, outer = self._shape(1), self._shape(2)
        if outer.branches == 1:
            layers = chips // (root.branches * (outer.degree - outer.copies))
        else:
            layers = chips.bit_length() // (outer.branches.bit_length() - 1)
        limits.require(layers, limits.LAYERS, "the chips spread over about {} layers", "Use fewer chips.")
        bits = layers * chips.bit_length()
        limits.require(bits, limits.LISTED_BITS, "the firing counts take {} bits", "Use fewer chips.")


def branch_numbers(k: int) -> range:
    """Number the k children or arms from 1, if they can be listed."""
    limits.require(k, limits.LISTED_TARGETS, "a vertex has {} targets to list", "Use `play_unlabeled`.")
    return range(1, k + 1)
