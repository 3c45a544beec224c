"""The cells of a line, and whole numbers however they are spelled."""

import csv
import re
from decimal import Decimal

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt

NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]{1,3})?")
SPREADSHEET_ERROR = r"#(N/A|VALUE!|REF!|NAME\?|DIV/0!|NUM!)"


def mark_of(line: str, marks: str = "\t;,") -> str | None:
    """Find what separates the cells of a line."""
    return next((mark for mark in marks if mark in line), None)


def cells_of(line: str, mark: str | None) -> list[str]:
    """Cut a line into cells, at a mark or else at runs of spaces, without the empty ones at its end."""
    if mark is None or mark == "&":
        return [cell.strip() for cell in re.split(mark or " {2,}", line.strip())]
    if mark == " ":
        return line.split()
    line = line.rstrip(" " + mark)
    if '"' not in line:
        return [cell.strip() for cell in line.split(mark)]
    limit = csv.field_size_limit(max(csv.field_size_limit(), len(line)))
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]
    finally:
        csv.field_size_limit(limit)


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
