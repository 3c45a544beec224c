"""chiptree search: find every stable configuration of the labeled game on a board."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Checkpoint, Engine, Memory, Threads
from chiptree.cli.options.files import Order, one_configuration
from chiptree.cli.options.games import BoardName, BoardOptions, Chips
from chiptree.cli.output.destination import FORMS, Destination
from chiptree.cli.output.listing import by_level, send_configurations
from chiptree.cli.output.paths import check_writable, further_output
from chiptree.core import limits
from chiptree.core.integers import brief, parse_integer


@opt.takes_options
def search(
    board: BoardName,
    chips: Chips,
    k: opt.K = 2,
    *,
    options: BoardOptions,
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
    order: Order = None,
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
    chosen, count = options.named(board, k), parse_integer(chips, "--chips")
    wanted = (
        None
        if configuration is None
        else one_configuration(configuration, None, board=chosen, order=order).configurations[0]
    )
    if wanted is not None and wanted.size != count:
        raise ct.InputError(f"the configuration has {wanted.size} chips, and the game has {brief(count)}")
    if witness:
        check_writable(witness)
        if wanted is None:
            raise ct.InputError("--witness needs the configuration to reach (--configuration)")
    if save:
        check_writable(save)
    by_level(order, chosen, ())  # refuse it before the work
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
        with further_output():
            ct.save_family(result, save)
    if list_out:
        instead = "Use --save, and `list --from` with --limit or a filter."
        with further_output():
            limits.require(result.count * count, limits.STREAM, "--list would write {} chips", instead)
            shape, columns = (result.count, count), by_level(order, chosen, result.places)
            send_configurations(list_out, fields, result.sorted_blocks(), shape, first_chip, columns)
    fields["engine"] = result.engine
    if wanted is not None:
        found["reachable"] = wanted in result
        if witness and (play := result.witness(wanted)):
            with further_output():
                ct.save_play(play, witness, first_chip=first_chip)
        elif witness:
            opt.note(f"no play reaches it, so {witness} was not written")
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
