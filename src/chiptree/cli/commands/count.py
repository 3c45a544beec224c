"""chiptree count: count the stable configurations of a family."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Choice
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.paths import check_writable, further_output
from chiptree.core.integers import decimal
from chiptree.runtime.progress import task

Save = Annotated[Path | None, typer.Option(metavar="FILE", help="Also save the family, for --from.")]
_SLOW_BITS = 2**23  # of a number that takes a while to write


@opt.takes_options
def count(
    choice: Choice,
    save: Save = None,
    bounds: Annotated[
        bool,
        typer.Option("--bounds", help="Prove a lower and an upper bound, for a game too large to count."),
    ] = False,
    budget: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="With --bounds: spend about this long narrowing them."),
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Count the stable configurations of a family.

    \b
    Examples:
      chiptree count -k 2 -n 4
      chiptree count --board undirected-tree -k 4 --chips 21 --save four.npz
      chiptree count --from four.npz --where inversions=3 --avoid 321
      chiptree count --board undirected-tree --chips 15 --bounds
    """
    out = Destination(form, output)
    if budget is not None and not bounds:
        raise ct.InputError("--budget goes with --bounds")
    if bounds and save:
        raise ct.InputError("--bounds finds no family to save; drop --save")
    if bounds:
        _send_bounds(out, choice, budget or 0)
        return
    if save:
        check_writable(save)
    chosen = choice.chosen("outcomes")
    total = chosen.family.count
    if save:
        with further_output():
            ct.save_family(chosen.family, save)
    cells = {key: value for key, value in chosen.fields.items() if isinstance(value, int | str)} | {
        "count": total
    }
    table = ct.Table(tuple(cells), [tuple(cells.values())])
    with task("Writing the digits", None) if total.bit_length() > _SLOW_BITS else nullcontext():
        out.send(chosen.fields | {"count": total}, table, text=lambda: [decimal(total), "\n"])


def _send_bounds(out: Destination, choice: Choice, budget: float) -> None:
    """Write bounds on the count of a whole game."""
    board, chips = choice.game("--bounds")
    found = ct.count_bounds(board, chips, budget=budget, **choice.search_options)
    fields = {"board": board.saved_form(()), "chips": chips, "lower": found.lower, "upper": found.upper}
    out.record(fields, {"lower_bound": found.lower, "upper_bound": found.upper})
