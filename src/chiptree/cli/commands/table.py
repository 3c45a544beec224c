"""chiptree table: tabulate all n! strategies, as the paper's Table 1 does."""

from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.output.destination import Destination


def table(
    *,
    n: opt.N,
    k: opt.K = None,
    chips: Annotated[bool, typer.Option(help="List each configuration and descent set.")] = True,
    first_chip: opt.FirstChip = 0,
    out: Destination,
) -> None:
    """Tabulate all n! strategies, as the paper's Table 1 does.

    \b
    Examples:
      chiptree table -k 2 -n 3
      chiptree table -k 2 -n 3 -o table.tex
    """
    k = opt.arity(k)
    made = ct.strategy_table(k, n, chips=chips, first_chip=first_chip)
    out.send(made, about={"k": k, "n": n, "first_chip": first_chip})
