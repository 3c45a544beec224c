"""chiptree sample: draw stable configurations exactly uniformly."""

from collections.abc import Iterable
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import PROTOCOL_HELP, Choice, described_game
from chiptree.cli.output.destination import FORMS, Destination
from chiptree.cli.output.listing import by_level, send_configurations
from chiptree.cli.output.paths import check_writable, further_output
from chiptree.cli.output.results import require_writable, send_members
from chiptree.cli.usage import among
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.integers import decimal, integer
from chiptree.runtime.progress import task

Save = Annotated[Path | None, typer.Option(metavar="FILE", help="Also save the family, for --from.")]
_SLOW_BITS = 2**23  # of a number that takes a while to write
_BATCH = 2**16  # chips written at a time


@opt.takes_options
def count(
    choice: Choice,
    save: Save = None,
    bounds: Annotated[
        bool,
        typer.Option("--bounds", help="Prove a lower and an upper bound, for a game too large to count."),
    ] = False,
    budget: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="With --bounds: spend about this long narrowing them."),
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Count the stable configurations of a family.

    \b
    Examples:
      chiptree count -k 2 -n 4
      chiptree count --board undirected-tree -k 4 --chips 21 --save four.npz
      chiptree count --from four.npz --where inversions=3 --avoid 321
      chiptree count --board undirected-tree --chips 15 --bounds
    """
    out = Destination(form, output)
    if budget is not None and not bounds:
        raise ct.InputError("--budget goes with --bounds")
    if bounds and save:
        raise ct.InputError("--bounds finds no family to save; drop --save")
    if bounds:
        _send_bounds(out, choice, budget or 0)
        return
    if save:
        check_writable(save)
    chosen = choice.chosen("outcomes")
    total = chosen.family.count
    if save:
        with further_output():
            ct.save_family(chosen.family, save)
    cells = {key: value for key, value in chosen.fields.items() if isinstance(value, int | str)} | {
        "count": total
    }
    table = ct.Table(tuple(cells), [tuple(cells.values())])
    with task("Writing the digits", None) if total.bit_length() > _SLOW_BITS else nullcontext():
        out.send(chosen.fields | {"count": total}, table, text=lambda: [decimal(total), "\n"])


def _send_bounds(out: Destination, choice: Choice, budget: float) -> None:
    """Write bounds on the count of a whole game."""
    board, chips = choice.game("--bounds")
    found = ct.count_bounds(board, chips, budget=budget, **choice.search_options)
    fields = {"board": board.saved_form(()), "chips": chips, "lower": found.lower, "upper": found.upper}
    out.record(fields, {"lower_bound": found.lower, "upper_bound": found.upper})


@opt.takes_options
def sample(
    choice: Choice,
    count: Annotated[int, typer.Option(metavar="C", help="How many configurations.")] = 1,
    seed: opt.Seed = None,
    random_play: Annotated[
        bool, typer.Option("--random-play", help="Make random legal moves instead; their end is not uniform.")
    ] = False,
    protocol: Annotated[
        str | None,
        typer.Option(
            metavar="P",
            autocompletion=among(["moves", "vertices", "plays"]),
            help=f"With --random-play: {PROTOCOL_HELP}  [default: moves]",
        ),
    ] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Draw stable configurations exactly uniformly.

    \b
    Examples:
      chiptree sample -n 3 --count 5 --seed 1
      chiptree sample --board line --chips 7 --where 'inversions>=2' --count 5 --seed 1
      chiptree sample -n 3 --count 5 --seed 1 --random-play
      chiptree sample --board line --chips 21 --count 5 --seed 1 --random-play --protocol vertices
    """
    out = Destination(form, output, (*FORMS, "npy"))
    count = integer(count, "--count", 0)
    if protocol is not None and not random_play:
        raise ct.InputError("--protocol goes with --random-play")
    if random_play and (protocol is not None or choice.n is None):
        _send_random_plays(out, choice, count, protocol or "moves", seed)
        return
    chosen = choice.chosen("outcomes")
    family = chosen.family
    require_writable(family, count, "Take fewer (--count).")
    seed = opt.reported_seed(seed)
    blocks: Iterable[Array]
    if not random_play:
        blocks = family.sample_blocks(count, seed=seed)
    elif isinstance(family, ct.Outcomes):
        blocks = (np.array([outcome]) for outcome in family.random_plays(count, seed=seed))
    else:
        raise ct.InputError("--random-play ends in an outcome; drop --over strategies and the filters")
    send_members(
        out, chosen, {"method": "random-play" if random_play else "uniform", "seed": seed}, blocks, count
    )


def _send_random_plays(out: Destination, choice: Choice, count: int, protocol: str, seed: int | None) -> None:
    """Write the ends of random plays of a whole game, which need no search."""
    board, chips = choice.game("--random-play")
    if choice.search_options.keys() - {"threads"}:
        raise ct.InputError("--random-play makes no search; drop --memory, --checkpoint and --scheduler")
    limits.require(count * chips, limits.STREAM, "that is {} chips to write", "Take fewer (--count).")
    seed = opt.reported_seed(seed)
    ends = ct.random_plays(board, chips, count, protocol, seed=seed, threads=choice.threads)
    fields = described_game(board, chips) | {"method": "random-play", "protocol": protocol, "seed": seed}
    if choice.n is not None:
        fields = {"k": choice.arity, "n": choice.n, "over": "outcomes"} | fields
    batches = iter(lambda: list(islice(ends, 1 + _BATCH // (chips + 1))), [])
    blocks = (np.array(batch, np.int64) for batch in batches)
    send_configurations(
        out,
        fields,
        blocks,
        (count, chips),
        choice.first_chip or 0,
        by_level(choice.order, board, ct.Configuration(range(chips), board).places),
    )
