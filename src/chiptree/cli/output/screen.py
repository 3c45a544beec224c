"""Abbreviate what a terminal could not show in a readable way. A pipe or a file gets everything."""

import re
from collections.abc import Sequence

_LONG_NUMBER = re.compile(r"[0-9]{61,}")
_NARROWEST = 24  # characters of a cell that is cut


def short_numbers(text: str) -> str:
    """Leave out the middle of each long number.

    >>> short_numbers("count " + "12345" * 20)
    'count 123451234512...451234512345 (100 digits)'
    """
    return _LONG_NUMBER.sub(
        lambda found: f"{found[0][:12]}...{found[0][-12:]} ({len(found[0]):,} digits)", text
    )


def short_cell(text: str, width: int) -> str:
    """Leave out the middle of a list, between whole entries; or of a number or a word, if that is all it is.

    >>> short_cell(str(tuple(range(30))).replace(" ", ""), 26)
    '(0,1,2,3,4,...,27,28,29)'
    """
    if len(text) <= width:
        return text
    if text.isdecimal():
        return f"{text[:5]}... ({len(text):,} digits)"
    half = (width - 3) // 2
    head, tail = re.match(r".*[, ]", text[:half]), re.search(r"[, ].*", text[-half:])
    return f"{head[0]}...{tail[0]}" if head and tail else f"{text[:half]}...{text[-half:]}"


def narrowed(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    """Cut the widest cells of a table, and then leave out columns from its middle, until it fits."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cap = min(max(widths, default=0), width)
    while cap > _NARROWEST and sum(min(each, cap) + 2 for each in widths) > width + 2:
        cap -= 1
    kept = list(range(len(widths)))
    while (
        len(kept) > 2
        and sum(min(widths[i], cap) + 2 for i in kept) + 5 * (len(kept) < len(widths)) > width + 2
    ):
        del kept[-2]
    cells = [[short_cell(row[i], cap) for i in kept] for row in rows]
    return cells if len(kept) == len(widths) else [[*row[:-1], "...", row[-1]] for row in cells]
