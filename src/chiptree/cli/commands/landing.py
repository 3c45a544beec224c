"""chiptree landing: tell which chips can reach each place, or where one chip can land."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import PROTOCOL_HELP, Choice, Chosen, described_game
from chiptree.cli.output.destination import FORMS, IMAGES, Destination
from chiptree.cli.output.paths import check_writable
from chiptree.cli.usage import among
from chiptree.core import limits
from chiptree.core.integers import below, decimal, parse_integer
from chiptree.runtime.progress import tracked

_LISTED = 4096


@opt.takes_options
def landing(
    choice: Choice,
    vertex: Annotated[
        str | None, typer.Option(metavar="V", help="Which chips can reach this vertex, such as 12?")
    ] = None,
    chip: Annotated[str | None, typer.Option(metavar="C", help="Where can this chip land?")] = None,
    index: Annotated[
        str | None, typer.Option(metavar="I", help="A place by its index from 0, in place of --vertex.")
    ] = None,
    witness: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save a play that takes the chip there.")
    ] = None,
    counts: Annotated[
        bool, typer.Option("--counts", help="Count the members by chip and place; -o x.png draws a heat map.")
    ] = False,
    protocol: Annotated[
        str | None,
        typer.Option(
            metavar="P",
            autocompletion=among(["moves", "vertices", "plays"]),
            help=f"The exact chance of each chip at each place, under {PROTOCOL_HELP}",
        ),
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Tell which chips can reach each place, or where one chip can land.

    \b
    Examples:
      chiptree landing -n 3
      chiptree landing -n 3 --chip 1 --over strategies
      chiptree landing -n 3 --chip 4 --vertex 112 --witness play.json
      chiptree landing --board line --chips 7 --counts
      chiptree landing --board line --chips 5 --protocol vertices
    """
    out = Destination(form, output, (*FORMS, *IMAGES) if counts or protocol else FORMS)
    if vertex is not None and index is not None:
        raise ct.InputError("--vertex and --index both name the place; give one")
    whole_table = (vertex, chip, index) == (None, None, None)
    if (counts or protocol is not None) and not whole_table:
        flag = "--counts" if counts else "--protocol"
        raise ct.InputError(f"{flag} gives the whole table; drop --vertex, --chip and --index")
    if counts and protocol is not None:
        raise ct.InputError("--counts counts configurations, and --protocol weighs plays; give one")
    if witness:
        check_writable(witness)
        if chip is None or (vertex is None and index is None):
            raise ct.InputError("--witness needs a chip (--chip) and a place (--vertex or --index)")
    if protocol is not None:
        _send_chances(out, choice, protocol)
        return
    if whole_table and not counts and _goes_by_colours(choice):
        _send_forced_ranges(out, choice)
        return
    chosen = choice.chosen("outcomes")
    family, fields = chosen.family, chosen.fields | {"first_chip": chosen.first_chip}
    if counts:
        _send_counts(out, fields, chosen)
        return
    place = None if index is None else below(parse_integer(index, "--index"), family.chips.size, "index")
    number = None if chip is None else chosen.chip(chip, "--chip")
    found: dict[str, object] = {}
    chips = None
    if place is not None:
        chips, found["vertex"] = _chips_at(family, place), _name(family, family.places[place])
    elif vertex is not None:
        chips = family.chips_reaching(vertex)
        found["vertex"] = _name(family, family.board and family.board.vertex(vertex))
    if number is not None:
        found["chip"] = number + chosen.first_chip
    if chips is not None and number is not None:
        found["reachable"] = number in chips
        found |= _witness(chosen, number, place, vertex, witness) if number in chips else _NO_MEMBER
        out.record(fields | found, {key: value for key, value in found.items() if value is not None})
    elif chips is not None:
        _send_set(out, fields, found, "chips", chips, chosen.first_chip)
    elif number is not None:
        _send_set(out, fields, found, "indices", family.landing_places(number), 0)
    else:
        _send_ranges(out, fields, chosen)


_NO_MEMBER: dict[str, object] = {"strategy": None, "configuration": None}


def _has_formulas(family: ct.Family) -> bool:
    """Tell whether a family answers for one leaf at a time, at any size."""
    return isinstance(family, ct.Strategies | ct.Outcomes)


def _name(family: ct.Family, place: Any) -> str:
    """Name the vertex of a place."""
    return str(place) if family.board is None else family.board.name(place)


def _chips_at(family: ct.Family, index: int) -> Any:
    """List the chips that some member has at an index."""
    if _has_formulas(family):
        return family.chips_reaching(family.places[index])
    return [chip for chip in family.chips if index in family.landing_places(chip)]


