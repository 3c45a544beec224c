"""chiptree check: tell whether legal play can end in the configurations of a file."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Memory, Threads, described_family
from chiptree.cli.options.files import Header, Layout, Order, load_configurations
from chiptree.cli.options.games import BOARD_HELP, BoardOptions
from chiptree.cli.options.statistics import statistic_names
from chiptree.cli.output.destination import FORMS, Destination
from chiptree.cli.output.listing import by_level, send_configurations
from chiptree.cli.output.paths import check_writable
from chiptree.cli.usage import among
from chiptree.cli.wording import for_command
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.integers import exact_log
from chiptree.runtime.progress import tracked

Result = dict[str, object]
_TOTALS = {
    "count": "reachable in all",
    "unreachable": "unreachable in the file",
    "missing": "missing from the file",
}
_ALWAYS = (
    "inversions",
    "descents",
    "major-index",
    "fixed-points",
    "longest-increasing",
    "longest-decreasing",
)


@opt.takes_options
def check(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="One configuration or many; - for standard input; or the chips: 0,2,1,3."
        ),
    ],
    k: Annotated[
        int | None, typer.Option("-k", metavar="K", help="Children of each vertex.  [default: 2]")
    ] = None,
    board: Annotated[
        str | None,
        typer.Option(
            "--board",
            metavar="BOARD",
            autocompletion=among(shipped_boards()),
            help=f"Judge them on this board: {BOARD_HELP}",
        ),
    ] = None,
    *,
    options: BoardOptions,
    missing: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="With a board: write the reachable ones that are lacking."),
    ] = None,
    witness: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save a play that reaches it; for many, FILE gets a number."),
    ] = None,
    layout: Layout = None,
    header: Header = False,
    order: Order = None,
    statistic: Annotated[
        list[str] | None, typer.Option(metavar="STAT", help="Also give this statistic, or all. Repeatable.")
    ] = None,
    memory: Memory = None,
    threads: Threads = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Tell whether legal play can end in the configurations of a file.

    \b
    Examples:
      chiptree sample -n 3 --seed 1 -o mine.txt
      chiptree check mine.txt --witness play.json
      chiptree list --board line --chips 5 --limit 10 -o ten.txt
      chiptree check ten.txt --board line --missing rest.txt
    """
    out = Destination(form, output)
    if witness:
        check_writable(witness)
    missing_out = missing and Destination(None, missing, (*FORMS, "npy"))
    asked = (
        list(ct.named_statistics())
        if "all" in (statistic or ())
        else statistic_names(statistic)
        if statistic
        else []
    )
    names = list(dict.fromkeys([*_ALWAYS, *(name.replace("_", "-") for name in asked)]))
    typed = options.if_named(board, k)
    read = load_configurations(file, None if typed else k, layout, header, board=typed, order=order)
    fields: dict[str, object] = {"k": read.k, "first_chip": read.first_chip, "layout": read.layout}
    fields["notes"] = list(map(for_command, read.notes))
    if typed is None and read.board == ct.Tree(read.k) and not missing and all(_fills_leaves(read)):
        _send_results(
            out,
            fields,
            list(_on_tree(read, names, witness)),
            {"k": read.k, "first_chip": read.first_chip},
            bool(witness),
        )
        return
    family = _reachable(read, memory=memory, threads=threads)
    results = list(_on_board(read, family, names, witness))
    reached = [
        chips for chips, result in zip(read.configurations, results, strict=True) if result["reachable"]
    ]
    lacking = family.count - len({chips.tobytes() for chips in reached})
    fields |= described_family(family)
    if missing_out:
        rest = family - ct.family_of(reached) if reached else family
        limits.require(
            lacking * family.chips.size, limits.STREAM, "--missing would write {} chips", "Drop it."
        )
        shape = lacking, family.chips.size
        send_configurations(
            missing_out,
            described_family(family) | {"count": lacking},
            rest.blocks(),
            shape,
            read.first_chip,
            by_level(order, family.board, family.places),
        )
    totals = {"count": family.count, "unreachable": len(results) - len(reached), "missing": lacking}
    _send_results(out, fields | totals, results, {"first_chip": read.first_chip}, bool(witness), totals)


