"""Every state of a small game, and the moves between them."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

from chiptree.boards.board import Board, Vertex, in_reading_order
from chiptree.boards.named import degrees
from chiptree.core import limits
from chiptree.core.checks import instance
from chiptree.core.extras import require_extra
from chiptree.core.integers import decimal, first_chip_number
from chiptree.core.markup import dot_string
from chiptree.game.state import Game, Move, State, heights, starting_state
from chiptree.game.unlabeled import play_unlabeled
from chiptree.runtime.progress import task

_INSTEAD = "Use fewer chips, or `unlabeled=True`; `search` counts the states of larger games."


@dataclass(frozen=True, repr=False)
class StateGraph:
    """The directed graph whose nodes are the states that play reaches, and whose edges are the moves.

    Made by `state_graph`. `draw` shows it.

    Attributes
    ----------
    states
        Each `State` once, by the number of moves that lead to it. The first is the start.
    moves
        ``(i, j, move)`` for each `Move` that leads from ``states[i]`` to ``states[j]``.
    unlabeled
        If true, a state stands for all that have as many chips on each vertex.
    board
        The board of the game.
    vertices
        Those that ever hold a chip, in reading order.
    """

    states: tuple[State, ...]
    moves: tuple[tuple[int, int, Move], ...]
    unlabeled: bool

    @property
    def board(self) -> Board:
        """The board of the game."""
        return self.states[0].board

    @cached_property
    def vertices(self) -> tuple[Vertex, ...]:
        """Those that ever hold a chip, in reading order."""
        used = {vertex for state in self.states for vertex in state.piles}
        return tuple(in_reading_order(self.board, used or [self.board.root]))

    def to_dot(self, *, first_chip: int = 0) -> str:
        """Write the graph for Graphviz. A state lists the chips on each of the `vertices`.

        Parameters
        ----------
        first_chip
            0 or 1: what is added to each chip that is shown. Leave it 0 if your own chips start at 1.

        Returns
        -------
        str
            A ``digraph`` with the states by their indices. The stable ones have a double outline.
        """
        first = first_chip_number(first_chip)
        lines = ["digraph states {", "  node [shape=box, style=rounded];"]
        for i, (state, label) in enumerate(zip(self.states, state_labels(self, first), strict=True)):
            outline = ", peripheries=2" if state.is_stable else ""
            lines.append(f"  {i} [label={dot_string(label)}{outline}];")
        for source, target, (vertex, chips) in self.moves:
            fired = "" if self.unlabeled else ": " + ",".join(decimal(chip + first) for chip in chips)
            lines.append(f"  {source} -> {target} [label={dot_string(self.board.name(vertex) + fired)}];")
        return "\n".join([*lines, "}\n"])

    def to_networkx(self) -> Any:
        """Copy the graph for NetworkX, which the ``graphs`` extra installs.

        Returns
        -------
        networkx.MultiDiGraph
            Its nodes are the states, each with a ``label`` and with ``stable``. Each move is an edge, with
            its ``vertex`` and its ``chips``; so the paths from the start to a stable state are the plays.
        """
        require_extra("graphs", "networkx", "A graph of NetworkX")
        import networkx

        graph = networkx.MultiDiGraph()
        for state, label in zip(self.states, state_labels(self, 0), strict=True):
            graph.add_node(state, label=label, stable=state.is_stable)
        for source, target, move in self.moves:
            graph.add_edge(self.states[source], self.states[target], vertex=move.vertex, chips=move.chips)
        return graph

    def __repr__(self) -> str:
        kind = "unlabeled states" if self.unlabeled else "states"
        return f"<StateGraph: {len(self.states):,} {kind} and {len(self.moves):,} moves on the {self.board}>"


def state_graph(board: Board, chips: SupportsIndex | State, *, unlabeled: bool = False) -> StateGraph:
    """Make every legal move from every state that play reaches.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips start on the root, or a `State` to start from.
    unlabeled
        Count two states as one if they have as many chips on each vertex.

    Returns
    -------
    StateGraph
        The states and the moves.

    Raises
    ------
    TooLargeError
        Past 32,768 states, or 262,144 moves.

    Examples
    --------
    >>> from chiptree import Line
    >>> state_graph(Line(), 3)
    <StateGraph: 4 states and 3 moves on the line>
    """
    start = starting_state(board, chips)
    unlabeled = instance(unlabeled, bool, "unlabeled", "True or False")
    length = play_unlabeled(board, heights(start)).move_count  # it also refuses a game without an end
    limits.require(length + 1, limits.GRAPH_STATES, "one play alone has {} states", _INSTEAD)

    def identity(state: State) -> Hashable:
        return tuple(heights(state).items()) if unlabeled else state

    states = [start]
    numbers = {identity(start): 0}
    moves: list[tuple[int, int, Move]] = []
    with task("Listing the states", limits.GRAPH_STATES) as advance:
        for source, state in enumerate(states):
            for move in _one_for_each_vertex(state) if unlabeled else state.legal_moves():
                game = Game(state)
                game.fire(move)
                following = game.state()
                if (target := numbers.setdefault(identity(following), len(states))) == len(states):
                    states.append(following)
                moves.append((source, target, move))
                limits.require(len(states), limits.GRAPH_STATES, "the game has at least {} states", _INSTEAD)
                limits.require(len(moves), limits.GRAPH_MOVES, "the game has at least {} moves", _INSTEAD)
            advance(1)
    return StateGraph(tuple(states), tuple(moves), unlabeled)


def _one_for_each_vertex(state: State) -> Iterator[Move]:
    """Let each vertex that can fire its smallest chips."""
    degree = degrees(state.board)
    for vertex, pile in state.piles.items():
        if 0 < degree(vertex) <= len(pile):
            yield Move(vertex, pile[: degree(vertex)])


def state_labels(graph: StateGraph, first_chip: int) -> list[str]:
    """Write each state as the piles on the graph's vertices, between bars. An empty one is a dot."""
    comma = "," if max(graph.states[0].configuration, default=0) + first_chip > 9 else ""

    def spelled(pile: tuple[int, ...]) -> str:
        if not pile:
            return "\N{MIDDLE DOT}"
        return str(len(pile)) if graph.unlabeled else comma.join(decimal(chip + first_chip) for chip in pile)

    return [
        "|".join(spelled(state.piles.get(vertex, ())) for vertex in graph.vertices) for state in graph.states
    ]
