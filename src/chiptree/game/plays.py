"""Labeled play, move by move."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, SupportsIndex

from chiptree.boards.board import Board, Vertex
from chiptree.core import limits, seeds
from chiptree.core.checks import instance, several
from chiptree.core.display import Displayed
from chiptree.core.errors import EndlessGameError, IllegalMoveError, InputError, TooLargeError
from chiptree.core.integers import first_chip_number, integer
from chiptree.core.results import Block, Report, Result, renumbered
from chiptree.core.table import Table
from chiptree.game import policies
from chiptree.game.state import Game, Move, State, checked_move, heights, starting_state, state_on
from chiptree.game.unlabeled import TooManyStepsError, play_unlabeled, reached_vertices
from chiptree.permutations.permutation import Permutation, PermutationLike
from chiptree.runtime.progress import tracked

# Of a move list, which is the JSON of a play. docs/formats.md describes it.
FORMAT = "chiptree-moves"
VERSION = 1

_STEPS_AHEAD = 10_000


@dataclass(frozen=True, repr=False)
class Play(Displayed, Result):
    """Legal moves that lead from one state to another.

    Made by `play`, `replay` and `load_play`, and as a witness.

    Attributes
    ----------
    start
        The `State` before the first move.
    moves
        Each `Move`, in the order in which they were made.
    final
        The `State` after the last move. It need not be stable.
    """

    start: State
    moves: tuple[Move, ...]
    final: State

    def __post_init__(self) -> None:
        if instance(self.start, State, "start").board != instance(self.final, State, "final").board:
            raise InputError("a play starts and ends on one board")

    def states(self) -> Iterator[State]:
        """Go through the play again, move by move.

        Yields
        ------
        State
            The start, and the state after each move.

        Examples
        --------
        >>> from chiptree import Tree
        >>> [state.chips_at("root") for state in play(Tree(2), 4, "12").states()]
        [(0, 1, 2, 3), (1, 3), (), (), ()]
        """
        game = Game(self.start)
        yield self.start
        for move in self.moves:
            game.fire(move)
            yield game.state()

    def _report(self, first_chip: int) -> Report:
        name = self.start.board.name
        chips = renumbered(self.final.configuration, first_chip)
        end = {"stable": self.final.is_stable, "configuration": chips}

        def moves() -> Table:
            rows = [(i, name(v), renumbered(fired, first_chip)) for i, (v, fired) in enumerate(self.moves, 1)]
            return Table(("move", "vertex", "fired"), rows)

        def text() -> Iterator[Block]:
            piles = [(vertex, tuple(pile)) for vertex, pile in named_piles(self.final, first_chip).items()]
            yield from (moves(), "\n", Table(("vertex", "holds"), piles), "\n")
            yield {"moves": len(self.moves)} | end

        fields = move_list(self, first_chip) | {"move_count": len(self.moves)} | end
        return Report(fields, table=moves, text=text())

    def __repr__(self) -> str:
        return f"<Play of {len(self.moves):,} moves, ending in {self.final!r}>"


def play(
    board: Board,
    chips: SupportsIndex | State,
    strategy: PermutationLike | Callable[[State], object] | None = None,
    *,
    seed: seeds.Seed = None,
    max_moves: SupportsIndex = limits.MOVES,
) -> Play:
    """Fire labeled chips until no vertex can.

    A vertex with d targets fires d of its chips, and the i-th smallest goes to the i-th target.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips, numbered from 0, start on the root; or a `State` on this board to go on from.
    strategy
        A permutation w of 1..n, for F_w, which needs the chips 0..k^n-1 on the root of the directed tree; a
        function from a `State` to a move ``(vertex, chips)``; or None, to choose each move uniformly among
        the legal ones.
    seed
        Without a strategy, the same seed gives the same play.
    max_moves
        The unlabeled game gives the length of the play beforehand. A longer one is refused.

    Returns
    -------
    Play
        All the moves, and the stable state in which they end.

    Raises
    ------
    EndlessGameError
        If the game is found never to end.
    TooLargeError
        If the play takes more than ``max_moves`` moves.
    IllegalMoveError
        If your function returns a move that cannot be made.

    Examples
    --------
    >>> from chiptree import Tree
    >>> play(Tree(2), 8, "231").final.configuration
    (0, 4, 1, 5, 2, 6, 3, 7)
    """
    start = starting_state(board, chips)
    length = _length(start, integer(max_moves, "max_moves", 0))
    game, generator = Game(start), seeds.generator(seed)
    if strategy is None:
        moves = policies.at_random(game, generator)
    elif isinstance(strategy, Iterable) or not callable(strategy):
        moves = policies.by_digits(game, Permutation(strategy))
    else:
        moves = policies.by_function(game, strategy)
    return run(game, tracked(moves, "Playing", length))


def replay(start: State, moves: Iterable[object]) -> Play:
    """Make given moves, checking every one. They need not finish the game.

    Parameters
    ----------
    start
        The state before the first move.
    moves
        Each a `Move` or a pair ``(vertex, chips)``. A vertex may be given by its name.

    Returns
    -------
    Play
        The moves, and the state in which they end.

    Raises
    ------
    IllegalMoveError
        If a move cannot be made. The message gives its number, from 1, and the reason.

    Examples
    --------
    >>> from chiptree import Line, State
    >>> replay(State.initial(Line(), 2), [(0, [0, 1])]).final.is_stable
    True
    """
    instance(start, State, "start", "a State, such as State.initial(board, 8)")
    listed = several(moves, "moves", "a list of pairs (vertex, chips)")
    return run(Game(start), (checked_move(start.board, move) for move in listed))


def play_on(board: Board, played: Play) -> Play:
    """Make the same moves on the vertices of another board that have the same names."""
    name = played.start.board.name
    if played.start.board == board:
        return played
    return replay(state_on(board, played.start), [(name(vertex), chips) for vertex, chips in played.moves])


def _length(start: State, most: int) -> int:
    """Find how many moves every play from a state takes, and refuse too many."""
    instead = "Use `play_unlabeled`, or `stable_configuration` for a strategy, or raise `max_moves=`."
    try:
        length = play_unlabeled(start.board, heights(start), max_steps=most).move_count
    except TooManyStepsError:
        raise TooLargeError(f"the play takes more than {most:,} moves. {instead}") from None
    limits.require(length, most, "the play takes {} moves", instead)
    return length


def run(game: Game, moves: Iterable[Move]) -> Play:
    """Record the moves as they are made, and say which one is illegal."""
    start, made = game.state(), []
    try:
        for move in moves:
            game.fire(move)
            made.append(move)
    except IllegalMoveError as error:
        raise IllegalMoveError(f"move {len(made) + 1} is illegal: {error}") from None
    return Play(start, tuple(made), game.state())


def move_list(play: Play, first_chip: int) -> dict[str, object]:
    """Return the fields of a move list."""
    board, first_chip = play.start.board, first_chip_number(first_chip)
    return {
        "format": FORMAT,
        "version": VERSION,
        "board": board.saved_form(_reached(play)),
        "first_chip": first_chip,
        "start": named_piles(play.start, first_chip),
        "moves": (
            {"vertex": board.name(v), "chips": [c + first_chip for c in chips]} for v, chips in play.moves
        ),
        "final": named_piles(play.final, first_chip),
    }


def _reached(play: Play) -> Iterator[Vertex]:
    """Yield the vertices that a play reaches. If it is unfinished, yield those that it can still reach."""
    yield from play.start.piles
    yield from (move.vertex for move in play.moves)
    yield from play.final.piles
    if not play.final.is_stable:
        yield from vertices_ahead(play.final, _STEPS_AHEAD)


def vertices_ahead(state: State, most: int) -> list[Vertex]:
    """List the vertices that the game from a state reaches; none if that takes more than so many steps."""
    try:
        return reached_vertices(play_unlabeled(state.board, heights(state), max_steps=most), most, "")
    except (TooLargeError, EndlessGameError, InputError):
        return []


def start_fields(given: Iterable[State | int], first_chip: int) -> dict[str, Any]:
    """Give the JSON key that names a game's start, unless that is the chips 0, 1, 2, ... on the root."""
    starts = [start for start in given if isinstance(start, State)]
    if len(starts) > 1:  # of a union of families
        return {"starts": [named_piles(start, first_chip) for start in starts]}
    if not starts or starts[0] == State.initial(starts[0].board, len(starts[0].configuration)):
        return {}
    return {"start": named_piles(starts[0], first_chip)}


def named_piles(state: State, first_chip: int) -> dict[str, list[int]]:
    """Key the piles by the names of their vertices."""
    return {
        state.board.name(vertex): [chip + first_chip for chip in pile] for vertex, pile in state.piles.items()
    }
