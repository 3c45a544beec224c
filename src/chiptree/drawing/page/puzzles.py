"""Puzzles for the page. Every target comes with a play that reaches it, from which hints are taken."""

from contextlib import suppress
from typing import Any

from chiptree.boards.board import Board, follows
from chiptree.boards.tree import Tree
from chiptree.core.errors import TooLargeError
from chiptree.core.integers import decimal, exact_log
from chiptree.families.family import Family
from chiptree.game.plays import Play, play
from chiptree.game.unlabeled import play_unlabeled
from chiptree.outcomes.check import check_outcome
from chiptree.outcomes.family import Outcomes
from chiptree.permutations.permutation import Permutation
from chiptree.questions.extremes import extremes
from chiptree.questions.families import reachable

_FEW = 60  # so many stable configurations can be found one by one
_SOME = 10  # are asked for, of more
_SEARCHED_CHIPS = 15  # a larger game would keep the user waiting for the page
_SEARCHED_MOVES = 36
_WORDS = "no one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"


def puzzles_of(board: Board, chips: int) -> dict[str, Any]:
    """Return the number of stable configurations if it is known, a play to watch, and the puzzles."""
    n = exact_log(chips, board.k) if follows(board, Tree, "reading_key") else None
    plays = [play(board, chips, seed=seed) for seed in range(1 if n else 3)]
    family = _family(board, chips, n)
    targets = [] if family is None else _notable(family, n)
    by_goal: dict[object, dict[str, Any]] = {}
    for played, task in [*targets, *((played, "Reach this configuration.") for played in plays)]:
        by_goal.setdefault(played.final.configuration, _puzzle("reach", task, [played], 1))
    puzzles = list(by_goal.values())
    if family is not None and 1 < family.count <= _FEW:
        count = dict(enumerate(_WORDS.split())).get(family.count, family.count)
        task = "Find both configurations." if family.count == 2 else f"Find all {count} configurations."
        puzzles.append(_puzzle("collect", task, list(map(family.witness, family)), family.count))
    elif family is not None and family.count > _FEW:
        some = [family.witness(family.unrank(i * (family.count // _SOME))) for i in range(_SOME)]
        puzzles.append(_puzzle("collect", "Find ten different configurations.", some, _SOME))
    return {
        "count": None if family is None else decimal(family.count),
        "play": _moves(plays[0]),
        "puzzles": puzzles if plays[0].moves else [],
    }


def _family(board: Board, chips: int, n: int | None) -> Family | None:
    """Find all stable configurations, if that is quick."""
    if n is not None:
        assert isinstance(board, Tree)
        return Outcomes(board.k, n)
    if chips <= _SEARCHED_CHIPS and play_unlabeled(board, chips).move_count <= _SEARCHED_MOVES:
        with suppress(TooLargeError):
            return reachable(board, chips)
    return None


def _notable(family: Family, n: int | None) -> list[tuple[Play, str]]:
    """Choose stable configurations worth reaching, the easier first."""
    chosen: list[tuple[Any, str]] = []
    if family.count == 1:
        chosen.append((family[0], "Reach this configuration. Can you reach any other?"))
    elif tuple(family.chips) in family:
        chosen.append((tuple(family.chips), "Sort the chips."))
    if isinstance(family, Outcomes) and n is not None and family.count > 1:
        reversal = play(Tree(family.k), family.chips.size, Permutation.reversal(n)).final.configuration
        chosen.append((reversal, "Reach this configuration. One of the strategies gives it."))
        others = (c for c in family.samples(20, seed=1) if check_outcome(family.k, c).strategy is None)
        chosen += [(c, "Reach this configuration, which no strategy gives.") for c in list(others)[:1]]
    elif family.count > 1:
        most = extremes(family, "inversions").greatest_witness
        chosen.append((most, "Reach this configuration, which has the most inversions."))
    return [(played, task) for member, task in chosen if (played := family.witness(member))]


def _puzzle(kind: str, task: str, plays: list[Any], wanted: int) -> dict[str, Any]:
    """Describe a puzzle that is solved by so many configurations: its own, or for ``collect`` any."""
    answers = [{"configuration": list(each.final.configuration), "moves": _moves(each)} for each in plays]
    return {"kind": kind, "task": task, "wanted": wanted, "answers": answers}


def _moves(played: Play) -> list[tuple[int, ...]]:
    """The chips of a move say which vertex fires."""
    return [move.chips for move in played.moves]
