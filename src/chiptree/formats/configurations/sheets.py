"""What every form makes of its file: rows of numbers."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import described, excerpt
from chiptree.formats.configurations.numbers import Numbers, read_numbers

Piece = tuple[str, int]  # the text of some chips, and its first line


@dataclass
class Sheet:
    """Rows of numbers: row i is ``values[ends[i-1]:ends[i]]``. `layouts.py` makes configurations of them."""

    values: Array
    ends: Array
    locate: Callable[[int], str]  # where in the file the value at an index stands
    notes: list[str] = field(default_factory=list)
    layouts: Sequence[str] = ()  # those that the form allows, if not all
    stated: Mapping[str, Any] = field(
        default_factory=dict
    )  # by a result of chiptree's: its k, board and order
    tabular: bool = False  # whether its cells are separated as in CSV, so that numbers may be a header
    headed: bool = False  # whether its header is known, so that the first row is none
    has_index: bool = False  # whether the header suggests an index column
    shuffled_header: int | None = None  # the line of a header that numbers its columns out of order
    may_be_cycles: bool = False  # whether its brackets are those in which some program writes cycles


def of_lines(text: str, first_line: int, numbers: Numbers | None = None) -> Sheet:
    """Make a row of each line that is not blank. ``numbers`` are those of the text, if they are known."""
    values, line_ends = numbers or read_numbers(text, range(first_line, first_line + len(text) + 1))
    ends = line_ends
    if ends.size and (ends[0] == 0 or (ends[1:] == ends[:-1]).any()):
        ends = ends[np.diff(ends, prepend=0) > 0]
    tabular = any(mark in text[:4096] for mark in ",;\t")
    return Sheet(
        values, ends, lambda i: f"line {first_line + np.searchsorted(line_ends, i, 'right')}", tabular=tabular
    )


def of_pieces(pieces: Sequence[Piece]) -> Sheet:
    """Make a row of each piece of text, however many lines it has."""
    lines: list[int] = []
    last_lines = []
    for text, line in pieces:
        if re.match(r"\s*,", text):
            raise InputError(f"line {line}: the first entry of a list is empty")
        lines += range(line, line + text.count("\n") + 1)
        last_lines.append(len(lines) - 1)
    values, line_ends = read_numbers("".join(f"{text}\n" for text, _ in pieces), lines)
    ends = line_ends[last_lines]
    if (empty := np.diff(ends, prepend=0) == 0).any():
        raise InputError(f"line {pieces[empty.argmax()][1]}: a list is empty")
    return Sheet(values, ends, lambda i: f"line {lines[np.searchsorted(line_ends, i, 'right')]}")


def of_configurations(rows: Sequence[Sequence[Any]]) -> Sheet:
    """Make a row of each list of values, which is known to be meant as one configuration."""
    ends = np.cumsum([len(row) for row in rows], dtype=np.int64)

    def locate(i: int) -> str:
        row = int(np.searchsorted(ends, i, "right"))
        return f"configuration {row + 1}, index {i - ends[row] + len(rows[row])}"

    entries = [entry for row in rows for entry in row]
    for i, entry in enumerate(entries):
        if type(entry) not in (int, float) or not abs(entry) < 10**15 or entry != int(entry):
            shown = "an entry" if isinstance(entry, list | tuple | dict) else described(entry)
            raise InputError(f"{locate(i)}: {excerpt(shown)} is not the number of a chip")
    return Sheet(np.array(entries, np.int64), ends, locate, layouts=one_a_row(len(rows)), headed=True)


def one_a_row(rows: int) -> list[str]:
    """Name the layout of so many rows, of which each is a configuration."""
    return ["rows"] if rows > 1 else ["single"]
