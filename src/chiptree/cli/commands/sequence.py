"""chiptree sequence: write an OEIS b-file."""

import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Memory, Threads
from chiptree.cli.options.games import BOARD_HELP, BoardOptions
from chiptree.cli.output.destination import Destination
from chiptree.cli.usage import among
from chiptree.core import limits
from chiptree.core.integers import brief, decimal, excerpt, parse_integer
from chiptree.core.lazy import length
from chiptree.core.table import csv_lines
from chiptree.runtime.progress import tracked

_OF_STRATEGIES = {("inversions", 3): "A381462", ("inversions", 4): "A381463", ("descents", 3): "A005836"}
# By the quantity, the board, the chips of the first term, and their step.
_OF_GAMES: dict[tuple[str, ct.Board, int, int], str] = {
    ("count", ct.Line(), 1, 2): "A282901",
    ("root-firings", ct.UndirectedTree(2), 2, 2): "A376116",
    ("firings", ct.UndirectedTree(2), 2, 2): "A376131",
    ("root-firings", ct.UndirectedTree(3), 3, 3): "A378724",
    ("firings", ct.UndirectedTree(3), 3, 3): "A378726",
}
_QUANTITIES: dict[str, Callable[..., int]] = {
    "count": lambda board, chips, **options: ct.reachable(board, chips, **options).count,
    "firings": lambda board, chips: ct.play_unlabeled(board, chips).move_count,
    "root-firings": lambda board, chips: ct.play_unlabeled(board, chips).firings_at(board.root),
}


@opt.takes_options
def sequence(
    statistic: Annotated[
        str,
        typer.Argument(
            metavar="STAT", help="inversions or descents; with --board, count, firings or root-firings."
        ),
    ],
    terms: Annotated[
        int | None, typer.Option(metavar="T", help="How many.  [default: 100; with -n, all]")
    ] = None,
    k: opt.K = 2,
    n: Annotated[
        int | None, typer.Option("-n", metavar="N", help="The values for this n, not their limit.")
    ] = None,
    scaled: Annotated[
        bool, typer.Option("--scaled", help="Divide by (k-1)^2 k^n / 4, or descents by k-1.")
    ] = False,
    board: Annotated[
        str | None,
        typer.Option("--board", metavar="BOARD", autocompletion=among(shipped_boards()), help=BOARD_HELP),
    ] = None,
    chips: Annotated[
        str | None,
        typer.Option(metavar="A..B[:STEP]", help="With --board: a term for each of these numbers."),
    ] = None,
    *,
    options: BoardOptions,
    memory: Memory = None,
    threads: Threads = None,
    scheduler: opt.Scheduler = None,
    offset: Annotated[
        int | None, typer.Option(metavar="I", help="The index of the first term.  [default: 1; or A // STEP]")
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Write an OEIS b-file: the values that a statistic takes, or a quantity over a range of chips.

    \b
    Examples:
      chiptree sequence inversions -k 3 --terms 1000 -o b381462.txt
      chiptree sequence inversions -k 3 -n 4
      chiptree sequence count --board line --chips 1..9:2
      chiptree sequence root-firings --board undirected-tree --chips 2..200:2
    """
    out, statistic = Destination(form, output), statistic.replace("_", "-")
    search = {"memory": memory, "threads": threads, "scheduler": scheduler}
    search = {name: value for name, value in search.items() if value is not None}
    if search and statistic != "count":
        raise ct.InputError("--memory, --threads and --scheduler go with `sequence count`")
    if statistic in _QUANTITIES:
        if board is None or chips is None or (terms, n, scaled) != (None, None, False):
            raise ct.InputError(
                f"{statistic} takes --board and --chips A..B, and none of -n, --terms and --scaled"
            )
        _send_games(out, statistic, options.named(board, k), _range(chips), offset, search)
    elif statistic not in ("inversions", "descents"):
        raise ct.InputError(
            f"sequence lists inversions or descents, or {', '.join(_QUANTITIES)}; not '{excerpt(statistic)}'"
        )
    elif board is not None or chips is not None or options.given:
        raise ct.InputError(f"{statistic} are listed over the strategies; drop --board and its options")
    else:
        _send_values(out, statistic, k, n, scaled, terms, 1 if offset is None else offset)


def _send_values(
    out: Destination, statistic: str, k: int, n: int | None, scaled: bool, terms: int | None, offset: int
) -> None:
    """Write the values that the strategies give a statistic."""
    values = (ct.inversion_values if statistic == "inversions" else ct.descent_values)(k, n, scaled=scaled)
    if terms is not None and terms < 0:
        raise ct.InputError(f"--terms must be at least 0, not {terms}")
    most = 100 if terms is None else terms
    if (bound := values.size_at_most) is not None:
        most = bound if terms is None else min(terms, bound)
    limits.require(
        most, limits.VALUES, "that is up to {} terms", "Ask for fewer (--terms), or test one with `find`."
    )
    entry = (
        _OF_STRATEGIES.get((statistic, k)) if n is None and (scaled or statistic == "inversions") else None
    )
    _send_terms(out, {"k": k, "n": n, "oeis": entry}, tracked(islice(values, most), "Terms", most), offset)


def _send_games(
    out: Destination, quantity: str, board: ct.Board, chips: range, offset: int | None, search: dict[str, Any]
) -> None:
    """Write a term for each number of chips. If one cannot be had, those before it are written still."""
    terms: list[int] = []
    try:
        for count in tracked(chips, "Terms", len(chips)):
            terms.append(_QUANTITIES[quantity](board, count, **search))
    except (ct.TooLargeError, ct.EndlessGameError) as error:
        kept = f"; only the {len(terms):,} terms before it were written" * bool(terms)
        raise type(error)(f"at {brief(chips[len(terms)])} chips{kept}: {error}") from None
    finally:
        if terms:
            fields = {"quantity": quantity, "board": board.saved_form(()), "chips": chips[: len(terms)]}
            entry = _OF_GAMES.get((quantity, board, chips.start, chips.step))
            first = chips.start // chips.step if offset is None else offset
            _send_terms(out, fields | {"oeis": entry}, terms, first)


def _send_terms(out: Destination, fields: dict[str, Any], terms: Iterable[int], offset: int) -> None:
    """Write each term after its index."""
    rows = enumerate(terms, offset)
    out.send(
        fields | {"offset": offset, "terms": (term for _, term in rows)},
        lambda: ct.Table(("n", "a(n)"), list(rows)),
        text=lambda: (f"{decimal(index)} {decimal(term)}\n" for index, term in rows),
        csv=lambda: csv_lines(("n", "a(n)"), rows),
    )


def _range(text: str) -> range:
    """Read A..B or A..B:STEP, with both ends included."""
    if not (found := re.fullmatch(r"([^:]+?)\.\.([^:.]+)(?::(.+))?", text)):
        raise ct.InputError(f"write --chips as A..B or A..B:STEP, like 1..9:2; not '{excerpt(text)}'")
    first, last, step = (parse_integer(part, "--chips") for part in found.groups("1"))
    if not 0 <= first <= last or step < 1:
        raise ct.InputError("in --chips A..B:STEP, A is at least 0, B at least A, and STEP at least 1")
    chips = range(first, last + 1, step)
    limits.require(length(chips), limits.VALUES, "that is {} terms", "Take a shorter range.")
    return chips
