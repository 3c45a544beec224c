"""chiptree chance: find how likely random play is to sort, and to end in each stable configuration."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import PROTOCOL_HELP, Checkpoint, Memory, Threads, described_game
from chiptree.cli.options.games import BoardName, BoardOptions, Chips
from chiptree.cli.output.destination import Destination
from chiptree.cli.usage import among
from chiptree.core.integers import decimal, parse_integer
from chiptree.core.table import latex_lines


@opt.takes_options
def chance(
    board: BoardName,
    chips: Chips,
    k: opt.K = 2,
    *,
    options: BoardOptions,
    protocol: Annotated[
        str,
        typer.Option(metavar="P", autocompletion=among(["moves", "vertices", "plays"]), help=PROTOCOL_HELP),
    ] = "moves",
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
    memory: Memory = None,
    checkpoint: Checkpoint = None,
    threads: Threads = None,
    scheduler: opt.Scheduler = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Find how likely random play is to sort, and to end in each stable configuration.

    \b
    Examples:
      chiptree chance line --chips 7
      chiptree chance star -k 2 --chips 6 --protocol plays
      chiptree chance line --chips 9 --approximate --limit 5
      chiptree chance line --chips 21 --samples 10000 --seed 1 --limit 0
    """
    out = Destination(form, output)
    chosen, count = options.named(board, k), parse_integer(chips, "--chips")
    found = ct.chances(
        chosen,
        count,
        protocol,
        approximate=approximate,
        samples=None if samples is None else parse_integer(samples, "--samples"),
        seed=seed,
        memory=memory,
        checkpoint=checkpoint,
        threads=threads,
        scheduler=scheduler,
    )
    members = list(found) if limit is None else sorted(found, key=found.__getitem__, reverse=True)[:limit]
    fields = described_game(chosen, count) | {
        "first_chip": first_chip,
        "protocol": protocol,
        "approximate": found.is_approximate,
        "relative_error": found.relative_error,
        "estimate": found.is_estimate,
        "samples": found.samples,
        "seed": found.seed,
        "sorted": found.sorted,
        "sorted_interval": found.interval(),
        "count": len(found),
    }
    _send_chances(out, fields, found, members, first_chip)


def _outcome(found: ct.Chances, member: ct.Configuration, first_chip: int) -> dict[str, object]:
    """Describe one end."""
    outcome = {
        "configuration": tuple(chip + first_chip for chip in member),
        "probability": found.probability(member),
    }
    if found.plays is not None:
        return outcome | {"plays": found.plays.get(member, 0)}
    return outcome | ({"interval": found.interval(member)} if found.is_estimate else {})


def _send_chances(
    out: Destination,
    fields: dict[str, object],
    found: ct.Chances,
    members: list[ct.Configuration],
    first_chip: int,
) -> None:
    """Write the chance of sorting and the outcomes. Every form says if they are not exact."""
    outcomes, kind, remark = [_outcome(found, member, first_chip) for member in members], "", ""
    if found.is_estimate:
        kind, remark = "estimated ", f"estimate from {found.samples} random plays, --seed {found.seed}"
    elif found.is_approximate:
        kind, remark = (
            "approximate ",
            f"approximate: each is off by at most {found.relative_error:.1e} of itself",
        )
    if remark and (out.path or out.form == "csv"):
        opt.note(remark)
    columns = ["configuration", f"{kind}probability"]
    columns += ["plays"] * (found.plays is not None) + ["95% interval"] * found.is_estimate
    table = ct.Table(tuple(columns), [tuple(map(_rounded, outcome.values())) for outcome in outcomes])

    if not outcomes:  # then the table is that of the sorted configuration alone
        alone = _outcome(found, ct.Configuration(range(len(next(iter(found))))), first_chip)
        table = ct.Table(table.columns, [tuple(map(_rounded, alone.values()))])

    def text() -> Iterator[str]:
        """Put the summary before the table."""
        lines: list[tuple[str, object]] = [("protocol", found.protocol), ("sorted", found.sorted)]
        if isinstance(found.sorted, Fraction) and found.sorted.denominator > 1:
            lines[-1] = "sorted", f"{decimal(found.sorted)}, about {float(found.sorted):.10g}"
        if found.is_estimate:
            lines.append(("95% interval", _rounded(found.interval())))
        lines.append(("ends seen" if found.is_estimate else "ends", len(found)))
        if found.plays is not None:
            lines.append(("plays", sum(found.plays.values())))
        yield from [f"# {remark}\n"] * bool(remark)
        yield from out.labelled(lines)
        if outcomes:
            yield "\n"
            yield from out.table_text(table)

    out.send(
        fields | {"outcomes": iter(outcomes)},
        table,
        text=text,
        latex=lambda: chain([f"% {remark}\n"] * bool(remark), latex_lines(table)),
    )


def _rounded(cell: object) -> object:
    """Shorten the ends of an interval to six digits."""
    is_interval = isinstance(cell, tuple) and any(isinstance(end, float) for end in cell)
    return tuple(float(f"{end:.6g}") for end in cell) if is_interval and isinstance(cell, tuple) else cell
