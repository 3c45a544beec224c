"""The command that tries every play: search."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from chiptree.boards.registry import describe
from chiptree.cli import options as opt
from chiptree.cli.game import BoardName, Root, read_board
from chiptree.cli.listing import send_configurations
from chiptree.cli.output import FORMS, Destination, check_writable
from chiptree.core.errors import InputError
from chiptree.core.integers import parse_integer
from chiptree.core.table import Table
from chiptree.formats.move_lists import save_play


def search(
    board: BoardName,
    chips: Annotated[str, typer.Option(metavar="N", help="Chips on the root.")],
    k: opt.K = 2,
    root: Root = None,
    listing: Annotated[
        Path | None, typer.Option("--list", metavar="FILE", help="Write the configurations here.")
    ] = None,
    histogram: Annotated[bool, typer.Option("--histogram", help="Count them by inversions.")] = False,
    configuration: Annotated[
        str | None, typer.Option(metavar="CHIPS", help="Is this one, in reading order, reached? Or @FILE.")
    ] = None,
    witness: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save a play that reaches --configuration.")
    ] = None,
    memory: Annotated[
        str | None, typer.Option(metavar="SIZE", help="Such as 4G.  [default: half of the machine's]")
    ] = None,
    checkpoint: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep each level here, and resume from it.")
    ] = None,
    threads: Annotated[int | None, typer.Option(metavar="T", help="[default: all cores]")] = None,
    scheduler: opt.Scheduler = None,
    symmetry: Annotated[bool, typer.Option(help="Store only one of two mirror images.")] = True,
    shard_size: Annotated[
        str | None, typer.Option(metavar="STATES", help="The most states in one shard.")
    ] = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Find every stable configuration of the labeled game on a board.

    \b
    Examples:
      chiptree search line --chips 7 --histogram --list found.txt
      chiptree search undirected-tree --chips 7 --configuration 0,1,3,2,4,5,6 --witness play.json
      chiptree search star -k 3 --chips 9 --memory 1G --checkpoint star-3-9
    """
    from chiptree.cli.reading import one_configuration
    from chiptree.engines.search import exhaustive_search, require_chips

    out, list_out = Destination(form, output), listing and Destination(None, listing, (*FORMS, "npy"))
    chosen, count = read_board(board, k, root), parse_integer(chips, "--chips")
    wanted = (
        None
        if configuration is None
        else require_chips(one_configuration(configuration, None).configurations[0], count)
    )
    if witness:
        check_writable(witness)
        if wanted is None:
            raise InputError("--witness needs the configuration to reach (--configuration)")
    result = exhaustive_search(
        chosen,
        count,
        memory=memory,
        checkpoint=checkpoint,
        threads=threads,
        scheduler=scheduler,
        symmetry=symmetry,
        shard_size=None if shard_size is None else parse_integer(shard_size, "--shard-size"),
    )
    fields: dict[str, object] = {
        "board": describe(chosen),
        "chips": count,
        "places": list(map(chosen.name, result.places)),
    }
    found: dict[str, object] = {
        "count": result.count,
        "moves": result.move_count,
        "states": result.states,
        "widest_level": result.widest_level,
    }
    if list_out:
        send_configurations(list_out, fields, result._blocks(), (result.count, count), first_chip)
    if wanted is not None:
        found["reachable"] = wanted in result
        if witness and (play := result.witness(wanted)):
            save_play(play, witness, first_chip=first_chip)
    if not histogram:
        out.record(fields | found, found)
        return
    inversions = result.inversions()
    table: Table = inversions.to_table()

    def text() -> Iterator[str]:
        yield from out.labelled([(key.replace("_", " "), value) for key, value in found.items()])
        yield "\n" + table.to_text()

    out.send(fields | found | {"histogram": list(inversions.items())}, table, text=text)
