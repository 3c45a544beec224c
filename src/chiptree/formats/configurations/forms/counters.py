"""Configurations with how often each was seen: a `collections.Counter`, its ``most_common()``, or a dict."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.configurations.numbers import is_word
from chiptree.formats.configurations.sheets import Sheet, of_configurations
from chiptree.formats.configurations.source import ChipSource, form, python_value

_COUNTER = re.compile(r"\s*(?:\w+ *= *)?(?:(?:collections\.)?Counter\(|defaultdict\(<class 'int'>,)")
_FIRST_PAIR = re.compile(r"\s*(?:\{\s*\((?:[0-9]+, *){2,}[0-9]+\):|\[\(\([0-9, ]+\),) *[0-9][0-9.e-]*[,)}]")


def _counts(source: ChipSource) -> str | None:
    if source.is_json:
        return None
    if counter := _COUNTER.match(source.text):
        return source.text[counter.end() :].rstrip().removesuffix(")")
    return source.text if _FIRST_PAIR.match(source.text) else None


def _parse(_: ChipSource, text: str) -> Sheet:
    counts = python_value(text)
    pairs = list(counts.items()) if isinstance(counts, dict) else counts
    if not isinstance(pairs, list) or not all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
        raise InputError("the counts are not pairs of a configuration and a number; is the file cut short?")
    rows = [tuple(map(int, key)) if isinstance(key, str) and is_word(key) else key for key, _ in pairs]
    if not all(isinstance(row, tuple) and row for row in rows) or any(
        type(n) not in (int, float) for _, n in pairs
    ):
        raise InputError("what was counted is not configurations, as tuples of chips")
    sheet = of_configurations(rows)
    sheet.notes.append("each configuration was read once, and its count was not read")
    return sheet


FORM = form("a Counter", _counts, _parse)
