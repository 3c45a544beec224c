"""chiptree order: find which places hold their chips in the same order after every play."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import NamedGame, chips_in
from chiptree.cli.options.searches import SearchOptions
from chiptree.cli.options.sweeps import SweepDestination, sweeping
from chiptree.cli.output.paths import save_beside
from chiptree.core.integers import below, excerpt, parse_integer
from chiptree.core.results import Fields, Report, in_words, renumbered, report_of, without_none


@sweeping
def order(
    *,
    named: NamedGame,
    ballot: Annotated[
        bool, typer.Option("--ballot", help="On a tree: does the ballot property always hold?")
    ] = False,
    pair: Annotated[
        str | None, typer.Option(metavar="I,J", help="Is the chip at place I always below that at place J?")
    ] = None,
    witness: Annotated[
        Path | None, opt.output_file("Save a play against --ballot or --pair; else one that does not sort.")
    ] = None,
    options: SearchOptions,
    first_chip: opt.FirstChip = 0,
    out: SweepDestination,
) -> None:
    """Find which places hold their chips in the same order after every play.

    A range A..B[:STEP] for -k or --chips gives a row for each game.

    \b
    Examples:
      chiptree order line --chips 7 --witness unsorted.json
      chiptree order undirected-tree --chips 15 --ballot
      chiptree order star -k 3 --chips 9 --pair 1,3
      chiptree order undirected-tree --chips 12..15 --ballot
    """
    board, start = named.game()
    places = None if pair is None else _two_places(pair, chips_in(start))
    if witness and ballot and places:
        raise ct.InputError("--witness saves one play; give --ballot or --pair, not both")
    found = ct.forced_order(board, start, **options.resources)
    answers: dict[str, Any] = {}
    play = None
    if places:
        play = found.counterexample(*places)
        example = play and renumbered(play.final.configuration, first_chip)
        answers = {"pair": places, "always_below": play is None, "counterexample": example}
    shown = dict(in_words(without_none(answers)))
    if ballot:
        failure = found.ballot().counterexample
        play = failure["play"] if failure else None
        where = failure and _failure(board, failure, first_chip)
        answers |= {"ballot": failure is None, "ballot_failure": where}
        shown |= {"ballot": failure is None} | (where or {})
    if witness:
        if play := play if ballot or places else found.counterexample():
            save_beside(play, witness, first_chip)
            shown["witness"] = str(witness)
        else:
            opt.note(f"that always holds, so {witness} was not written")
        answers["witness"] = shown.get("witness")
    if (ballot or places) and out.form in ("csv", "latex"):  # one table: that of what was asked
        out.send(Report(answers, shown))
    else:
        report = report_of(found, first_chip).adding(answers, shown)
        verdicts: Fields = {key: answers[key] for key in ("always_below", "ballot") if key in answers}
        out.send(replace(report, row=lambda: verdicts) if verdicts else report)


def _two_places(text: str, chips: int) -> tuple[int, int]:
    words = re.findall(r"[^\s,()\[\]]+", text)
    places = [below(parse_integer(word, "a place of --pair"), chips, "place") for word in words]
    if len(places) != 2 or places[0] == places[1]:
        raise ct.InputError(f"--pair is two different places from 0, like 1,3; not '{excerpt(text)}'")
    return places[0], places[1]


def _failure(board: ct.Board, failure: Fields, first_chip: int) -> dict[str, object]:
    return {
        "left": board.name(failure["left"]),
        "right": board.name(failure["right"]),
        "rank": failure["rank"],
        "chips": renumbered(failure["chips"], first_chip),
        "configuration": renumbered(failure["configuration"], first_chip),
    }
