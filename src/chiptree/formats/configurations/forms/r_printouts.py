"""Vectors and matrices as R prints them, with ``[1]``, or ``[,1]`` and ``[1,]``, in the margins."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.configurations.sheets import Sheet, of_lines, of_pieces
from chiptree.formats.configurations.source import ChipSource, under
from chiptree.formats.forms import Form

_START = re.compile(r"\s*(?:\[\[1\]\]\s+)?\[(?:1\] +[0-9]|,1\]|1,\] )")
_COLUMNS = re.compile(r"(?m)^ *(\[,[0-9]+\] *)+$")
_NAME_OF_ROW = re.compile(r"(?m)^ *(\[[0-9]+,\]|[A-Za-z]\S*)")
_LINE_OF_VECTOR = re.compile(r" *\[([0-9]{1,9})\] +(.*)")  # it starts with the number of its first entry


def _parse(source: ChipSource) -> Sheet:
    text, line, titles = source.body
    text = re.sub(r"(?m)^\[\[[0-9]+\]\] *$", "", text)  # the numbers of a list's members
    if _LINE_OF_VECTOR.match(text.lstrip()):
        return under(titles, _vectors(text, line))
    if len(_COLUMNS.findall(text)) > 1:
        raise InputError("R has printed the matrix in several blocks; save it with write.csv")
    return under(titles, of_lines(_NAME_OF_ROW.sub("", _COLUMNS.sub("", text)), line))


def _vectors(text: str, first_line: int) -> Sheet:
    vectors: dict[int, list[str]] = {}  # the lines of each, under the number of its first
    start = first_line
    entries = 0
    for number, line in enumerate(text.split("\n"), first_line):
        if not line.strip():
            continue
        if not (found := _LINE_OF_VECTOR.fullmatch(line)):
            raise InputError(f"line {number} is no part of a vector as R prints it")
        if found[1] == "1":
            start = number
            entries = 0
        elif int(found[1]) != entries + 1:
            raise InputError(f"line {number} starts at entry {found[1]}, after {entries}; is a line missing?")
        vectors.setdefault(start, []).append(found[2])
        entries += len(found[2].split())
    return of_pieces([("\n".join(lines), number) for number, lines in vectors.items()])


FORM = Form("a printout of R", lambda source: bool(_START.match(source.body.text)), _parse)
