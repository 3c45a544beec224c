"""chiptree explore: write one HTML file in which to play and to solve puzzles."""

from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import GameOptions
from chiptree.cli.options.pictures import Title
from chiptree.cli.options.strategies import read_strategy
from chiptree.cli.output.destination import Destination


def explore(
    *,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The HTML file to write.")],
    w: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="WHAT", help="The strategy W on which the page opens; or a BOARD with --chips."
        ),
    ] = None,
    named: GameOptions,
    n: opt.MaybeN = None,
    unlabeled: Annotated[bool, typer.Option("--unlabeled", help="Open on chips without numbers.")] = False,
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
    if named.start:
        raise ct.InputError("the page starts every game on the root; give --chips, or `draw` with --start")
    if named.board is not None or named.chips is not None or named.given or (w and w[0] in shipped_boards()):
        named.take_bare(" ".join(w or ()))
        if named.board is None or named.chips is None or n is not None:
            raise ct.InputError("name one board and its chips, as in `explore line --chips 5`, without -n")
        board, chips = named.required_board(), opt.number(named.chips, "--chips")
        out.write([ct.explorer_page(title=title, board=board, chips=chips, unlabeled=unlabeled)])
        return
    if w:
        k, strategy = read_strategy(w, named.k, n, seed)
    else:
        k = opt.arity(named.k)
        entries = ct.Permutation.identity((3 if k <= 3 else 2) if n is None else n)
        strategy = ct.Permutation(entries[1:] + entries[:1])
    out.write([ct.explorer_page(k, strategy, title=title, unlabeled=unlabeled)])
