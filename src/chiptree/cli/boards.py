"""The argument and the options that name a board."""

import re
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards, takes
from chiptree.core.integers import excerpt, parse_integer

BOARD_HELP = f"{', '.join(shipped_boards())}, or a file with a digraph."

BoardName = Annotated[str, typer.Argument(metavar="BOARD", help=BOARD_HELP)]
Chips = Annotated[str, typer.Option(metavar="N", help="Chips on the root.")]
Root = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Where a digraph's chips start.  [default: its first vertex]"),
]
Loops = Annotated[
    str | None,
    typer.Option(metavar="all|SITES", help="On the line: a loop at every site, or at these: -1,1."),
]
Copies = Annotated[
    int | None,
    typer.Option(metavar="R", help="On the line: this many parallel edges for each edge and loop."),
]


def read_board(name: str, k: int, root: str | None, loops: str | None, copies: int | None) -> ct.Board:
    """Turn what was typed for BOARD into a board. An option that the board does not take is refused."""
    given: dict[str, object] = {} if k == 2 else {"k": k}
    if loops is not None or copies is not None:
        if name not in ("line", "looped-line"):
            raise ct.InputError("--loops and --copies are for the line")
        if name == "line":
            name, given["loops"] = "looped-line", ()
        given |= {} if loops is None else {"loops": _sites(loops)}
        given |= {} if copies is None else {"copies": copies}
    if (kind := shipped_boards().get(name)) is None:
        if not Path(name).exists():
            boards = ", ".join(shipped_boards())
            raise ct.InputError(f"'{excerpt(name)}' is none of {boards}, and no file has that name")
        return ct.read_digraph(name, root)
    if "k" in given and not takes(name, "k"):
        raise ct.InputError(f"the {name.removeprefix('looped-')} has no k; for k arms use `star`")
    board: ct.Board = kind(**given)
    if root is not None:
        raise ct.InputError(
            f"--root is for a digraph; on the {board} the chips start on {board.name(board.root)}"
        )
    return board


def _sites(text: str) -> str | list[int]:
    """Read --loops."""
    if text.strip().lower() == "all":
        return "all"
    if not (words := re.findall(r"[^\s,\[\]{}()]+", text)):
        raise ct.InputError("--loops is all, or sites such as -1,1")
    return [parse_integer(word, "a site of --loops") for word in words]
