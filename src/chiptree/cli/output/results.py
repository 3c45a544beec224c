"""Results that several commands write."""

from collections.abc import Iterable, Iterator

import numpy as np

import chiptree as ct
from chiptree.cli.options.families import Chosen
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.listing import by_level, send_configurations
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.game.plays import move_list, named_piles


def identity(c: ct.StableConfiguration) -> dict[str, object]:
    """Return the fields that say which configuration a result is about."""
    return {"k": c.k, "n": c.n, "strategy": c.strategy}


def send_labeled(out: Destination, played: ct.Play, first_chip: int) -> None:
    """Write the moves of a play and how it ends. As JSON, it is a move list."""
    board, final = played.start.board, played.final
    configuration = tuple(chip + first_chip for chip in final.configuration)
    summary = {"move_count": len(played.moves), "stable": final.is_stable, "configuration": configuration}

    def moves() -> ct.Table:
        """Tabulate the moves, numbered from 1."""
        rows = [
            (i, board.name(v), tuple(c + first_chip for c in fired))
            for i, (v, fired) in enumerate(played.moves, 1)
        ]
        return ct.Table(("move", "vertex", "fired"), rows)

    def text() -> Iterator[str]:
        """Show the moves, the final piles, and a summary."""
        piles = [(name, tuple(pile)) for name, pile in named_piles(final, first_chip).items()]
        for table in moves(), ct.Table(("vertex", "holds"), piles):
            yield from (*out.table_text(table), "\n")
        yield from out.labelled(
            [("moves", len(played.moves)), ("stable", final.is_stable), ("configuration", configuration)]
        )

    out.send(move_list(played, first_chip) | summary, moves, text=text)


def require_writable(family: ct.Family, members: int, instead: str) -> None:
    """Refuse members that are too long, or too many, to write."""
    chips = family.chips.size
    limits.require(
        chips, limits.OUTCOME_CHIPS, "a configuration has {} chips", "Try `stats random` or `landing`."
    )
    limits.require(members * chips, limits.STREAM, "that is {} chips to write", instead)


def send_members(
    out: Destination, chosen: Chosen, fields: dict[str, object], blocks: Iterable[Array], members: int
) -> None:
    """Write rows with the family's own chips."""
    chips = chosen.family.chips
    if chips and chips[-1] != chips.size - 1:
        labels = np.array(list(chips), np.int64 if chips[-1] < 2**62 else object)
        blocks = (labels[rows] for rows in blocks)
    send_configurations(
        out,
        chosen.fields | fields,
        blocks,
        (members, chips.size),
        chosen.first_chip,
        by_level(chosen.order, chosen.family.board, chosen.family.places),
    )