def _send_ranges(out: Destination, fields: dict[str, object], chosen: Chosen) -> None:
    """Write the smallest and the largest chip of each place."""
    family, size = chosen.family, chosen.family.chips.size
    limits.require(
        size, limits.LISTED_LEAVES, "there are {} leaves", "Ask about one with --vertex or --chip."
    )
    if not family:
        raise ct.InputError("the family is empty, so no chip lands anywhere")
    if _has_formulas(family):
        ends = [family.chips_reaching(leaf).ends for leaf in tracked(family.places, "Leaves", size)]
    else:
        rows = ct.landing_counts(family).rows
        present = [[chip for chip, count in zip(family.chips, row, strict=True) if count] for row in rows]
        ends = [(chips[0], chips[-1]) for chips in present]
    _send_ends(out, fields, [_name(family, place) for place in family.places], ends, chosen.first_chip)


def _goes_by_colours(choice: Choice) -> bool:
    """Tell whether the ranges come from the game with two colours, which is the smaller game."""
    named = choice.chips is not None and choice.is_whole_game
    return named and choice.board != "tree" and choice.engine == "auto" and choice.checkpoint is None


def _send_forced_ranges(out: Destination, choice: Choice) -> None:
    """Write the smallest and the largest chip of each place, without finding the family."""
    game, first_chip = choice.game("landing"), choice.first_chip or 0
    ends = ct.forced_order(*game, **choice.search_options).ranges
    fields = described_game(*game)
    _send_ends(out, fields | {"first_chip": first_chip}, fields["places"], ends, first_chip)


def _send_ends(
    out: Destination,
    fields: dict[str, object],
    names: list[str],
    ends: Iterable[tuple[int, int]],
    first_chip: int,
) -> None:
    """Write a row for each place."""
    ranges = [(low + first_chip, high + first_chip) for low, high in ends]
    table = [(i, name, *ranges[i]) for i, name in enumerate(names)]
    heading = "leaf" if "over" in fields else "vertex"
    out.send(fields | {"ranges": iter(ranges)}, ct.Table(("index", heading, "smallest", "largest"), table))


def _send_counts(out: Destination, fields: dict[str, object], chosen: Chosen) -> None:
    """Write the table of chip against place, or draw it."""
    family = chosen.family
    if out.form in IMAGES:
        out.plot(family, counts=True, first_chip=chosen.first_chip)
        return
    rows = ct.landing_counts(family).rows
    columns = ("index", "vertex", *(f"chip {decimal(chip + chosen.first_chip)}" for chip in family.chips))
    table = [(i, _name(family, place), *rows[i]) for i, place in enumerate(family.places)]
    out.send(fields | {"count": family.count, "counts": iter(rows)}, ct.Table(columns, table))


def _send_chances(out: Destination, choice: Choice, protocol: str) -> None:
    """Write the chance of each chip at each place."""
    (board, chips), first_chip = choice.game("--protocol"), choice.first_chip or 0
    chances = ct.landing_chances(board, chips, protocol, **choice.search_options)
    if out.form in IMAGES:
        out.plot(chances, first_chip=first_chip)
        return
    rows = chances.rows
    fields = described_game(board, chips)
    columns = ("index", "vertex", *(f"chip {chip + first_chip}" for chip in range(chips)))
    table = [(i, name, *rows[i]) for i, name in enumerate(fields["places"])]
    fields |= {"first_chip": first_chip, "protocol": protocol}
    out.send(fields | {"probabilities": iter(rows)}, ct.Table(columns, table))


def _send_set(
    out: Destination, fields: dict[str, object], found: dict[str, object], key: str, entries: Any, shift: int
) -> None:
    """Write how many entries there are and both ends, and the entries themselves if they are few."""
    size = entries.size if isinstance(entries, ct.LazySequence) else len(entries)
    ends = entries.ends if size and isinstance(entries, ct.LazySequence) else (*entries[:1], *entries[-1:])
    smallest, largest = (end + shift for end in ends) if size else (None, None)
    found |= {"count": size, "smallest": smallest, "largest": largest}
    listed = tuple(entry + shift for entry in entries) if size <= _LISTED else None
    out.record(
        fields | found | {key: listed}, found | {key: "too many to list" if listed is None else listed}
    )


def _witness(
    chosen: Chosen, chip: int, index: int | None, vertex: str | None, path: Path | None
) -> dict[str, object]:
    """Find a member that has the chip there, which is known to be possible, and save a play to it."""
    family, short = chosen.family, chosen.family.chips.size <= _LISTED
    if index is None and _has_formulas(family):
        leaf = family.board and family.board.vertex(vertex)
        if leaf not in family.places:
            if path:
                raise ct.InputError("--witness needs a chip (--chip) and a leaf (--vertex or --index)")
            return _NO_MEMBER
        index = family.places.index(leaf)
    if index is None:
        member = family.placing({chip: vertex})[0]
    elif short or path or isinstance(family, ct.Strategies):
        member = family.landing_witness(chip, index)  # type: ignore[assignment]
    else:
        return _NO_MEMBER
    if path:
        if (play := family.witness(member)) is None:
            raise ct.InputError("a member has the chip there, but no legal play ends in it")
        ct.save_play(play, path, first_chip=chosen.first_chip)
    return {
        "strategy": getattr(member, "strategy", None),
        "configuration": chosen.shown(member) if short else None,
    }
