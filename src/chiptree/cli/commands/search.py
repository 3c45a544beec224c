"""chiptree search: find every stable configuration of the labeled game on a board."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.files import Order, one_configuration
from chiptree.cli.options.games import NamedGame, chips_in
from chiptree.cli.options.searches import Engine, SearchOptions
from chiptree.cli.output.destination import ChipDestination, Destination
from chiptree.cli.output.paths import further_output, save_beside
from chiptree.core import limits
from chiptree.core.integers import brief
from chiptree.core.results import report_of
from chiptree.formats.listings import by_level, members_report


def search(
    *,
    named: NamedGame,
    listing: Annotated[
        Path | None, typer.Option("--list", metavar="FILE", help="Write the configurations here.")
    ] = None,
    histogram: Annotated[bool, typer.Option("--histogram", help="Count them by inversions.")] = False,
    configuration: Annotated[
        str | None, typer.Option(metavar="CHIPS", help="Is this one, in reading order, reached? Or @FILE.")
    ] = None,
    witness: Annotated[Path | None, opt.output_file("Save a play that reaches --configuration.")] = None,
    save: Annotated[Path | None, opt.output_file("Save the family, for --from.")] = None,
    order: Order = None,
    engine: Engine = "auto",
    options: SearchOptions,
    symmetry: Annotated[bool, typer.Option(help="Engine states: keep one of two mirror images.")] = True,
    shard_size: Annotated[
        str | None, typer.Option(metavar="STATES", help="Engine states: the most states in a shard.")
    ] = None,
    first_chip: opt.FirstChip = 0,
    out: Destination,
) -> None:
    """Find every stable configuration of the labeled game on a board.

    \b
    Examples:
      chiptree search line --chips 7 --histogram --list found.txt
      chiptree search undirected-tree --chips 7 --configuration 0,1,3,2,4,5,6 --witness play.json
      chiptree search star -k 3 --chips 9 --memory 1G --checkpoint star-3-9
      chiptree search undirected-tree -k 5 --chips 31 --save five.npz
    """
    list_out = listing and ChipDestination(output=listing)
    board, start = named.game()
    chips = chips_in(start)
    wanted = None
    if configuration is not None:
        lying_on = start if isinstance(start, ct.State) else board
        (wanted,) = one_configuration(configuration, None, board=lying_on, order=order).configurations
        if wanted.size != chips:
            raise ct.InputError(f"the configuration has {wanted.size} chips, and the game has {brief(chips)}")
    elif witness:
        raise ct.InputError("--witness needs the configuration to reach (--configuration)")
    by_level(order, board, ())  # refuse it before the work
    most = opt.number(shard_size, "--shard-size")
    found = ct.exhaustive_search(
        board, start, engine=engine, symmetry=symmetry, shard_size=most, **options.resources
    )
    report = report_of(found, first_chip)
    if save:
        with further_output():
            ct.save_family(found, save)
    if list_out:
        instead = "Use --save, and `list --from` with --limit or a filter."
        with further_output():
            limits.require(found.count * chips, limits.STREAM, "--list would write {} chips", instead)
            blocks = found.sorted_blocks()
            list_out.send(members_report(report.about, found, blocks, found.count, first_chip, order))
    if wanted is not None:
        member = [found.chips[number] for number in wanted.tolist()]
        answer = {"reachable": member in found}
        report = report.adding(answer, answer)
        if witness and (play := found.witness(member)):
            save_beside(play, witness, first_chip)
        elif witness:
            opt.note(f"no play reaches it, so {witness} was not written")
    if histogram:
        inversions = found.inversions()
        report = replace(report.adding({"histogram": list(inversions.items())}), table=inversions.to_table)
    out.send(report)
