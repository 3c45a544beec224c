"""chiptree draw: draw a strategy, a play or a configuration."""

import re
import shutil
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import GameOptions
from chiptree.cli.options.pictures import Math, Title, Width, on_board, strategy_or_file
from chiptree.cli.output.destination import Destination
from chiptree.cli.usage import MissingError, among
from chiptree.core.integers import excerpt, parse_integer
from chiptree.drawing import figure
from chiptree.drawing.views.registry import VIEWS, view_named, view_names
from chiptree.formats.positions import parse_positions
from chiptree.formats.text import decode

Subject = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="WHAT",
        help="A strategy W; a file with a move list or a configuration; or a BOARD with --chips or --start.",
    ),
]


def draw(
    *,
    what: Subject = None,
    named: GameOptions,
    n: opt.MaybeN = None,
    view: Annotated[
        str | None, typer.Option(metavar="HOW", autocompletion=among(VIEWS), help=f"{view_names()}.")
    ] = None,
    steps: Annotated[
        str | None, typer.Option(metavar="LIST", help="Only the states after so many moves: 0,1,4.")
    ] = None,
    digits: Annotated[bool, typer.Option("--digits", help="Write the chips in base k.")] = False,
    chip: Annotated[int | None, typer.Option(metavar="C", help="Follow this chip.")] = None,
    descents: Annotated[bool, typer.Option("--descents", help="Mark the descents among the leaves.")] = False,
    unlabeled: Annotated[bool, typer.Option("--unlabeled", help="Show the chips as dots.")] = False,
    moves: Annotated[
        list[str] | None,
        typer.Option(metavar="LIST", help="Moves on the BOARD: 'root:0,1 root:2,3'. Repeat to compare."),
    ] = None,
    title: Title = None,
    caption: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="Your own caption, once for each panel; '' for none."),
    ] = None,
    math: Math = False,
    width: Width = "345pt",
    height: Annotated[str, typer.Option(metavar="LENGTH", help="The greatest height.")] = "520pt",
    columns: Annotated[int | None, typer.Option(metavar="C", help="Panels in a row.")] = None,
    positions: Annotated[
        str | None, typer.Option(metavar="FILE", help="Where to draw the vertices: rows of a name, x and y.")
    ] = None,
    max_pile: Annotated[int, typer.Option(metavar="M", min=0, help="Abbreviate a larger pile.")] = 16,
    standalone: Annotated[bool, typer.Option("--standalone", help="Make TikZ a whole document.")] = False,
    seed: opt.Seed = None,
    first_chip: opt.MaybeFirstChip = None,
    form: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="FORM",
            autocompletion=among(sorted(set(figure.SUFFIXES.values()))),
            help="text, svg, tikz, pdf, png or dot.",
        ),
    ] = None,
    output: opt.Output = None,
) -> None:
    """Draw a strategy, a play or a configuration.

    \b
    Examples:
      chiptree draw 231
      chiptree draw 231 --view flow --digits --descents --chip 4 -o flow.svg
      chiptree draw 1,0,2 --board line
      chiptree draw line --chips 5 --seed 1 -o play.tex --standalone
      chiptree draw line --chips 4 --view states --width 8cm -o states.pdf
      chiptree draw undirected-tree --chips 7 --view order -o order.dot
      chiptree draw line --chips 7 --view firings -o firings.svg
    """
    form = (
        "tikz"
        if form == "latex"
        else form or (figure.form_of(output) if output and output != Path("-") else "text")
    )
    out = Destination(form, output, ("text", "svg", "tikz", "pdf", "png", "dot"))
    subject: object
    first = first_chip or 0
    if named.chips is not None or (named.start and not (what and named.board)):
        named.take_bare(" ".join(what or ()))
        start = named.state()
        games = [ct.replay(start, _moves(start.board, text, first)) for text in moves or ()]
        takes = "anything" if view is None else view_named(view).takes
        if games:
            subject = games if len(games) > 1 else games[0]
        elif takes == "start":
            subject = start
        else:
            subject = _random_play(start, seed, unlabeled and takes == "anything" and steps is None)
    elif what and named.board is not None and not moves:
        subject, stored = on_board(" ".join(what), named.state() if named.start else named.required_board())
        first = stored if first_chip is None else first
    elif moves or named.board is not None or named.given or (what and what[0] in shipped_boards()):
        raise ct.InputError("name a board and say how many chips there are, as in `draw line --chips 5`")
    elif not what:
        raise MissingError("say what to draw, as in `draw 231`")
    else:
        subject, stored = strategy_or_file(what, named.k, n, seed)
        first = (0 if digits else stored) if first_chip is None else first
    made = ct.draw(
        subject,
        view=view,
        steps=None
        if steps is None
        else [parse_integer(step, "a step") for step in re.findall(r"[^\s,]+", steps)],
        digits=digits,
        chip=None if chip is None else chip - first,
        descents=descents,
        unlabeled=unlabeled,
        title=title or "",
        captions=caption or None,
        first_chip=first,
        max_pile=max_pile,
        width=width,
        height=height,
        columns=columns,
        math=math,
        positions=None if positions is None else parse_positions(decode(opt.read_bytes(positions))),
    )
    characters = shutil.get_terminal_size().columns if out.terminal else 100
    out.write([figure.rendered(made, out.form, standalone, characters)])
    for remark in figure.notes_on(made, out.form):
        opt.note(remark)


def _random_play(start: ct.State, seed: int | None, end_will_do: bool) -> ct.Play | ct.UnlabeledPlay:
    """Play at random. Of an unlabeled game that is too long for that, find the stable state alone."""
    try:
        return ct.play(start.board, start, seed=opt.reported_seed(seed))
    except ct.TooLargeError:
        if not end_will_do:
            raise ct.TooLargeError("the play is too long to draw. Use fewer chips") from None
    opt.note("the play is too long to follow, so this is its end")
    return ct.play_unlabeled(start.board, {vertex: len(pile) for vertex, pile in start.piles.items()})


def _moves(board: ct.Board, text: str, first_chip: int) -> list[tuple[str, list[int]]]:
    """Read moves typed as ``vertex:chips``, and number their chips from 0."""
    found = [word.rpartition(":") for word in re.findall(r"[^\s;]+", re.sub(r",\s+", ",", text))]
    if not all(vertex for vertex, _, _ in found):
        example = f"{board.name(board.root)}:{first_chip},{first_chip + 1}"
        raise ct.InputError(f"write each move as vertex:chips, like {example}, not '{excerpt(text)}'")
    return [
        (vertex, [parse_integer(chip, "a chip") - first_chip for chip in chips.split(",")])
        for vertex, _, chips in found
    ]
