"""The ballot property: of two sibling subtrees, the left one has the smaller i-th smallest chip, for every i.

It fails exactly when, for some t, the right one has more of the t smallest chips, and the left one has
others.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Mask
from chiptree.core.errors import InputError
from chiptree.engines.levels.problem import Setup


class Siblings(NamedTuple):
    """Two children of a vertex, by their numbers, and the places on and under each."""

    left: int
    right: int
    left_places: Mask
    right_places: Mask

    def broken_by(self, red: Mask) -> Mask:
        """Tell which colourings break the property here."""
        on_left = red[:, self.left_places].sum(axis=1)
        on_right = red[:, self.right_places].sum(axis=1)
        return np.asarray((on_right > on_left) & (on_left < self.left_places.sum()))


def siblings_of(game: Setup) -> Iterator[Siblings]:
    """Yield every two children of each vertex, from the root down. Refuse a board that is no tree.

    Neighbours alone would not do: a child with few chips says nothing of the higher ranks on its two sides.
    """
    board = game.start.board
    targets = game.problem.targets
    no_tree = InputError(
        f"the ballot property is for trees, and this game on the {board} is not played on one"
    )
    if board.root not in game.vertices:
        raise no_tree
    order = [game.vertices.index(board.root)]
    parent = {order[0]: order[0]}
    children = {}
    for vertex in order:
        children[vertex] = [t for t in dict.fromkeys(targets[vertex]) if t not in (vertex, parent[vertex])]
        if any(child in parent for child in children[vertex]):
            raise no_tree
        parent |= dict.fromkeys(children[vertex], vertex)
        order += children[vertex]
    if len(order) < len(targets):
        raise no_tree
    under = {vertex: game.problem.resting == vertex for vertex in order}
    for vertex in reversed(order[1:]):
        under[parent[vertex]] |= under[vertex]
    pairs = (pair for vertex in order for pair in _nearest_first(children[vertex]))
    return (Siblings(left, right, under[left], under[right]) for left, right in pairs)


def _nearest_first(children: list[int]) -> list[tuple[int, int]]:
    """List the pairs of children, so that a failure is named between neighbours if it can be."""
    indices = sorted(combinations(range(len(children)), 2), key=lambda pair: pair[1] - pair[0])
    return [(children[i], children[j]) for i, j in indices]
