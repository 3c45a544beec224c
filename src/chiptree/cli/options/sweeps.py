"""A range in place of a number: a command then runs once for each game, and writes a row for each."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import GameOptions
from chiptree.cli.options.searches import SearchOptions
from chiptree.cli.output.destination import Destination
from chiptree.cli.wording import for_command
from chiptree.core.results import Fields, Report, report_of


class SweepDestination(Destination):
    """Where the result of a command goes that may be a sweep."""

    def __init__(
        self,
        form: opt.Format = None,
        output: opt.Output = None,
        column: Annotated[
            str | None,
            typer.Option(metavar="NAME", help="With ranges: keep one column. Two ranges then give a grid."),
        ] = None,
        b_file: Annotated[
            bool, typer.Option("--b-file", help="With one range: write one column as an OEIS b-file.")
        ] = False,
    ) -> None:
        super().__init__(form, output)
        self.column, self.b_file = column, b_file


class _Kept(Destination):
    """Keeps the report of one game."""

    report: Report

    def send(
        self, result: Report | ct.Result | ct.Table, first_chip: int = 0, about: Fields | None = None
    ) -> None:
        report = result if isinstance(result, Report) else report_of(result, first_chip)
        self.report = replace(report, about=about or report.about, remark=for_command(report.remark))


def sweeping(handler: Callable[..., None]) -> Callable[..., None]:
    """Let -k, -n and --chips be ranges for a handler, which still knows only one game at a time."""

    @wraps(handler)
    def run(**given: Any) -> None:
        out: SweepDestination = given["out"]
        named = next(each for each in given.values() if isinstance(each, GameOptions))
        ranges = _ranges(named)
        if not ranges and (out.column or out.b_file):
            raise ct.InputError("--column and --b-file go with a range, as in --chips 3..9")
        if not ranges:
            handler(**given)
            return
        if files := [name for name, value in given.items() if isinstance(value, Path)]:
            raise ct.InputError(f"--{files[0]} names one file, and a range names many games; drop one")
        if out.b_file and len(ranges) > 1:
            raise ct.InputError("a b-file has one index, so --b-file takes one range")
        _send(ct.sweep(_question(handler, given, named), **ranges), out)

    vars(run)[opt.TAKES_RANGES] = True
    return run


def _ranges(named: GameOptions) -> dict[str, range]:
    typed = {name: getattr(named, name, None) for name in ("k", "n")}
    typed["chips"] = named.chip_range() if ".." in (named.chips or "") else None
    return {name: value for name, value in typed.items() if isinstance(value, range)}


def _question(
    handler: Callable[..., None], given: dict[str, Any], named: GameOptions
) -> Callable[..., Report]:
    """Make the function that runs a handler for one game. Each game has a folder within the checkpoint."""
    search = next((each for each in given.values() if isinstance(each, SearchOptions)), SearchOptions())
    folder = search.checkpoint

    def ask(**parameters: int) -> Report:
        for name, value in parameters.items():
            setattr(named, name, str(value) if name == "chips" else value)
        if folder:
            search.checkpoint = folder / "-".join(f"{name}{value}" for name, value in parameters.items())
        kept = _Kept("json")
        try:
            handler(**given | {"out": kept})
        except ct.ChiptreeError as error:
            raise ct.ChiptreeError(for_command(str(error))) from None
        return kept.report

    return ask


def _send(found: ct.Sweep, out: SweepDestination) -> None:
    """Write the rows, and end with an error if a game was refused."""
    if all(isinstance(answer, ct.ChiptreeError) for _, answer in found):
        reasons = [answer for _, answer in found]
        if len(set(map(str, reasons))) == 1:  # then the options are at fault, and not a game
            raise reasons[0]
    found = found.column(out.column) if out.column else found
    if out.b_file:
        _send_terms(found, out)
        return
    if out.path is None and out.form != "latex" and not (out.form == "text" and len(found.ranges) > 1):
        out.send_as_it_comes(found)
    else:
        _send_finished(found, out)
    if refused := sum(isinstance(answer, ct.ChiptreeError) for _, answer in found):
        games = "1 game was" if refused == 1 else f"{refused:,} games were"
        raise ct.ChiptreeError(f"{games} refused; the result gives the reasons")


def _send_finished(found: ct.Sweep, out: Destination) -> None:
    """Play every game. After an interruption, write those that were finished."""
    finished = 0
    try:
        for _ in found:
            finished += 1
    finally:
        if finished:
            out.send(found.first(finished))


def _send_terms(found: ct.Sweep, out: Destination) -> None:
    """A b-file has no gaps, so it ends before the first game that is refused."""
    finished = 0
    try:
        for parameters, answer in found:
            if isinstance(answer, ct.ChiptreeError):
                ((name, value),) = parameters.items()
                raise ct.ChiptreeError(f"the b-file ends before {name}={value}: {answer}")
            if not finished:
                found.first(1).terms()  # refuse a column that makes no b-file, before the other games
            finished += 1
    finally:
        if finished:
            out.send(found.first(finished).terms())
