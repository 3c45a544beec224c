"""Find the rows of numbers in a text: past titles and comments, inside brackets, or in a named column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats import cells
from chiptree.formats.cells import NUMBER, Numbers, read_numbers

# What may be removed because it holds no chip. Each has a cheap test, to spare a long file the search.
_NOISE = (
    ("#", r"#.*"),
    ("*", r"(?s)\(\*.*?\*\)"),
    ("`", r"(?m)^```.*"),
    ("%", r"(?m)^%.*"),
    ("\\", r"\\(?:begin|end)\{.*|\\(?:hline|endhead|allowbreak)|\\\\(?=\n)|\$"),
    ("$", r"\$"),
    ("d", r"(?m)^(?:Name: .*)?dtype: \w+$|,\s*dtype=[\w.]+"),
    ("=", r",\s*shape=\([0-9, ]*\)"),
    ("O", r"(?m)^Out\[[0-9]+\][=:]"),
)
_TOKEN = re.compile(r"[^\s,;\"'\[\](){}]+")
_LABEL = r"(?:[^\n\[\](){}]*?[^\W0-9][^\n\[\](){}]*?[:=]|>>>)"
_OPENS_LIST = re.compile(rf"\s*{_LABEL}?\s*\"?[\w.]*[\[({{][\s\[({{]*(?:[-+0-9]|$|np\.|\w+[\[(])")
_INNERMOST = re.compile(r"[\[({]([^\[\](){}]*+)[\])}]")
_BETWEEN = re.compile(rf"(?m)^{_LABEL}|[A-Za-z_][\w.]*(?=[\[({{])|[\s,;\"\[\](){{}}]")
_ROW_LABEL = re.compile(r'(?m)^[ \t]*(?:"[^"\n]*"|[^\W0-9][^,;\t:\n]*(?=[,;\t:])|[^\W0-9]\S*)[,;\t:]?')
_COLUMN_NAMES = ("configuration", "configurations", "chip", "chips")
_PLAIN_TITLE = re.compile(r"(\w*,)?chip")
_MISSING = re.compile(r"(?i)[-+]?(nan|inf|n/?a|null|none)")
_HEAD = 4096  # characters of a line that decide what it is


_Title = tuple[str, int, int]  # its text, its line, and the position after it


@dataclass
class Sheet:
    """Rows of numbers: row i is ``values[ends[i-1]:ends[i]]``."""

    values: Array
    ends: Array
    locate: Callable[[int], str]  # where in the file the value at a position stands
    notes: list[str] = field(default_factory=list)
    tabular: bool = (
        False  # whether its cells are separated as in CSV, so that a header of numbers is possible
    )
    has_index: bool = False  # whether the header suggests an index column
    index_then_chip: bool = False  # whether it names two columns, the second for the chips


def read_sheet(text: str, header: bool) -> Sheet:
    """Read a text. With ``header``, its first line that is not blank or a comment is skipped."""
    text = _without_noise(text)
    if "c" in text and (own := list(re.finditer(r"(?m)^configuration(?:  +| & )\((.*)\) ?$", text))):
        return _from_pieces([(m[1], text.count("\n", 0, m.start()) + 1) for m in own])
    start, line, titles = _preamble(text, header)
    for i, (heading, number, end) in enumerate(titles):
        if sheet := _named_column(heading, text, end, number + 1):
            return _under(titles[:i], sheet)
    body = text[start:]
    return _under(
        titles, _from_lists(body, line) if any(b in body for b in "[({") else _from_lines(body, line)
    )


def read_plain_sheet(data: Array, header: bool) -> Sheet | None:
    """Read a long file straight from its bytes, if all below its titles is plain numbers."""
    head = data[:_HEAD].tobytes()
    if data.size < cells.COMPILE_FROM or not head.isascii() or re.search(rb"[\x00\\]|\r(?!\n|$)", head):
        return None
    text = _without_noise(head.decode().replace("\r", ""))
    start, line, titles = _preamble(text, header)
    if start == len(text) or any(
        re.search(r"(?i)chip|conf", title) and not _PLAIN_TITLE.fullmatch(title) for title, _, _ in titles
    ):
        return None
    skipped = sum(len(row) + 1 for row in head.split(b"\n")[: line - 1])
    numbers = cells.scan_quickly(data[skipped:])
    return _under(titles, _from_numbers(numbers, text[start:], line)) if numbers else None


def _preamble(text: str, header: bool) -> tuple[int, int, list[_Title]]:
    """Return where the data starts, as a position and as a line, and the titles before it."""
    start, line, titles = 0, 1, []
    while start < len(text):
        stop = text.find("\n", start) + 1 or len(text)
        content = text[start : min(stop, start + _HEAD)].rstrip("\n")
        if _TOKEN.search(content) or _OPENS_LIST.match(content):
            if not header and not _is_title(content):
                break
            header = False
            titles.append((content, line, stop))
        start, line = stop, line + 1
    return start, line, titles


def _under(titles: list[_Title], sheet: Sheet) -> Sheet:
    """Report the titles, and heed what the last one says about the columns."""
    sheet.notes[:0] = [
        f"line {line} was read as a title or header: '{excerpt(t.strip(), 40)}'" for t, line, _ in titles
    ]
    if titles:
        heading, line, _ = titles[-1]
        names = _TOKEN.findall(heading.lower())
        if names == ["index"]:
            raise InputError(f"line {line}: the file has only an index, and no column of chips")
        numbered = [int(found[1]) for name in names if (found := re.fullmatch(r"leaf_?([0-9]{1,9})", name))]
        if numbered != sorted(numbered):
            raise InputError(f"line {line}: the columns are out of order; put the leaves from left to right")
        sheet.index_then_chip = len(names) == 2 and names[1] in _COLUMN_NAMES
        sheet.has_index = bool(re.match(r'(?i)"?(index|n)?"?[,;\t]', heading))
    return sheet


def _without_noise(text: str) -> str:
    if "#" in text and (fault := re.search(r"#(N/A|VALUE!|REF!|NAME\?|DIV/0!|NUM!)", text)):
        raise _at(text, fault.start(), 1, f"a cell holds the spreadsheet error {fault[0]}")
    for sign, pattern in _NOISE:
        if sign in text:
            text = re.sub(pattern, lambda found: "\n" * found[0].count("\n"), text)
    if "\\" in text:  # Mathematica breaks long lines so, even inside a number
        text = re.sub(r"\\\n([0-9]*)", r"\1\n", text)
    if "(" in text:
        text = re.sub(r"\b(?:(?:np|numpy)\.(?:u?int|float)[0-9]*|Integer)\(([-+.0-9e]+)\)", r"\1", text)
    if not text.isascii():
        text = re.sub("[\u201c\u201d]", '"', text).replace("\u2026", "...").replace("\u200b", "")
    return text


def _is_title(line: str) -> bool:
    """A line is data if it opens a list, if most of it is numbers, or if it starts with several."""
    if _OPENS_LIST.match(line):
        return False
    numeric = [bool(NUMBER.fullmatch(token) or _MISSING.fullmatch(token)) for token in _TOKEN.findall(line)]
    return 2 * sum(numeric) <= len(numeric) and not (numeric[0] and sum(numeric) > 1)


def _named_column(heading: str, text: str, start: int, first_line: int) -> Sheet | None:
    """Read the column called configuration or chip, if the table has one among several."""
    mark = next((mark for mark in "&\t;," if mark in heading), None)

    def split(line: str) -> list[str]:
        if mark in (None, "&"):
            return [cell.strip() for cell in re.split(mark or "  +", line.strip())]
        return cells.split(line.rstrip(" " + mark) + mark, mark)[:-1]

    names = ["configuration" if name.startswith("\\mathcal{C}") else name.lower() for name in split(heading)]
    column = next((names.index(name) for name in _COLUMN_NAMES if name in names), None)
    if column is None or len(names) < 2 or (column == len(names) - 1 == 1 and len(text) > 2**20):
        return None
    rows = [
        (split(line), i)
        for i, line in enumerate(text[start:].split("\n"), first_line)
        if re.search(r"\w", line)
    ]
    if not rows or not all(len(row) <= len(names) for row, _ in rows):
        return None
    for name in {"index", "position", "leaf"}.intersection(names):
        order = [row[names.index(name)] for row, _ in rows if names.index(name) < len(row)]
        if all(map(str.isdecimal, order)) and order != sorted(order, key=lambda entry: (len(entry), entry)):
            raise InputError(f"the column '{name}' is not in increasing order; sort the rows by it")
    for row, line in rows:
        if not any(row[column : column + 1]):
            raise InputError(f"line {line}: the cell under '{names[column]}' is empty")
    sheet = _from_pieces([(row[column].strip("[](){}"), line) for row, line in rows])
    sheet.notes.append(f"the column '{names[column]}' was read")
    return sheet


def _from_lines(body: str, first_line: int) -> Sheet:
    notes = []
    if (
        (label := _ROW_LABEL.match(body))
        and not _MISSING.fullmatch(label[0].strip(" ,;\t"))
        and not re.match(r'[ \t]*"[-+0-9.,;\s]*"|[ \t]*"[^"\n]*[0-9] +[0-9]', body)
    ):
        if unlabelled := re.search(r"(?m)^[ \t]*[-+0-9]", body):
            raise _at(
                body,
                unlabelled.start(),
                first_line,
                f"this row has no label, but line {first_line} starts with text",
            )
        body = _ROW_LABEL.sub("", body)
        notes.append("the text at the start of each row was read as its label")
    sheet = _from_numbers(_numbers(body, first_line), body, first_line)
    sheet.notes += notes
    return sheet


def _from_numbers(numbers: Numbers, body: str, first_line: int) -> Sheet:
    """Make a row of each line that is not blank."""
    ends = numbers.line_ends
    if ends.size and (ends[0] == 0 or (ends[1:] == ends[:-1]).any()):
        ends = ends[np.diff(ends, prepend=0) > 0]

    def locate(position: int) -> str:
        return f"line {first_line + np.searchsorted(numbers.line_ends, position, 'right')}"

    return Sheet(numbers.values, ends, locate, tabular=any(mark in body[:_HEAD] for mark in ",;\t"))


def _from_lists(body: str, first_line: int) -> Sheet:
    pieces, start, line = [], 0, first_line
    for found in _INNERMOST.finditer(body):
        between = body[start : found.start(1)]
        _require_no_numbers(between, line)
        line += between.count("\n")
        spaced_tuple = found[0][0] == "(" and re.fullmatch(r"[0-9]+( +[0-9]+)+", found[1])
        if spaced_tuple or re.match(r"\) *\(", between) or "Cycles" in between:
            raise InputError(
                f"line {line}: this looks like cycle notation; give the chips from left to right"
            )
        pieces.append((found[1], line))
        start, line = found.end(1), line + found[1].count("\n")
    for opening, closing in "[]", "()", "{}":
        if body.count(opening) != body.count(closing) or not pieces:
            raise InputError(f"the brackets from line {first_line} on do not match; is the file cut short?")
    _require_no_numbers(body[start:], line)
    return _from_pieces(pieces)


def _require_no_numbers(between: str, line: int) -> None:
    """Outside the innermost lists there may be only brackets, separators, labels and names of functions."""
    rest = _BETWEEN.sub(lambda found: "\n" if found[0] == "\n" else "", between)
    if stray := re.search(r".+", rest):
        _refuse_abbreviation(rest, line)
        raise _at(rest, stray.start(), line, f"'{excerpt(stray[0], 30)}' stands outside the lists")


def _from_pieces(pieces: Sequence[tuple[str, int]]) -> Sheet:
    """Make a row of each piece of text, given with its first line."""
    rows = [_numbers(text, line) for text, line in pieces]
    for row, (text, line) in zip(rows, pieces, strict=True):
        if not row.values.size:
            raise InputError(f"line {line}: a list is empty")
        if re.match(r"\s*,", text):
            raise InputError(f"line {line}: the first entry of a list is empty")
    ends = np.cumsum([row.values.size for row in rows])

    def locate(position: int) -> str:
        i = int(np.searchsorted(ends, position, "right"))
        within = position - ends[i] + rows[i].values.size
        return f"line {pieces[i][1] + np.searchsorted(rows[i].line_ends, within, 'right')}"

    return Sheet(np.concatenate([row.values for row in rows]), ends, locate)


def _numbers(text: str, first_line: int) -> Numbers:
    try:
        return read_numbers(text, first_line)
    except InputError:
        _refuse_abbreviation(text, first_line)
        raise


def _refuse_abbreviation(text: str, first_line: int) -> None:
    if found := re.search(r"\.\.|<<[0-9]+>>", text):
        cure = "Save all of it, as with np.savetxt, np.save, to_csv or chiptree's -o"
        raise _at(
            text,
            found.start(),
            first_line,
            f"the list is abbreviated with '...', so chips are missing. {cure}",
        )


def _at(text: str, position: int, first_line: int, message: str) -> InputError:
    line = first_line + text.count("\n", 0, position)
    return InputError(f"line {line}: {message}")
