"""A dict from places to their chips: a pandas Series, or piles on vertices as a move list has them."""

import re

from chiptree.core.integers import described
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource, form
from chiptree.formats.configurations.tables import ChipTable, read_table
from chiptree.formats.notes import Doubt

_VERTEX = re.compile(r"[-0-9:,.]+|root|centre")


def _rows(source: ChipSource) -> list[tuple[str, str]] | None:
    fields = source.document
    if isinstance(fields, dict) and set(fields) == {"name", "index", "data"}:  # a Series, split
        index = fields["index"]
        data = fields["data"]
        if not isinstance(index, list) or not isinstance(data, list) or len(index) != len(data):
            return None
        pairs = list(zip(index, data, strict=True))
    else:
        pairs = list(fields.items()) if isinstance(fields, dict) else []
    if len(pairs) < 2 and not all(isinstance(pile, list) and len(pile) == 1 for _, pile in pairs):
        return None
    if not all(
        _VERTEX.fullmatch(described(place, str)) and not isinstance(pile, dict) for place, pile in pairs
    ):
        return None
    rows = [
        (described(place, str), described(chip, str))
        for place, pile in pairs
        for chip in (pile if isinstance(pile, list | tuple) else [pile])
    ]
    # Lists that share their chips are configurations under numbers.
    return rows if len(rows) == len(pairs) or len({chip for _, chip in rows}) == len(rows) else None


def _parse(source: ChipSource, rows: list[tuple[str, str]]) -> Sheet:
    sheet = read_table(ChipTable(["vertex", "chip"], rows, range(1, len(rows) + 1), [1]), source.board)
    sheet.notes = ["each key was read as a place, and its value as the chips there"]
    places, chips = zip(*rows, strict=True)
    may_be_inverse = set(places) == set(chips) and set(rows) != set(zip(chips, places, strict=True))
    if may_be_inverse and source.layout is None:
        sheet.notes = [Doubt(f"{sheet.notes[0]}; if that is meant, give `layout=`")]
    return sheet


FORM = form("a dict of piles", _rows, _parse)
