"""A result of chiptree's that shows configurations among other quantities, as text, LaTeX or a row of CSV."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.configurations.headings import RESULTS
from chiptree.formats.configurations.sheets import Piece, Sheet, of_pieces
from chiptree.formats.configurations.source import ChipSource, form

_QUANTITY = re.compile(rf"(?:{'|'.join(RESULTS).replace('_', ' ')})(?:  +| *\t *)[(\[](.*)[)\]] *")
_WITNESS_IN_HEADER = re.compile(r"(?:[\w ]+,)+(?:least_witness|counterexample)\b.*\n.*\n?")


def _find(source: ChipSource) -> list[Piece]:
    text = source.text
    if text.startswith("vertex,chip,reachable\n"):
        raise InputError("the file says whether a chip can land on a vertex, and shows no configuration")
    if _WITNESS_IN_HEADER.fullmatch(text):
        names, cells = (line.split(",") for line in text.split("\n")[:2])
        return [(cell, 2) for name, cell in zip(names, cells, strict=False) if name in RESULTS and cell]
    # One letter is sought much faster than a word.
    if "n" not in text or not any(key.replace("_", " ") in text for key in RESULTS):
        return []
    quantities = map(_QUANTITY.fullmatch, text.split("\n"))
    return [(found[1], line) for line, found in enumerate(quantities, 1) if found]


def _parse(_: ChipSource, pieces: list[Piece]) -> Sheet:
    sheet = of_pieces(pieces)
    sheet.headed = True
    return sheet


FORM = form("a report of chiptree's", _find, _parse)
