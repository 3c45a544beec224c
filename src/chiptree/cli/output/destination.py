"""Send a result to standard output or a file, in the format that was asked for."""

import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import nullcontext
from itertools import chain, islice
from pathlib import Path
from typing import Any

import chiptree as ct
from chiptree.cli.options.common import note
from chiptree.cli.output import screen
from chiptree.cli.output.paths import check_writable
from chiptree.core.integers import excerpt, printable
from chiptree.core.table import cell_text, csv_lines, latex_lines, text_lines
from chiptree.formats import files
from chiptree.formats.files import Piece
from chiptree.formats.json_writer import json_document
from chiptree.runtime import bars

Render = Callable[[], Iterable[Piece]]

IMAGES = ("png", "pdf", "svg")
FORMS = ("text", "json", "csv", "latex")
_TERMINAL_LINES = 1000
_TERMINAL_VALUE = 240  # characters
_SUFFIXES = {".json": "json", ".csv": "csv", ".tex": "latex", ".npy": "npy", ".txt": "text"}
_FOREIGN = re.compile(  # suffixes that promise a form, which text would not keep
    "bmp|bz2|db|doc|docx|eps|feather|gif|gz|h5|hdf5|htm|html|ipynb|jpeg|jpg|mat|npz|ods|odt|parquet|pdf|"
    "pickle|pkl|png|ppt|pptx|ps|rdata|rds|rtf|sobj|sqlite|svg|tar|tif|tiff|tsv|webp|xls|xlsx|xml|xz|yaml|"
    "yml|zip|zst"
)
_BINARY = ("npy", "pdf", "png")
_RESCUED = 2**24  # bytes of a result that is printed when its file fails


