"""A table on its side: two rows, one labelled as the chips and the other as their places."""

import re
from itertools import zip_longest

from chiptree.formats.cells import cells_of, mark_of
from chiptree.formats.configurations import headings
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource, form, under
from chiptree.formats.configurations.tables import ChipTable, read_table

_LABEL = re.compile(r'\s*"?([A-Za-z][A-Za-z _.]{0,30}?)"? *(?:[:=,;\t]| (?=[-0-9\[]))')


def _find(source: ChipSource) -> ChipTable | None:
    """The two rows are the last. One of names, such as LL and LR, may look like a title."""
    if source.body.text.strip().count("\n") > 20:
        return None
    filled = [(i, line) for i, line in enumerate(source.text.split("\n"), 1) if line.strip(" ,;\t")]
    if len(filled) > len(source.body.titles) + 2:
        return None
    names = []
    rows = []
    for _, line in filled[-2:]:
        if label := _LABEL.match(line):
            cells = line[label.end() :].strip(" \t[]")
            names.append(label[1].lower())
            rows.append(cells_of(cells, mark_of(cells) or " "))
    columns = [i for i, name in enumerate(names) if headings.names_chips(name)]
    if not columns or max(map(headings.claim, names)) < headings.INDEX or min(map(len, rows)) < 2:
        return None
    upright = list(zip_longest(*rows, fillvalue=""))
    return ChipTable(names, upright, [filled[-2][0]] * len(upright), columns)


def _parse(source: ChipSource, table: ChipTable) -> Sheet:
    above = [title for title in source.body.titles if title.line < table.lines[0]]
    return under(above, read_table(table, source.board))


FORM = form("a table on its side", _find, _parse)
