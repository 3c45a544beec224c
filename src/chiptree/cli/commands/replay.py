"""chiptree replay: check every move of a saved play."""

from typing import Annotated

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import BOARD_HELP, BoardOptions
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.results import send_labeled
from chiptree.cli.usage import among
from chiptree.core.integers import parse_integer
from chiptree.formats.stored.move_lists import parse_play
from chiptree.formats.text import decode


@opt.takes_options
def replay(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A move list, or - for standard input.")],
    board: Annotated[
        str | None,
        typer.Option(
            "--board",
            metavar="BOARD",
            autocompletion=among(shipped_boards()),
            help=f"For a plain list of moves: {BOARD_HELP}",
        ),
    ] = None,
    chips: Annotated[
        str | None,
        typer.Option(
            metavar="N", help="For a plain list: the chips on the root.  [default: those that move]"
        ),
    ] = None,
    k: opt.MaybeK = None,
    *,
    options: BoardOptions,
    first_chip: Annotated[
        int | None,
        typer.Option(metavar="0|1", min=0, max=1, help="Number the chips otherwise than the file does."),
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Check every move of a saved play. An illegal one gives exit status 1.

    \b
    Example:
      chiptree play line --chips 5 --seed 1 --save game.json
      chiptree replay game.json
    """
    out = Destination(form, output)
    if board is None and (k is not None or chips is not None):
        raise ct.InputError("-k and --chips go with --board")
    chosen, count = options.if_named(board, k), None if chips is None else parse_integer(chips, "--chips")
    played, stored, remarks = parse_play(decode(opt.read_bytes(file)), chosen, count)
    for remark in remarks:
        opt.note(remark)
    send_labeled(out, played, stored if first_chip is None else first_chip)
