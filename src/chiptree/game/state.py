"""Labeled chips on a board, and the firing rule."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, combinations, islice
from types import MappingProxyType
from typing import Any, NamedTuple, Self, SupportsIndex

from chiptree.boards.board import Board, Vertex, checked_board, in_reading_order, targets_of
from chiptree.boards.named import degrees
from chiptree.core import limits
from chiptree.core.checks import instance, several
from chiptree.core.display import Displayed
from chiptree.core.errors import IllegalMoveError, InputError
from chiptree.core.integers import brief, described, excerpt, integer
from chiptree.game.configuration import Configuration, Site, held


class Move(NamedTuple):
    """A vertex and the chips that it fires. The i-th smallest of them goes to its i-th target.

    Attributes
    ----------
    vertex
        The vertex that fires.
    chips
        One chip for each of its targets. In a move that chiptree returns, they are in increasing order.
    """

    vertex: Vertex
    chips: tuple[int, ...]

    def __repr__(self) -> str:
        return f"Move(vertex={described(self.vertex)}, chips={described(self.chips)})"


class State(Displayed):
    """Which chips lie on which vertex. It is immutable: `fire` returns another state.

    Parameters
    ----------
    board
        Any board.
    piles
        For a vertex, or its name, the chips on it. The chips are distinct non-negative integers.

    Examples
    --------
    >>> from chiptree import Tree
    >>> State.initial(Tree(2), 4).fire("root", [1, 2])
    <State on the directed 2-ary tree: {1: 1; root: 0 3; 2: 2}>
    >>> State(Tree(2), {"1": [5, 3]}).fire("1", [3, 5]).configuration
    (3, 5)
    """

    __slots__ = ("_board", "_piles")

    def __init__(self, board: Board, piles: Mapping[Any, Iterable[SupportsIndex]]) -> None:
        """Check the vertices, and that no chip is there twice."""
        self._board = checked_board(board)
        gathered: dict[Vertex, list[int]] = {}
        seen = set()
        instance(piles, Mapping, "piles", "a mapping from vertices to lists of chips")  # type: ignore[type-abstract]
        for place, chips in piles.items():
            vertex = board.vertex(place)
            for value in several(chips, "a pile", "a list of chips"):
                if (chip := integer(value, "a chip", 0)) in seen:
                    raise InputError(f"chip {brief(chip)} is on the board twice")
                seen.add(chip)
                gathered.setdefault(vertex, []).append(chip)
        self._piles = _arranged(board, gathered)

    @classmethod
    def initial(cls, board: Board, chips: SupportsIndex) -> Self:
        """Put the chips 0, 1, ..., ``chips`` - 1 on the root.

        Parameters
        ----------
        board
            Any board.
        chips
            How many chips.

        Returns
        -------
        State
            The usual start of a game.
        """
        count = integer(chips, "the number of chips", 0)
        limits.require(count, limits.MOVES, "labeled play would hold {} chips", "Use `play_unlabeled`.")
        return cls._trusted(checked_board(board), {board.root: range(count)})

    @classmethod
    def _trusted(cls, board: Board, piles: Mapping[Vertex, Iterable[int]]) -> Self:
        """Make one of piles that are known to be right."""
        state = cls.__new__(cls)
        state._board, state._piles = board, _arranged(board, piles)
        return state

    @property
    def board(self) -> Board:
        """The board on which the chips lie."""
        return self._board

    @property
    def piles(self) -> Mapping[Vertex, tuple[int, ...]]:
        """The chips, in increasing order, on each vertex that has some, in the board's reading order."""
        return MappingProxyType(self._piles)

    @property
    def configuration(self) -> Configuration:
        """All chips in reading order, as a tuple. With one chip on each leaf, the paper's permutation."""
        places = tuple(vertex for vertex, pile in self._piles.items() for _ in pile)
        return held(chain.from_iterable(self._piles.values()), Site(self._board, places))

    @property
    def is_stable(self) -> bool:
        """Whether no vertex can fire."""
        degree = degrees(self._board)
        return not any(0 < degree(vertex) <= len(pile) for vertex, pile in self._piles.items())

    def chips_at(self, vertex: object) -> tuple[int, ...]:
        """List the chips on a vertex, in increasing order.

        Parameters
        ----------
        vertex
            A vertex of the board, or its name.

        Returns
        -------
        tuple
            The chips that lie there now; empty if there are none.
        """
        return self._piles.get(self._board.vertex(vertex), ())

    def legal_moves(self) -> Iterator[Move]:
        """List every move that can be made: a vertex with d > 0 targets may fire any d of its chips.

        Yields
        ------
        Move
            By vertex in reading order, and then by the chips in lexicographic order.

        Examples
        --------
        >>> from chiptree import Line
        >>> [move.chips for move in State.initial(Line(), 3).legal_moves()]
        [(0, 1), (0, 2), (1, 2)]
        """
        degree = degrees(self._board)
        for vertex, pile in self._piles.items():
            if 0 < degree(vertex) <= len(pile):
                yield from (Move(vertex, chips) for chips in combinations(pile, degree(vertex)))

    def fire(self, vertex: object, chips: Iterable[SupportsIndex]) -> "State":
        """Make a move: the i-th smallest of the chips goes to the i-th target of the vertex.

        Parameters
        ----------
        vertex
            A vertex of the board, or its name.
        chips
            Chips that lie on it, one for each of its targets, in any order.

        Returns
        -------
        State
            The state after the move. This one is unchanged.

        Raises
        ------
        IllegalMoveError
            If the move cannot be made. The message gives the reason.
        """
        game = Game(self)
        game.fire(checked_move(self._board, (vertex, chips)))
        return game.state()

    def __eq__(self, other: object) -> bool:
        """Two states are equal when they have the same chips on the same vertices of equal boards."""
        return isinstance(other, State) and (self._board, self._piles) == (other._board, other._piles)

    def __hash__(self) -> int:
        return hash(tuple(self._piles.items()))

    def __repr__(self) -> str:
        piles = [
            f"{self._board.name(v)}: {' '.join(map(brief, p[:100]))}"
            for v, p in islice(self._piles.items(), 100)
        ]
        return f"<State on the {self._board}: {{{excerpt('; '.join(piles), 200)}}}>"


