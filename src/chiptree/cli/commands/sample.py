"""chiptree sample: draw stable configurations exactly uniformly."""

from collections.abc import Iterable
from itertools import islice
from typing import Annotated

import numpy as np
import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Choice, NamedChoice
from chiptree.cli.options.games import Protocol, chips_in
from chiptree.cli.output.destination import ChipDestination, Destination
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.integers import integer
from chiptree.formats.listings import by_level, members_report, require_writable, rows_report
from chiptree.questions.fields import game_fields, places_of, start_fields

_BATCH = 2**16  # chips written at a time


def sample(
    *,
    choice: NamedChoice,
    count: Annotated[int, typer.Option(metavar="C", help="How many configurations.")] = 1,
    seed: opt.Seed = None,
    random_play: Annotated[
        bool, typer.Option("--random-play", help="Make random legal moves instead, which is not uniform.")
    ] = False,
    protocol: Protocol = None,
    out: ChipDestination,
) -> None:
    """Draw stable configurations exactly uniformly.

    --protocol goes with --random-play, and is moves by default.

    \b
    Examples:
      chiptree sample -n 3 --count 5 --seed 1
      chiptree sample --board line --chips 7 --where 'inversions>=2' --count 5 --seed 1
      chiptree sample -n 3 --count 5 --seed 1 --random-play
      chiptree sample --board line --chips 21 --count 5 --seed 1 --random-play --protocol vertices
    """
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
    fields = chosen.fields | {"method": "random-play" if random_play else "uniform", "seed": seed}
    out.send(members_report(fields, family, blocks, count, chosen.first_chip, choice.order, out.cut))


def _send_random_plays(out: Destination, choice: Choice, count: int, protocol: str, seed: int | None) -> None:
    """Write where random plays of a whole game come to rest, which needs no search."""
    board, start = choice.whole_game("--random-play")
    chips, first_chip = chips_in(start), choice.first_chip or 0
    if choice.search_options.keys() - {"threads"}:
        raise ct.InputError("--random-play makes no search; drop --memory, --checkpoint and --scheduler")
    limits.require(count * chips, limits.STREAM, "that is {} chips to write", "Take fewer (--count).")
    seed = opt.reported_seed(seed)
    ends = ct.random_plays(board, start, count, protocol, seed=seed, threads=choice.threads)
    places = places_of(board, start)
    fields = game_fields(board, places) | start_fields([start], first_chip)
    fields |= {"method": "random-play", "protocol": protocol, "seed": seed}
    if choice.n is not None:
        fields = {"k": opt.arity(choice.k), "n": choice.n, "over": "outcomes"} | fields
    batches = iter(lambda: list(islice(ends, 1 + _BATCH // (chips + 1))), [])
    blocks = (np.array(batch, object if choice.start else np.int64) for batch in batches)
    columns = by_level(choice.order, board, places)
    out.send(rows_report(fields, blocks, (count, chips), first_chip, columns, out.cut))
