"""The command that tries every play: search."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli import options as opt
from chiptree.cli.boards import BoardName, Chips, Copies, Loops, Root, read_board
from chiptree.cli.choosing import Checkpoint, Engine, Memory, Threads
from chiptree.cli.listing import send_configurations
from chiptree.cli.output import FORMS, Destination, check_writable
from chiptree.cli.reading import one_configuration
from chiptree.core import limits
from chiptree.core.integers import brief, parse_integer


def search(
    board: BoardName,
    chips: Chips,
    k: opt.K = 2,
    root: Root = None,
    loops: Loops = None,
    copies: Copies = None,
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
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the family, for --from.")] = None,
    engine: Engine = "auto",
    memory: Memory = None,
    checkpoint: Checkpoint = None,
    threads: Threads = None,
    scheduler: opt.Scheduler = None,
    symmetry: Annotated[bool, typer.Option(help="Engine states: keep one of two mirror images.")] = True,
    shard_size: Annotated[
        str | None, typer.Option(metavar="STATES", help="Engine states: the most states in a shard.")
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
      chiptree search undirected-tree -k 5 --chips 31 --save five.npz
    """
    out, list_out = Destination(form, output), listing and Destination(None, listing, (*FORMS, "npy"))
    chosen, count = read_board(board, k, root, loops, copies), parse_integer(chips, "--chips")
    wanted = None if configuration is None else one_configuration(configuration, None).configurations[0]
    if wanted is not None and wanted.size != count:
        raise ct.InputError(f"the configuration has {wanted.size} chips, and the game has {brief(count)}")
    if witness:
        check_writable(witness)
        if wanted is None:
            raise ct.InputError("--witness needs the configuration to reach (--configuration)")
    if save:
        check_writable(save)
    result = ct.exhaustive_search(
        chosen,
        count,
        engine=engine,
        memory=memory,
        checkpoint=checkpoint,
        threads=threads,
        scheduler=scheduler,
        symmetry=symmetry,
        shard_size=None if shard_size is None else parse_integer(shard_size, "--shard-size"),
    )
    fields: dict[str, object] = {
        "board": chosen.saved_form(()),
        "chips": count,
        "places": list(map(chosen.name, result.places)),
    }
    found: dict[str, object] = {
        "count": result.count,
        "moves": result.move_count,
        "states": result.states,
        "widest_level": result.widest_level,
    }
    if save:
        ct.save_family(result, save)
    if list_out:
        instead = "Use --save, and `list --from` with --limit or a filter."
        limits.require(result.count * count, limits.STREAM, "--list would write {} chips", instead)
        send_configurations(list_out, fields, result.sorted_blocks(), (result.count, count), first_chip)
    fields["engine"] = result.engine
    if wanted is not None:
        found["reachable"] = wanted in result
        if witness and (play := result.witness(wanted)):
            ct.save_play(play, witness, first_chip=first_chip)
    if not histogram:
        out.record(fields | found, found)
        return
    inversions = result.inversions()
    table: ct.Table = inversions.to_table()

    def text() -> Iterator[str]:
        """Show the figures of the search, and then the histogram."""
        yield from out.labelled([(key.replace("_", " "), value) for key, value in found.items()])
        yield "\n" + table.to_text()

    out.send(fields | found | {"histogram": list(inversions.items())}, table, text=text)
