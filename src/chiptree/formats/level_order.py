"""Trees listed in level order: the root, then its children from left to right, then theirs."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from chiptree.boards.board import Board, Vertex
from chiptree.boards.tree import Tree
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core.arrays import Array
from chiptree.core.checks import wrong_type
from chiptree.core.errors import InputError


def is_level_order(order: object) -> bool:
    """Check the name of an order, and tell whether it is level order."""
    if not isinstance(order, str) or order not in ("reading", "level"):
        raise wrong_type("the order", "reading or level", order)
    return order == "level"


def places_by_level(board: Board | None, places: Iterable[Any]) -> Array:
    """List the places of a configuration in level order."""
    if not isinstance(board, Tree | UndirectedTree):
        raise InputError('`order="level"` is for the tree and the undirected tree; see `board=`')
    paths = list(places)
    return np.array(sorted(range(len(paths)), key=lambda i: (len(paths[i]), paths[i])), np.int64)


def vertex_numbered(board: Tree | UndirectedTree, number: int) -> Vertex:
    """Find a vertex by its number: the root is 0, and the children of v are kv+1..kv+k."""
    path = []
    while number:
        number, child = divmod(number - 1, board.k)
        path.append(child + 1)
    return tuple(reversed(path))
