"""chiptree trace: follow one chip from the root to its leaf under F_w."""

from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.strategies import StrategyOptions
from chiptree.cli.output.destination import Destination
from chiptree.core.digits import digit_string, to_digits
from chiptree.core.integers import below, decimal, parse_integer
from chiptree.core.results import Report

_TRACED_LAYERS = 2000


def trace(
    *,
    strategy: StrategyOptions,
    chip: Annotated[str, typer.Option(metavar="C", help="The chip to follow.")],
    first_chip: opt.FirstChip = 0,
    out: Destination,
) -> None:
    """Follow one chip from the root to its leaf under F_w.

    \b
    Example:
      chiptree trace 231 --chip 4
    """
    c, about = strategy.fired()
    followed = below(parse_integer(chip, "--chip"), c.size, "chip", first_chip)
    path = c.path(followed)
    index = c.index(followed)
    digits = to_digits(followed, c.k, c.n)
    fields = {"chip": followed + first_chip, "digits": digits, "path": path, "index": index}
    rows = [
        (i, place, digits[place - 1], child)
        for i, (place, child) in enumerate(zip(c.strategy, path, strict=True), 1)
    ]
    table = ct.Table(("layer", "place", "digit", "child"), rows)
    spelling = f"{decimal(followed)} is {digit_string(digits, c.k > 10) or 0} in base {c.k}"
    if first_chip:
        spelling = f"{decimal(followed + first_chip)} (counted from 0, {spelling})"
    summary = {"chip": spelling, "leaf": ct.Tree(c.k).name(path), "index": index}
    steps = ["\n", table.to_text()] if 0 < c.n <= _TRACED_LAYERS else []
    out.send(Report(fields, table=table, about=about, text=[summary, *steps]))
