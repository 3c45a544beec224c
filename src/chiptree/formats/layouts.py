"""Decide how rows of numbers make configurations: one in all, one a row or one a column."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.formats.sheets import Sheet
from chiptree.permutations.arrays import find_fault, first_value, layers

LAYOUTS = ("single", "rows", "columns", "indexed-rows", "indexed-columns")


@dataclass(frozen=True)
class Reading:
    """The configurations under one layout, numbered as in the file."""

    layout: str
    configurations: Sequence[Array]
    first_chip: int


def choose(sheet: Sheet, k: int | None, layout: str | None) -> Reading:
    """Return the only reading that gives permutations of k^n chips, or of any number if k is None."""
    if not sheet.values.size:
        raise InputError("the file holds no configuration")
    grid = _Grid(sheet)
    if layout is None and sheet.index_then_chip and sheet.tabular and grid.width == 2:
        layout = "indexed-columns"
    readings, errors = [], {}
    for name in [layout] if layout else grid.possible():
        try:
            readings.append(grid.read(name, k))
        except InputError as error:
            errors[name] = error
    if not readings:
        fault = errors[layout or grid.likeliest(list(errors))]
        raise InputError(f"{fault}{'' if layout else grid.advice()}")
    names = [reading.layout for reading in readings]
    if names == ["columns", "indexed-columns"] and (grid.width == 2 or sheet.has_index):
        del readings[0]  # a b-file, whose indices happen to be a permutation too
    first = readings[0]
    if any(not np.array_equal(other.configurations, first.configurations) for other in readings[1:]):
        raise InputError(
            f"the file can be read as {' or as '.join(names)}; choose with --layout (layout= in Python)"
        )
    if (
        first.layout == "rows"
        and sheet.tabular
        and grid.starts_with_count()
        and len(first.configurations) > 1
    ):
        sheet.notes.append(f"{sheet.locate(0)} was read as a configuration; if it is a header, add --header")
    return first


class _Grid:
    """A sheet seen as a rectangle where it is one, without the row of column numbers that pandas writes."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.skipped = sheet, 0
        values, ends = sheet.values, sheet.ends
        self.height = ends.size
        lengths = np.diff(ends) if values.size > ends.size else np.ones(1, int)
        self.width = int(ends[0]) if (lengths == ends[0]).all() else 0
        if not self.width and (lengths == ends[0] + 1).all() and self.starts_with_count():
            self.skipped, self.width, self.height = int(ends[0]), int(ends[0]) + 1, ends.size - 1
        self.cells = values[self.skipped :].reshape(self.height, self.width) if self.width else None

    def starts_with_count(self) -> bool:
        length = self.sheet.ends[0]
        return np.array_equal(self.sheet.values[:length], np.arange(length))

    def possible(self) -> list[str]:
        if self.skipped:
            return (
                ["single", "indexed-rows", "indexed-columns"]
                if self.width > 2
                else ["single", "indexed-columns"]
            )
        if self.width == 1 < self.height and self.sheet.values.min() == self.sheet.values.max() <= 1:
            self.sheet.notes.append("each row was read as a configuration of one chip")
            return ["rows"]
        if self.height == 1 or self.width == 1:
            return ["single"]
        if self.cells is None:
            return ["single", "rows"]
        return [name for name in LAYOUTS if self.width > 2 or name != "indexed-rows"]

    def likeliest(self, names: list[str]) -> str:
        """Guess what was meant, from the size of a typical number, so that the error is about that."""
        indexed = self.cells is not None and 4 * np.count_nonzero(np.diff(self.cells[:, 0]) == 1) >= 3 * (
            self.height - 1
        )
        values = (
            self.cells[:, 1:] if indexed and self.cells is not None and self.width > 1 else self.sheet.values
        )
        span = 2 * float(np.median(values.ravel()[:: values.size // 10_001 * 2 + 1])) + 1
        sizes = {"rows": self.sheet.values.size / self.height, "columns": self.height}
        lengths = {f"indexed-{name}" if indexed else name: size for name, size in sizes.items()}
        lengths["single"] = self.sheet.values.size
        return min((name for name in lengths if name in names), key=lambda name: abs(lengths[name] - span))

    def advice(self) -> str:
        values = self.sheet.values
        if (
            self.width == 1
            and self.height > 2
            and not find_fault(values[1:])
            and values[0] in (0, values.size - 1)
        ):
            return (
                f". If {self.sheet.locate(0)} is a header, as pandas writes one, add --header (header=True)"
            )
        if self.width > 1 and self.height > 2 and self.starts_with_count():
            return f". If {self.sheet.locate(0)} is a header, add --header (header=True)"
        return ""

    def read(self, layout: str, k: int | None) -> Reading:
        """Check each configuration, which is given by its first position in the sheet and its stride."""
        values, stride = self.sheet.values, 1
        parts: Sequence[Array]
        if layout == "single":
            parts, starts = [values], [0]
        elif layout == "rows":
            starts = [0, *self.sheet.ends[:-1].tolist()]
            parts = np.split(values, starts[1:]) if self.cells is None or self.skipped else self.cells  # type: ignore[assignment]
        else:
            indexed = layout.startswith("indexed")
            block = self._block(indexed)
            first = self.skipped + indexed
            if layout.endswith("rows"):
                parts, starts = block, list(range(first, values.size, self.width))  # type: ignore[assignment]
            else:
                parts, starts, stride = block.T, list(range(first, first + block.shape[1])), self.width  # type: ignore[assignment]
        base = first_value(parts[0])
        for i in _suspects(parts, base):
            self._require_configuration(parts[i], k, base, starts[i], stride)
        return Reading(layout, parts, base)

    def _block(self, indexed: bool) -> Array:
        if self.cells is None:
            lengths = np.diff(self.sheet.ends, prepend=0)
            odd = int(np.argmax(lengths != lengths[0]))
            where = self.sheet.locate(int(self.sheet.ends[odd]) - 1)
            raise InputError(f"{where}: the row has {lengths[odd]} numbers, and the first has {lengths[0]}")
        if not indexed:
            return self.cells
        if self.width == 1:
            raise InputError("there is only one column, so it cannot be an index")
        if (jumps := np.diff(index := self.cells[:, 0]) != 1).any():
            row = int(np.argmax(jumps)) + 1
            where = self.sheet.locate(self.skipped + row * self.width)
            raise InputError(
                f"{where}: the index goes from {index[row - 1]} to {index[row]}; is a row missing?"
            )
        return self.cells[:, 1:]

    def _require_configuration(self, chips: Array, k: int | None, base: int, start: int, stride: int) -> None:
        fault, problems = find_fault(chips), []
        try:
            if k is not None:
                layers(k, chips.size)
        except InputError as error:
            problems.append(str(error))
        if fault:
            problems.insert(0, fault.message)
        elif first_value(chips) != base:
            problems.append(f"these chips are numbered from {1 - base}, but the first ones from {base}")
        if problems:
            where = self.sheet.locate(start + stride * (fault.position if fault else 0))
            raise InputError(f"{where}: {'; '.join(problems)}")


def _suspects(parts: Sequence[Array], base: int) -> Sequence[int]:
    """Of many equally long rows, only the first and one that sorts wrongly need a check of their own."""
    if not isinstance(parts, np.ndarray) or len(parts) < 64 or find_fault(parts[0]):
        return range(len(parts))
    return [0, *np.flatnonzero((np.sort(parts) != np.arange(base, base + parts.shape[1])).any(axis=1))[:1]]
