"""Write many configurations, one a line, as they come."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from chiptree.boards.board import Board
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import checked_path, several
from chiptree.core.integers import first_chip_number
from chiptree.core.results import Fields, Piece, Report
from chiptree.families.family import Family, frame_of
from chiptree.formats import files
from chiptree.formats.level_order import is_level_order, places_by_level
from chiptree.formats.streams import ChipStream, chips_report
from chiptree.formats.writers import CHIP_FORMS, chosen_form, write_report
from chiptree.game.configuration import Configuration
from chiptree.questions.families import FamilyLike, family_of
from chiptree.questions.fields import family_fields
from chiptree.runtime.progress import task
from chiptree.strategies.configuration import StableConfiguration

_SHORT = 256  # chips; a longer configuration is streamed


def write_configurations(
    configurations: FamilyLike,
    path: files.PathLike,
    *,
    form: str | None = None,
    first_chip: int = 0,
    order: str = "reading",
) -> None:
    """Write configurations as the commands ``list``, ``sample`` and ``fire`` do.

    Parameters
    ----------
    configurations
        A `Family`; any configurations of the same chips, which keep their order and their repeats; or one
        `Configuration`. A family and a `StableConfiguration` are streamed.
    path
        The file, which is written whole or not at all.
    form
        ``"text"``, ``"json"``, ``"csv"``, ``"latex"`` or ``"npy"``. By default the suffix chooses.
    first_chip
        0 or 1: the number written for chip 0.
    order
        ``"level"`` lists the chips of a tree level by level, from the root.

    Examples
    --------
    >>> from chiptree import Outcomes
    >>> write_configurations(Outcomes(2, 4).samples(100, seed=1), "samples.npy")  # doctest: +SKIP
    """
    first_chip = first_chip_number(first_chip)
    form = chosen_form(form, checked_path(path), CHIP_FORMS)
    is_level_order(order)  # refuse another word, even for one configuration
    if isinstance(configurations, StableConfiguration):
        limits.require(configurations.size, limits.STREAM, "that is {} chips to write", "Use a smaller n.")
        report = chips_report(configurations, 0, configurations.size, first_chip, form)
    elif isinstance(family := configurations, Family):
        require_writable(family, family.count, "Filter them, or take a slice.")
        fields = family_fields(family, first_chip) | {"count": family.count}
        report = members_report(fields, family, family.blocks(), family.count, first_chip, order)
    else:
        listed = [family] if isinstance(family, Configuration) else list(several(family, "configurations"))
        family = family_of(listed)
        blocks = (frame_of(family).row_of(member).reshape(1, -1) for member in listed)
        fields = family_fields(family, first_chip)
        report = members_report(fields, family, blocks, len(listed), first_chip, order)
    write_report(report, path, form)


def require_writable(family: Family, members: int, instead: str) -> None:
    """Refuse members that are too long, or too many, to write."""
    chips = family.chips.size
    shorter = "Try `stats random` or `landing`."
    limits.require(chips, limits.OUTCOME_CHIPS, "a configuration has {} chips", shorter)
    limits.require(members * chips, limits.STREAM, "that is {} chips to write", instead)


def by_level(order: str | None, board: Board | None, places: Iterable[Any]) -> Array | None:
    """For level order, list the places in the order in which they are written."""
    return places_by_level(board, places) if order is not None and is_level_order(order) else None


def members_report(
    fields: Fields,
    family: Family,
    blocks: Iterable[Array],
    count: int,
    first_chip: int,
    order: str | None,
    cut: str = "",
) -> Report:
    """List ``count`` members that come as from `Family.blocks`, with the family's own chips."""
    chips = family.chips
    if not frame_of(family).from_zero:
        labels = np.array(list(chips), np.int64 if chips[-1] < 2**62 else object)
        blocks = (labels[rows] for rows in blocks)
    columns = by_level(order, family.board, family.places)
    return rows_report(fields, blocks, (count, chips.size), first_chip, columns, cut)


def rows_report(
    fields: Fields,
    blocks: Iterable[Array],
    shape: tuple[int, int],
    first_chip: int,
    columns: Array | None,
    cut: str = "",
) -> Report:
    """Each block has configurations as its rows; ``shape`` is how many there are, and their chips.

    ``columns`` is what `by_level` returns. In text, a ``cut`` replaces most of a long configuration.
    """
    count, chips = shape
    fields = dict(fields)
    if columns is not None:
        blocks = (block[:, columns] for block in blocks)
        fields["order"] = "level"
        if isinstance(places := fields.get("places"), list):
            fields["places"] = [places[i] for i in columns]

    def numbered() -> Iterator[Array]:
        with task("Writing", count) as advance:
            for block in blocks:
                yield block + first_chip
                advance(len(block))

    def lines(separator: str, cut: str = "") -> Iterator[Piece]:
        for block in numbered():
            if chips <= _SHORT:
                yield "".join(separator.join(map(str, row)) + "\n" for row in block.tolist())
            elif cut:
                for row in block:
                    yield f"{' '.join(map(str, row[:16]))}{cut}\n"
            else:
                for row in block:
                    yield from chain(ChipStream.of(row).joined(separator), ["\n"])

    rows = (row.tolist() if chips <= _SHORT else ChipStream.of(row) for block in numbered() for row in block)
    names = (f",leaf_{i}" if i else "leaf_0" for i in range(chips))
    return Report(
        fields | {"first_chip": first_chip, "configurations": rows},
        text=lines(" ", cut),
        csv=chain(names, ["\n"], lines(",")),
        latex=(piece for block in numbered() for row in block for piece in ChipStream.of(row).latex("\n")),
        npy=ChipStream(count * chips, numbered).npy(shape),
        at_least=2 * count * chips,
    )
