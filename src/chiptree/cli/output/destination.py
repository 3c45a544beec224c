"""Send a result to standard output or a file, in the format that was asked for."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

import chiptree as ct
from chiptree.cli.options.common import Format, Output, note
from chiptree.cli.output.paths import check_writable
from chiptree.cli.output.screen import Screen
from chiptree.cli.wording import for_command
from chiptree.core.results import Fields, Piece, Report, report_of
from chiptree.formats import files
from chiptree.formats.writers import CHIP_FORMS, FORMS, TextLayout, chosen_form, escaped, rendered
from chiptree.runtime import bars

IMAGES = ("png", "pdf", "svg")

_BINARY = ("npy", "pdf", "png")
_RESCUED = 2**24  # bytes of a result that is printed when its file fails


class Destination:
    """Where a result goes. Make it before the work, so that a bad choice is refused at once."""

    forms: Sequence[str] = FORMS

    def __init__(self, form: Format = None, output: Output = None, forms: Sequence[str] = ()) -> None:
        self.path = None if output == Path("-") else output
        self.form = chosen_form(form, self.path, forms or self.forms)
        if self.path:
            check_writable(self.path)
        self.terminal = self.path is None and sys.stdout.isatty()
        self.abbreviates = self.terminal and self.form == "text"
        self.cut = " ... (a pipe or -o FILE gets all)" if self.abbreviates else ""  # a long configuration
        self._screen = Screen()
        if self.terminal and self.form in _BINARY:
            raise ct.InputError(f"a .{self.form} file is binary; name it with -o")

    def send(
        self,
        result: Report | ct.Result | ct.Table,
        first_chip: int = 0,
        about: Fields | None = None,
    ) -> None:
        """Write a result. ``about`` replaces the keys that name its game or its family."""
        report = result if isinstance(result, Report) else report_of(result, first_chip)
        report = replace(report, about=about or report.about, remark=for_command(report.remark))
        if report.remark and (not self.terminal or self.form == "csv"):
            note(report.remark)
        self.write(
            rendered(report, self.form, self._screen if self.abbreviates else TextLayout()), report.at_least
        )

    def send_as_it_comes(self, result: ct.Result) -> None:
        """Print each piece of a result at once. The bars of its work are shown between them."""
        for piece in rendered(report_of(result), self.form, TextLayout()):
            self._print(escaped([piece]) if self.terminal or self.form == "text" else [piece])

    def plot(self, subject: object, **options: Any) -> None:
        """Write what `chiptree.plot` draws."""
        from chiptree.drawing.plots.plot import plot_bytes

        self.write([plot_bytes(subject, self.form, **options)])

    def write(self, pieces: Iterable[Piece], at_least: int = 0) -> None:
        if self.terminal or self.form == "text":
            pieces = escaped(pieces)
        if self.abbreviates:
            pieces = (self._screen.shortened(piece) if isinstance(piece, str) else piece for piece in pieces)
        if not self.path:
            self._print(pieces)
            if self._screen.abbreviated:
                note("some of this is abbreviated; a pipe or -o FILE gets all of it")
            return
        if self.form in _BINARY or at_least > _RESCUED:
            files.write(self.path, pieces, at_least)
            return
        rest = iter(pieces)
        kept = bytearray()
        try:
            files.write(self.path, _remembered(rest, kept), at_least)
        except OSError:
            if len(kept) <= _RESCUED:
                note(f"{self.path} could not be written, so here is the result")
                self._print(escaped(chain([kept.decode(errors="replace")], rest)))
            raise

    def _print(self, pieces: Iterable[Piece]) -> None:
        try:
            rest = iter(pieces)
            first = list(islice(rest, 1))  # the wait for it may still be shown
            with bars.paused() if self.terminal else nullcontext():
                files.pour(chain(first, rest), sys.stdout.buffer)
                sys.stdout.buffer.flush()
        except OSError as error:
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, sys.stdout.fileno())  # or Python's last flush fails again
            if isinstance(error, BrokenPipeError):
                raise SystemExit(141) from None
            raise


class ChipDestination(Destination):
    """Where configurations go."""

    forms = CHIP_FORMS


def _remembered(pieces: Iterator[Piece], kept: bytearray) -> Iterator[Piece]:
    """Pass pieces on as bytes, and keep them until they are too many to print."""
    for piece in pieces:
        data = piece.encode(errors="replace") if isinstance(piece, str) else piece
        if len(kept) <= _RESCUED:
            kept += data
        yield data
