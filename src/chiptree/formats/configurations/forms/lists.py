"""Lists in brackets, as Python, NumPy, Sage, GAP, R, MATLAB, Mathematica and JSON write them."""

import re

from chiptree.formats.configurations.brackets import OPENS_LIST, read_lists
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import HEAD, ChipSource, under
from chiptree.formats.forms import Form

_LIST_AFTER_NO_NUMBER = re.compile(r"(?![ \t]*[-+0-9]).*[\[({][ \w.]*(?:[,;] *| )[0-9]")
_NUMBERS_AFTER_BRACKETS = re.compile(r'[\])}]"?(?:[,;\t] *[0-9]+){2}[^\[\](){}]*$')  # as in: run(1),0,2,1,3


def _recognises(source: ChipSource) -> bool:
    line = source.body.text[:HEAD].partition("\n")[0]
    has_list = OPENS_LIST.match(line) or _LIST_AFTER_NO_NUMBER.match(line)
    return bool(has_list) and not _NUMBERS_AFTER_BRACKETS.search(line)


def _parse(source: ChipSource) -> Sheet:
    text, line, titles = source.body
    return under(titles, read_lists(text, line))


FORM = Form("lists in brackets", _recognises, _parse)
