"""chiptree list: list the stable configurations of a family, in its order."""

from typing import Annotated

import typer

from chiptree.cli.options import common as opt
from chiptree.cli.options.families import NamedChoice
from chiptree.cli.output.destination import ChipDestination
from chiptree.cli.output.screen import LINES
from chiptree.core.integers import decimal, integer, parse_integer
from chiptree.formats.listings import members_report, require_writable


def list(
    *,
    choice: NamedChoice,
    limit: Annotated[str | None, typer.Option(metavar="L", help="List at most this many.")] = None,
    out: ChipDestination,
) -> None:
    """List the stable configurations of a family, in its order.

    \b
    Examples:
      chiptree list --board line --chips 5
      chiptree list -n 4 --where longest-decreasing=6 -o long.csv
      chiptree list --board undirected-tree -k 4 --chips 21 --place 10@root --limit 3
    """
    most = None if limit is None else integer(parse_integer(limit, "--limit"), "--limit", 0)
    if most is None and out.abbreviates:
        most = LINES
    chosen = choice.chosen("outcomes")
    family = chosen.family
    total = chosen.family.count
    listed = total if most is None else min(most, total)
    require_writable(family, listed, "Take the first few with --limit, or filter them.")
    fields = chosen.fields | {"count": total}
    blocks = family.blocks(0, listed)
    out.send(members_report(fields, family, blocks, listed, chosen.first_chip, choice.order, out.cut))
    if listed < total:
        opt.note(f"these are the first {listed:,} of {decimal(total) if total < 10**100 else 'very many'}")
