"""chiptree play: play the game until no vertex can fire."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import NamedGame, chips_in
from chiptree.cli.options.strategies import read_strategy
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.paths import save_beside
from chiptree.core import limits
from chiptree.core.integers import brief, exact_log, excerpt, power
from chiptree.core.results import report_of
from chiptree.questions.fields import start_fields


def play(
    *,
    named: NamedGame,
    strategy: Annotated[
        str | None, typer.Option(metavar="W", help="Play F_w, not random legal moves.")
    ] = None,
    unlabeled: Annotated[bool, typer.Option("--unlabeled", help="Identical chips, fired in bulk.")] = False,
    seed: opt.Seed = None,
    save: Annotated[Path | None, opt.output_file("Also write a move list for replay.")] = None,
    max_moves: Annotated[
        int, typer.Option(metavar="M", min=0, help="Refuse a longer labeled play.")
    ] = limits.MOVES,
    max_steps: Annotated[
        int, typer.Option(metavar="M", min=0, help="Abandon a longer unlabeled one.")
    ] = limits.BULK_FIRINGS,
    first_chip: opt.FirstChip = 0,
    out: Destination,
) -> None:
    """Play the game until no vertex can fire.

    \b
    Examples:
      chiptree play tree --chips 8 --strategy 231
      chiptree play line --chips 5 --seed 1 --save game.json
      chiptree play undirected-tree --chips 10^100 --unlabeled
      chiptree play line --loops all --chips 7 --seed 1
    """
    board = named.required_board()
    start = named.start_on(board) if named.has_start or strategy is None else None
    if unlabeled and (strategy or save):
        raise ct.InputError("unlabeled play has no choices to make or to save; drop --strategy and --save")
    w = (
        None
        if strategy is None
        else _strategy(strategy, board, None if start is None else chips_in(start), seed)
    )
    if start is None:
        start = power(opt.arity(named.k), len(w or ()))
    if unlabeled:
        piles = _unlabeled(start) if isinstance(start, ct.State) else start
        report = report_of(ct.play_unlabeled(board, piles, max_steps=max_steps))
        report = replace(report, about={**report.about, **start_fields([start], first_chip)})
        if (vertices := report.fields.get("vertices")) and out.form != "csv":
            opt.note(f"{vertices:,} vertices are too many to list here; --format csv streams them all")
        out.send(report)
        return
    played = ct.play(
        board, start, w, seed=opt.reported_seed(seed) if w is None else None, max_moves=max_moves
    )
    if save:
        save_beside(played, save, first_chip)
    out.send(played, first_chip)


def _unlabeled(start: ct.State) -> dict[Any, int]:
    return {vertex: len(pile) for vertex, pile in start.piles.items()}


def _strategy(text: str, board: ct.Board, chips: int | None, seed: int | None) -> ct.Permutation:
    """Read a strategy for the directed tree. A named one takes its length from the number of chips."""
    if not isinstance(board, ct.Tree):
        raise ct.InputError(f"a strategy F_w is played on the directed tree, not the {board}")
    if chips is None:
        if text.isalpha():
            raise ct.InputError(f"--strategy {excerpt(text)} needs --chips, to fix its length")
        return read_strategy([text], board.k, None, seed)[1]
    limits.require(chips, limits.MOVES, "labeled play would hold {} chips", "Use `fire` for a strategy.")
    if (n := exact_log(chips, board.k)) is None:
        raise ct.InputError(f"a strategy F_w needs k^n chips, and {brief(chips)} is no power of {board.k}")
    return read_strategy([text], board.k, n if text.isalpha() else None, seed)[1]
