"""chiptree order: find which places hold their chips in the same order after every play."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Checkpoint, Memory, Threads, described_game
from chiptree.cli.options.games import BoardName, BoardOptions, Chips
from chiptree.cli.output.destination import Destination
from chiptree.cli.output.paths import check_writable, further_output
from chiptree.core.integers import below, excerpt, parse_integer

Fields = dict[str, object]


@opt.takes_options
def order(
    board: BoardName,
    chips: Chips,
    k: opt.K = 2,
    *,
    options: BoardOptions,
    ballot: Annotated[
        bool, typer.Option("--ballot", help="On a tree: does the ballot property always hold?")
    ] = False,
    pair: Annotated[
        str | None, typer.Option(metavar="I,J", help="Is the chip at place I always below that at place J?")
    ] = None,
    witness: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Save a play against --ballot or --pair; else one that does not sort."
        ),
    ] = None,
    memory: Memory = None,
    checkpoint: Checkpoint = None,
    threads: Threads = None,
    scheduler: opt.Scheduler = None,
    first_chip: opt.FirstChip = 0,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Find which places hold their chips in the same order after every play.

    \b
    Examples:
      chiptree order line --chips 7 --witness unsorted.json
      chiptree order undirected-tree --chips 15 --ballot
      chiptree order star -k 3 --chips 9 --pair 1,3
    """
    out = Destination(form, output)
    chosen, count = options.named(board, k), parse_integer(chips, "--chips")
    places = None if pair is None else _two_places(pair, count)
    if witness:
        check_writable(witness)
        if ballot and places:
            raise ct.InputError("--witness saves one play; give --ballot or --pair, not both")
    found = ct.forced_order(
        chosen, count, memory=memory, checkpoint=checkpoint, threads=threads, scheduler=scheduler
    )
    answers: Fields = {}
    play = None
    if places:
        play = found.counterexample(*places)
        answers |= {"pair": places, "always_below": play is None}
        answers["counterexample"] = play and _shown(play.final.configuration, first_chip)
    if ballot:
        failure = found.ballot().counterexample
        play = failure["play"] if failure else None
        answers |= {
            "ballot": failure is None,
            "ballot_failure": failure and _failure(chosen, failure, first_chip),
        }
    if witness:
        if play := play if ballot or places else found.counterexample():
            with further_output():
                ct.save_play(play, witness, first_chip=first_chip)
        else:
            opt.note(f"that always holds, so {witness} was not written")
        answers["witness"] = str(witness) if play else None
    _send_order(out, found, answers, first_chip)


def _two_places(text: str, chips: int) -> tuple[int, int]:
    """Read --pair."""
    words = re.findall(r"[^\s,()\[\]]+", text)
    places = [below(parse_integer(word, "a place of --pair"), chips, "place") for word in words]
    if len(places) != 2 or places[0] == places[1]:
        raise ct.InputError(f"--pair is two different places from 0, like 1,3; not '{excerpt(text)}'")
    return places[0], places[1]


def _shown(chips: ct.Configuration | tuple[int, ...], first_chip: int) -> tuple[int, ...]:
    """Number chips as the user does."""
    return tuple(chip + first_chip for chip in chips)


def _failure(board: ct.Board, failure: dict[str, Any], first_chip: int) -> Fields:
    """Spell where the ballot property fails."""
    return {
        "left": board.name(failure["left"]),
        "right": board.name(failure["right"]),
        "rank": failure["rank"],
        "chips": _shown(failure["chips"], first_chip),
        "configuration": _shown(failure["configuration"], first_chip),
    }


def _send_order(out: Destination, found: ct.ForcedOrder, answers: Fields, first_chip: int) -> None:
    """Write the answers, and a row for each place."""
    names, size = list(map(found.board.name, found.places)), len(found.places)
    ranges = [_shown(ends, first_chip) for ends in found.ranges]
    fields = described_game(found.board, size)
    fields |= {"first_chip": first_chip, "sorts": found.sorts, "relations": found.relations}
    fields |= {"covers": found.covers, "ranges": ranges, "colourings": found.colourings}
    above = [frozenset(j for low, j in found.covers if low == i) for i in range(size)]
    table = ct.Table(
        ("place", "vertex", "smallest", "largest", "next above"),
        [(i, names[i], *ranges[i], above[i]) for i in range(size)],
    )

    asked: Fields = {}
    for key, value in answers.items():
        parts = value.items() if isinstance(value, dict) else [(key.replace("_", " "), value)]
        asked |= {name: part for name, part in parts if part is not None}
    if asked.keys() - {"witness"} and out.form in ("csv", "latex"):  # one table: that of what was asked
        out.record(asked)
        return

    def text() -> Iterator[str]:
        """Put the answers before the table."""
        lines: Fields = {
            "always sorts": found.sorts,
            "pairs in a forced order": f"{len(found.relations)} of {size * (size - 1) // 2}",
            "stable colourings": sum(found.colourings),
        }
        yield from out.labelled(list((lines | asked).items()))
        yield "\n"
        yield from out.table_text(table)

    out.send(fields | answers, table, text=text)