def _fills_leaves(read: ct.ConfigurationFile) -> Iterator[bool]:
    """Tell of each configuration whether it has k^n chips."""
    return (exact_log(chips.size, read.k) is not None for chips in read.configurations)


def _reachable(read: ct.ConfigurationFile, **options: object) -> ct.Family:
    """Find all that legal play reaches with as many chips as the file's configurations have."""
    sizes = sorted({chips.size for chips in read.configurations})
    if len(sizes) > 1:
        raise ct.InputError(
            f"the file mixes configurations of {sizes[0]} and {sizes[-1]} chips; check each size by itself"
        )
    assert read.board is not None
    return ct.reachable(read.board, sizes[0], **options)


def _on_tree(read: ct.ConfigurationFile, names: list[str], witness: Path | None) -> Iterator[Result]:
    """Judge each configuration on the directed tree, which needs no search."""
    for number, chips in enumerate(tracked(read.configurations, "Checking", len(read.configurations)), 1):
        checked = ct.check_outcome(read.k, chips + read.first_chip if read.first_chip else chips)
        obstruction = checked.obstruction
        yield {
            "n": checked.n,
            "reachable": checked.reachable,
            "strategy": checked.strategy,
            **_statistics(chips, names),
            "reason": checked.reason,
            "obstruction": obstruction
            and obstruction._asdict() | {"vertex": ct.Tree(read.k).name(obstruction.vertex)},
            "witness": _saved(checked.witness(), witness, number, read) if witness and checked else None,
        }


def _on_board(
    read: ct.ConfigurationFile, family: ct.Family, names: list[str], witness: Path | None
) -> Iterator[Result]:
    """Look each configuration up in the family of all that are reachable."""
    shared = [i for i in range(family.chips.size - 1) if family.places[i] == family.places[i + 1]]
    for number, chips in enumerate(tracked(read.configurations, "Checking", len(read.configurations)), 1):
        reachable = chips in family
        reason = None if reachable else "no legal play ends in it"
        if falls := [i for i in shared if chips[i] > chips[i + 1]]:
            reason = (
                f"the indices {falls[0]} and {falls[0] + 1} share a vertex, so the smaller chip comes first"
            )
        play = family.witness(chips) if witness and reachable else None
        saved = _saved(play, witness, number, read) if play and witness else None
        yield {"reachable": reachable, **_statistics(chips, names), "reason": reason, "witness": saved}


def _statistics(chips: Array, names: list[str]) -> dict[str, object]:
    """Compute named statistics of chips that are numbered from 0."""
    known, rows = ct.named_statistics(), chips.reshape(1, -1)
    return {name.replace("-", "_"): int(np.asarray(known[name].of_rows(rows))[0]) for name in names}


def _saved(play: ct.Play, path: Path, number: int, read: ct.ConfigurationFile) -> str:
    """Save a witness, under a numbered name if there are many, and return the name."""
    saved = path if len(read.configurations) == 1 else path.with_stem(f"{path.stem}-{number}")
    if saved != path:
        check_writable(saved)
    ct.save_play(play, saved, first_chip=read.first_chip)
    return str(saved)


def _send_results(
    out: Destination,
    fields: dict[str, object],
    results: list[Result],
    common: dict[str, object],
    witnessed: bool,
    totals: Mapping[str, object] | None = None,
) -> None:
    """Write a row for each configuration. ``common`` starts every row, and ``totals`` end the text."""
    columns = [key for key in results[0] if key != "obstruction" and (key != "witness" or witnessed)]
    table = ct.Table(
        (*common, *columns), [(*common.values(), *map(result.get, columns)) for result in results]
    )

    def text() -> Iterator[str]:
        """Give one configuration a line for each quantity, and many a table."""
        if len(results) > 1:
            yield from out.table_text(table)
        else:
            cells = zip(map(str, table.columns), table.rows[0], strict=True)
            shown = [(key, cell) for key, cell in cells if cell is not None or key == "strategy"]
            yield from out.labelled(
                [(key.replace("_", " "), "none" if cell is None else cell) for key, cell in shown]
            )
        if totals:
            yield "\n"
            yield from out.labelled([(_TOTALS[key], value) for key, value in totals.items()])

    out.send(fields | {"results": iter(results)}, table, text=text)
