"""Which firings come before which in every play, and how many plays there are. docs/firings.md has proofs."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from math import comb
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, Vertex
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import TooLargeError
from chiptree.core.extras import require_extra
from chiptree.core.markup import dot_string
from chiptree.core.results import Report, Result
from chiptree.core.table import Table
from chiptree.engines.levels.problem import Problem, Setup
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.survey import surveyed
from chiptree.engines.levels.vectors import every_level
from chiptree.game.plays import start_fields
from chiptree.game.state import State
from chiptree.questions.fields import game_fields
from chiptree.runtime import progress

_INSTEAD = "Use fewer chips."
_COUNTS_A_MOVE = 3  # long integers that are held for each move of a level, with those of its vectors

_binomial: Any = np.frompyfunc(comb, 2, 1)


@dataclass(frozen=True, repr=False)
class FiringOrder(Result):
    """The partial order in which one firing is below another if it comes earlier in every play.

    Made by `firing_order`. `draw` shows it. Everything here is exact.

    Attributes
    ----------
    firings
        ``(vertex, j)`` for the j-th firing of a vertex, from 1. They go by reading order, and then by j.
    covers
        The pairs (a, b) of indices into `firings`, from 0, for which a always comes before b, and no firing
        always comes between them: the edges of the Hasse diagram.
    vectors
        The number of firing vectors that play reaches, with the first and the last.
    orders
        The number of unlabeled plays: the sequences in which the vertices can fire.
    plays
        The number of labeled plays, in which a move also chooses its chips.
    board
        The board of the game.
    """

    firings: tuple[tuple[Vertex, int], ...]
    covers: tuple[tuple[int, int], ...]
    vectors: int
    orders: int
    plays: int
    _game: Setup

    @property
    def board(self) -> Board:
        """The board of the game."""
        return self._game.start.board

    def to_dot(self) -> str:
        """Write the Hasse diagram for Graphviz.

        Returns
        -------
        str
            A ``digraph`` with the firings by their indices. An edge leads from the earlier to the later.
        """
        lines = ["digraph firings {", "  node [shape=box, style=rounded];"]
        lines += [f"  {i} [label={dot_string(label)}];" for i, label in enumerate(self._labels())]
        lines += [f"  {earlier} -> {later};" for earlier, later in self.covers]
        return "\n".join([*lines, "}\n"])

    def to_networkx(self) -> Any:
        """Copy the Hasse diagram for NetworkX, which the ``graphs`` extra installs.

        Returns
        -------
        networkx.DiGraph
            Its nodes are the `firings`, each with a ``label``. An edge leads from the earlier to the later.
        """
        require_extra("graphs", "networkx", "A graph of NetworkX")
        import networkx

        graph = networkx.DiGraph()
        for firing, label in zip(self.firings, self._labels(), strict=True):
            graph.add_node(firing, label=label)
        graph.add_edges_from((self.firings[earlier], self.firings[later]) for earlier, later in self.covers)
        return graph

    def _labels(self) -> list[str]:
        return [f"{self.board.name(vertex)}^{j}" for vertex, j in self.firings]

    def _report(self, first_chip: int) -> Report:
        named = tuple((self.board.name(vertex), j) for vertex, j in self.firings)
        counts = {"vectors": self.vectors, "orders": self.orders, "plays": self.plays}
        following: list[list[int]] = [[] for _ in named]
        for earlier, later in self.covers:
            following[earlier].append(later)
        rows = [(i, name, j, frozenset(following[i])) for i, (name, j) in enumerate(named)]
        return Report(
            fields={"firings": named, "covers": self.covers} | counts,
            summary={"firings": len(self.firings), "covers": len(self.covers)} | counts,
            table=Table(("firing", "vertex", "j", "next after"), rows),
            about=game_fields(self.board, self._game.frame.site.places)
            | start_fields([self._game.start], first_chip),
        )

    def __repr__(self) -> str:
        sizes = f"{len(self.firings):,} firings and {len(self.covers):,} covers"
        return f"<FiringOrder: {sizes}, for {self._game.problem.chips} chips on the {self.board}>"


def firing_order(
    board: Board, chips: SupportsIndex | State, *, memory: str | SupportsIndex | None = None
) -> FiringOrder:
    """Find which firings come before which in every play, and count the plays.

    Klivans and Liscio study this order on the line (Confluence in labeled chip-firing, arXiv:2006.12324).
    It takes one pass over the firing vectors, and no labeled state is made.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips start on the root, or a `State` to start from.
    memory
        As for `exhaustive_search`.

    Returns
    -------
    FiringOrder
        The firings and their covering relations, with the numbers of firing vectors and of plays.

    Raises
    ------
    TooLargeError
        Past 255 chips or 2^23 firing vectors, or if a level of them does not fit in the memory.

    Examples
    --------
    >>> from chiptree import Line
    >>> order = firing_order(Line(), 4)
    >>> order.firings
    ((-1, 1), (0, 1), (0, 2), (0, 3), (1, 1))
    >>> order.covers, order.vectors, order.orders, order.plays
    (((0, 3), (1, 2), (2, 0), (2, 4), (4, 3)), 7, 2, 12)
    """
    room = Resources.of(memory).for_planning
    game = Setup.of(board, chips, symmetry=False)
    problem = game.problem
    entries = problem.levels * len(problem.targets)
    limits.require(entries, limits.FIRING_ENTRIES, "the firings times the vertices are {}", _INSTEAD)
    survey = surveyed(problem, room, limits.PLANNED_VECTORS, _INSTEAD)
    least, orders, plays = _one_pass(problem, room - survey.size)
    times = zip(game.vertices, problem.final, strict=True)
    firings = tuple((vertex, j) for vertex, count in times for j in range(1, count + 1))
    covers = tuple(sorted(_covers(problem, least)))
    return FiringOrder(firings, covers, 1 + sum(survey.widths), orders, plays, game)


def _one_pass(problem: Problem, room: int) -> tuple[Array, int, int]:
    """Find for each firing the entrywise least of the vectors that include it. Also count the plays.

    The counts are of the unlabeled plays and of the labeled ones. All this may take ``room`` bytes.
    """
    first, needs = _first_firings(problem), problem.wiring.needs
    least = np.tile(np.array(problem.final, np.int32), (problem.levels, 1))
    orders = plays = np.ones(1, object)  # for each vector of a level, those that lead to it
    for before, moves, after in progress.tracked(every_level(problem), "Counting the plays", problem.levels):
        if least.nbytes + _COUNTS_A_MOVE * moves.vertex.size * sys.getsizeof(plays.max()) > room:
            raise TooLargeError(
                f"counting the plays needs more than `memory=` leaves. Raise it. Otherwise: {_INSTEAD}"
            )
        choices = _binomial(before.heights[moves.source, moves.vertex], needs[moves.vertex])
        orders = np.add.reduceat(orders[moves.source], moves.first[:-1])
        plays = np.add.reduceat(plays[moves.source] * choices, moves.first[:-1])

        # Among the vectors that include a firing, a minimal one has that firing as its only last move.
        alone = np.flatnonzero(np.diff(moves.first) == 1)
        vertices = moves.vertex[moves.first[alone]]
        firings = first[vertices] + after.firings[alone, vertices] - 1
        np.minimum.at(least, firings, after.firings[alone])
    return least, orders[0], plays[0]


def _first_firings(problem: Problem) -> Array:
    """Give the index of each vertex's first firing."""
    return np.cumsum([0, *problem.final[:-1]])


def _covers(problem: Problem, least: Array) -> Iterator[tuple[int, int]]:
    """Yield the covers. Whenever firing f has happened, vertex v has fired at least ``least[f, v]`` times."""
    first, sizes = _first_firings(problem), least.sum(axis=1)
    for later, own_vertex in enumerate(np.repeat(np.arange(first.size), problem.final)):
        before = least[later].copy()
        before[own_vertex] -= 1
        latest = first + before - 1  # of each vertex, among the firings that come before this one
        vertices = np.flatnonzero(before)
        while vertices.size:
            # The candidate with the most firings below it is below no other, and rules out those below it.
            earlier = latest[vertices[np.argmax(sizes[latest[vertices]])]]
            yield int(earlier), later
            vertices = vertices[least[earlier, vertices] < before[vertices]]
