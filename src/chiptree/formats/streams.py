"""Long runs of chips as text or ``.npy``, in flat memory."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from chiptree.core import latex
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal
from chiptree.core.results import Piece, Report
from chiptree.formats.decimal_kernel import PAIRS, write_decimals
from chiptree.runtime.jit import compiled
from chiptree.runtime.progress import task

if TYPE_CHECKING:
    from chiptree.strategies.configuration import StableConfiguration

_COMPILE_FROM = 2**22
_CHUNK = 2**17


@dataclass(frozen=True)
class ChipStream:
    """``size`` non-negative integers, which ``source`` yields in arrays each time it is called."""

    size: int
    source: Callable[[], Iterable[Array]]
    first_chip: int = 0

    @classmethod
    def of(cls, array: Array) -> "ChipStream":
        """Stream an array that is already in memory."""
        return cls(array.size, lambda: (array[i : i + _CHUNK] for i in range(0, array.size, _CHUNK)))

    def chunks(self) -> Iterator[Array]:
        """Yield the arrays, numbered from ``first_chip``."""
        with task("Writing", self.size) as advance:
            for chunk in self.source():
                yield chunk + self.first_chip if self.first_chip else chunk
                advance(chunk.size)

    def joined(self, separator: str) -> Iterator[Piece]:
        """Yield the numbers as text. A piece is valid only until the next is asked for."""
        marks = np.frombuffer(separator.encode(), np.uint8)
        room = np.empty(0, np.uint8)
        skip = len(separator)
        for chunk in self.chunks():
            if chunk.dtype == object or self.size < _COMPILE_FROM:
                yield (separator + separator.join(map(decimal, chunk.tolist())))[skip:]
            else:
                if room.size < chunk.size * (20 + marks.size):
                    room = np.empty(chunk.size * (20 + marks.size), np.uint8)
                yield room.data[compiled(write_decimals)(chunk, marks, PAIRS, room) + skip :]
            skip = 0

    def latex(self, after: str = "") -> Iterator[str]:
        """Yield the numbers as a list in brackets, over as many lines and pages as they need."""
        numbers = (decimal(chip) for chunk in self.chunks() for chip in chunk.tolist())
        yield from latex.sequence(numbers, after)

    def npy(self, shape: tuple[int, ...] | None = None) -> Iterator[Piece]:
        """Yield a ``.npy`` file of int64."""
        header = io.BytesIO()
        fields = {"descr": "<i8", "fortran_order": False, "shape": shape or (self.size,)}
        np.lib.format.write_array_header_1_0(header, fields)
        yield header.getvalue()
        for chunk in self.chunks():
            if chunk.dtype == object:
                raise InputError("these chips do not fit the 64 bits of a .npy file; write text instead")
            yield np.ascontiguousarray(chunk, "<i8").data


def chips_report(c: "StableConfiguration", start: int, stop: int, first_chip: int, form: str) -> Report:
    """Stream the chips of F_w from one index to another."""
    chips = ChipStream(stop - start, lambda: c.chunks(start, stop), first_chip)
    part = {"start": start, "stop": stop} if chips.size < c.size else {}
    return Report(
        {
            "k": c.k,
            "n": c.n,
            "strategy": c.strategy,
            "first_chip": first_chip,
            **part,
            "configuration": chips,
        },
        text=chain(chips.joined(" "), ["\n"]),
        csv=chain(["chip\n"], chips.joined("\n"), ["\n"]),
        latex=chips.latex(),
        npy=chips.npy(),
        at_least=chips.size * (8 if form == "npy" else len(str(chips.size))),
    )
