"""Lines with a colon or arrows: ``a: b c``, ``a -> b, c``, ``a -> b -> c`` or ``a -- b``."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import OR_TARGETS, from_arrows, require_no_prose
from chiptree.formats.graphs.rows import Row, are_numbers, repeats_a_source
from chiptree.formats.graphs.titles import notes_on_titles
from chiptree.formats.notes import Doubt

_NO_TARGET = re.compile(r'(?i)[^:]+: *(-|\u2205|none|nothing|"\((none|sink)\)")')
_SINK = re.compile(r'(?i)\w+ +"\(sink\)"')  # a row's text has round brackets in quotes


def recognises(file: GraphFile) -> bool:
    return any(row.joints or _SINK.fullmatch(row.text) for row in file.body)


def parse(file: GraphFile) -> Edges:
    notes = notes_on_titles(file.rows, file.body)
    rows = list(map(_pointing_right, file.body))
    if file.read_as is None:
        rows = _with_sinks(rows, notes)
        require_no_prose(rows, notes)
        _require_no_weights(rows, notes)
        if rows[0].names[0] == "root" and len(rows[0].names) == 2:
            doubt = f"line {rows[0].line} was read as an edge from a vertex called root; see `root=`"
            notes.append(Doubt(doubt))
    return from_arrows(rows, file, notes)


def _pointing_right(row: Row) -> Row:
    if row.joints == [(1, "<-")] and len(row.cells) == 2:
        return row._replace(cells=row.cells[::-1], joints=[(1, "->")])
    return row


def _with_sinks(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop each word for "no target", unless a vertex has that name."""
    sources = {row.names[0] for row in rows}
    said = [row for row in rows if _NO_TARGET.fullmatch(row.text) and row.names[-1] not in sources]
    if said:
        read = f"line {said[0].line}: '{said[0].names[-1]}' was read as no target"
        notes.append(Doubt(f'{read}; if it is a vertex, use `read_as="adjacency"`'))
    sinks = {row.line for row in said} | {row.line for row in rows if _SINK.fullmatch(row.text)}
    return [row._replace(cells=row.cells[:-1]) if row.line in sinks else row for row in rows]


def _require_no_weights(rows: list[Row], notes: list[str]) -> None:
    """Refuse a number after each arrow's one target, and doubt one after some."""
    arrows = [row for row in rows if len(row.joints) == 1 and row.joints[0][1] != ":" and "," not in row.text]
    numbered = [row for row in arrows if len(row.names) == 3 and are_numbers([row.names[2].strip("()")])]
    after_words = not are_numbers(row.names[1] for row in numbered)
    doubt = 'the last numbers may be weights; then use `read_as="edges"`'
    if len(numbered) == len(rows) and (after_words or repeats_a_source(rows)):
        raise InputError(f"{doubt}. {OR_TARGETS}")
    if after_words or any(row.names[2].startswith("(") for row in numbered):
        notes.append(Doubt(f"line {numbered[0].line}: {doubt}"))


FORM = Form("lines with colons or arrows", recognises, parse)
