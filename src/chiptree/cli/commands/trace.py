"""chiptree trace: follow one chip from the root to its leaf under F_w."""

from itertools import chain
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.results import identity
from chiptree.core.digits import digit_string, to_digits
from chiptree.core.integers import below, decimal, parse_integer

_TRACED_LAYERS = 2000


def trace(
    w: opt.W,
    chip: Annotated[str, typer.Option(metavar="C", help="The chip to follow.")],
    k: opt.MaybeK = None,
    n: opt.MaybeN = None,
    seed: opt.Seed = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Follow one chip from the root to its leaf under F_w.

    \b
    Example:
      chiptree trace 231 --chip 4
    """
    out = Destination(form, output)
    c = ct.stable_configuration(*opt.read_strategy(w, k, n, seed))
    followed = below(parse_integer(chip, "--chip"), c.size, "chip", first_chip)
    path, index, digits = c.path(followed), c.index(followed), to_digits(followed, c.k, c.n)
    fields = {**identity(c), "chip": followed + first_chip, "digits": digits, "path": path, "index": index}
    rows = [
        (i, place, digits[place - 1], child)
        for i, (place, child) in enumerate(zip(c.strategy, path, strict=True), 1)
    ]
    table = ct.Table(("layer", "place", "digit", "child"), rows)
    spelling = f"{decimal(followed)} is {digit_string(digits, c.k > 10) or 0} in base {c.k}"
    summary = [
        (
            "chip",
            f"{decimal(followed + first_chip)} (counted from 0, {spelling})" if first_chip else spelling,
        ),
        ("leaf", ct.Tree(c.k).name(path)),
        ("index", index),
    ]
    steps = ["\n", table.to_text()] if 0 < c.n <= _TRACED_LAYERS else []
    out.send(fields, table, text=lambda: chain(out.labelled(summary), steps))


def table(
    n: opt.N,
    k: opt.K = 2,
    chips: Annotated[bool, typer.Option(help="List each configuration and descent set.")] = True,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Tabulate all n! strategies, as the paper's Table 1 does.

    \b
    Examples:
      chiptree table -k 2 -n 3
      chiptree table -k 2 -n 3 -o table.tex
    """
    out = Destination(form, output)
    made = ct.strategy_table(k, n, chips=chips, first_chip=first_chip)
    keys = [str(column) for column in made.columns]
    rows = (dict(zip(keys, row, strict=True)) for row in made.rows)
    out.send({"k": k, "n": n, "first_chip": first_chip, "rows": rows}, made)
