"""A long file that is plain numbers below its titles. It is scanned as bytes, and reads as in `rows.py`."""

import re

import numpy as np

from chiptree.formats.configurations.numbers import COMPILE_FROM, is_word, scan_quickly
from chiptree.formats.configurations.sheets import Sheet, of_lines
from chiptree.formats.configurations.source import HEAD, ChipSource, form, under

_MAY_NAME_COLUMNS = re.compile(
    r"(?i)chip|conf|mathcal|lea(f\b|ves)|pla?c|pos|vert|node|site|slot|path|loc|.index"
)
_PLAIN_TITLE = re.compile(r"(\w*,)?chip")  # the chips are the only column, or the second of two


def _scan(source: ChipSource) -> Sheet | None:
    data = np.frombuffer(source.data, np.uint8)
    head = data[:HEAD].tobytes()
    if data.size < COMPILE_FROM or not head.isascii() or re.search(rb"[\x00\\]|\r(?!\n|$)", head):
        return None
    top = ChipSource(head, source.board, source.header)
    text, line, titles = top.body
    named = [title.text for title in titles if _MAY_NAME_COLUMNS.search(title.text)]
    if not text or top.notes or not all(map(_PLAIN_TITLE.fullmatch, named)):
        return None
    first_rows = [re.findall("[0-9]{4,}", row) for row in text.strip().split("\n")[:3]]
    if all(len(row) == 1 and is_word(row[0]) for row in first_rows):
        return None  # each digit may be a chip
    skipped = sum(len(row) + 1 for row in head.split(b"\n")[: line - 1])
    if not (numbers := scan_quickly(data[skipped:])):
        return None
    if any("," in title for title in named) and (np.diff(numbers.values[::2]) != 1).any():
        return None  # the other column is no index, so it must be looked at
    return under(titles, of_lines(text, line, numbers))


FORM = form("long rows of numbers", _scan, lambda _, sheet: sheet)
