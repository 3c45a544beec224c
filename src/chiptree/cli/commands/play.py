"""chiptree play: play the game until no vertex can fire."""

from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import BoardName, BoardOptions
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.paths import check_writable, further_output
from chiptree.cli.output.results import send_labeled
from chiptree.core import limits
from chiptree.core.integers import brief, decimal, exact_log, excerpt, parse_integer, power
from chiptree.core.lazy import length
from chiptree.core.table import csv_lines
from chiptree.runtime.progress import tracked

_LISTED_VERTICES = 2**20


@opt.takes_options
def play(
    board: BoardName,
    chips: Annotated[
        str | None, typer.Option(metavar="N", help="Chips on the root, such as 15 or 10^100.")
    ] = None,
    k: opt.K = 2,
    strategy: Annotated[
        str | None, typer.Option(metavar="W", help="Play F_w, not random legal moves.")
    ] = None,
    unlabeled: Annotated[bool, typer.Option("--unlabeled", help="Identical chips, fired in bulk.")] = False,
    *,
    options: BoardOptions,
    seed: opt.Seed = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a move list for replay.")
    ] = None,
    max_moves: Annotated[
        int, typer.Option(metavar="M", min=0, help="Refuse a longer labeled play.")
    ] = limits.MOVES,
    max_steps: Annotated[
        int, typer.Option(metavar="M", min=0, help="Abandon a longer unlabeled one.")
    ] = limits.BULK_FIRINGS,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Play the game until no vertex can fire.

    \b
    Examples:
      chiptree play tree --chips 8 --strategy 231
      chiptree play line --chips 5 --seed 1 --save game.json
      chiptree play undirected-tree --chips 10^100 --unlabeled
      chiptree play line --loops all --chips 7 --seed 1
    """
    out = Destination(form, output)
    chosen = options.named(board, k)
    count = None if chips is None else parse_integer(chips, "--chips")
    if unlabeled and (strategy or save):
        raise ct.InputError("unlabeled play has no choices to make or to save; drop --strategy and --save")
    if save:
        check_writable(save)
    w = None if strategy is None else _strategy(strategy, chosen, count, seed)
    if count is None:
        if w is None:
            raise ct.InputError("say how many chips there are, as in --chips 8")
        count = power(k, len(w))
    if unlabeled:
        _send_unlabeled(out, ct.play_unlabeled(chosen, count, max_steps=max_steps))
        return
    played = ct.play(
        chosen, count, w, seed=opt.reported_seed(seed) if w is None else None, max_moves=max_moves
    )
    if save:
        with further_output():
            ct.save_play(played, save, first_chip=first_chip)
    send_labeled(out, played, first_chip)


def _strategy(text: str, board: ct.Board, chips: int | None, seed: int | None) -> ct.Permutation:
    """Read a strategy for the directed tree. A named one takes its length from the number of chips."""
    if not isinstance(board, ct.Tree):
        raise ct.InputError(f"a strategy F_w is played on the directed tree, not the {board}")
    if chips is None:
        if text.isalpha():
            raise ct.InputError(f"--strategy {excerpt(text)} needs --chips, to fix its length")
        return opt.read_strategy([text], board.k, None, seed)[1]
    limits.require(chips, limits.MOVES, "labeled play would hold {} chips", "Use `fire` for a strategy.")
    if (n := exact_log(chips, board.k)) is None:
        raise ct.InputError(f"a strategy F_w needs k^n chips, and {brief(chips)} is no power of {board.k}")
    return opt.read_strategy([text], board.k, n if text.isalpha() else None, seed)[1]


def _send_unlabeled(out: Destination, played: ct.UnlabeledPlay) -> None:
    """Write how many chips rest on each vertex or layer, and how often it fires."""
    if not played.by_layer and length(played.rows) > _LISTED_VERTICES:
        _send_totals(out, played)
        return
    place = "layer" if played.by_layer else "vertex"
    rows = [
        (p if played.by_layer else played.board.name(p), chips, firings) for p, chips, firings in played.rows
    ]
    table = ct.Table((place, "chips", "firings"), rows)
    fields = {
        "board": played.board.saved_form(()),
        "moves": played.move_count,
        "move_count": played.move_count,
        "by_layer": played.by_layer,
        "final": {str(name): chips for name, chips, _ in rows},
        "firings": {str(name): firings for name, _, firings in rows},
    }
    heading = "For each vertex of a layer:\n" if played.by_layer else ""
    out.send(
        fields,
        table,
        text=lambda: [heading, *out.table_text(table), f"\nmoves  {decimal(played.move_count)}\n"],
    )


def _send_totals(out: Destination, played: ct.UnlabeledPlay) -> None:
    """Write only the totals of a game that reaches very many vertices; CSV streams them all."""
    totals = {"vertices": length(played.rows), "moves": played.move_count}
    rows = ((played.board.name(vertex), chips, firings) for vertex, chips, firings in played.rows)
    if out.form != "csv":
        opt.note(f"{totals['vertices']:,} vertices are too many to list here; --format csv streams them all")
    fields = {
        "board": played.board.saved_form(()),
        **totals,
        "move_count": played.move_count,
        "by_layer": False,
    }
    out.send(
        fields | {"final": None, "firings": None},
        ct.Table(("quantity", "value"), list(totals.items())),
        text=lambda: out.labelled(list(totals.items())),
        csv=lambda: csv_lines(("vertex", "chips", "firings"), tracked(rows, "Writing", totals["vertices"])),
    )
