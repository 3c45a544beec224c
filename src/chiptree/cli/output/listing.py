"""Write many configurations, one a line, as they come."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import chiptree as ct
from chiptree.cli.output.destination import Destination
from chiptree.core.arrays import Array
from chiptree.formats.files import Piece
from chiptree.formats.level_order import is_level_order, places_by_level
from chiptree.formats.streams import ChipStream
from chiptree.runtime.progress import task

_SHORT = 256  # chips; a terminal gets only the beginning of a longer configuration


def by_level(order: str | None, board: ct.Board | None, places: Iterable[Any]) -> Array | None:
    """For --order level, list the places in the order in which they are written."""
    return places_by_level(board, places) if order is not None and is_level_order(order) else None


def send_configurations(
    out: Destination,
    fields: dict[str, object],
    blocks: Iterable[Array],
    shape: tuple[int, int],
    first_chip: int,
    columns: Array | None = None,
) -> None:
    """Each block has configurations as its rows; ``shape`` is how many there are, and their chips.

    ``columns`` is what `by_level` returns.
    """
    count, chips = shape
    if columns is not None:
        blocks = (block[:, columns] for block in blocks)
        fields = fields | {"order": "level"}
        if isinstance(places := fields.get("places"), list):
            fields["places"] = [places[i] for i in columns]

    def numbered() -> Iterator[Array]:
        """Number each block from the first chip, and report progress."""
        with task("Writing", count) as advance:
            for block in blocks:
                yield block + first_chip
                advance(len(block))

    def lines(separator: str) -> Iterator[Piece]:
        """Write a line for each configuration. A long one is streamed, or cut short for a terminal."""
        for block in numbered():
            if chips <= _SHORT:
                yield "".join(separator.join(map(str, row)) + "\n" for row in block.tolist())
            elif out.terminal and out.form == "text":
                yield from (
                    f"{' '.join(map(str, row[:16]))} ... (a pipe or -o FILE gets all)\n" for row in block
                )
            else:
                for row in block:
                    yield from chain(ChipStream.of(row).joined(separator), ["\n"])

    rows = (row.tolist() if chips <= _SHORT else ChipStream.of(row) for block in numbered() for row in block)
    names = (f"{',' * bool(i)}leaf_{i}" for i in range(chips))
    out.send(
        fields | {"first_chip": first_chip, "configurations": rows},
        at_least=2 * count * chips,
        text=lambda: lines(" "),
        csv=lambda: chain(names, ["\n"], lines(",")),
        latex=lambda: (
            piece for block in numbered() for row in block for piece in ChipStream.of(row).latex("\n")
        ),
        npy=lambda: ChipStream(count * chips, numbered).npy(shape),
    )
