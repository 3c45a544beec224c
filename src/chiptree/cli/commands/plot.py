"""chiptree plot: plot a configuration, a distribution or the landing ranges."""

from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Choice
from chiptree.cli.options.pictures import Math, Title, Width, strategy_or_file
from chiptree.cli.options.statistics import Samples, statistic_names
from chiptree.cli.output.destination import IMAGES, Destination
from chiptree.core.extras import require_extra


def plot(
    what: Annotated[
        list[str],
        typer.Argument(
            metavar="WHAT", help="A strategy W or a file of chips; distribution STAT; or landing."
        ),
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .png, .pdf or .svg file.")
    ],
    choice: Choice,
    counts: Annotated[bool, typer.Option("--counts", help="For landing: a heat map of the counts.")] = False,
    samples: Samples = None,
    title: Title = None,
    math: Math = False,
    width: Width = "345pt",
    seed: opt.Seed = None,
) -> None:
    """Plot a configuration, a distribution or the landing ranges. Needs the plot extra.

    \b
    Examples:
      chiptree plot random -n 12 --seed 1 -o chips.png
      chiptree plot distribution inversions -n 8 -o inversions.pdf
      chiptree plot landing -n 5 -o landing.svg
      chiptree plot landing --board line --chips 9 --counts -o heat.png
    """
    out = Destination(output.suffix.lower()[1:] or output.name, output, IMAGES)
    require_extra("plot", "matplotlib", "Plotting")
    subject: object
    first = choice.first_chip or 0
    if what[0] == "landing":
        chosen = choice.chosen("outcomes")
        subject = chosen.family
        first = chosen.first_chip
    elif what[0] == "distribution":
        names = statistic_names(what[1:])
        family = choice.chosen("strategies").family
        subject = ct.distribution(family, names, samples=samples, seed=seed, scheduler=choice.scheduler)
    elif choice.board or choice.source or choice.filters:
        raise ct.InputError("--board, --from and the filters go with `plot landing` or `plot distribution`")
    elif choice.given or choice.has_start or choice.over:
        raise ct.InputError(
            "--over, --chips and a board's options go with `plot landing` or `plot distribution`"
        )
    else:
        words = what[1:] if what[0] == "configuration" else what
        subject, _ = strategy_or_file(
            words, choice.k, choice.n, seed, layout=choice.layout, header=choice.header, order=choice.order
        )
        subject = subject.final.configuration if isinstance(subject, ct.Play) else subject
    out.plot(subject, width=width, title=title, math=math, first_chip=first, counts=counts)
