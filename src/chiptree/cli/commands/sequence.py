"""chiptree sequence: write an OEIS b-file."""

from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import GameOptions
from chiptree.cli.options.searches import Memory, Scheduler, Threads
from chiptree.cli.output.destination import Destination
from chiptree.core.integers import brief, excerpt
from chiptree.core.results import without_none

_QUANTITIES = ("count", "firings", "root-firings")


def sequence(
    *,
    statistic: Annotated[
        str,
        typer.Argument(
            metavar="STAT", help="inversions or descents; with --board, count, firings or root-firings."
        ),
    ],
    terms: Annotated[
        int | None, typer.Option(metavar="T", help="How many.  [default: 100; with -n, all]")
    ] = None,
    n: opt.MaybeN = None,
    scaled: Annotated[
        bool, typer.Option("--scaled", help="Divide by (k-1)^2 k^n / 4, or descents by k-1.")
    ] = False,
    named: GameOptions,
    memory: Memory = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    offset: Annotated[
        int | None, typer.Option(metavar="I", help="The index of the first term.  [default: 1; or A // STEP]")
    ] = None,
    out: Destination,
) -> None:
    """Write an OEIS b-file: the values that a statistic takes, or a quantity over a range of chips.

    With --board, --chips is a range A..B[:STEP]. With -n, the values are those for that n, not their limit.

    \b
    Examples:
      chiptree sequence inversions -k 3 --terms 1000 -o b381462.txt
      chiptree sequence inversions -k 3 -n 4
      chiptree sequence count --board line --chips 1..9:2
      chiptree sequence root-firings --board undirected-tree --chips 2..200:2
    """
    statistic = statistic.replace("_", "-")
    if named.start:
        raise ct.InputError("a sequence has a term for each number of chips on the root; drop --start")
    search = without_none({"memory": memory, "threads": threads, "scheduler": scheduler})
    if search and statistic != "count":
        raise ct.InputError("--memory, --threads and --scheduler go with `sequence count`")
    if statistic in _QUANTITIES:
        if named.board is None or named.chips is None or (terms, n, scaled) != (None, None, False):
            raise ct.InputError(
                f"{statistic} takes --board and --chips A..B, and none of -n, --terms and --scaled"
            )
        chips = named.chip_range()
        found = ct.game_sequence(statistic, named.required_board(), chips, offset=offset, **search)
        _send_finished(out, found, chips)
    elif statistic not in ("inversions", "descents"):
        raise ct.InputError(
            f"sequence lists inversions or descents, or {', '.join(_QUANTITIES)}; not '{excerpt(statistic)}'"
        )
    elif named.board is not None or named.chips is not None or named.given:
        raise ct.InputError(f"{statistic} are listed over the strategies; drop --board and its options")
    else:
        first = 1 if offset is None else offset
        out.send(
            ct.strategy_sequence(statistic, opt.arity(named.k), n, scaled=scaled, terms=terms, offset=first)
        )


def _send_finished(out: Destination, found: ct.Terms, chips: range) -> None:
    """Play every game. If one cannot be played, the terms before it are written still."""
    finished = 0
    try:
        for _ in found:
            finished += 1
    except (ct.TooLargeError, ct.EndlessGameError) as error:
        kept = f"; only the {finished:,} terms before it were written" if finished else ""
        raise type(error)(f"at {brief(chips[finished])} chips{kept}: {error}") from None
    finally:
        if finished:
            out.send(found.first(finished))
