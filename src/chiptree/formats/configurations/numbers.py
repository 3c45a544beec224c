"""Read lines of whole numbers, however their cells are separated, quoted or spelled."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import cells_of, mark_of, whole
from chiptree.formats.configurations.scan_kernel import scan_numbers
from chiptree.runtime.jit import compiled

COMPILE_FROM = 2**20  # characters
_PLAIN = re.compile(r" *[0-9]{1,18}(?:(?: +|, *)[0-9]{1,18})*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[,'\u00a0\u202f][0-9]{3})+(?:\.0*)?")
_ABBREVIATION = re.compile(r"\.\.|<<[0-9]+>>|\\[lc]?dots")  # <<9>> is Mathematica's


class Numbers(NamedTuple):
    """Numbers in the order of the file. ``line_ends[i]`` of them lie on the first i + 1 lines."""

    values: Array
    line_ends: Array


def read_numbers(text: str, lines: Sequence[int]) -> Numbers:
    """Read every cell, or name the one that is no whole number. ``lines`` numbers the lines of the text."""
    if len(text) >= COMPILE_FROM and (quick := scan_quickly(np.frombuffer(text.encode(), np.uint8))):
        return quick
    return read_carefully(text, lines)


def scan_quickly(data: Array) -> Numbers | None:
    """Read plain bytes with the kernel; None if they are not plain."""
    if not data.size or data[-1] != ord("\n"):
        data = np.append(data, np.uint8(ord("\n")))
    # Only the part of this room that is used is ever touched.
    values = np.empty(data.size // 2 + 1, np.int64)
    line_ends = np.empty(data.size, np.int32)
    lines = compiled(scan_numbers)(data, values, line_ends)
    return None if lines < 0 else Numbers(values[: line_ends[lines - 1]], line_ends[:lines])


def read_carefully(text: str, lines: Sequence[int]) -> Numbers:
    values: list[int] = []
    line_ends = []
    for number, line in zip(lines, text.removesuffix("\n").split("\n"), strict=False):
        try:
            values += _line(line)
        except InputError as error:
            refuse_abbreviation(text, lines)
            raise InputError(f"line {number}: {error}") from None
        line_ends.append(len(values))
    return Numbers(np.array(values, np.int64), np.array(line_ends, np.int32))


def refuse_abbreviation(text: str, lines: Sequence[int]) -> None:
    """Refuse a list that was printed with its middle left out."""
    if found := _ABBREVIATION.search(text):
        line = lines[text.count("\n", 0, found.start())]
        raise InputError(
            f"line {line}: the list is abbreviated with '...', so chips are missing. "
            "Save all of it, as with np.savetxt, np.save or to_csv, or from chiptree into a file"
        )


def is_word(text: str) -> bool:
    """Tell whether a text is a configuration with a digit for each chip, such as 0213 or 1324."""
    return 2 <= len(text) <= 10 and "".join(sorted(text)) in (
        "0123456789"[: len(text)],
        "123456789"[: len(text)],
    )


def _line(line: str) -> list[int]:
    """Find the separator of a line, and read its cells. An empty cell between others is refused."""
    if _PLAIN.fullmatch(line):
        return list(map(int, line.replace(",", " ").split()))
    bare = re.sub(r'"[^"]*"', "", line).strip()
    mark = mark_of(bare, ";\t,") or ","
    if mark == "\t" and re.search(r",\s", bare):
        mark = ","
    cells = cells_of(line, mark)
    filled = [i for i, cell in enumerate(cells) if cell]  # a spreadsheet pads rows at both ends
    if filled and len(filled) <= filled[-1] - filled[0]:
        raise InputError(f"cell {cells.index('', filled[0]) + 1} is empty")
    return [number for i in filled for number in _cell(cells[i])]


def _cell(cell: str) -> list[int]:
    """Read one number, perhaps with grouped digits or a decimal comma, or else a list of numbers."""
    if _GROUPED.fullmatch(cell):
        return [whole(re.sub(r"[^0-9.]", "", cell))]
    if re.fullmatch(r"[0-9]+,[0-9]+(?:[eE]\+?[0-9]+)?", cell):  # a decimal comma
        return [whole(cell.replace(",", "."))]
    words = re.split(r"\s*,\s*|\s+", cell)
    if "" in words:
        raise InputError(f"'{excerpt(cell)}' has an empty entry")
    return [whole(word.strip("\"'")) for word in words]
