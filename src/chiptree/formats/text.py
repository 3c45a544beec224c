"""Turn the bytes of a text file into text, however it was saved."""

import codecs
import io
import json
import re
import zlib
from contextlib import suppress
from typing import Any

from chiptree.core import limits
from chiptree.core.checks import checked_path
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt, from_decimal
from chiptree.formats.files import PathLike

GZIP = b"\x1f\x8b"

_JSON_SPACE = " \t\n\r"
_QUOTED_CELL = r'(?<![^,;\t\n])"[^"]*(?:""[^"]*)*"(?![^,;\t\n])'
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive; save it as CSV, or as .npy with np.save",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"%PDF-": "a PDF; chiptree needs the data as text",
    b"\x80\x04": "a pickle, which chiptree never loads; save it as text or .npy",
    b"\x80\x05": "a pickle, which chiptree never loads; save it as text or .npy",
}


class BrokenJsonError(InputError):
    """The text breaks the grammar of JSON, and so may be in another language."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(line, reason)
        self.line = line
        self.reason = reason

    def __str__(self) -> str:
        return f"line {self.line}: the JSON is broken or cut short ({self.reason})"


class TrailingTextError(BrokenJsonError):
    """More text follows a whole JSON value, as it does in JSON Lines."""


class RepeatedKeyError(InputError):
    """A JSON object has a key twice, so that one value would be lost."""


def unzipped(data: bytes) -> bytes:
    """Unpack what gzip packed, up to a limit, and leave anything else as it is."""
    if not data.startswith(GZIP):
        return data
    import gzip

    pieces = []
    size = 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while piece := stream.read(2**24):
                pieces.append(piece)
                size += len(piece)
                limits.require(
                    size, limits.UNZIPPED_BYTES, "the file unpacks to {} bytes or more", "Unpack it first."
                )
    except (OSError, EOFError, zlib.error):
        raise InputError("the file starts as gzip, but is damaged or cut short") from None
    return b"".join(pieces)


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or else Windows-1252, and make every line end a newline."""
    data = unzipped(data)
    for magic, what in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"the file is {what}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) * 4 > len(head):
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"the file starts as {encoding}, but is damaged or is not text") from None
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip("\x1a")
    if "\x00" in text:
        raise InputError("the file is not text: it contains NUL bytes")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else text.replace("\ufeff", "")


def read_text(path: PathLike) -> str:
    return decode(checked_path(path).read_bytes())


def with_rows_unbroken(text: str) -> str:
    """Join the lines of each quoted cell of words, such as a remark. The next row keeps its line number."""
    if '"' not in text or not any(_is_broken(cell[0]) for cell in re.finditer(_QUOTED_CELL, text)):
        return text
    pieces = re.split(rf"({_QUOTED_CELL})", text)
    owed = 0  # line breaks, to be put back after the row
    for i, piece in enumerate(pieces):
        if i % 2 and _is_broken(piece):
            pieces[i] = piece.replace("\n", " ")
            owed += piece.count("\n")
        elif not i % 2 and "\n" in piece:
            pieces[i] = piece.replace("\n", "\n" * (owed + 1), 1)
            owed = 0
    return "".join(pieces)


def _is_broken(cell: str) -> bool:
    """Tell whether a cell has words on several lines."""
    return "\n" in cell and any(map(str.isalpha, cell))


def without_fences(text: str, comments: bool = True) -> str:
    """Blank the lines that stand round pasted data: Markdown's fences, and ``comments`` after # or //."""
    return re.sub(r"(?m)^ *(```|#|//).*" if comments else r"(?m)^ *```.*", "", text)


def parse_json(text: str) -> Any:
    """Read JSON with integers of any length. A repeated key is refused, since one value would be lost."""
    start = len(text) - len(text.lstrip(_JSON_SPACE))
    try:
        value, stop = json.JSONDecoder(parse_int=from_decimal, object_pairs_hook=_unique).raw_decode(
            text, start
        )
    except json.JSONDecodeError as error:
        raise BrokenJsonError(error.lineno, error.msg) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    if rest := text[stop:].lstrip(_JSON_SPACE):
        raise TrailingTextError(text.count("\n", 0, len(text) - len(rest)) + 1, "Extra data")
    return value


def parse_json_lines(text: str) -> Any:
    """Read JSON, or else JSON Lines, as a list with an entry for each line."""
    with suppress(TrailingTextError):
        return parse_json(text)
    entries = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            if line.strip():
                entries.append(parse_json(line))
        except BrokenJsonError as error:
            raise BrokenJsonError(number, error.reason) from None
        except InputError as error:
            raise type(error)(f"line {number}: {error}") from None
    return entries


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object, and refuse a repeated key, which would silently lose a value."""
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise RepeatedKeyError(f"the JSON has the key '{excerpt(key)}' twice")
        fields[key] = value
    return fields
