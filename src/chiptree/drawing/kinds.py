"""Trees, stars, lines and the quadrant have shapes of their own. Every other board is drawn as a graph."""

from typing import TypeGuard

from chiptree.boards.board import B, Board, follows
from chiptree.boards.line import Line
from chiptree.boards.looped_line import LoopedLine
from chiptree.boards.quadrant import Quadrant
from chiptree.boards.star import Star
from chiptree.boards.tree import AnyTree, Tree
from chiptree.boards.undirected_tree import UndirectedTree


def drawn_as(board: Board, kind: type[B]) -> TypeGuard[B]:
    """Tell whether a board has the rule of a class, and no positions or names of its own."""
    own = ("position", "name") if kind is Quadrant else ("position",)  # its axes stand for its names
    return follows(board, kind, *own)


def is_tree(board: Board) -> TypeGuard[AnyTree]:
    """Tell whether a board is drawn as a tree, directed or not."""
    return drawn_as(board, Tree) or drawn_as(board, UndirectedTree)


def is_line(board: Board) -> bool:
    """Tell whether a board is drawn as a line, with loops or without."""
    return drawn_as(board, Line) or drawn_as(board, LoopedLine)


def is_graph(board: Board) -> bool:
    """Tell whether a board has no shape of its own."""
    return not (is_tree(board) or is_line(board) or drawn_as(board, Star) or drawn_as(board, Quadrant))
