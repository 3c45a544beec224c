"""The unlabeled game, played in bulk. By Theorem 1.1 the order of the moves does not matter."""

from collections import Counter, deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, SupportsIndex

from chiptree.boards.board import Board, LayeredBoard, Vertex, checked_board
from chiptree.boards.digraph import Digraph
from chiptree.core import limits
from chiptree.core.errors import EndlessGameError, TooLargeError
from chiptree.core.integers import brief, integer
from chiptree.runtime.progress import task

Row = tuple[Any, int, int]


@dataclass(frozen=True, repr=False)
class UnlabeledPlay:
    """How an unlabeled game ends.

    ``rows`` holds ``(place, chips, firings)`` for each place that a chip reaches. With ``by_layer``
    a place is a layer, and the numbers are those of each one of its vertices; otherwise it is a vertex.
    """

    board: Board
    by_layer: bool
    rows: tuple[Row, ...]
    move_count: int

    def chips_at(self, vertex: object) -> int:
        """Count the chips that rest on a vertex."""
        return self._row(vertex)[1]

    def firings_at(self, vertex: object) -> int:
        """Count how often a vertex fires."""
        return self._row(vertex)[2]

    def _row(self, vertex: object) -> Row:
        place = self.board.vertex(vertex)
        if self.by_layer and isinstance(self.board, LayeredBoard):
            place = self.board.layer(place)
        return next((row for row in self.rows if row[0] == place), (place, 0, 0))

    def __repr__(self) -> str:
        return f"<UnlabeledPlay on the {self.board}: {brief(self.move_count)} moves>"


def play_unlabeled(
    board: Board,
    chips: SupportsIndex | Mapping[Any, SupportsIndex],
    *,
    max_steps: SupportsIndex = limits.BULK_FIRINGS,
) -> UnlabeledPlay:
    """Stabilise identical chips: a number of them on the root, or a mapping from vertices to numbers.

    From the root of a tree, the line or a star this takes one step a layer. Otherwise a step fires one
    vertex as often as it can, and the game is abandoned after ``max_steps`` of them.
    A game that is found never to end raises `EndlessGameError`.

    >>> from chiptree import Tree
    >>> play_unlabeled(Tree(10), 10**100).move_count == 100 * 10**99
    True
    """
    board = checked_board(board)
    piles: Counter[Vertex] = Counter()
    for vertex, count in chips.items() if isinstance(chips, Mapping) else [(board.root, chips)]:
        piles[board.vertex(vertex)] += integer(count, "the number of chips", 0)
    if isinstance(board, LayeredBoard) and set(piles) <= {board.root}:
        return _by_layer(board, piles[board.root])
    return _by_vertex(board, piles, integer(max_steps, "max_steps", 0))


def _by_layer(board: LayeredBoard, chips: int) -> UnlabeledPlay:
    """Pass outward, from each layer, the fewest chips that leave it stable.

    No legal play fires a vertex more often than any other stabilising sequence does (the least action
    principle), so the least flow is the flow of the game.
    """
    branches = board._shape(2)[1]
    layers = (
        chips // board._shape(1)[1] if branches == 1 else chips.bit_length() // (branches.bit_length() - 1)
    )
    limits.require(layers, limits.LAYERS, "the chips spread over about {} layers", "Use fewer chips.")
    limits.require(
        layers * chips.bit_length(), limits.LISTED_BITS, "the firing counts take {} bits", "Use fewer chips."
    )
    resting: list[int] = []
    firings = []
    while chips:  # the chips that end on or beyond one vertex of this layer
        degree, branches = board._shape(len(resting) + 1)
        passed = max(0, -((degree - 1 - chips) // branches))
        resting.append(chips - branches * passed)
        firings.append(passed)
        chips = passed
    moves = 0
    for i in reversed(range(len(firings))):
        if board._returns and i + 1 < len(firings):
            firings[i] += firings[i + 1]  # each chip that comes back must be sent again
        moves = firings[i] + board._shape(i + 1)[1] * moves
    return UnlabeledPlay(
        board, True, tuple(zip(range(1, len(resting) + 1), resting, firings, strict=True)), moves
    )


def _by_vertex(board: Board, piles: Counter[Vertex], max_steps: int) -> UnlabeledPlay:
    """Fire in rounds. The rounds are deterministic, so a configuration that returns does so for ever."""
    firings: Counter[Vertex] = Counter()
    trap = _trap(board) if isinstance(board, Digraph) else set()
    room = sum(board._degree(vertex) - 1 for vertex in trap)
    remembered, rounds, steps = None, 0, 0
    with task("Firing", max_steps) as advance:
        while ready := [v for v, count in piles.items() if 0 < board._degree(v) <= count]:
            if piles == remembered or sum(piles[v] for v in trap) > room:
                raise EndlessGameError(
                    "the game never ends: its chips circulate for ever. Use fewer chips, or add a sink"
                )
            rounds += 1
            if rounds & (rounds - 1) == 0:
                remembered = piles.copy()
            steps += len(ready)
            if steps > max_steps:
                raise TooLargeError(
                    f"the game has not ended after {max_steps:,} steps; raise max_steps (--max-steps)"
                )
            for vertex in ready:
                times, piles[vertex] = divmod(piles[vertex], board._degree(vertex))
                firings[vertex] += times
                for target in board.targets(vertex):
                    piles[target] += times
            advance(len(ready))
    rows = tuple((v, piles[v], firings[v]) for v in sorted(piles, key=board._reading_key))
    return UnlabeledPlay(board, False, rows, firings.total())


def _trap(board: Digraph) -> set[Vertex]:
    """Find the vertices from which no sink can be reached. No chip leaves them."""
    sources: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in board.vertices}
    for vertex in board.vertices:
        for target in board.targets(vertex):
            sources[target].append(vertex)
    trap = {vertex for vertex in board.vertices if board.targets(vertex)}
    draining = deque(vertex for vertex in board.vertices if vertex not in trap)
    while draining:
        found = trap.intersection(sources[draining.popleft()])
        trap -= found
        draining.extend(found)
    return trap
