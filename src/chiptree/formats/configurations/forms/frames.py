"""A table as JSON or as a dict, in the orients of pandas: split, table, records, columns and index."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from chiptree.core.integers import described, excerpt
from chiptree.formats.configurations import headings
from chiptree.formats.configurations.sheets import Sheet, of_pieces
from chiptree.formats.configurations.source import ChipSource, form
from chiptree.formats.configurations.tables import ChipTable, chip_columns, is_b_file, read_table


class _Cells(NamedTuple):
    names: list[str]  # of the columns
    labels: list[str]  # of the rows, or none
    rows: Sequence[Sequence[str]]
    is_split: bool = False  # so that its rows have an order, and its first column may be an index

    def turned(self) -> "_Cells":
        return _Cells(self.labels, self.names, list(zip(*self.rows, strict=True)))

    def chip_columns(self) -> list[int]:
        return chip_columns(self.names, self.rows[0])


def _find(source: ChipSource) -> _Cells | None:
    match source.document:
        case {"schema": dict(), "data": list(records)} if all(isinstance(each, dict) for each in records):
            rows = [{key: value for key, value in each.items() if key != "index"} for each in records]
            return _of_records(rows, [each.get("index", i) for i, each in enumerate(records)])
        case {"columns": list(names), "data": list(rows), **rest} if set(rest) <= {"index"}:
            index = rest.get("index")
            labels = index if isinstance(index, list) and len(index) == len(rows) else []
            if _are_lists(rows, len(names)):
                return _Cells(_names(names), _names(labels), list(map(_spelled, rows)), is_split=True)
        case [{"configuration": list()} | {"chips": list()} as first, *_] if "chip" not in first:
            return None  # records as chiptree writes them
        case list(records):
            return _of_records(records, [])
        case dict(fields) if cells := _of_records(list(fields.values()), fields):
            return cells.turned() if cells.turned().chip_columns() else cells
        case dict(fields) if _are_columns(fields):
            cells = _Cells([], _names(fields), list(map(_spelled, fields.values()))).turned()
            return cells if cells.chip_columns() or _are_places(fields) else None
    return None


def _are_columns(fields: dict[Any, Any]) -> bool:
    """Tell a dict of columns from one of configurations under names."""
    names = _names(fields)
    columns = list(fields.values())
    if not isinstance(columns[0], list) or not _are_lists(columns, len(columns[0])):
        return False
    holds_lists = any(isinstance(column[0], list | tuple) for column in columns)
    if holds_lists and "configurations" not in names:
        return True
    return "chip" in names or headings.PLACES in map(headings.claim, names) or _are_places(fields)


def _are_places(fields: dict[Any, Any]) -> bool:
    """Tell whether the keys are numbered, and a list repeats an entry, as no configuration does."""
    is_numbered = len(headings.numbering(_names(fields)).columns) == len(fields)
    return is_numbered and any(len(set(_spelled(each))) < len(each) for each in fields.values())


def _are_lists(values: list[Any], length: int) -> bool:
    return bool(values and length) and all(isinstance(each, list) and len(each) == length for each in values)


def _of_records(records: list[Any], labels: Iterable[Any]) -> _Cells | None:
    if not records or not all(isinstance(record, dict) and record for record in records):
        return None
    keys = records[0].keys()
    if "chip" not in keys and any(record.keys() != keys for record in records):
        return None
    rows = [_spelled(record.get(key, "") for key in keys) for record in records]
    return _Cells(_names(keys), _names(labels), rows)


def _spelled(values: Iterable[Any]) -> list[str]:
    return [_cell(value) for value in values]


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(described(entry, str) for entry in value)}]"
    return value if isinstance(value, str) else described(value, str)


def _names(keys: Iterable[Any]) -> list[str]:
    """A key that only counts, such as 3, is the place p3."""
    return [f"p{name}" if name.isdecimal() else name.lower() for name in _spelled(keys)]


def _parse(source: ChipSource, cells: _Cells) -> Sheet:
    names, labels, rows, is_split = cells
    columns = cells.chip_columns()
    lines = range(1, len(rows) + 1)
    is_indexed = (
        is_split and is_b_file(ChipTable(names, rows, lines, columns)) and names[1] not in headings.CHIPS
    )
    if columns and not is_indexed:
        if labels:  # like the unnamed first column of to_csv
            names = [*names, ""]
            rows = [[*row, label.removeprefix("p")] for row, label in zip(rows, labels, strict=True)]
        return read_table(ChipTable(names, rows, lines, columns), source.board)
    texts = [i for i in range(len(names)) if all(_is_text(row[i]) for row in rows)]
    kept = [i for i in _in_order(names) if i not in texts] or range(len(names))
    order = _in_order(labels) if labels and not is_split else range(len(rows))
    sheet = of_pieces([(";".join(rows[row][i] or "(empty)" for i in kept), row + 1) for row in order])
    if texts:
        sheet.notes.append(f"not read: the columns {excerpt(', '.join(names[i] for i in texts))}")
    if is_indexed:
        sheet.layouts = ["indexed-columns"]
    elif not is_split:
        sheet.layouts = ["single"] if 1 in (len(rows), len(kept)) else ["rows", "columns"]
    sheet.tabular = sheet.headed = True
    sheet.has_index = names[0] == "index"
    if headings.numbering([names[i] for i in kept]).is_shuffled:
        sheet.shuffled_header = 1
    return sheet


def _is_text(cell: str) -> bool:
    return cell[:1].isalpha() and cell.lower() not in ("none", "nan", "true", "false")


def _in_order(names: list[str]) -> Sequence[int]:
    """The keys of JSON have no order, so numbered places go by their numbers."""
    numbered = headings.numbering(names)
    return (
        numbered.columns if numbered.of_places and len(numbered.columns) == len(names) else range(len(names))
    )


FORM = form("a table of pandas", _find, _parse)