class Game:
    """The mutable piles of a game in progress. Every labeled move in chiptree passes through `fire`."""

    def __init__(self, start: State, first_chip: int = 0) -> None:
        """Copy the piles of a state into sets that moves can change."""
        self.board = start.board
        self.piles = {vertex: set(pile) for vertex, pile in start.piles.items()}
        self._first_chip = first_chip  # how messages number the chips
        self._targets: dict[Vertex, tuple[Vertex, ...]] = {}

    def fire(self, move: Move) -> None:
        """Send the i-th smallest of the chips to the i-th target of the vertex."""
        vertex, chips = move
        if (targets := self._targets.get(vertex)) is None:
            targets = self._targets[vertex] = targets_of(self.board, vertex)
        pile = self.piles.get(vertex, set())
        if not (0 < len(targets) == len(chips) == len(pile.intersection(chips))):
            raise IllegalMoveError(f"vertex {excerpt(self.board.name(vertex))} {self._objection(move)}")
        pile.difference_update(chips)
        for chip, target in zip(sorted(chips), targets, strict=True):
            self.piles.setdefault(target, set()).add(chip)

    def state(self) -> State:
        return State._trusted(self.board, self.piles)

    def _objection(self, move: Move) -> str:
        """Say why a move is illegal, in words that follow the name of its vertex."""
        vertex, chips = move
        degree, pile = degrees(self.board)(vertex), self.piles.get(vertex, set())
        if not degree:
            return "is a sink, and never fires"
        if len(chips) != degree:
            return f"fires {degree} chips at a time, not {len(chips)}"
        if len(set(chips)) != degree:
            return (
                f"cannot fire chip {brief(max(chips, key=chips.count) + self._first_chip)} twice in one move"
            )
        chip = next(chip for chip in chips if chip not in pile)
        homes = [
            f"it is on vertex {excerpt(self.board.name(v))}" for v, held in self.piles.items() if chip in held
        ]
        where = homes[0] if homes else "there is no such chip"
        return f"does not hold chip {brief(chip + self._first_chip)}: {where}"


def checked_move(board: Board, move: Any) -> Move:
    """Take a pair of a vertex, or its name, and some chips."""
    try:
        vertex, chips = move
        chips = list(chips)
    except (TypeError, ValueError):
        raise IllegalMoveError(
            f"a move is a vertex and a list of chips, not {described(move, width=60)}"
        ) from None
    try:
        return Move(board.vertex(vertex), tuple(sorted(integer(chip, "a chip") for chip in chips)))
    except InputError as error:
        raise IllegalMoveError(str(error)) from None


def starting_state(board: Board, chips: SupportsIndex | State) -> State:
    """Take the start of a game: a number of chips on the root, or a state on this board."""
    if not isinstance(chips, State):
        return State.initial(board, chips)
    if chips.board != checked_board(board):
        raise InputError(f"the state lies on the {chips.board}, not the {board}")
    return chips


def state_on(board: Board, state: State) -> State:
    """Lay the piles of a state on the vertices of another board that have the same names."""
    if state.board == board:
        return state
    return State(board, {state.board.name(vertex): pile for vertex, pile in state.piles.items()})


def heights(state: State) -> dict[Vertex, int]:
    """Forget the labels: count the chips on each vertex that has some."""
    return {vertex: len(pile) for vertex, pile in state.piles.items()}


def _arranged(board: Board, piles: Mapping[Vertex, Iterable[int]]) -> dict[Vertex, tuple[int, ...]]:
    """Drop the empty piles, sort each of the others, and put them in reading order."""
    occupied = {vertex: pile for vertex, chips in piles.items() if (pile := tuple(sorted(chips)))}
    return {vertex: occupied[vertex] for vertex in in_reading_order(board, occupied)}
