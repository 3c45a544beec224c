"""Matrices of numbers in TeX. Two rows in round brackets, the upper 1..n, are two-line notation."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.configurations.brackets import read_lists
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource, under
from chiptree.formats.forms import Form
from chiptree.formats.notes import Doubt

_MATRIX = re.compile(
    r"""(?x)
    (?: (?:\\left|\\[bB]igg?l?)? (?: (?P<round>\() | \[ ) \s{0,9} )?
    \\begin \{ (?P<kind> (?:[pbB]|small)?matrix | array ) \} (?: \{ [lcr| ]* \} )?
    (?P<rows> (?: [0-9&\s] | \\\\ )+ )
    \\end \{ (?P=kind) \}
    (?: \s* (?:\\right|\\[bB]igg?r?)? [)\]] )?
    """
)


def _parse(source: ChipSource) -> Sheet:
    """Respell each matrix as lists, which may have labels and titles like any others."""
    notes: list[str] = []
    text = _MATRIX.sub(lambda matrix: _as_lists(matrix, source.layout, notes), source.decoded)
    text = re.sub(r"(?<=_)\{(\w+)\}", r"\1", text)  # a label such as \pi_{1}
    body = ChipSource(text.encode(), source.board).body
    if not body.text:
        raise InputError("the matrix stands in a sentence; give it a line of its own")
    sheet = under(body.titles, read_lists(body.text, body.line))
    sheet.notes += dict.fromkeys(notes)
    sheet.headed = bool(notes)
    return sheet


def _as_lists(matrix: re.Match[str], layout: str | None, notes: list[str]) -> str:
    """Round brackets are kept, so that a product or a cycle is known for one."""
    rows = [
        re.sub(r"\s+", " ", row).strip().replace("&", ",")
        for row in matrix["rows"].split("\\\\")
        if row.strip()
    ]
    is_round = matrix["kind"] == "pmatrix" or bool(matrix["round"])
    line_breaks = "\n" * matrix[0].count("\n")
    if is_round and len(rows) == 1:
        return f"([{rows[0]}]){line_breaks}"
    if is_round and len(rows) == 2 and layout in (None, "single"):
        upper, lower = ([cell.strip() for cell in row.split(",")] for row in rows)
        counts = any(upper == [str(i) for i in range(first, first + len(upper))] for first in (0, 1))
        if counts and len(lower) == len(upper):
            notes.append(
                'the matrix was read as two-line notation; for two configurations, use `layout="rows"`'
            )
            return f"({', '.join(lower)}){line_breaks}"
        notes.append(Doubt("each row was read as a configuration; in two-line notation, sort the upper row"))
    return f"Matrix([{'], ['.join(rows)}]){line_breaks}"


FORM = Form(
    "matrices of TeX",
    lambda source: not source.header and "\\begin" in source.decoded and bool(_MATRIX.search(source.decoded)),
    _parse,
)
