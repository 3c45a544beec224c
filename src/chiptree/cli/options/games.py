"""The options that name a game. Each is declared here alone, and every command that names a game has them."""

import re
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards, takes
from chiptree.cli.options.common import RANGES_ARE_FOR, K, note, number, read_bytes, typed_range
from chiptree.cli.usage import MissingError, among
from chiptree.core.integers import excerpt, parse_integer
from chiptree.formats.text import decode

_BOARD: dict[str, Any] = {
    "metavar": "BOARD",
    "autocompletion": among(shipped_boards()),
    "help": f"{', '.join(shipped_boards())}, or a file with a digraph.",
}

Protocol = Annotated[
    str | None,
    typer.Option(
        metavar="P",
        autocompletion=among(["moves", "vertices", "plays"]),
        help="moves (a uniform legal move), vertices (a uniform ready vertex), or plays (a uniform play).",
    ),
]


@dataclass
class BoardOptions:
    """A board and its parameters."""

    board: Annotated[str | None, typer.Option("--board", **_BOARD)] = None
    k: K = None
    root: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Where a digraph's chips start.  [default: its first vertex]"),
    ] = None
    loops: Annotated[
        str | None,
        typer.Option(metavar="all|SITES", help="On the line: a loop at every site, or at these: -1,1."),
    ] = None
    copies: Annotated[
        int | None,
        typer.Option(metavar="R", help="On the line: this many parallel edges for each edge and loop."),
    ] = None
    read_as: Annotated[
        str | None,
        typer.Option(metavar="FORM", help="For an ambiguous graph file: adjacency, edges or matrix."),
    ] = None
    edge_columns: Annotated[
        str | None,
        typer.Option(metavar="A,B[,W]", help="A graph file's source, target and weight, by name or number."),
    ] = None
    undirected: Annotated[
        bool, typer.Option("--undirected", help="Every edge of a graph file leads both ways.")
    ] = False

    @property
    def given(self) -> list[str]:
        """The flags of the board's parameters that were given, but for -k."""
        names = [each.name for each in fields(BoardOptions) if getattr(self, each.name) is not each.default]
        return [f"--{name.replace('_', '-')}" for name in names if name not in ("board", "k")]

    def take_bare(self, name: str | None) -> None:
        """Take a board that was named without its flag."""
        if name and self.board is not None:
            raise ct.InputError(f"'{excerpt(name)}' and --board both name the board; give one")
        self.board = name or self.board

    def named_board(self) -> ct.Board | None:
        """Make the board, if one was named. A parameter that the board does not take is refused."""
        name = self.board
        if name is None:
            if self.given:
                raise ct.InputError(f"{self.given[0]} goes with --board")
            return None
        given: dict[str, object] = {} if self.k in (None, 2) else {"k": self.k}
        if self.loops is not None or self.copies is not None:
            if name not in ("line", "looped-line"):
                raise ct.InputError("--loops and --copies are for the line")
            if name == "line":
                name = "looped-line"
                given["loops"] = ()
            given |= {} if self.loops is None else {"loops": _sites(self.loops)}
            given |= {} if self.copies is None else {"copies": self.copies}
        if (kind := shipped_boards().get(name)) is None:
            graph = self._graph
            if "k" in given:
                note(f"-k {self.k} changes nothing here: the file lists the targets of each vertex")
            return graph
        if "k" in given and not takes(name, "k"):
            raise ct.InputError(f"the {name.removeprefix('looped-')} has no k; for k arms use `star`")
        board: ct.Board = kind(**given)
        if flags := [flag for flag in self.given if flag not in ("--loops", "--copies")]:
            start = f"on the {board} the chips start on {board.name(board.root)}"
            raise ct.InputError(
                f"{flags[0]} is for a digraph; {start if flags == ['--root'] else 'name its file'}"
            )
        return board

    def required_board(self) -> ct.Board:
        if (board := self.named_board()) is None:
            raise MissingError("name a board, as in --board line")
        return board

    @cached_property
    def _graph(self) -> ct.Board:
        """Read a graph, once for all games of a sweep, and say what it was taken for."""
        name = self.board or ""
        if not Path(name).exists():
            boards = ", ".join(shipped_boards())
            raise ct.InputError(f"'{excerpt(name)}' is none of {boards}, and no file has that name")
        from chiptree.formats.graphs.reader import parse_digraph

        data = read_bytes(name)
        columns = (
            None if self.edge_columns is None else [part.strip() for part in self.edge_columns.split(",")]
        )
        try:
            board, remarks = parse_digraph(decode(data), self.root, self.read_as, columns, self.undirected)
        except ct.InputError as error:
            raise ct.InputError(f"{name}: {error}") from None
        for remark in remarks:
            note(f"{name}: {remark}")
        return board


