"""chiptree distribution: count how often each value of a statistic occurs."""

from itertools import chain
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Choice
from chiptree.cli.options.statistics import Samples, statistic_names
from chiptree.cli.options.sweeps import SweepDestination, sweeping
from chiptree.cli.usage import among
from chiptree.cli.wording import for_command
from chiptree.core import latex
from chiptree.core.results import Report, comment, report_of

Statistics = Annotated[
    list[str],
    typer.Argument(
        metavar="STAT",
        autocompletion=among(ct.named_statistics()),
        help=f"One of {', '.join(ct.named_statistics())}; several give their joint distribution.",
    ),
]


@sweeping
def distribution(
    *,
    statistics: Statistics,
    choice: Choice,
    moments: Annotated[
        bool, typer.Option("--moments", help="Only the mean, variance, least and greatest.")
    ] = False,
    extremes: Annotated[
        bool, typer.Option("--extremes", help="Only the least and the greatest, each with a configuration.")
    ] = False,
    polynomial: Annotated[
        bool, typer.Option("--polynomial", help="Write the generating polynomial.")
    ] = False,
    samples: Samples = None,
    seed: opt.Seed = None,
    out: SweepDestination,
) -> None:
    """Count how often each value of a statistic occurs. With -n, it is over strategies by default.

    A range A..B[:STEP] for -k, -n or --chips gives a row for each game.

    \b
    Examples:
      chiptree distribution inversions -n 4
      chiptree distribution inversions descents -n 3 --polynomial
      chiptree distribution descents -k 3 -n 1000 --moments
      chiptree distribution descents -n 5 --over outcomes
      chiptree distribution peaks --board line --chips 7 --extremes
      chiptree distribution inversions --board line --chips 3..7 --moments
    """
    names = statistic_names(statistics)
    if (moments or extremes) and (len(names) > 1 or polynomial or samples is not None or moments == extremes):
        flag = "--moments" if moments else "--extremes"
        raise ct.InputError(f"{flag} takes one statistic, and is exact; drop the other options")
    chosen = choice.chosen("strategies")
    family = chosen.family
    scheduler = choice.scheduler
    result: ct.Result | Report
    if moments:
        result = ct.moments(family, names[0], scheduler=scheduler)
    elif extremes:
        result = ct.extremes(family, names[0], scheduler=scheduler)
    else:
        found = ct.distribution(family, names, samples=samples, seed=seed, scheduler=scheduler)
        result = _as_polynomial(found) if polynomial else found
    out.send(result, chosen.first_chip, chosen.fields | {"statistics": names})


def _as_polynomial(found: ct.Distribution) -> Report:
    report = report_of(found)
    spelled = found.to_polynomial()
    return Report(
        {**report.fields, "polynomial": spelled.text},
        table=ct.Table(("estimated polynomial" if found.is_estimate else "polynomial",), [(spelled,)]),
        remark=report.remark,
        row=report.row,
        text=[spelled.text, "\n"],
        latex=chain(comment("%", for_command(report.remark)), latex.formula(spelled.latex)),
    )
