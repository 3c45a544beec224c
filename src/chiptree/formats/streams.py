"""Long runs of chips as text or ``.npy``, in flat memory."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from chiptree.core import latex
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal
from chiptree.formats.decimal_kernel import PAIRS, write_decimals
from chiptree.formats.files import Piece
from chiptree.runtime.jit import compiled
from chiptree.runtime.progress import task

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
        return latex.sequence((decimal(chip) for chunk in self.chunks() for chip in chunk.tolist()), after)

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
