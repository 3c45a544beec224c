"""Commands about one strategy at a time: fire, stats, trace and table."""

from collections.abc import Callable
from functools import cache
from itertools import chain
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli import options as opt
from chiptree.cli.output import FORMS, Destination
from chiptree.core import limits
from chiptree.core.digits import digit_string, to_digits
from chiptree.core.integers import below, brief, decimal, parse_integer
from chiptree.core.lazy import abbreviated
from chiptree.formats.streams import ChipStream
from chiptree.runtime.progress import tracked

_TERMINAL_CHIPS = 256
_CYCLE_TYPE_BITS = 2**20
_TRACED_LAYERS = 2000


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
        {**_identity(c), "first_chip": first_chip, **part, "configuration": chips},
        at_least=chips.size * (8 if out.form == "npy" else len(str(chips.size))),
        text=lambda: chain(chips.joined(" "), ["\n"]),
        csv=lambda: chain(["chip\n"], chips.joined("\n"), ["\n"]),
        latex=chips.latex,
        npy=chips.npy,
    )


def stats(
    w: opt.W,
    k: opt.MaybeK = None,
    n: opt.MaybeN = None,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Inversions and descents as polynomials in k.")
    ] = False,
    seed: opt.Seed = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Give the exact statistics of the stable configuration of F_w.

    \b
    Examples:
      chiptree stats 231
      chiptree stats reversal -k 3 -n 1000 --format json
      chiptree stats 132 --symbolic
    """
    out = Destination(form, output)
    c = ct.stable_configuration(*opt.read_strategy(w, k, n, seed))
    bounds = cache(lambda: c.tail_bounds)
    wanted: dict[str, Callable[[], Any]] = {
        "chips": lambda: c.size,
        "lehmer_code": lambda: c.lehmer_code,
        "inversions": lambda: c.inversion_count,
        "descents": lambda: c.descent_count,
        "major_index": lambda: c.major_index,
        "fixed_points": lambda: c.fixed_point_count,
        "cycle_type": lambda: list((c.cycle_type_within(_CYCLE_TYPE_BITS) or {}).items()) or None,
        "order": lambda: c.order,
        "sign": lambda: c.sign,
        "inversion_bounds": lambda: tuple(bounds().inversions),
        "descent_bounds": lambda: tuple(bounds().descents),
    }
    found = {name: compute() for name, compute in tracked(wanted.items(), "Statistics", len(wanted))}
    fields, cycles = _identity(c) | found, found["cycle_type"]
    spelled = {
        "cycle_type": _partition(cycles) if cycles else "too long to list",
        "inversion_bounds": " to ".join(map(decimal, found["inversion_bounds"])),
        "descent_bounds": " to ".join(map(decimal, found["descent_bounds"])),
    }
    if not symbolic:
        out.record(fields, fields | spelled)
        return
    in_k = {"inversions": ct.inversion_formula(c.strategy), "descents": ct.descent_formula(c.strategy)}
    spellings = {name: {"text": formula.text, "latex": formula.latex} for name, formula in in_k.items()}
    out.record(fields | {"symbolic": spellings}, {"strategy": c.strategy, **in_k})


def trace(
    w: opt.W,
    chip: Annotated[str, typer.Option(metavar="C", help="The chip to follow.")],
    k: opt.MaybeK = None,
    n: opt.MaybeN = None,
    seed: opt.Seed = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Follow one chip from the root to its leaf under F_w.

    \b
    Example:
      chiptree trace 231 --chip 4
    """
    out = Destination(form, output)
    c = ct.stable_configuration(*opt.read_strategy(w, k, n, seed))
    followed = below(parse_integer(chip, "--chip"), c.size, "chip", first_chip)
    path, index, digits = c.path(followed), c.index(followed), to_digits(followed, c.k, c.n)
    fields = {**_identity(c), "chip": followed + first_chip, "digits": digits, "path": path, "index": index}
    rows = [
        (i, place, digits[place - 1], child)
        for i, (place, child) in enumerate(zip(c.strategy, path, strict=True), 1)
    ]
    table = ct.Table(("layer", "place", "digit", "child"), rows)
    spelling = f"{decimal(followed)} is {digit_string(digits, c.k > 10) or 0} in base {c.k}"
    summary = [
        (
            "chip",
            f"{decimal(followed + first_chip)} (counted from 0, {spelling})" if first_chip else spelling,
        ),
        ("leaf", ct.Tree(c.k).name(path)),
        ("index", index),
    ]
    steps = ["\n", table.to_text()] if 0 < c.n <= _TRACED_LAYERS else []
    out.send(fields, table, text=lambda: chain(out.labelled(summary), steps))


def table(
    n: opt.N,
    k: opt.K = 2,
    chips: Annotated[bool, typer.Option(help="List each configuration and descent set.")] = True,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Tabulate all n! strategies, as the paper's Table 1 does.

    \b
    Examples:
      chiptree table -k 2 -n 3
      chiptree table -k 2 -n 3 -o table.tex
    """
    out = Destination(form, output)
    made = ct.strategy_table(k, n, chips=chips, first_chip=first_chip)
    keys = [str(column) for column in made.columns]
    rows = (dict(zip(keys, row, strict=True)) for row in made.rows)
    out.send({"k": k, "n": n, "first_chip": first_chip, "rows": rows}, made)


def _identity(c: ct.StableConfiguration) -> dict[str, object]:
    """Return the fields that say which configuration a result is about."""
    return {"k": c.k, "n": c.n, "strategy": c.strategy}


def _partition(cycles: list[tuple[int, int]]) -> ct.Expression:
    """Write a cycle type as lengths raised to their counts, such as 1^2 3^2."""
    spelled = [(decimal(length), decimal(count)) for length, count in cycles]
    return ct.Expression(
        " ".join(f"{a}^{b}" for a, b in spelled), r"\,".join(f"{a}^{{{b}}}" for a, b in spelled)
    )