@dataclass
class PiledBoard(BoardOptions):
    """A board, and perhaps the piles with which the game on it starts."""

    start: Annotated[
        list[str] | None,
        typer.Option(
            metavar="VERTEX:CHIPS",
            is_eager=True,  # --first-chip asks for it
            help="A pile to start with, such as 0:1,2,5 or root:0..6. Repeatable; or @FILE.",
            show_default=False,
        ),
    ] = None

    def piled(self, board: ct.Board) -> ct.State | None:
        """Read --start, if it was given."""
        if not self.start:
            return None
        from chiptree.formats import starts

        files = [text[1:] for text in self.start if text.startswith("@")]
        if files and len(self.start) > 1:
            raise ct.InputError("--start @FILE gives all the piles, so it stands alone")
        try:
            piles = (
                starts.piles_in(decode(read_bytes(files[0])), board)
                if files
                else starts.typed_piles(self.start)
            )
            return starts.state_of(board, piles)
        except ct.InputError as error:
            raise ct.InputError(f"{files[0] if files else '--start'}: {error}") from None


@dataclass
class GameOptions(PiledBoard):
    """A board, and how the game on it starts."""

    chips: Annotated[
        str | None, typer.Option(metavar="N", help="Chips on the root, such as 15 or 10^100.")
    ] = None

    @property
    def has_start(self) -> bool:
        """Whether --chips or --start says how the game starts."""
        return self.chips is not None or bool(self.start)

    def game(self) -> tuple[ct.Board, int | ct.State]:
        """Return the first two arguments of a question about the game."""
        board = self.required_board()
        return board, self.start_on(board)

    def start_on(self, board: ct.Board) -> int | ct.State:
        if self.start and self.chips is not None:
            raise ct.InputError("--chips and --start both say how the game starts; give one")
        if start := self.piled(board):
            return start
        if ".." in (self.chips or ""):
            raise ct.InputError(f"--chips is one number here; {RANGES_ARE_FOR}")
        if (count := number(self.chips, "--chips")) is None:
            raise MissingError("say how many chips there are, as in --chips 8, or give --start")
        return count

    def state(self) -> ct.State:
        board, start = self.game()
        return start if isinstance(start, ct.State) else ct.State.initial(board, start)

    def chip_range(self) -> range:
        """Read --chips as A..B or A..B:STEP, with both ends included."""
        return typed_range(self.chips or "", "--chips")


@dataclass
class NamedGame(GameOptions):
    """The same, for a command whose only argument is the board."""

    bare: Annotated[str | None, typer.Argument(show_default=False, **_BOARD)] = None

    def __post_init__(self) -> None:
        self.take_bare(self.bare)


def chips_in(start: int | ct.State) -> int:
    return len(start.configuration) if isinstance(start, ct.State) else start


def _sites(text: str) -> str | list[int]:
    if text.strip().lower() == "all":
        return "all"
    if not (words := re.findall(r"[^\s,\[\]{}()]+", text)):
        raise ct.InputError("--loops is all, or sites such as -1,1")
    return [parse_integer(word, "a site of --loops") for word in words]
