"""Commands that play the game on any board: play and replay."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from chiptree.boards.board import Board, Tree, named_board
from chiptree.boards.registry import describe
from chiptree.cli import options as opt
from chiptree.cli.output import Destination, check_writable
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, decimal, exact_log, excerpt, parse_integer, power
from chiptree.core.table import Table
from chiptree.formats.digraphs import read_digraph
from chiptree.formats.move_lists import move_list, named_piles, parse_play, save_play
from chiptree.formats.text import decode
from chiptree.game import plays
from chiptree.game.unlabeled import UnlabeledPlay, play_unlabeled
from chiptree.permutations.permutation import Permutation

BoardName = Annotated[
    str, typer.Argument(metavar="BOARD", help="tree, undirected-tree, line, star, or a file with a digraph.")
]
Root = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Where a digraph's chips start.  [default: its first vertex]"),
]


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
    root: Root = None,
    seed: opt.Seed = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a move list for replay.")
    ] = None,
    max_moves: Annotated[int, typer.Option(metavar="M", help="Refuse a longer labeled play.")] = limits.MOVES,
    max_steps: Annotated[
        int, typer.Option(metavar="M", help="Abandon a longer unlabeled one.")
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
    """
    out = Destination(form, output)
    chosen = read_board(board, k, root)
    count = None if chips is None else parse_integer(chips, "--chips")
    if unlabeled and (strategy or save):
        raise InputError("unlabeled play has no choices to make or to save; drop --strategy and --save")
    if save:
        check_writable(save)
    w = None if strategy is None else _strategy(strategy, chosen, count, seed)
    if count is None:
        if w is None:
            raise InputError("say how many chips there are, as in --chips 8")
        count = power(k, len(w))
    if unlabeled:
        _send_unlabeled(out, play_unlabeled(chosen, count, max_steps=max_steps))
        return
    played = plays.play(
        chosen, count, w, seed=opt.reported_seed(seed) if w is None else None, max_moves=max_moves
    )
    if save:
        save_play(played, save, first_chip=first_chip)
    _send_labeled(out, played, first_chip)


def replay(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A move list, or - for standard input.")],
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
    played, stored = parse_play(decode(opt.read_bytes(file)))
    _send_labeled(out, played, stored if first_chip is None else first_chip)


def read_board(name: str, k: int, root: str | None) -> Board:
    """Turn what was typed for BOARD into a board."""
    if board := named_board(name, k):
        if root is not None:
            raise InputError(
                f"--root is for a digraph; on the {board} the chips start in the middle or at the top"
            )
        if name == "line" and k != 2:
            raise InputError("the line has no k; for k arms use `star`")
        return board
    if not Path(name).exists():
        raise InputError(
            f"'{excerpt(name)}' is not tree, undirected-tree, line or star, and no file has that name"
        )
    return read_digraph(name, root)


def _strategy(text: str, board: Board, chips: int | None, seed: int | None) -> Permutation:
    if not isinstance(board, Tree):
        raise InputError(f"a strategy F_w is played on the directed tree, not the {board}")
    if chips is None:
        if text.isalpha():
            raise InputError(f"--strategy {excerpt(text)} needs --chips, to fix its length")
        return opt.read_strategy([text], None, seed)
    limits.require(chips, limits.MOVES, "labeled play would hold {} chips", "Use `fire` for a strategy.")
    if (n := exact_log(chips, board.k)) is None:
        raise InputError(f"a strategy F_w needs k^n chips, and {brief(chips)} is no power of {board.k}")
    return opt.read_strategy([text], n if text.isalpha() else None, seed)


def _send_labeled(out: Destination, played: plays.Play, first_chip: int) -> None:
    board, final = played.start.board, played.final
    configuration = tuple(chip + first_chip for chip in final.configuration)
    summary = {"move_count": len(played.moves), "stable": final.is_stable, "configuration": configuration}

    def moves() -> Table:
        rows = [
            (i, board.name(v), tuple(c + first_chip for c in fired))
            for i, (v, fired) in enumerate(played.moves, 1)
        ]
        return Table(("move", "vertex", "fired"), rows)

    def text() -> Iterator[str]:
        piles = [(name, tuple(pile)) for name, pile in named_piles(final, first_chip).items()]
        for table in moves(), Table(("vertex", "holds"), piles):
            yield from (*out.table_text(table), "\n")
        yield from out.labelled(
            [("moves", len(played.moves)), ("stable", final.is_stable), ("configuration", configuration)]
        )

    out.send(move_list(played, first_chip) | summary, moves, text=text)


def _send_unlabeled(out: Destination, played: UnlabeledPlay) -> None:
    place = "layer" if played.by_layer else "vertex"
    rows = [
        (p if played.by_layer else played.board.name(p), chips, firings) for p, chips, firings in played.rows
    ]
    table = Table((place, "chips", "firings"), rows)
    fields = {
        "board": describe(played.board),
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
