"""Choose the part of a board that a figure shows."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from chiptree.boards.board import Board, Vertex, follows, in_reading_order, targets_of
from chiptree.boards.digraph import Digraph
from chiptree.boards.layered import branch_numbers
from chiptree.boards.quadrant import Quadrant
from chiptree.boards.star import Star
from chiptree.core import limits
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.drawing.kinds import drawn_as, is_line, is_tree
from chiptree.drawing.views.view import USE_PLOT
from chiptree.game.unlabeled import play_unlabeled, reached_vertices

_WHOLE_DIGRAPH = 40  # vertices; a larger one is shown only as far as the chips go
_WHOLE_GAME = 100  # vertices; the rest of a larger game is left out
_EXPLORED = 50_000  # vertices among which the ways from the root are sought


def skeleton(board: Board, occupied: Iterable[Vertex], chips: int) -> tuple[Vertex, ...]:
    """Choose the vertices to draw: those with chips, the ways to them, and their siblings."""
    if follows(board, Digraph) and len(board.vertices) <= _WHOLE_DIGRAPH:
        return board.vertices
    places = {board.root, *occupied}
    limits.require(len(places), limits.DRAWN_VERTICES, "that is at least {} vertices to draw", USE_PLOT)
    chosen: Iterable[Vertex]
    if is_line(board):
        chosen = range(min(*places, -1), max(*places, 1) + 1)
    elif is_tree(board) or drawn_as(board, Star):
        chosen = _rooted(board, places)
    else:
        chosen = _reached(board, places, chips)
    vertices = tuple(islice(chosen, limits.DRAWN_VERTICES + 1))
    limits.require(len(vertices), limits.DRAWN_VERTICES, "that is at least {} vertices to draw", USE_PLOT)
    return vertices


def _rooted(board: Board, places: set[tuple[int, ...]]) -> Iterator[Vertex]:
    """Yield parents before children, and siblings in order."""
    yield ()
    if isinstance(board, Star):
        length = max([1, *(place[1] for place in places if place)])
        yield from ((arm, distance + 1) for distance in range(length) for arm in branch_numbers(board.k))
        return
    parents = {place[:i] for place in places for i in range(len(place))} or {()}
    for parent in sorted(parents, key=lambda vertex: (len(vertex), vertex)):
        yield from (target for target in board.targets(parent) if len(target) > len(parent))


def _reached(board: Board, occupied: set[Vertex], chips: int) -> list[Vertex]:
    """Choose all that so many chips reach from the root, or else only the ways to the occupied vertices."""
    with suppress(ChiptreeError):
        most = limits.DRAWN_VERTICES if drawn_as(board, Quadrant) else _WHOLE_GAME
        reached = reached_vertices(play_unlabeled(board, chips, max_steps=10_000), most, "")
        if occupied <= set(reached):
            return reached
    parents = _parents(board, occupied)
    shown = {board.root}
    for vertex in occupied:
        while vertex not in shown:
            shown.add(vertex)
            vertex = parents.get(vertex, board.root)
    return in_reading_order(board, shown)


def _parents(board: Board, sought: set[Vertex]) -> dict[Vertex, Vertex]:
    """Go breadth first from the root until the sought vertices are found. Return each one's parent."""
    parents = {board.root: board.root}
    queue = [board.root]
    missing = sought - {board.root}
    for vertex in queue:
        if not missing or len(queue) > _EXPLORED:
            break
        with suppress(InputError):  # a board from a file ends somewhere
            for target in targets_of(board, vertex):
                if target not in parents:
                    parents[target] = vertex
                    queue.append(target)
                    missing.discard(target)
    return parents
