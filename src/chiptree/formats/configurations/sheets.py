"""Find the rows of numbers in a text: past titles and comments, inside brackets, or in a named column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from chiptree.boards.board import Board
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats import cells
from chiptree.formats.cells import NUMBER, Numbers, read_numbers
from chiptree.formats.configurations import brackets, printouts, tables
from chiptree.formats.notes import Doubt

# What may be removed because it holds no chip.
_HASH_COMMENT = r"#.*"
_MATHEMATICA_COMMENT = r"(?s)\(\*(?:(?!\(\*).)*?\*\)"
_MARKDOWN_FENCE = r"(?m)^```.*"
_PERCENT_COMMENT = r"(?m)^%.*"
_LATEX_MARKUP = r"""(?x)
      \\ (?:begin|end) (?:\{|group) .*
    | \\ (?:hline|endhead|allowbreak (?:\{\})?|raggedright[ ]|tabularnewline|par\b)
    | \\\\ (?=\n)                       # the end of a table's row
    | \$
"""
_DOLLAR = r"\$"
_DTYPE = r"""(?mx)
      ^ (?:Name:[ ].*)? dtype:[ ]\w+ $  # the last line of a pandas Series
    | , \s* dtype=[\w.]+                # the end of a NumPy array
"""
_NUMPY_SHAPE = r",\s*shape=\([0-9, ]*\)"
_NOTEBOOK_PROMPT = r"(?m)^Out\[[0-9]+\][=:]"
_NOISE = (  # each is sought only in a text that has this character, to spare a long file the search
    ("#", _HASH_COMMENT),
    ("*", _MATHEMATICA_COMMENT),
    ("`", _MARKDOWN_FENCE),
    ("%", _PERCENT_COMMENT),
    ("\\", _LATEX_MARKUP),
    ("$", _DOLLAR),
    ("d", _DTYPE),
    ("=", _NUMPY_SHAPE),
    ("O", _NOTEBOOK_PROMPT),
)

# Parts of the patterns below.
_OPENING = r"[\[({]"
_CLOSING = r"[\])}]"
_NO_BRACKET = r"[^\[\](){}]"
_NO_BRACKET_OR_NEWLINE = r"[^\n\[\](){}]"
_LETTER = r"[^\W0-9]"
_BEFORE_FIRST_LETTER = r"(?:[^\w\n\[\](){}]|[0-9])*"
_LABEL = rf"""(?:
      {_BEFORE_FIRST_LETTER} {_LETTER} {_NO_BRACKET_OR_NEWLINE}*? (?:[:=]|<-)  # as in "w ="
    | >>>                                                                   # Python's prompt
)"""

# Lists in brackets.
_OPENS_LIST = re.compile(
    rf"""
    \s* (?!\s)                              # the whole indent, so that a label cannot share it
    (?: {_LABEL} \s* )? "?
    [\w.]* {_OPENING}                       # a bracket, perhaps that of a function such as np.array
    [\s\[({{]*                              # any more brackets
    (?: [-+0-9] | $ | np\. | \w+[\[(] )     # a number, the end of the line, or another function
    """,
    re.VERBOSE,
)
_INNERMOST_LIST = re.compile(rf"{_OPENING}({_NO_BRACKET}*){_CLOSING}")
_ALLOWED_BETWEEN_LISTS = re.compile(
    rf"""
      ^ {_LABEL}
    | (?<![\w.]) [A-Za-z_][\w.]* (?={_OPENING})  # the name of a function
    | [\s,;"\[\](){{}}]                     # a separator, a quote or a bracket
    """,
    re.MULTILINE | re.VERBOSE,
)

# Rows and their cells.
_TOKEN = re.compile(r"[^\s,;\"'\[\](){}]+")  # what stands between separators, quotes and brackets
_MISSING_VALUE = re.compile(r"(?i)[-+]?(nan|inf|n/?a|null|none)")
_ROW_LABEL = re.compile(
    rf"""
    ^ [ \t]*
    (?: " [^"\n]* "                         # quoted text,
      | {_LETTER} [^,;\t:\n]* (?=[,;\t:])   # or text up to a separator,
      | {_LETTER} \S*                       # or one word
    )
    [,;\t:]?
    """,
    re.MULTILINE | re.VERBOSE,
)
_QUOTED_NUMBERS = r"""(?x)
      [ \t]* " [-+0-9.,;\s]* "              # nothing but numbers in the quotes,
    | [ \t]* " [^"\n]* [0-9] [ ]+ [0-9]     # or two of them side by side
"""
_OWN_CONFIGURATION = r"(?m)^configuration(?:  +| & )\((.*)\) ?$"  # a row of chiptree's text or LaTeX report

_COMMENTED_ROW = re.compile(r"(?m)^[ \t]*#[^,;\t\n]*(?:[,;\t] *[0-9]+){2}")

# Headers.
_PLAIN_TITLE = re.compile(r"(\w*,)?chip")  # the chips are the only column, or the second of two
_LEAF_NAME = r"leaf_?([0-9]{1,9})"
_INDEX_FIRST = r'(?i)"?(index|n)?"?[,;\t]'  # the first column is called index, n or nothing

# What other programs write in place of a plain number.
_WRAPPED_NUMBER = r"""(?x)
    \b (?: (?:np|numpy) \. (?:u?int|float) [0-9]* | Integer )   # as in np.int64(3) or Integer(3)
    \( ([-+.0-9e]+) \)
"""
_ABBREVIATION = r"\.\.|<<[0-9]+>>"  # dots, or Mathematica's count of what it left out

_TITLE_LINES = 20  # among which a header is sought
_HEAD = 4096  # characters of a line that decide what it is


class _Title(NamedTuple):
    """A line above the data."""

    text: str
    line: int
    end: int  # the position after it


@dataclass
class Sheet:
    """Rows of numbers: row i is ``values[ends[i-1]:ends[i]]``."""

    values: Array
    ends: Array
    locate: Callable[[int], str]  # where in the file the value at a position stands
    notes: list[str] = field(default_factory=list)
    tabular: bool = False  # whether its cells are separated as in CSV, so that numbers may be a header
    has_index: bool = False  # whether the header suggests an index column
    index_then_chip: bool = False  # whether it names two columns, the second for the chips
    shuffled_header: int | None = None  # the line of a header that numbers its columns out of order
    may_be_cycles: bool = False  # whether its brackets are those in which some program writes cycles
    settled: str | None = None  # the layout, if the form of the file leaves no choice


def read_sheet(text: str, header: bool, board: Board) -> Sheet:
    """Read a text. With ``header``, its first line that is not blank or a comment is skipped.

    A column of the board's vertices says where the chips lie.
    """
    notes = _comments_like_rows(text)
    text = printouts.as_plain_rows(_without_noise(text), notes)
    try:
        sheet = _from_text(text, header, board)
    except InputError:
        if (numbers_only := printouts.without_text_columns(text, notes)) is None:
            raise
        sheet = _from_text(numbers_only, header, board)
    sheet.notes += notes
    return sheet


def _comments_like_rows(text: str) -> list[str]:
    """Report a comment that may be a row whose label starts with #."""
    found = _COMMENTED_ROW.search(text) if "#" in text else None
    if found is None:
        return []
    line = text.count("\n", 0, found.start()) + 1
    return [Doubt(f"line {line} starts with #, and was skipped as a comment")]


def _from_text(text: str, header: bool, board: Board) -> Sheet:
    """Find the rows of a text that has no comments."""
    if "c" in text and re.search(_OWN_CONFIGURATION, text):
        rows = (re.match(_OWN_CONFIGURATION, line) for line in text.split("\n"))
        return _from_pieces([(row[1], number) for number, row in enumerate(rows, 1) if row])
    start, line, titles = _preamble(text, header)
    for i, title in enumerate(titles):
        if i < _TITLE_LINES and (
            table := tables.named_columns(title.text, text[title.end :], title.line + 1, board)
        ):
            return _under(titles[:i], _from_table(table))
    body = text[start:]
    has_brackets = any(bracket in body for bracket in "[({")
    sheet = _from_lists(body, line) if has_brackets else _from_lines(body, line)
    return _under(titles, sheet)


def read_plain_sheet(data: Array, header: bool) -> Sheet | None:
    """Read a long file straight from its bytes, if all below its titles is plain numbers."""
    head = data[:_HEAD].tobytes()
    if data.size < cells.COMPILE_FROM or not head.isascii() or re.search(rb"[\x00\\]|\r(?!\n|$)", head):
        return None
    text = _without_noise(head.decode().replace("\r", ""))
    start, line, titles = _preamble(text, header)
    named = [title for title in titles if tables.may_name_chips(title.text)]
    if (
        start == len(text)
        or _comments_like_rows(head.decode())
        or not all(_PLAIN_TITLE.fullmatch(title.text) for title in named)
    ):
        return None
    skipped = sum(len(row) + 1 for row in head.split(b"\n")[: line - 1])
    if not (numbers := cells.scan_quickly(data[skipped:])):
        return None
    if any("," in title.text for title in named) and (np.diff(numbers.values[::2]) != 1).any():
        return None  # the other column is no index, so it must be looked at
    return _under(titles, _from_numbers(numbers, text[start:], line))


def _preamble(text: str, header: bool) -> tuple[int, int, list[_Title]]:
    """Return where the data starts, as a position and as a line, and the titles before it."""
    start = 0
    line = 1
    titles = []
    while start < len(text):
        stop = (text.find("\n", start) + 1) or len(text)
        content = text[start : min(stop, start + _HEAD)].rstrip("\n")
        if _TOKEN.search(content) or _OPENS_LIST.match(content):
            if not header and not _is_title(content):
                break
            header = False
            titles.append(_Title(content, line, stop))
        start = stop
        line += 1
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
        numbered = [int(found[1]) for name in names if (found := re.fullmatch(_LEAF_NAME, name))]
        if numbered != sorted(numbered):
            raise InputError(f"line {line}: the columns are out of order; put the leaves from left to right")
        if _numbers_out_of_order(names):
            sheet.shuffled_header = line
        sheet.index_then_chip = len(names) == 2 and names[1] in tables.CHIP_COLUMNS
        sheet.has_index = bool(re.match(_INDEX_FIRST, heading))
    return sheet


def _numbers_out_of_order(names: list[str]) -> bool:
    """Tell whether headings such as V1, V10, V2, ... have consecutive numbers, but in another order."""
    parts = [found for name in names if (found := re.fullmatch(r"([^0-9]+)([0-9]{1,9})", name))]
    numbers = [int(part[2]) for part in parts]
    one_stem = len({part[1] for part in parts}) == 1
    return one_stem and numbers != sorted(numbers) and tables.are_consecutive(numbers)


def _without_noise(text: str) -> str:
    """Remove comments and markup. Every line keeps its number."""
    if "#" in text and (fault := re.search(cells.SPREADSHEET_ERROR, text)):
        raise _at(text, fault.start(), 1, f"a cell holds the spreadsheet error {fault[0]}")
    for sign, pattern in _NOISE:
        if sign in text:
            text = re.sub(pattern, lambda found: "\n" * found[0].count("\n"), text)
    if "\\" in text:  # Mathematica breaks long lines so, even inside a number
        text = re.sub(r"\\\n([0-9]*)", r"\1\n", text)
    if "(" in text:
        text = re.sub(_WRAPPED_NUMBER, r"\1", text)
    if not text.isascii():
        text = re.sub("[\u201c\u201d]", '"', text).replace("\u2026", "...").replace("\u200b", "")
    return text


def _is_title(line: str) -> bool:
    """A line is data if it opens a list, if most of it is numbers, or if it starts with several."""
    if _OPENS_LIST.match(line):
        return False
    tokens = _TOKEN.findall(line)
    numeric = [bool(NUMBER.fullmatch(token) or _MISSING_VALUE.fullmatch(token)) for token in tokens]
    if 2 * sum(numeric) > len(numeric):
        return False
    return not (numeric[0] and sum(numeric) > 1)


def _from_table(found: tables.Found) -> Sheet:
    """Make a row of each configuration of a table."""
    pieces = [piece for configuration in found.configurations for piece in configuration]
    if len(pieces) == len(found.configurations):
        sheet = _from_pieces(pieces)
    else:  # a chip in each cell
        values = np.array([int(text) for text, _ in pieces], np.int64)
        ends = np.cumsum(list(map(len, found.configurations)))
        sheet = Sheet(
            values,
            ends,
            lambda position: f"line {pieces[position][1]}",
            settled="rows" if ends.size > 1 else "single",
        )
    sheet.notes += found.notes
    sheet.may_be_cycles = found.may_be_cycles
    return sheet


def _starts_with_label(body: str) -> bool:
    """Tell whether the first row starts with text that is neither a missing value nor quoted numbers."""
    label = _ROW_LABEL.match(body)
    if label is None or _MISSING_VALUE.fullmatch(label[0].strip(" ,;\t")):
        return False
    return not re.match(_QUOTED_NUMBERS, body)


def _from_lines(body: str, first_line: int) -> Sheet:
    """Make a row of each line, without its label if the rows have labels."""
    notes = []
    if _starts_with_label(body):
        if unlabelled := re.search(r"(?m)^[ \t]*[-+0-9]", body):
            message = f"this row has no label, but line {first_line} starts with text"
            raise _at(body, unlabelled.start(), first_line, message)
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
        """Name the line of the value at a position."""
        return f"line {first_line + np.searchsorted(numbers.line_ends, position, 'right')}"

    return Sheet(numbers.values, ends, locate, tabular=any(mark in body[:_HEAD] for mark in ",;\t"))


def _from_lists(body: str, first_line: int) -> Sheet:
    """Make a row of each innermost list in brackets."""
    brackets.require_no_cycle(body, first_line)
    pieces = []
    start = 0
    line = first_line
    for found in _INNERMOST_LIST.finditer(body):
        between = body[start : found.start(1)]
        _require_no_numbers(between, line)
        line += between.count("\n")
        pieces.append((found[1], line))
        start = found.end(1)
        line += found[1].count("\n")
    for opening, closing in "[]", "()", "{}":
        if body.count(opening) != body.count(closing) or not pieces:
            raise InputError(f"the brackets from line {first_line} on do not match; is the file cut short?")
    _require_no_numbers(body[start:], line)
    brackets.require_known_functions(body, first_line)
    sheet = _from_pieces(pieces)
    sheet.may_be_cycles = brackets.may_be_cycles(body, sheet.values, sheet.ends)
    return sheet


def _require_no_numbers(between: str, line: int) -> None:
    """Outside the innermost lists there may be only brackets, separators, labels and names of functions."""
    rest = _ALLOWED_BETWEEN_LISTS.sub(lambda found: "\n" if found[0] == "\n" else "", between)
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
        """Name the line of the value at a position."""
        i = int(np.searchsorted(ends, position, "right"))
        within = position - ends[i] + rows[i].values.size
        return f"line {pieces[i][1] + np.searchsorted(rows[i].line_ends, within, 'right')}"

    return Sheet(np.concatenate([row.values for row in rows]), ends, locate)


def _numbers(text: str, first_line: int) -> Numbers:
    """Read numbers. If that fails in an abbreviated list, blame the abbreviation."""
    try:
        return read_numbers(text, first_line)
    except InputError:
        _refuse_abbreviation(text, first_line)
        raise


def _refuse_abbreviation(text: str, first_line: int) -> None:
    """Refuse a list that was printed with its middle left out."""
    if found := re.search(_ABBREVIATION, text):
        cure = "Save all of it, as with np.savetxt, np.save or to_csv, or from chiptree into a file"
        message = f"the list is abbreviated with '...', so chips are missing. {cure}"
        raise _at(text, found.start(), first_line, message)


def _at(text: str, position: int, first_line: int, message: str) -> InputError:
    """Make an error that names the line of a position in the text."""
    line = first_line + text.count("\n", 0, position)
    return InputError(f"line {line}: {message}")
