"""Decide what a figure's subject is, and which panels show it."""

from dataclasses import replace
from typing import Any

import numpy as np

from chiptree.boards.board import Board
from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import below
from chiptree.core.lazy import is_sequence, length
from chiptree.drawing.layout.fitting import evenly
from chiptree.drawing.views import panels
from chiptree.drawing.views.picture import Panel
from chiptree.game.configuration import Configuration, piles_of, relative_order
from chiptree.game.plays import Play, play
from chiptree.game.state import State
from chiptree.game.unlabeled import UnlabeledPlay
from chiptree.permutations.arrays import chips_from_zero
from chiptree.permutations.permutation import Permutation
from chiptree.strategies.configuration import StableConfiguration, stable_configuration

_STEPS_OF_A_LONG_PLAY = 12


def as_subject(subject: Any, k: int) -> Any:
    """Take text or a permutation for a strategy."""
    return stable_configuration(k, subject) if isinstance(subject, str | Permutation) else subject


def as_play(subject: Any, view: str) -> Play:
    """Return a play, or the moves of a strategy."""
    if isinstance(subject, StableConfiguration):
        panels.require_leaves(subject.size)
        return play(Tree(subject.k), subject.size, subject.strategy)
    if not isinstance(subject, Play):
        raise InputError(
            f"only a strategy or a play has the view '{view}'; a family's `witness` gives a play"
        )
    return subject


def start_of(subject: Any, view: str) -> State:
    """Return the state from which the game of a subject starts."""
    if isinstance(subject, State):
        return subject
    if isinstance(subject, Play):
        return subject.start
    if isinstance(subject, StableConfiguration):
        panels.require_leaves(subject.size)
        return State.initial(Tree(subject.k), subject.size)
    raise InputError(f"the view '{view}' shows a whole game; give a board and its chips, or a play")


def panels_of(
    subject: Any, k: int, view: str | None, steps: list[int] | None, followed: int | None, first: int | None
) -> tuple[Board, list[Panel]]:
    """Return the board and the panels. ``first`` numbers the smallest chip; None leaves chips unnamed."""
    if isinstance(subject, StableConfiguration):
        if view != "moves" and steps is None:
            return Tree(subject.k), panels.of_strategy(subject, view or "layers", followed)
        subject = as_play(subject, "moves")
    if view in ("layers", "flow"):
        raise InputError(f"the view '{view}' is for a strategy F_w")
    if isinstance(subject, Play):
        return subject.start.board, _of_play(subject, view, steps, followed, first)
    if steps is not None or view == "moves":
        raise InputError("only a strategy or a play has moves to show; a family's `witness` gives a play")
    if isinstance(subject, UnlabeledPlay):
        return subject.board, [panels.of_unlabeled(subject)]
    parts = [part if isinstance(part, Play | State) else _state(part, k) for part in _parts(subject)]
    board, *others = [(part.final if isinstance(part, Play) else part).board for part in parts]
    if any(other != board for other in others):
        raise InputError("the panels of one figure must be on one board")
    return board, [
        panels.of_play(part, [len(part.moves)], followed, first)[0]
        if isinstance(part, Play)
        else Panel("", part.piles)
        for part in parts
    ]


def _parts(subject: Any) -> Any:
    """Return the members of a family or the entries of a list; one configuration or state stands alone."""
    if isinstance(subject, Configuration) or not (is_sequence(subject) or np.ndim(subject) == 2):
        return [subject]
    if not length(subject):
        raise InputError("there is nothing to draw: the family or the list is empty")
    if length(subject) <= 2**24 and isinstance(subject[0], int | np.integer):
        return [subject]
    instead = "Draw a few of them, such as family[:6], or a list of samples."
    limits.require(length(subject), limits.DRAWN_PANELS, "that is {} panels", instead)
    return subject


def _state(chips: Any, k: int) -> State:
    """Lay a configuration on its own board; without one, or with another k, on the leaves of the tree."""
    if isinstance(chips, Configuration):
        if isinstance(chips.places, Leaves):
            panels.require_leaves(chips.size)
        if chips.board is not None and (k == 2 or getattr(chips.board, "k", None) == k):
            return State(chips.board, piles_of(chips))
        chips = relative_order(chips)
    numbered, n, _ = chips_from_zero(k, chips)
    panels.require_leaves(numbered.size)
    return State(Tree(k), {leaf: [chip] for leaf, chip in zip(Leaves(k, n), numbered, strict=True)})


def _of_play(
    played: Play, view: str | None, steps: list[int] | None, followed: int | None, first: int | None
) -> list[Panel]:
    """Show the end of a play, chosen steps, or every step."""
    moves = len(played.moves)
    if view == "final":
        return [replace(panels.of_play(played, [moves], followed, first)[0], caption="", move=None)]
    if steps == []:
        raise InputError("steps is empty, so there is nothing to draw")
    if steps is not None:
        chosen = [below(step, moves + 1, "step") for step in steps]
    else:
        chosen = evenly(moves + 1, moves + 1 if moves < limits.DRAWN_PANELS else _STEPS_OF_A_LONG_PLAY)
    limits.require(len(chosen), limits.DRAWN_PANELS, "that is {} panels", "Choose fewer `steps=`.")
    return panels.of_play(played, chosen, followed, first)
