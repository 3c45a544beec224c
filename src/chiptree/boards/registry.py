"""A board as plain data, for files that must say which board they belong to."""

from chiptree.boards.board import Board
from chiptree.boards.digraph import Digraph


def describe(board: Board) -> dict[str, object]:
    """Return the board's type and parameters, fit for JSON."""
    if isinstance(board, Digraph):
        targets = {board.name(v): [board.name(target) for target in board.targets(v)] for v in board.vertices}
        return {"type": board.kind, "root": board.name(board.root), "targets": targets}
    return {"type": board.kind, **({"k": board.k} if hasattr(board, "k") else {})}
