"""Rows of numbers, perhaps with a label before each, or with columns of text or dates."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.cells import NUMBER, cells_of, mark_of
from chiptree.formats.configurations.sheets import Sheet, of_lines
from chiptree.formats.configurations.source import MISSING_VALUE, ChipSource, under
from chiptree.formats.forms import Form

_LABEL = re.compile(
    r"""(?mx) ^ [ \t]*
    (?: " [^"\n]* "                             # quoted text,
      | [^\W0-9] [^,;\t:\n]*? [ ]= (?=[ ])      # or text up to an equals sign,
      | [^\W0-9] [^,;\t:\n]* (?=[,;\t:])        # or up to a separator,
      | [^\W0-9] \S*                            # or one word
    )
    [,;\t:]?
    """
)
_QUOTED_NUMBERS = re.compile(
    r'[ \t]*"(?:[-+0-9.,;\s]*"|[^"\n]*[0-9] +[0-9])'
)  # only such, or two side by side
_MAY_HOLD_CHIPS = re.compile(r"[-+0-9., ]*|.*[0-9][ ,]+[0-9]+[ ,]+[0-9].*|.*(?::| =) +[0-9]+")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")


def _rows(text: str, line: int) -> Sheet:
    try:
        return _labelled(text, line)
    except InputError:
        mark = mark_of(text.rstrip().rpartition("\n")[2])
        rows = [cells_of(row, mark) for row in text.split("\n")] if mark else []
        if not mark or not (dropped := _columns_of_text(rows, len(text))):
            raise
    kept = (
        [cell for i, cell in enumerate(row) if i not in dropped] if _is_numeric(row) else row for row in rows
    )
    sheet = _labelled("\n".join(map(mark.join, kept)), line)
    sheet.notes.append(
        f"column {', '.join(str(i + 1) for i in sorted(dropped)[:9])} holds text, and was not read"
    )
    return sheet


def _labelled(text: str, line: int) -> Sheet:
    """If the first row starts with text that is neither a missing value nor quoted numbers, all must."""
    label = _LABEL.match(text)
    if not label or MISSING_VALUE.fullmatch(label[0].strip(" ,;\t")) or _QUOTED_NUMBERS.match(text):
        return of_lines(text, line)
    if unlabelled := re.search(r"(?m)^[ \t]*[-+0-9]", text):
        other = line + text.count("\n", 0, unlabelled.start())
        raise InputError(f"line {other}: this row has no label, but line {line} starts with text")
    sheet = of_lines(_LABEL.sub("", text), line)
    sheet.notes.append("the text at the start of each row was read as its label")
    return sheet


def _is_numeric(row: list[str]) -> bool:
    return 2 * sum(bool(NUMBER.fullmatch(cell)) for cell in row) > len(row)


def _columns_of_text(rows: list[list[str]], characters: int) -> set[int]:
    rows = list(filter(_is_numeric, rows))
    width = max(map(len, rows), default=0)
    if width * len(rows) > 2 * characters:  # too ragged to be a table
        return set()
    columns = [[row[i] for row in rows if i < len(row) and row[i]] for i in range(width)]
    dropped = [i for i, cells in enumerate(columns) if cells and all(map(_is_text, cells))]
    kept = sorted(set(range(width)) - set(dropped))
    if not kept or (kept[0] and any(kept[0] < i < kept[-1] for i in dropped[1:])):
        return set()
    return set(dropped)


def _is_text(cell: str) -> bool:
    """Tell whether a cell is a label or a date, and neither a number, nor numbers, nor a missing one."""
    if sum(map(cell.count, "[({")) != sum(map(cell.count, "])}")):  # it is the end of a list
        return False
    patterns = _MAY_HOLD_CHIPS, MISSING_VALUE, NUMBER
    return bool(_DATE.match(cell)) or (
        len(cell) <= 200 and not any(each.fullmatch(cell) for each in patterns)
    )


def _parse(source: ChipSource) -> Sheet:
    text, line, titles = source.body
    return under(titles, _rows(text, line))


FORM = Form("rows of numbers", lambda source: bool(source.body.text), _parse)