class Destination:
    """Where a result goes. Make it before the work, so that a bad choice is refused at once."""

    def __init__(self, form: str | None, path: Path | None, forms: tuple[str, ...] = FORMS) -> None:
        """Settle the format, by default from the suffix, and refuse a bad destination before any work."""
        self.path = None if path == Path("-") else path
        suffix = self.path.suffix.lower() if self.path else ""
        self.form = form or _SUFFIXES.get(suffix, suffix[1:] if _FOREIGN.fullmatch(suffix[1:]) else "text")
        if self.form not in forms:
            listed = " or ".join(filter(None, [", ".join(forms[:-1]), forms[-1]]))
            raise ct.InputError(f"this command writes {listed}, not {excerpt(self.form)}")
        if self.path:
            check_writable(self.path)
        self.terminal = self.path is None and sys.stdout.isatty()
        self._abbreviated = False
        if self.terminal and self.form in _BINARY:
            raise ct.InputError(f"a .{self.form} file is binary; name it with -o")

    def send(
        self,
        fields: Mapping[str, object],
        table: ct.Table | Callable[[], ct.Table] | None = None,
        at_least: int = 0,
        **renders: Render,
    ) -> None:
        """Write ``fields`` as JSON, or ``table`` in the other forms, unless a form has its own render."""
        pieces: Iterable[Piece]
        if self.form in renders:
            pieces = renders[self.form]()
        elif self.form == "json" or table is None:
            pieces = json_document(fields)
        else:
            made = table if isinstance(table, ct.Table) else table()
            if self.form == "csv":
                pieces = csv_lines(made.columns, made.rows)
            else:
                pieces = self.table_text(made) if self.form == "text" else latex_lines(made)
        self.write(pieces, at_least)

    def record(self, fields: Mapping[str, object], shown: Mapping[str, object] | None = None) -> None:
        """Write one record: as JSON, as one CSV row, or with a name and a value on each line."""
        cells = fields if shown is None else shown
        named = [(key.replace("_", " "), value) for key, value in cells.items()]
        self.send(
            fields,
            ct.Table(("quantity", "value"), named),
            text=lambda: self.labelled(named),
            csv=lambda: csv_lines(list(cells), [list(cells.values())]),
        )

    def plot(self, subject: object, **options: Any) -> None:
        """Write what `chiptree.plot` draws."""
        from chiptree.drawing.plots.plot import plot_bytes

        self.write([plot_bytes(subject, self.form, **options)])

    def shortened(self, text: str) -> str:
        """Abbreviate long numbers, if they go to a terminal as text."""
        shown = screen.short_numbers(text) if self.terminal and self.form == "text" else text
        self._abbreviated |= len(shown) != len(text)
        return shown

    def labelled(self, named: list[tuple[str, object]]) -> Iterator[str]:
        """Yield a line for each name and value. A terminal gets only the ends of a very long value."""
        width = max(len(name) for name, _ in named)
        for name, value in named:
            text = self.shortened(cell_text(value))
            if self.terminal and len(text) > _TERMINAL_VALUE:
                room = max(shutil.get_terminal_size().columns - width - 2, 40)
                text, self._abbreviated = screen.short_cell(text, room), True
            yield f"{name.ljust(width)}  {text}\n"

    def table_text(self, table: ct.Table) -> Iterator[str]:
        """Yield a table as text, cut to the width of a terminal and to a readable length."""
        count = len(table.rows) + 1
        if self.terminal:
            rows = islice(chain([table.columns], table.rows), _TERMINAL_LINES)
            cells = [[self.shortened(cell_text(cell)) for cell in row] for row in rows]
            shown = screen.narrowed(cells, shutil.get_terminal_size().columns)
            self._abbreviated |= shown != cells
            table = ct.Table(tuple(shown[0]), shown[1:])
        return self.first_lines(text_lines(table), count)

    def first_lines(self, lines: Iterable[str], count: int) -> Iterator[str]:
        """Pass on all ``count`` lines, or for a terminal as many as anyone would read."""
        cut = self.terminal and count > _TERMINAL_LINES
        yield from islice(lines, _TERMINAL_LINES if cut else None)
        if cut:
            yield f"... {count - _TERMINAL_LINES:,} more lines; a pipe or -o FILE gets them all\n"

    def write(self, pieces: Iterable[Piece], at_least: int = 0) -> None:
        """Write the pieces as they come."""
        if self.terminal or self.form == "text":
            pieces = (printable(piece) if isinstance(piece, str) else piece for piece in pieces)
        if not self.path:
            self._print(self.shortened(piece) if isinstance(piece, str) else piece for piece in pieces)
            if self._abbreviated:
                note("some of this is abbreviated; a pipe or -o FILE gets all of it")
            return
        if self.form in _BINARY or at_least > _RESCUED:
            files.write(self.path, pieces, at_least)
            return
        rest, kept = iter(pieces), bytearray()
        try:
            files.write(self.path, _remembered(rest, kept), at_least)
        except OSError:
            if len(kept) <= _RESCUED:
                note(f"{self.path} could not be written, so here is the result")
                whole = chain([kept.decode(errors="replace")], rest)
                self._print(printable(piece) if isinstance(piece, str) else piece for piece in whole)
            raise

    def _print(self, pieces: Iterable[Piece]) -> None:
        """Write to standard output."""
        try:
            rest = iter(pieces)
            first = list(islice(rest, 1))  # the wait for it may still be shown
            with bars.paused() if self.terminal else nullcontext():
                files.pour(chain(first, rest), sys.stdout.buffer)
                sys.stdout.buffer.flush()
        except OSError as error:
            os.dup2(
                os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno()
            )  # or Python's last flush fails again
            if isinstance(error, BrokenPipeError):
                raise SystemExit(141) from None
            raise


def _remembered(pieces: Iterator[Piece], kept: bytearray) -> Iterator[Piece]:
    """Pass pieces on as bytes, and keep them until they are too many to print."""
    for piece in pieces:
        data = piece.encode(errors="replace") if isinstance(piece, str) else piece
        if len(kept) <= _RESCUED:
            kept += data
        yield data
