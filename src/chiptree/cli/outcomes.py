"""Commands about everything that legal play can reach: check, count and sample."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import chiptree as ct
from chiptree.cli import options as opt
from chiptree.cli.listing import send_configurations
from chiptree.cli.output import FORMS, Destination, check_writable
from chiptree.cli.reading import Header, Layout, load_configurations, read_family
from chiptree.cli.wording import for_command
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.integers import decimal, excerpt, integer, power
from chiptree.runtime.progress import tracked

_ALWAYS = (
    "inversions",
    "descents",
    "major-index",
    "fixed-points",
    "longest-increasing",
    "longest-decreasing",
)


def check(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="One configuration or many; - for standard input.")
    ],
    k: Annotated[
        int | None, typer.Option("-k", metavar="K", help="Children of each vertex.  [default: 2]")
    ] = None,
    witness: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save a play that reaches it; for many, FILE gets a number."),
    ] = None,
    layout: Layout = None,
    header: Header = False,
    statistic: Annotated[
        list[str] | None, typer.Option(metavar="STAT", help="Also give this statistic, or all. Repeatable.")
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Tell whether legal play can end in the configurations of a file.

    \b
    Example:
      chiptree sample -n 3 --seed 1 -o mine.txt
      chiptree check mine.txt --witness play.json
    """
    out = Destination(form, output)
    if witness:
        check_writable(witness)
    names = _statistics(statistic or [])
    read = load_configurations(file, k, layout, header)
    results, total = [], len(read.configurations)
    for number, chips in enumerate(tracked(read.configurations, "Checking", total), 1):
        checked = ct.check_outcome(read.k, chips + read.first_chip if read.first_chip else chips)
        saved = None
        if witness and checked:
            saved = witness if total == 1 else witness.with_stem(f"{witness.stem}-{number}")
            ct.save_play(checked.witness(), saved, first_chip=read.first_chip)
        results.append(_result(checked, chips, names) | {"witness": saved and str(saved)})
    fields = {
        "k": read.k,
        "first_chip": read.first_chip,
        "layout": read.layout,
        "notes": list(map(for_command, read.notes)),
    }
    columns = [key for key in results[0] if key != "obstruction" and (witness or key != "witness")]
    table = ct.Table(
        ("k", "first_chip", *columns), [(read.k, read.first_chip, *map(r.get, columns)) for r in results]
    )

    def text() -> Iterable[str]:
        """Show a table for many configurations, and labelled lines for one."""
        if total > 1:
            return out.table_text(table)
        cells = zip(map(str, table.columns), table.rows[0], strict=True)
        return out.labelled(
            [
                (key.replace("_", " "), "none" if cell is None else cell)
                for key, cell in cells
                if cell is not None or key == "strategy"
            ]
        )

    out.send(fields | {"results": iter(results)}, table, text=text)


def count(
    n: opt.N,
    k: opt.K = 2,
    over: opt.Over = "outcomes",
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Count the stable configurations that legal play can reach.

    \b
    Example:
      chiptree count -k 2 -n 4
    """
    out = Destination(form, output)
    total = read_family(over, k, n).count
    fields = {"k": k, "n": n, "over": over, "count": total}
    out.send(fields, ct.Table(tuple(fields), [tuple(fields.values())]), text=lambda: [decimal(total), "\n"])


def sample(
    n: opt.N,
    k: opt.K = 2,
    count: Annotated[int, typer.Option(metavar="C", help="How many configurations.")] = 1,
    seed: opt.Seed = None,
    over: opt.Over = "outcomes",
    random_play: Annotated[
        bool, typer.Option("--random-play", help="Make random legal moves instead; their end is not uniform.")
    ] = False,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Draw stable configurations exactly uniformly.

    \b
    Examples:
      chiptree sample -n 3 --count 5 --seed 1
      chiptree sample -n 3 --count 5 --seed 1 --random-play
    """
    out = Destination(form, output, (*FORMS, "npy"))
    family, chips, count = read_family(over, k, n), power(k, n), integer(count, "--count", 0)
    limits.require(
        chips, limits.OUTCOME_CHIPS, "a configuration has {} chips", "Try `stats random` or `landing`."
    )
    limits.require(count * chips, limits.STREAM, "that is {} chips to write", "Take fewer (--count).")
    seed = opt.reported_seed(seed)
    blocks: Iterable[Array]
    if not random_play:
        blocks = family.sample_blocks(count, seed=seed)
    elif isinstance(family, ct.Outcomes):
        blocks = (np.array([outcome]) for outcome in family.random_plays(count, seed=seed))
    else:
        raise ct.InputError("--random-play ends in an outcome; drop --over strategies")
    fields = {
        "k": k,
        "n": n,
        "over": over,
        "method": "random-play" if random_play else "uniform",
        "seed": seed,
    }
    send_configurations(out, fields, blocks, (count, chips), first_chip)


def _statistics(asked: list[str]) -> list[str]:
    """Name the statistics that `check` gives."""
    known = ct.named_statistics()
    names = list(known) if "all" in asked else [name.replace("_", "-") for name in asked]
    for name in names:
        if name not in known:
            raise ct.InputError(f"there is no statistic '{excerpt(name)}'; choose from {', '.join(known)}")
    return list(dict.fromkeys([*_ALWAYS, *names]))


def _result(checked: ct.OutcomeCheck, chips: Array, names: list[str]) -> dict[str, object]:
    """Gather the verdict on one configuration and its named statistics, under their JSON keys."""
    obstruction = checked.obstruction
    rows = chips.reshape(1, -1)
    values = {
        name.replace("-", "_"): int(np.asarray(ct.named_statistics()[name].of_rows(rows))[0])
        for name in names
    }
    return {
        "n": checked.n,
        "reachable": checked.reachable,
        "strategy": checked.strategy,
        **values,
        "reason": checked.reason,
        "obstruction": obstruction
        and obstruction._asdict() | {"vertex": ct.Tree(checked.k).name(obstruction.vertex)},
    }
