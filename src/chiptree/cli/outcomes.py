"""Commands about everything that legal play can reach: check, count and sample."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from chiptree.boards.board import Tree
from chiptree.cli import options as opt
from chiptree.cli.listing import send_configurations
from chiptree.cli.output import FORMS, Destination, check_writable
from chiptree.cli.reading import Header, Layout, load_configurations, read_family
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal, integer, power
from chiptree.core.table import Table
from chiptree.formats.move_lists import save_play
from chiptree.outcomes.check import OutcomeCheck, check_outcome
from chiptree.outcomes.family import Outcomes
from chiptree.questions.enumeration import STATISTICS
from chiptree.runtime.progress import tracked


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
    read = load_configurations(file, k, layout, header)
    results, total = [], len(read.configurations)
    for number, chips in enumerate(tracked(read.configurations, "Checking", total), 1):
        checked = check_outcome(read.k, chips + read.first_chip if read.first_chip else chips)
        saved = None
        if witness and checked:
            saved = witness if total == 1 else witness.with_stem(f"{witness.stem}-{number}")
            save_play(checked.witness(), saved, first_chip=read.first_chip)
        results.append(_result(checked, chips) | {"witness": saved and str(saved)})
    fields = {"k": read.k, "first_chip": read.first_chip, "layout": read.layout, "notes": read.notes}
    columns = [key for key in results[0] if key != "obstruction" and (witness or key != "witness")]
    table = Table(
        ("k", "first_chip", *columns), [(read.k, read.first_chip, *map(r.get, columns)) for r in results]
    )

    def text() -> Iterable[str]:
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
    out.send(fields, Table(tuple(fields), [tuple(fields.values())]), text=lambda: [decimal(total), "\n"])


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
        blocks = family._sample_blocks(count, seed)
    elif isinstance(family, Outcomes):
        blocks = (np.array([outcome]) for outcome in family.random_plays(count, seed=seed))
    else:
        raise InputError("--random-play ends in an outcome; drop --over strategies")
    fields = {
        "k": k,
        "n": n,
        "over": over,
        "method": "random-play" if random_play else "uniform",
        "seed": seed,
    }
    send_configurations(out, fields, blocks, (count, chips), first_chip)


def _result(checked: OutcomeCheck, chips: Array) -> dict[str, object]:
    obstruction = checked.obstruction
    values = {
        name.replace("-", "_"): int(measure(chips.reshape(1, -1))[0]) for name, measure in STATISTICS.items()
    }
    return {
        "n": checked.n,
        "reachable": checked.reachable,
        "strategy": checked.strategy,
        **values,
        "reason": checked.reason,
        "obstruction": obstruction
        and obstruction._asdict() | {"vertex": Tree(checked.k).name(obstruction.vertex)},
    }
