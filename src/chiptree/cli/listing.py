"""Write many configurations, one a line, as they come."""

from collections.abc import Iterable, Iterator
from itertools import chain

from chiptree.cli.output import Destination
from chiptree.core.arrays import Array
from chiptree.core.markup import tex_comma
from chiptree.formats.files import Piece
from chiptree.formats.streams import ChipStream
from chiptree.runtime.progress import task

_SHORT = 256  # chips; a terminal gets only the beginning of a longer configuration


def send_configurations(
    out: Destination,
    fields: dict[str, object],
    blocks: Iterable[Array],
    shape: tuple[int, int],
    first_chip: int,
) -> None:
    """Each block has configurations as its rows; ``shape`` is how many there are, and their chips."""
    count, chips = shape

    def numbered() -> Iterator[Array]:
        """Number each block from the first chip, and report progress."""
        with task("Writing", count) as advance:
            for block in blocks:
                yield block + first_chip
                advance(len(block))

    def lines(separator: str, before: str = "", after: str = "") -> Iterator[Piece]:
        """Write a line for each configuration. A long one is streamed, or cut short for a terminal."""
        for block in numbered():
            if chips <= _SHORT:
                yield "".join(f"{before}{separator.join(map(str, row))}{after}\n" for row in block.tolist())
            elif out.terminal and out.form == "text":
                yield from (
                    f"{' '.join(map(str, row[:16]))} ... (a pipe or -o FILE gets all)\n" for row in block
                )
            else:
                for row in block:
                    yield from chain([before], ChipStream.of(row).joined(separator), [after, "\n"])

    rows = (row.tolist() if chips <= _SHORT else ChipStream.of(row) for block in numbered() for row in block)
    names = (f"{',' * bool(i)}leaf_{i}" for i in range(chips))
    out.send(
        fields | {"first_chip": first_chip, "configurations": rows},
        at_least=2 * count * chips,
        text=lambda: lines(" "),
        csv=lambda: chain(names, ["\n"], lines(",")),
        latex=lambda: lines(tex_comma(chips), "$(", ")$\n"),
        npy=lambda: ChipStream(count * chips, numbered).npy(shape),
    )
