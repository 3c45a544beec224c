"""Chips as figures write them: the k^n strings of n digits in base k, for n > 1."""

import re

from chiptree.formats.configurations.sheets import Sheet, of_lines
from chiptree.formats.configurations.source import ChipSource, form, under

_LONGEST = 2**22  # characters


def _base(source: ChipSource) -> int | None:
    text = source.body.text
    if (
        len(text) > _LONGEST
        or not re.search(r"(?<![0-9.,])00+(?![0-9.])", text)
        or re.search(r"[^0-9,\s]", text)
    ):
        return None
    words = set(re.findall("[0-9]+", text))
    k = int(max("".join(words))) + 1
    n = max(map(len, words))
    return k if 2 <= k < 10 and n == min(map(len, words)) <= 30 and len(words) == k**n else None


def _parse(source: ChipSource, k: int) -> Sheet:
    text, line, titles = source.body
    sheet = of_lines(re.sub("[0-9]+", lambda word: str(int(word[0], k)), text), line)
    sheet.notes.append(f"the chips were read in base {k}")
    return under(titles, sheet)


FORM = form("chips in base k", _base, _parse)
