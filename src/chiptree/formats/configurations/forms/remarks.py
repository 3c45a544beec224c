"""A list in each line, with an index or a name before it, or a number or a remark after it."""

import re

from chiptree.formats.configurations.brackets import read_lists
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource, form, under
from chiptree.formats.notes import Doubt

_LINE = re.compile(
    r"""(?x) [ ]*
    (?: (?P<index>[0-9]{1,9}) (?:[,;\t][ ]* | [ ]{2,}) | (?P<name>[^\W0-9][^,;\t\[\](){}]*) [,;\t][ ]* )?
    "? (?P<chips> [\[(] [0-9,;\t ]+ [\])] ) "?
    (?: [ ]* [,;:\t] [ ]* (?: (?P<number>-?[0-9]+) | (?P<remark>[^\W0-9][^,;\t\[\](){}]*) ) )?
    [,;\ ]*
    """
)


def _find(source: ChipSource) -> list[re.Match[str] | None] | None:
    """Match each line. A blank one has None."""
    if not _LINE.match(source.body.text):
        return None
    texts = source.body.text.split("\n")
    lines = list(map(_LINE.fullmatch, texts))
    filled = [line for line in lines if line]
    if len(filled) < sum(bool(text.strip(" ,;\t")) for text in texts):
        return None
    indices = [int(line["index"]) for line in filled if line["index"]]
    if indices and indices not in (list(range(len(filled))), list(range(1, len(filled) + 1))):
        return None
    return (
        lines
        if any(line[part] for line in filled for part in ("index", "name", "number", "remark"))
        else None
    )


def _parse(source: ChipSource, lines: list[re.Match[str] | None]) -> Sheet:
    sheet = read_lists("\n".join(line["chips"] if line else "" for line in lines), source.body.line)
    if any(line and line["number"] for line in lines):
        sheet.notes.append(Doubt("the number after each list was not read"))
    if any(line and line["remark"] for line in lines):
        sheet.notes.append(Doubt("the remark after each list was not read"))
    if any(line and line["name"] for line in lines):
        sheet.notes.append("the text before each list was read as its label")
    return under(source.body.titles, sheet)


FORM = form("lists with remarks", _find, _parse)
