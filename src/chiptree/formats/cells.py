"""Read lines of whole numbers, however their cells are separated, quoted or spelled."""

import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.configurations.scan_kernel import scan_numbers
from chiptree.runtime.jit import compiled

NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]{1,3})?")
SPREADSHEET_ERROR = r"#(N/A|VALUE!|REF!|NAME\?|DIV/0!|NUM!)"

COMPILE_FROM = 2**20  # characters
_PLAIN = re.compile(r"[0-9]{1,18}(?:(?: +|, *)[0-9]{1,18})*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[,'\u00a0\u202f][0-9]{3})+(?:\.0*)?")
_CELL = {mark: re.compile(rf' *(?:"([^"]*)" *(?={mark}|$)|([^{mark}]*))(?:{mark}|$)') for mark in ",;\t"}


@dataclass(frozen=True)
class Numbers:
    """Numbers in the order of the file. ``line_ends[i]`` of them lie on the first i + 1 lines."""

    values: Array
    line_ends: Array


def read_numbers(text: str, first_line: int) -> Numbers:
    """Read every cell, or name the one that is no whole number."""
    if len(text) >= COMPILE_FROM and (quick := scan_quickly(np.frombuffer(text.encode(), np.uint8))):
        return quick
    return read_carefully(text, first_line)


def scan_quickly(data: Array) -> Numbers | None:
    """Read plain bytes with the kernel; None if they are not plain."""
    if not data.size or data[-1] != ord("\n"):
        data = np.append(data, np.uint8(ord("\n")))
    # Only the part of this room that is used is ever touched.
    values, line_ends = np.empty(data.size // 2 + 1, np.int64), np.empty(data.size, np.int32)
    lines = compiled(scan_numbers)(data, values, line_ends)
    return None if lines < 0 else Numbers(values[: line_ends[lines - 1]], line_ends[:lines])


def read_carefully(text: str, first_line: int) -> Numbers:
    """Read cell by cell."""
    values: list[int] = []
    line_ends = []
    for number, line in enumerate(text.removesuffix("\n").split("\n"), first_line):
        try:
            values += _line(line)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        line_ends.append(len(values))
    return Numbers(np.array(values, np.int64), np.array(line_ends, np.int32))


def split(line: str, mark: str) -> list[str]:
    """Split at a separator, except inside double quotes, which are removed."""
    return [(quoted or bare).strip() for quoted, bare in _CELL[mark].findall(line)]


def _line(line: str) -> list[int]:
    """Find the separator of a line, and read its cells. An empty cell between others is refused."""
    if _PLAIN.fullmatch(line):
        return list(map(int, line.replace(",", " ").split()))
    bare = re.sub(r'"[^"]*"', "", line).strip()
    mark = next((mark for mark in ";\t," if mark in bare), ",")
    if mark == "\t" and re.search(r",\s", bare):
        mark = ","
    cells = split(line, mark)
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


def whole(word: str) -> int:
    """Read 3, 3.0 or 3e0 exactly."""
    if not NUMBER.fullmatch(word):
        raise InputError(f"'{excerpt(word)}' is not a number")
    value = Decimal(word)
    if not -(10**18) < value < 10**18:
        raise InputError(f"{excerpt(word)} is too large to be a chip")
    if value != int(value):
        raise InputError(f"{excerpt(word)} is not a whole number")
    return int(value)


def plainly(cell: str) -> str:
    """Respell a whole number such as 3.0, 3,00 or 3E+00 as 3, and leave any other cell as it is."""
    if cell.isdecimal() or not NUMBER.fullmatch(spelled := re.sub(r"^([0-9]+),(00?)$", r"\1.\2", cell)):
        return cell
    try:
        return str(whole(spelled))
    except InputError:
        return cell
