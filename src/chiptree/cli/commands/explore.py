"""chiptree explore: write one HTML file in which to play and to solve puzzles."""

from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import BOARD_HELP, BoardOptions
from chiptree.cli.options.pictures import Title
from chiptree.cli.output.destination import Destination
from chiptree.cli.usage import among


@opt.takes_options
def explore(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The HTML file to write.")],
    w: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="WHAT", help="The strategy W on which the page opens; or a BOARD with --chips."
        ),
    ] = None,
    k: opt.MaybeK = None,
    n: opt.MaybeN = None,
    board: Annotated[
        str | None,
        typer.Option("--board", metavar="BOARD", autocompletion=among(shipped_boards()), help=BOARD_HELP),
    ] = None,
    chips: Annotated[
        int | None, typer.Option(metavar="N", help="With a BOARD: the chips on its root.")
    ] = None,
    unlabeled: Annotated[bool, typer.Option("--unlabeled", help="Open on chips without numbers.")] = False,
    *,
    options: BoardOptions,
    title: Title = None,
    seed: opt.Seed = None,
) -> None:
    """Write one HTML file in which to play and to solve puzzles. It needs no server and no network.

    \b
    Examples:
      chiptree explore -o game.html --title Chip-firing
      chiptree explore line --chips 5 -o line.html
      chiptree explore quadrant --chips 8 --unlabeled -o quadrant.html
    """
    form = "html" if output.suffix.lower() in ("", ".htm", ".html") else output.suffix[1:]
    out = Destination(form, output, ("html",))
    title = title or ("Chip-firing" if unlabeled else "Labeled chip-firing")
    if board is not None or chips is not None or options.given or (w and w[0] in shipped_boards()):
        if chips is None or (board is None) == (not w) or n is not None:
            raise ct.InputError("name one board and its chips, as in `explore line --chips 5`, without -n")
        chosen = options.named(board or " ".join(w or ()), k)
        out.write([ct.explorer_page(title=title, board=chosen, chips=chips, unlabeled=unlabeled)])
        return
    if w:
        k, strategy = opt.read_strategy(w, k, n, seed)
    else:
        k = 2 if k is None else k
        entries = ct.Permutation.identity((3 if k <= 3 else 2) if n is None else n)
        strategy = ct.Permutation(entries[1:] + entries[:1])
    out.write([ct.explorer_page(k, strategy, title=title, unlabeled=unlabeled)])
