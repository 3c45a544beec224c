"""JSON that is a table with a chip in each row: as records, as columns, or as piles on vertices."""

import re
from typing import Any

from chiptree.core.integers import described
from chiptree.core.table import csv_lines

OWN_KEYS = ("configuration", "configurations", "chips", "rows", "outcomes", "strategy")

_VERTEX = re.compile(r"[-0-9:,.]+|root|centre")


def as_table(document: Any) -> str | None:
    """Write such a document as CSV. None if it is something else."""
    if isinstance(document, dict) and set(document) - {"index"} == {"columns", "data"}:
        return _from_split(document["columns"], document["data"])
    records = _from_columns(document) or _from_piles(document) if isinstance(document, dict) else document
    if not isinstance(records, list) or not records:
        return None
    if not all(
        isinstance(record, dict) and type(record.get("chip")) in (int, float, str) for record in records
    ):
        return None
    names = list(records[0])
    rows = [[described(record.get(name, ""), str) for name in names] for record in records]
    return "".join(csv_lines(names, rows))


def _from_split(names: Any, rows: Any) -> str | None:
    """Take pandas' names and rows. Names that only number the columns are no header."""
    if not isinstance(names, list) or not isinstance(rows, list):
        return None
    if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
        return None
    lines = list(csv_lines([described(name, str) for name in names], [list(map(_cell, row)) for row in rows]))
    return "".join(lines[1:] if names == list(range(len(names))) else lines)


def _cell(value: Any) -> str:
    """Write text in full, and a list with spaces."""
    entries = value if isinstance(value, list) else [value]
    return " ".join(entry if isinstance(entry, str) else described(entry, str) for entry in entries)


def _from_columns(fields: dict[str, Any]) -> list[dict[str, Any]] | None:
    """Take a dict of equally long columns, as lists or as pandas' dicts from the index."""
    columns = [list(each.values()) if isinstance(each, dict) else each for each in fields.values()]
    if "chip" not in fields or not all(isinstance(column, list) for column in columns):
        return None
    if len(set(map(len, columns))) > 1:
        return None
    return [dict(zip(fields, row, strict=True)) for row in zip(*columns, strict=True)]


def _from_piles(fields: dict[str, Any]) -> list[dict[str, Any]] | None:
    """Take a dict from the names of vertices to their chips, like the ``final`` of a move list."""
    if not all(_VERTEX.fullmatch(name) and isinstance(pile, list) for name, pile in fields.items()):
        return None
    records = [{"vertex": name, "chip": chip} for name, pile in fields.items() for chip in pile]
    distinct = len({str(record["chip"]) for record in records}) == len(records)
    return records if distinct else None
