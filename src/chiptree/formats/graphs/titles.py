"""The rows above a graph that are no part of it."""

import re
from collections import Counter

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs.rows import Row, are_numbers, counts_up

ALWAYS_HEADERS = {("source", "target"), ("from", "to"), ("vertex", "targets")}

_TITLE_WORDS = ("graph", "digraph", "title", "name", "description")  # before a colon
_HEADING = re.compile(r"(?i)(edges|arcs|graph|(edge|adjacency) lists?|adjacency) *:")


def without_titles(rows: list[Row]) -> list[Row]:
    """Drop the first lines that are written otherwise than most, and share no name with the others."""
    marks = Counter(row.mark for row in rows if len(row.names) > 1)
    usual = max(marks, key=marks.__getitem__, default=None)
    uses = Counter(name for row in rows for name in set(row.names))
    for i, row in enumerate(rows[:-1]):
        if any(uses[name] > 1 for name in row.names) or not _looks_like_a_title(row, rows[i + 1], usual):
            return rows[i:]
    return rows[-1:]


def _looks_like_a_title(row: Row, below: Row, usual_mark: str | None) -> bool:
    if _HEADING.fullmatch(row.text.strip()):
        return True
    if len(row.names) == 1:
        is_sink = bool(row.joints) and usual_mark in (":", None)
        return not is_sink
    if row.cells[1:] == ["="] or (row.mark == ":" and row.names[0].lower() in _TITLE_WORDS):
        return True
    names_columns = row.mark == below.mark and len(below.cells) - len(row.cells) in (0, 1)
    return row.mark != usual_mark and not names_columns


def notes_on_titles(rows: list[Row], body: list[Row]) -> list[str]:
    """Name each row above the body."""
    titles = rows[: len(rows) - len(body)]
    return [f"line {row.line} was read as a title or header: '{_shown(row)}'" for row in titles]


def below_column_numbers(rows: list[Row], width: int) -> list[Row] | None:
    """Take the rows under pandas' header 0, 1, ..., without their index. None if there is no such header.

    Those numbers are a header if they stand above an index, or above names that are words.
    """
    header, *body = rows
    if header.names != [str(i) for i in range(width)] or header.joints or not body:
        return None
    has_index = all(len(row.cells) == width + 1 for row in body) and counts_up(body)
    has_index = has_index and (header.cells[0] == "" or body[0].cells[0] == "0")
    if not has_index and any(NUMBER.fullmatch(cell) for row in body for cell in row.cells[:2]):
        return None
    if all(len(row.cells) == width + 1 and any(row.cells[1:]) for row in body):
        return [row._replace(cells=row.cells[1:]) for row in body]
    if has_index:
        raise InputError("a row of the table is empty, but for its index; remove it")
    return body


def is_isolated(row: Row, others: list[Row]) -> bool:
    """Tell whether a row shares no name with the others."""
    return set(row.names).isdisjoint(name for other in others for name in other.names)


def require_no_header(rows: list[Row]) -> None:
    """Refuse a first line that looks like a title, the unknown names of columns, or the size of the graph."""
    first, *body = rows
    if len(body) < 2:
        return
    below = {name for row in body for name in row.names}
    if first.names == [str(len(below)), str(len(body))] and all(len(row.names) == 2 for row in body):
        raise InputError(
            f"line {first.line} may count the vertices and edges; then remove it. If it is an edge, use "
            '`read_as="edges"`'
        )
    if first.names in ([str(len(below))], [str(len(body))]):
        raise InputError(
            f"line {first.line} may count the vertices or the edges; then remove it. If it is a vertex, use "
            '`read_as="adjacency"`'
        )
    wordy = any(re.search(r"[^\W\d]{3}|[^\x00-\x7f]{2}", name) for name in first.names)
    unlike = are_numbers(below) and not are_numbers(first.names)
    above_columns = first.mark != " " and {len(row.names) for row in body} == {len(first.names)}
    if below.isdisjoint(first.names) and (wordy or unlike or above_columns):
        raise InputError(
            f"line {first.line}, '{_shown(first)}', shares no name with the others. If it is a title or "
            'a header, give `edge_columns=[1,2]` or the like; if it lists edges, `read_as="adjacency"`'
        )


def _shown(row: Row) -> str:
    return excerpt(" ".join(row.names), 40)
