"""The argument and the options that name a board."""

import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards, takes
from chiptree.cli.options.common import note, read_bytes
from chiptree.cli.usage import among
from chiptree.core.integers import excerpt, parse_integer
from chiptree.formats.text import decode

BOARD_HELP = f"{', '.join(shipped_boards())}, or a file with a digraph."

BoardName = Annotated[
    str, typer.Argument(metavar="BOARD", autocompletion=among(shipped_boards()), help=BOARD_HELP)
]
Chips = Annotated[str, typer.Option(metavar="N", help="Chips on the root.")]


@dataclass(frozen=True)
class BoardOptions:
    """What goes with the name of a board. Its fields become options of each command that `takes_options`."""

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
        """The flags of the board that were given."""
        names = [each.name for each in fields(BoardOptions) if getattr(self, each.name) is not each.default]
        return [f"--{name.replace('_', '-')}" for name in names]

    def named(self, name: str, k: int | None) -> ct.Board:
        """Turn what was typed for BOARD into a board. An option that the board does not take is refused."""
        given: dict[str, object] = {} if k in (None, 2) else {"k": k}
        if self.loops is not None or self.copies is not None:
            if name not in ("line", "looped-line"):
                raise ct.InputError("--loops and --copies are for the line")
            if name == "line":
                name, given["loops"] = "looped-line", ()
            given |= {} if self.loops is None else {"loops": _sites(self.loops)}
            given |= {} if self.copies is None else {"copies": self.copies}
        if (kind := shipped_boards().get(name)) is None:
            graph = self._from_graph_file(name)
            if "k" in given:
                note(f"-k {k} changes nothing here: the file lists the targets of each vertex")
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

    def if_named(self, name: str | None, k: int | None) -> ct.Board | None:
        """Make the board that --board names, if it was given."""
        if name is None and self.given:
            raise ct.InputError(f"{self.given[0]} goes with --board")
        return None if name is None else self.named(name, k)

    def _from_graph_file(self, name: str) -> ct.Board:
        """Read a graph, and say what it was taken for."""
        if not Path(name).exists():
            boards = ", ".join(shipped_boards())
            raise ct.InputError(f"'{excerpt(name)}' is none of {boards}, and no file has that name")
        from chiptree.formats.digraphs import parse_digraph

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


def _sites(text: str) -> str | list[int]:
    """Read --loops."""
    if text.strip().lower() == "all":
        return "all"
    if not (words := re.findall(r"[^\s,\[\]{}()]+", text)):
        raise ct.InputError("--loops is all, or sites such as -1,1")
    return [parse_integer(word, "a site of --loops") for word in words]
