"""Decide how rows of numbers make configurations: one in all, one a row or one a column."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.notes import Doubt
from chiptree.permutations.arrays import find_fault, first_value, layers

LAYOUTS = ("single", "rows", "columns", "indexed-rows", "indexed-columns")

_SAMPLE = 10_001  # about so many numbers tell the size of a typical one
_MANY_ROWS = 64  # from here on, sorting them all at once is faster than checking each
_MAY_BE_CYCLES = Doubt(
    "the brackets may hold cycles, but were read as chips from left to right; "
    "if that is meant, write each configuration as one list in square brackets, or give `layout=`"
)


@dataclass(frozen=True)
class Reading:
    """The configurations under one layout, numbered as in the file."""

    layout: str
    configurations: Sequence[Array]
    first_chip: int


class _Cut(NamedTuple):
    """The numbers of a sheet cut into parts. Entry j of part i is at index ``starts[i] + j * stride``."""

    parts: Sequence[Array]
    starts: Sequence[int]
    stride: int


def choose(sheet: Sheet, k: int | None, layout: str | None) -> Reading:
    """Return the only reading that gives permutations of k^n chips, or of any number if k is None."""
    if not sheet.values.size:
        raise InputError("the file holds no configuration")
    if sheet.may_be_cycles and layout is None:
        sheet.notes.insert(0, _MAY_BE_CYCLES)
    grid = _Grid(sheet)
    allowed = [layout] if layout else sheet.layouts
    readings = []
    errors = {}
    for name in allowed or grid.possible():
        try:
            readings.append(grid.read(name, k))
        except InputError as error:
            errors[name] = error
    if not readings:
        advice = "" if allowed else grid.advice()
        raise InputError(f"{errors[grid.likeliest(list(errors))]}{advice}")
    names = [reading.layout for reading in readings]
    if names == ["columns", "indexed-columns"] and (grid.width == 2 or sheet.has_index):
        del readings[0]  # a b-file, whose indices happen to be a permutation too
        if sheet.tabular and not sheet.has_index:
            sheet.notes.append(Doubt('the first column was read as an index; if not, use `layout="columns"`'))
    first, *others = readings
    if any(not np.array_equal(other.configurations, first.configurations) for other in others):
        raise InputError(f"the file can be read as {' or as '.join(names)}; choose with `layout=`")
    if sheet.shuffled_header and not layout and (first.layout.endswith("rows") or grid.height == 1):
        raise InputError(
            f"line {sheet.shuffled_header}: the columns are out of order. Sort them by their numbers; "
            f'or to read them as they stand, use `layout="{first.layout}"`'
        )
    if not layout:
        sheet.notes += _doubts(grid, first)
    several_rows = first.layout == "rows" and len(first.configurations) > 1
    may_be_headed = not sheet.headed and (sheet.tabular or grid.height == 2)  # 2, as in two-line notation
    if several_rows and may_be_headed and (grid.starts_with_count() or grid.starts_with_count(1)):
        where = sheet.locate(0)
        sheet.notes.append(
            Doubt(f"{where} was read as a configuration; if it is a header, add `header=True`")
        )
    return first


def _doubts(grid: "_Grid", reading: Reading) -> list[str]:
    """Say where a reading that fits may yet have taken something else for a configuration."""
    parts = reading.configurations
    if (
        reading.layout == "columns"
        and len(parts) == 2
        and (np.diff(parts[1]) == 1).all()
        and not grid.sheet.headed
    ):
        return [
            Doubt(
                "both columns were read as configurations; if the first has the places, head them leaf,chip"
            )
        ]
    if grid.cells is None and len(parts) > 1:
        return [Doubt("the configurations differ in length; if one of them is a strategy, remove it")]
    return []


class _Grid:
    """A sheet seen as a rectangle where it is one, without the row of column numbers that pandas writes."""

    def __init__(self, sheet: Sheet) -> None:
        """Measure the rectangle. If the rows differ in length, ``width`` is 0 and ``cells`` is None."""
        self.sheet = sheet
        self.skipped = 0  # the column numbers before the rectangle
        self.height = sheet.ends.size
        self.width = 0
        first_length = int(sheet.ends[0])
        one_number_a_row = sheet.values.size <= sheet.ends.size
        later_lengths = np.ones(1, int) if one_number_a_row else np.diff(sheet.ends)
        if (later_lengths == first_length).all():
            self.width = first_length
        elif (later_lengths == first_length + 1).all() and self.starts_with_count():
            self.skipped = first_length  # pandas gives the index column no number
            self.width = first_length + 1
            self.height -= 1
        self.cells = sheet.values[self.skipped :].reshape(self.height, self.width) if self.width else None

    def starts_with_count(self, first: int = 0) -> bool:
        """Tell whether the first row counts up from a number, as a header of column numbers is."""
        length = self.sheet.ends[0]
        return np.array_equal(self.sheet.values[:length], np.arange(first, first + length))

    def possible(self) -> list[str]:
        """List the layouts that the shape allows."""
        if self.skipped and self.width > 2:
            return ["single", "indexed-rows", "indexed-columns"]
        if self.skipped:
            return ["single", "indexed-columns"]
        if self._repeats_one_chip():
            self.sheet.notes.append("each row was read as a configuration of one chip")
            return ["rows"]
        if self.height == 1 or self.width == 1:
            return ["single"]
        if self.cells is None:
            return ["single", "rows"]
        if self.width == 2:
            return [name for name in LAYOUTS if name != "indexed-rows"]
        return list(LAYOUTS)

    def likeliest(self, names: list[str]) -> str:
        """Guess what was meant, from the size of a typical number, so that the error is about that."""
        if len(names) == 1:
            return names[0]
        indexed = self._seems_indexed()
        chips = self.sheet.values
        if indexed and self.cells is not None and self.width > 1:
            chips = self.cells[:, 1:]
        step = 2 * (chips.size // _SAMPLE) + 1
        median = float(np.median(chips.ravel()[::step]))
        expected_length = 2 * median + 1  # as for a permutation of 0..N-1

        prefix = "indexed-" if indexed else ""
        lengths = {
            f"{prefix}rows": self.sheet.values.size / self.height,
            f"{prefix}columns": self.height,
            "single": self.sheet.values.size,
        }
        misfits = {name: abs(length - expected_length) for name, length in lengths.items() if name in names}
        return min(misfits, key=misfits.__getitem__, default=names[0])

    def advice(self) -> str:
        """Return a sentence to add to an error if the first row may be a header, or else nothing."""
        if self.height <= 2:
            return ""
        values = self.sheet.values
        if self.width == 1 and not find_fault(values[1:]) and values[0] in (0, values.size - 1):
            return f". If {self.sheet.locate(0)} is a header, as pandas writes one, add `header=True`"
        if self.width > 1 and self.starts_with_count():
            return f". If {self.sheet.locate(0)} is a header, add `header=True`"
        return ""

    def read(self, layout: str, k: int | None) -> Reading:
        """Cut the sheet by a layout, and check that each part is a configuration."""
        parts, starts, stride = self._cut(layout)
        base = first_value(parts[0])
        for i in _suspects(parts, base):
            self._require_configuration(parts[i], k, base, starts[i], stride)
        return Reading(layout, parts, base)

    def _repeats_one_chip(self) -> bool:
        """Tell whether there are several rows, all of them 0 or all of them 1."""
        if self.width != 1 or self.height <= 1:
            return False
        largest = self.sheet.values.max()
        return bool(largest <= 1 and self.sheet.values.min() == largest)

    def _seems_indexed(self) -> bool:
        """Tell whether at least three in four steps down the first column add 1."""
        if self.cells is None:
            return False
        steps = np.diff(self.cells[:, 0])
        return bool(4 * np.count_nonzero(steps == 1) >= 3 * steps.size)

    def _cut(self, layout: str) -> _Cut:
        values = self.sheet.values
        if layout == "single":
            return _Cut([values], starts=[0], stride=1)
        if layout == "rows":
            starts = [0, *self.sheet.ends[:-1].tolist()]
            if self.cells is None or self.skipped:
                return _Cut(np.split(values, starts[1:]), starts, stride=1)
            return _Cut(_rows(self.cells), starts, stride=1)
        indexed = layout.startswith("indexed")
        block = self._block(indexed)
        first = self.skipped + (1 if indexed else 0)
        if layout.endswith("rows"):
            return _Cut(_rows(block), starts=range(first, values.size, self.width), stride=1)
        return _Cut(_rows(block.T), starts=range(first, first + block.shape[1]), stride=self.width)

    def _block(self, indexed: bool) -> Array:
        """Return the rectangle, without its first column if that is an index, which must count up."""
        if self.cells is None:
            lengths = np.diff(self.sheet.ends, prepend=0)
            odd = int(np.argmax(lengths != lengths[0]))
            where = self.sheet.locate(int(self.sheet.ends[odd]) - 1)
            raise InputError(f"{where}: the row has {lengths[odd]} numbers, and the first has {lengths[0]}")
        if not indexed:
            return self.cells
        if self.width == 1:
            raise InputError("there is only one column, so it cannot be an index")
        index = self.cells[:, 0]
        jumps = np.diff(index) != 1
        if jumps.any():
            row = int(np.argmax(jumps)) + 1
            where = self.sheet.locate(self.skipped + row * self.width)
            raise InputError(
                f"{where}: the index goes from {index[row - 1]} to {index[row]}; is a row missing?"
            )
        return self.cells[:, 1:]

    def _require_configuration(self, chips: Array, k: int | None, base: int, start: int, stride: int) -> None:
        """Refuse a part that is not a permutation of k^n chips numbered from ``base``, and say where."""
        problems = []
        fault = find_fault(chips)
        if fault:
            problems.append(fault.message)
        if k is not None:
            try:
                layers(k, chips.size)
            except InputError as error:
                problems.append(str(error))
        if not fault and first_value(chips) != base:
            problems.append(f"these chips are numbered from {1 - base}, but the first ones from {base}")
        if problems:
            entry = fault.position if fault else 0
            where = self.sheet.locate(start + entry * stride)
            raise InputError(f"{where}: {'; '.join(problems)}")


def _rows(block: Array) -> Sequence[Array]:
    """Tell the type checker that a rectangle is a sequence of rows."""
    return cast(Sequence[Array], block)


def _suspects(parts: Sequence[Array], base: int) -> Sequence[int]:
    """Of many equally long rows, only the first and one that sorts wrongly need a check of their own."""
    if not isinstance(parts, np.ndarray) or len(parts) < _MANY_ROWS or find_fault(parts[0]):
        return range(len(parts))
    in_order = np.arange(base, base + parts.shape[1])
    sorts_wrongly = (np.sort(parts) != in_order).any(axis=1)
    return [0, *np.flatnonzero(sorts_wrongly)[:1]]
