"""chiptree distribution: count how often each value of a statistic occurs."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import chain
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Choice, Chosen
from chiptree.cli.options.statistics import Samples, statistic_names
from chiptree.cli.output.destination import Destination
from chiptree.cli.usage import among
from chiptree.core import latex
from chiptree.core.integers import decimal
from chiptree.core.table import csv_lines

Statistics = Annotated[
    list[str],
    typer.Argument(
        metavar="STAT",
        autocompletion=among(ct.named_statistics()),
        help=f"One of {', '.join(ct.named_statistics())}; several give their joint distribution.",
    ),
]
_LISTED = 4096  # chips of a witness


@opt.takes_options
def distribution(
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
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Count how often each value of a statistic occurs. With -n, it is over strategies by default.

    \b
    Examples:
      chiptree distribution inversions -n 4
      chiptree distribution inversions descents -n 3 --polynomial
      chiptree distribution descents -k 3 -n 1000 --moments
      chiptree distribution descents -n 5 --over outcomes
      chiptree distribution peaks --board line --chips 7 --extremes
    """
    out = Destination(form, output)
    names = statistic_names(statistics)
    if (moments or extremes) and (len(names) > 1 or polynomial or samples is not None or moments == extremes):
        flag = "--moments" if moments else "--extremes"
        raise ct.InputError(f"{flag} takes one statistic, and is exact; drop the other options")
    chosen = choice.chosen("strategies")
    fields, scheduler = chosen.fields | {"statistics": names}, choice.scheduler
    if moments:
        summary = asdict(ct.moments(chosen.family, names[0], scheduler=scheduler))
        out.record(fields | summary, summary)
    elif extremes:
        _send_extremes(out, fields, chosen, ct.extremes(chosen.family, names[0], scheduler=scheduler))
    else:
        found = ct.distribution(chosen.family, names, samples=samples, seed=seed, scheduler=scheduler)
        _send_distribution(out, fields, found, polynomial)


def _send_extremes(out: Destination, fields: dict[str, object], chosen: Chosen, found: ct.Extremes) -> None:
    """Write both values with their witnesses. One that is too long to list is given by its strategy alone."""
    cells: dict[str, object] = {}
    for end in "least", "greatest":
        member = getattr(found, f"{end}_witness")
        cells[end] = getattr(found, end)
        cells[f"{end}_witness"] = chosen.shown(member) if member.size <= _LISTED else None
        cells[f"{end}_strategy"] = getattr(member, "strategy", None)
    out.record(fields | cells, {key: value for key, value in cells.items() if value is not None})


def _send_distribution(
    out: Destination, fields: dict[str, object], found: ct.Distribution, polynomial: bool
) -> None:
    """Write a distribution as a table or a polynomial, and say so if it is an estimate."""
    fields = fields | {"estimate": found.is_estimate, "seed": found.seed, "total": found.total}
    warning = f"estimate from {found.total} uniform samples, --seed {found.seed}" if found.is_estimate else ""
    if warning and not out.terminal:
        opt.note(warning)
    remarks = {mark: [f"{mark} {warning}\n"] if warning else [] for mark in "#%"}
    if polynomial:
        spelled = found.to_polynomial()
        out.send(
            fields | {"distribution": iter(found.items()), "polynomial": spelled.text},
            ct.Table(("estimated polynomial" if warning else "polynomial",), [(spelled,)]),
            text=lambda: [*remarks["#"], spelled.text, "\n"],
            latex=lambda: [*remarks["%"], *latex.formula(spelled.latex)],
        )
        return

    def text() -> Iterator[str]:
        """Align the columns by their greatest values, so that the rows can be streamed."""
        columns = found.columns
        greatest = (
            [max(found, default=0)]
            if len(columns) == 2
            else map(max, zip(*found or [[0] * len(columns)], strict=True))
        )
        widths = [
            max(len(name), len(out.shortened(decimal(value))))
            for name, value in zip(columns, greatest, strict=False)
        ]
        line = "".join(f"{{:{width}}}  " for width in widths) + "{}\n"
        yield line.format(*columns)
        yield from (line.format(*(out.shortened(decimal(cell)) for cell in row)) for row in found.rows())

    out.send(
        fields | {"distribution": iter(found.items())},
        found.to_table,
        text=lambda: chain(remarks["#"], out.first_lines(text(), len(found) + 1)),
        csv=lambda: csv_lines(found.columns, found.rows()),
    )
