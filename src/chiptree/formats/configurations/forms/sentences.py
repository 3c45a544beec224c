"""A line for each chip, such as ``chip 0 -> leaf 3`` or ``leaf 3 holds chip 0``."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource, form
from chiptree.formats.configurations.tables import ChipTable, read_table

_SENTENCE = re.compile(
    r"(?i) *(chip|leaf|place|position|vertex) +([-\w:]+?)"
    r"(?: *(?:->|\u2192|=>|: |=)| +(?:(?:lands |lies |ends |is )?(?:at|on|in)|has|holds))"
    r" *(chip|leaf|place|position|vertex) +([-\w:]+) *"
)


def _names(source: ChipSource) -> list[str] | None:
    first = _SENTENCE.fullmatch(source.text.lstrip()[:200].partition("\n")[0])
    names = [first[1].lower(), first[3].lower()] if first else []
    return names if names.count("chip") == 1 else None


def _parse(source: ChipSource, names: list[str]) -> Sheet:
    rows = {}
    for number, line in enumerate(source.text.split("\n"), 1):
        sentence = _SENTENCE.fullmatch(line)
        if sentence and [sentence[1].lower(), sentence[3].lower()] == names:
            rows[number] = [sentence[2], sentence[4]]
        elif line.strip():
            raise InputError(
                f"line {number} does not name a {names[0]} and then a {names[1]}, as the first does"
            )
    return read_table(ChipTable(names, list(rows.values()), list(rows), [names.index("chip")]), source.board)


FORM = form("sentences", _names, _parse)
