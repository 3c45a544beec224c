"""A file as the forms see it: as bytes, as a document, as text, or as titles above a body."""

import ast
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from chiptree.boards.board import Board
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER, cells_of, mark_of
from chiptree.formats.configurations import headings
from chiptree.formats.configurations.brackets import OPENS_LIST
from chiptree.formats.configurations.markup import without_markup
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.forms import Form
from chiptree.formats.notes import Doubt
from chiptree.formats.text import decode, parse_json_lines, with_rows_unbroken, without_fences

HEAD = 4096  # characters of a line that decide what it is
MISSING_VALUE = re.compile(r"(?i)[-+]?(nan|inf|n/?a|null|none)")

_JSON_OBJECT = re.compile(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:')
_PYTHON_DICT = re.compile(r"\s*(\[\s*)?\{\s*('[^']*'|[-0-9]+|\([0-9, ]*\))\s*:")
_TOKEN = re.compile(r"[^\s,;\"'\[\](){}]+")  # what stands between separators, quotes and brackets
_COMMENTED_ROW = re.compile(r"(?m)^[ \t]*#[^,;\t\n]*(?:[,;\t] *[0-9]+){2}")
_COMMENTED_HEADER = re.compile(rf"(?im)^# *(?=chips?[,;\t ]+{headings.PLACE.pattern} *$)")  # of np.savetxt
_FOOTER = re.compile(r"(?i)\(?(?:(?:total|count|found)\b[:= ]*([0-9]+)[a-z .]*|([0-9]+) [a-z .]+)\)?")

Clue = TypeVar("Clue")


class TitleLine(NamedTuple):
    text: str
    line: int
    stop: int  # the index in the text after it


class Body(NamedTuple):
    """The data of a text, and the titles above it."""

    text: str
    line: int
    titles: list[TitleLine]


@dataclass
class ChipSource:
    """A file, and the options with which it is read. Each view of it is made when a form first asks."""

    data: bytes | Array
    board: Board  # whose vertices a table may name
    header: bool = False
    layout: str | None = None
    notes: list[str] = field(default_factory=list)  # on what `text` leaves out
    clue: Any = None  # kept by `form`

    @cached_property
    def decoded(self) -> str:
        return decode(bytes(self.data))

    @cached_property
    def is_json(self) -> bool:
        """Whether the file starts as an object of JSON, or as a list of them."""
        return "{" in self.decoded and bool(_JSON_OBJECT.match(without_fences(self.decoded)))

    @cached_property
    def document(self) -> Any:
        """The dict, or the list of dicts, that the file is in JSON or in Python; or else None."""
        if self.is_json:
            return parse_json_lines(without_fences(self.decoded))
        return python_value(self.text) if _PYTHON_DICT.match(self.text) else None

    @cached_property
    def text(self) -> str:
        """The text without comments and markup, and without a last line that counts the others."""
        text = with_rows_unbroken(self.decoded)
        if "#" in text:
            text = _COMMENTED_HEADER.sub("", text)
            if row := _COMMENTED_ROW.search(text):
                line = text.count("\n", 0, row.start()) + 1
                self.notes.append(Doubt(f"line {line} starts with #, and was skipped as a comment"))
        text = without_markup(text)
        above, _, last = text.rstrip().rpartition("\n")
        footer = len(last) <= 80 and _FOOTER.fullmatch(last.strip(" ,;\t"))
        if footer and len(re.findall(r"(?m)^[ \t\[(]*[0-9]", above)) == int(footer[1] or footer[2]):
            self.notes.append(f"the last line was read as a count: '{last.strip()}'")
            return above + "\n"
        return text

    @cached_property
    def body(self) -> Body:
        """With ``header``, the first line that is not blank is a title, whatever it holds."""
        start = 0
        line = 1
        titles: list[TitleLine] = []
        while start < len(self.text):
            stop = (self.text.find("\n", start) + 1) or len(self.text)
            content = self.text[start : min(stop, start + HEAD)].rstrip("\n")
            if _TOKEN.search(content) or OPENS_LIST.match(content):
                if (titles or not self.header) and not _is_title(content):
                    break
                titles.append(TitleLine(content, line, stop))
            start = stop
            line += 1
        return Body(self.text[start:], line, titles)


def form(
    name: str, find: Callable[[ChipSource], Clue | None], parse: Callable[[ChipSource, Clue], Sheet]
) -> Form[ChipSource, Sheet]:
    """Make a form that recognises a file by finding something in it, which ``parse`` is then given."""

    def recognises(source: ChipSource) -> bool:
        source.clue = find(source)
        return bool(source.clue)

    return Form(name, recognises, lambda source: parse(source, source.clue))


def under(titles: list[TitleLine], sheet: Sheet) -> Sheet:
    """Report the titles above a sheet, and heed what the last one says about its columns."""
    sheet.notes[:0] = [
        f"line {title.line} was read as a title or header: '{excerpt(title.text.strip(), 40)}'"
        for title in titles
    ]
    if not titles or not sheet.ends.size:
        return sheet
    heading = titles[-1].text.lower()
    mark = mark_of(heading)
    names = cells_of(heading, mark) if mark else _TOKEN.findall(heading)
    if [name for name in names if name] == ["index"]:
        raise InputError(f"line {titles[-1].line}: the file has only an index, and no column of chips")
    numbered = headings.numbering(names)
    if numbered.is_shuffled:
        sheet.shuffled_header = titles[-1].line
    sheet.headed |= numbered.of_places
    sheet.has_index = mark is not None and names[0] in ("index", "n", "")
    if sheet.tabular and len(names) == sheet.ends[0]:
        if len(names) == 2 and names[1] in headings.CHIPS:
            sheet.layouts = ["indexed-columns"]
        elif mark and [headings.claim(name) == headings.PLACES for name in names[:2]] == [True, False]:
            sheet.layouts = ["indexed-columns"] if len(names) == 2 else ["indexed-columns", "indexed-rows"]
    return sheet


def python_value(text: str) -> Any:
    """Read a literal of Python, and evaluate nothing. None if the text is no literal."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text.strip(), mode="eval")
        value = ast.literal_eval(tree)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    for node in ast.walk(tree):
        if isinstance(node, ast.Dict) and len({ast.literal_eval(key) for key in node.keys if key}) < len(
            node.keys
        ):
            raise InputError("a dict has a key twice")
    return value


def _is_title(line: str) -> bool:
    """A line is data if it opens a list, if most of it is numbers, or if it starts with several."""
    if OPENS_LIST.match(line):
        return False
    cells = cells_of(line, mark_of(line))
    numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in cells)
    if numbers >= 3 and 2 * numbers > len(cells):  # however many words the other cells have
        return False
    numeric = [
        bool(NUMBER.fullmatch(token) or MISSING_VALUE.fullmatch(token)) for token in _TOKEN.findall(line)
    ]
    return 2 * sum(numeric) <= len(numeric) and not (numeric[0] and sum(numeric) > 1)
