"""chiptree replay: check every move of a saved play."""

from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import GameOptions
from chiptree.cli.output.destination import Destination
from chiptree.formats.stored.move_lists import parse_play
from chiptree.formats.text import decode


def replay(
    *,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A move list, or - for standard input.")],
    named: GameOptions,
    first_chip: opt.MaybeFirstChip = None,
    out: Destination,
) -> None:
    """Check every move of a saved play. An illegal one gives exit status 1.

    A plain list of moves needs --board. Without --chips or --start, the chips that move start on the root.

    \b
    Example:
      chiptree play line --chips 5 --seed 1 --save game.json
      chiptree replay game.json
    """
    if named.board is None and (named.k is not None or named.has_start):
        raise ct.InputError("-k, --chips and --start go with --board")
    board = named.named_board()
    start = named.start_on(board) if board and named.has_start else None
    played, stored, remarks = parse_play(decode(opt.read_bytes(file)), board, start)
    for remark in remarks:
        opt.note(remark)
    out.send(played, stored if first_chip is None or named.start else first_chip)
