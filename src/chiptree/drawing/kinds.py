"""Trees, stars and the line are drawn in shapes of their own. Every other board is drawn as a graph."""

from typing import TypeGuard, TypeVar

from chiptree.boards.board import Board, follows, inherits
from chiptree.boards.line import Line
from chiptree.boards.star import Star
from chiptree.boards.tree import AnyTree, Tree
from chiptree.boards.undirected_tree import UndirectedTree

B = TypeVar("B", bound=Board)


def drawn_as(board: Board, kind: type[B]) -> TypeGuard[B]:
    """Tell whether a board has the rule of a class, and no positions of its own."""
    return follows(board, kind) and inherits(type(board), kind, ("position",))


def is_tree(board: Board) -> TypeGuard[AnyTree]:
    """Tell whether a board is drawn as a tree, directed or not."""
    return drawn_as(board, Tree) or drawn_as(board, UndirectedTree)


def is_graph(board: Board) -> bool:
    """Tell whether a board has no shape of its own."""
    return not (is_tree(board) or drawn_as(board, Star) or drawn_as(board, Line))
