"""The command that says which chips can get where: landing."""

from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli import options as opt
from chiptree.cli.output import Destination, check_writable
from chiptree.cli.reading import read_family
from chiptree.core import limits
from chiptree.core.digits import from_digits
from chiptree.core.integers import below, parse_integer, power
from chiptree.runtime.progress import tracked

_LISTED = 4096


def landing(
    n: opt.N,
    k: opt.K = 2,
    over: opt.Over = "outcomes",
    vertex: Annotated[
        str | None, typer.Option(metavar="V", help="Which chips can reach this vertex, such as 12?")
    ] = None,
    chip: Annotated[str | None, typer.Option(metavar="C", help="Where can this chip land?")] = None,
    index: Annotated[
        str | None, typer.Option(metavar="I", help="A leaf by its index from 0, in place of --vertex.")
    ] = None,
    witness: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save a play that takes the chip to the leaf.")
    ] = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Tell which chips can reach each leaf, or where one chip can land.

    \b
    Examples:
      chiptree landing -n 3
      chiptree landing -n 3 --chip 1 --over strategies
      chiptree landing -n 3 --chip 4 --vertex 112 --witness play.json
    """
    out = Destination(form, output)
    family = read_family(over, k, n)
    fields: dict[str, object] = {"k": k, "n": n, "over": over, "first_chip": first_chip}
    if vertex is not None and index is not None:
        raise ct.InputError("--vertex and --index both name the place; give one")
    path = None if vertex is None else ct.Tree(k).vertex(vertex)
    if index is not None:
        path = family.places[below(parse_integer(index, "--index"), power(k, n), "index")]
    chosen = None if chip is None else below(parse_integer(chip, "--chip"), power(k, n), "chip", first_chip)
    if witness:
        check_writable(witness)
        if chosen is None or path is None or len(path) < n:
            raise ct.InputError("--witness needs a chip (--chip) and a leaf (--vertex or --index)")
    found: dict[str, object] = {} if path is None else {"vertex": ct.Tree(k).name(path)}
    found |= {} if chosen is None else {"chip": chosen + first_chip}
    if path is not None and chosen is not None:
        found |= _pair(family, chosen, path, witness, first_chip)
        out.record(fields | found, {key: value for key, value in found.items() if value is not None})
    elif path is not None:
        _send_set(out, fields, found, "chips", family.chips_reaching(path), first_chip)
    elif chosen is not None:
        _send_set(out, fields, found, "indices", family.landing_places(chosen), 0)
    else:
        _send_ranges(out, fields, family, first_chip)


def _send_ranges(
    out: Destination, fields: dict[str, object], family: ct.Strategies | ct.Outcomes, first_chip: int
) -> None:
    """Write the smallest and the largest chip that can land on each leaf."""
    leaves, tree = power(family.k, family.n), ct.Tree(family.k)
    limits.require(
        leaves, limits.LISTED_LEAVES, "there are {} leaves", "Ask about one with --vertex or --chip."
    )
    paths = tracked(family.places, "Leaves", leaves)
    rows = [
        (i, tree.name(path), *(end + first_chip for end in family.chips_reaching(path).ends))
        for i, path in enumerate(paths)
    ]
    out.send(
        fields | {"ranges": (row[2:] for row in rows)},
        ct.Table(("index", "leaf", "smallest", "largest"), rows),
    )


def _send_set(
    out: Destination,
    fields: dict[str, object],
    found: dict[str, object],
    key: str,
    entries: ct.LazySequence[int],
    shift: int,
) -> None:
    """Write the size and the ends of a set of chips or indices, and its entries if they are few."""
    smallest, largest = (end + shift for end in entries.ends)
    found |= {"count": entries.size, "smallest": smallest, "largest": largest}
    listed = tuple(entry + shift for entry in entries) if entries.size <= _LISTED else None
    out.record(fields | found | {key: listed}, found | {key: listed or "too many to list"})


def _pair(
    family: ct.Strategies | ct.Outcomes,
    chip: int,
    path: tuple[int, ...],
    witness: Path | None,
    first_chip: int,
) -> dict[str, object]:
    """Tell whether a chip can reach a vertex. For a leaf, find a witness, and save its play if asked."""
    reachable = chip in family.chips_reaching(path)
    found: dict[str, object] = {"reachable": reachable, "strategy": None, "configuration": None}
    if reachable and len(path) == family.n:
        index, short = (
            from_digits([child - 1 for child in path], family.k),
            power(family.k, family.n) <= _LISTED,
        )
        member = family.landing_witness(chip, index) if short or isinstance(family, ct.Strategies) else None
        found["strategy"] = member.strategy if isinstance(member, ct.StableConfiguration) else None
        found["configuration"] = tuple(c + first_chip for c in member) if short and member else None
        if witness and (play := family.landing_play(chip, index)):
            ct.save_play(play, witness, first_chip=first_chip)
    return found
