"""chiptree stats: give the exact statistics of the stable configuration of F_w."""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options.strategies import StrategyOptions
from chiptree.cli.output.destination import Destination
from chiptree.core.integers import decimal
from chiptree.core.results import Report
from chiptree.runtime.progress import tracked

_CYCLE_TYPE_BITS = 2**20


def stats(
    *,
    strategy: StrategyOptions,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Inversions and descents as polynomials in k.")
    ] = False,
    out: Destination,
) -> None:
    """Give the exact statistics of the stable configuration of F_w.

    \b
    Examples:
      chiptree stats 231
      chiptree stats reversal -k 3 -n 1000 --format json
      chiptree stats 132 --symbolic
    """
    c, about = strategy.fired()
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
    fields = about | found
    cycles = found["cycle_type"]
    spelled = {
        "cycle_type": _partition(cycles) if cycles else "too long to list",
        "inversion_bounds": " to ".join(map(decimal, found["inversion_bounds"])),
        "descent_bounds": " to ".join(map(decimal, found["descent_bounds"])),
    }
    if not symbolic:
        out.send(Report(fields, fields | spelled))
        return
    in_k = {"inversions": ct.inversion_formula(c.strategy), "descents": ct.descent_formula(c.strategy)}
    spellings = {name: {"text": formula.text, "latex": formula.latex} for name, formula in in_k.items()}
    out.send(Report(fields | {"symbolic": spellings}, {"strategy": c.strategy, **in_k}))


def _partition(cycles: list[tuple[int, int]]) -> ct.Expression:
    """Write a cycle type as lengths raised to their counts, such as 1^2 3^2."""
    spelled = [(decimal(length), decimal(count)) for length, count in cycles]
    return ct.Expression(
        " ".join(f"{a}^{b}" for a, b in spelled), r"\,".join(f"{a}^{{{b}}}" for a, b in spelled)
    )
