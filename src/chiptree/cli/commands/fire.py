"""chiptree fire: write the stable configuration of the strategy F_w."""

from itertools import chain
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.output.destination import FORMS, Destination
from chiptree.cli.output.results import identity
from chiptree.core import limits
from chiptree.core.integers import brief
from chiptree.core.lazy import abbreviated
from chiptree.formats.streams import ChipStream

_TERMINAL_CHIPS = 256


def fire(
    w: opt.W,
    k: opt.MaybeK = None,
    n: opt.MaybeN = None,
    start: Annotated[str | None, typer.Option(metavar="A", help="The first index to write, from 0.")] = None,
    stop: Annotated[str | None, typer.Option(metavar="B", help="The index to stop before.")] = None,
    seed: opt.Seed = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Write the stable configuration of the strategy F_w.

    \b
    Examples:
      chiptree fire 231
      chiptree fire reversal -n 100 --start 2^99 --stop 2^99+4
      chiptree fire 2413 -k 3 -o chips.npy
    """
    out = Destination(form, output, (*FORMS, "npy"))
    c = ct.stable_configuration(*opt.read_strategy(w, k, n, seed))
    first, last = opt.number(start, "--start", 0), opt.number(stop, "--stop", c.size)
    if not 0 <= first <= last <= c.size:
        raise ct.InputError(f"--start and --stop must satisfy 0 <= start <= stop <= {brief(c.size)}")
    if out.terminal and out.form == "text" and last - first > _TERMINAL_CHIPS:
        out.write([abbreviated(c[first:last], " ", shift=first_chip), "\n"])
        cure = (
            "a pipe or -o FILE gets all of them"
            if last - first <= limits.STREAM
            else "--start and --stop take a part"
        )
        opt.note(f"{brief(last - first)} chips; {cure}")
        return
    instead = "Take a part with --start and --stop, or ask `stats` or `trace`."
    limits.require(last - first, limits.STREAM, "that is {} chips to write", instead)
    chips = ChipStream(last - first, lambda: c.chunks(first, last), first_chip)
    part = {"start": first, "stop": last} if chips.size < c.size else {}
    out.send(
        {**identity(c), "first_chip": first_chip, **part, "configuration": chips},
        at_least=chips.size * (8 if out.form == "npy" else len(str(chips.size))),
        text=lambda: chain(chips.joined(" "), ["\n"]),
        csv=lambda: chain(["chip\n"], chips.joined("\n"), ["\n"]),
        latex=chips.latex,
        npy=chips.npy,
    )
