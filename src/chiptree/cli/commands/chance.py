"""chiptree chance: find how likely random play is to sort, and to end in each stable configuration."""

from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import NamedGame, Protocol
from chiptree.cli.options.searches import SearchOptions
from chiptree.cli.options.sweeps import SweepDestination, sweeping


@sweeping
def chance(
    *,
    named: NamedGame,
    protocol: Protocol = "moves",
    approximate: Annotated[
        bool, typer.Option("--approximate", help="Use floating point, with a bound on the error.")
    ] = False,
    samples: Annotated[
        str | None, typer.Option(metavar="COUNT", help="Estimate from this many random plays.")
    ] = None,
    seed: opt.Seed = None,
    limit: Annotated[
        int | None, typer.Option(metavar="L", min=0, help="List only this many, the likeliest first.")
    ] = None,
    options: SearchOptions,
    first_chip: opt.FirstChip = 0,
    out: SweepDestination,
) -> None:
    """Find how likely random play is to sort, and to end in each stable configuration.

    A range A..B[:STEP] for -k or --chips gives a row for each game.

    \b
    Examples:
      chiptree chance line --chips 7
      chiptree chance star -k 2 --chips 6 --protocol plays
      chiptree chance line --chips 9 --approximate --limit 5
      chiptree chance line --chips 21 --samples 10000 --seed 1 --limit 0
      chiptree chance line --chips 3..7:2
    """
    found = ct.chances(
        *named.game(),
        "moves" if protocol is None else protocol,
        approximate=approximate,
        samples=opt.number(samples, "--samples"),
        seed=seed,
        **options.resources,
    )
    out.send(found if limit is None else found.likeliest(limit), first_chip)
