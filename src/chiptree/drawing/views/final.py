"""Where the chips lie after a strategy or a play; or any states and configurations, with a panel for each."""

from dataclasses import replace
from typing import Any

import numpy as np

from chiptree.boards.board import Board
from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import brief
from chiptree.core.lazy import Integers, is_sequence, length
from chiptree.drawing.views.panels import of_layers, of_play
from chiptree.drawing.views.pictures import picture_of
from chiptree.drawing.views.shown import Panel, Picture
from chiptree.drawing.views.view import Request, View, require_leaves
from chiptree.game.configuration import Configuration, piles_of, relative_order
from chiptree.game.plays import Play
from chiptree.game.state import State
from chiptree.game.unlabeled import UnlabeledPlay, reached_vertices
from chiptree.permutations.arrays import chips_from_zero
from chiptree.questions.extremes import Extremes
from chiptree.strategies.configuration import StableConfiguration


@View("final", takes="anything")
def show(subject: Any, request: Request) -> Picture:
    if isinstance(subject, StableConfiguration):
        return picture_of(request, Tree(subject.k), [of_layers(subject, [subject.n], request.chip)])
    if isinstance(subject, UnlabeledPlay):
        vertices = reached_vertices(subject, limits.DRAWN_VERTICES, "Use fewer chips.")
        piles = {vertex: Integers(range(count)) for vertex in vertices if (count := subject.chips_at(vertex))}
        return picture_of(request, subject.board, [Panel("", piles)])
    boards, panels = zip(*(_panel(part, request) for part in _parts(subject)), strict=True)
    if any(board != boards[0] for board in boards[1:]):
        raise InputError("the panels of one figure must be on one board")
    if isinstance(subject, Play):
        panels = (replace(panels[0], caption="", move=None),)
    if isinstance(subject, Extremes):
        captions = f"Least: {brief(subject.least)}", f"Greatest: {brief(subject.greatest)}"
        panels = tuple(replace(panel, caption=text) for panel, text in zip(panels, captions, strict=True))
    return picture_of(request, boards[0], panels)


def _parts(subject: Any) -> Any:
    """Return the members of a family or the entries of a list; one configuration or state stands alone."""
    if isinstance(subject, Extremes):
        return [subject.least_witness, subject.greatest_witness]
    if isinstance(subject, Configuration) or not (is_sequence(subject) or np.ndim(subject) == 2):
        return [subject]
    if not length(subject):
        raise InputError("there is nothing to draw: the family or the list is empty")
    if length(subject) <= 2**24 and isinstance(subject[0], int | np.integer):
        return [subject]
    instead = "Draw a few of them, such as family[:6], or a list of samples."
    limits.require(length(subject), limits.DRAWN_PANELS, "that is {} panels", instead)
    return subject


def _panel(part: Any, request: Request) -> tuple[Board, Panel]:
    if isinstance(part, Play):
        return part.start.board, of_play(part, [len(part.moves)], request)[0]
    state = part if isinstance(part, State) else _state(part, request.k)
    return state.board, Panel("", state.piles)


def _state(chips: Any, k: int) -> State:
    """Lay a configuration on its own board; without one, or with another k, on the leaves of the tree."""
    if isinstance(chips, Configuration):
        if isinstance(chips.places, Leaves):
            require_leaves(chips.size)
        if chips.board is not None and (k == 2 or getattr(chips.board, "k", None) == k):
            return State(chips.board, piles_of(chips))
        chips = relative_order(chips)
    numbered, n, _ = chips_from_zero(k, chips)
    require_leaves(numbered.size)
    return State(Tree(k), {leaf: [chip] for leaf, chip in zip(Leaves(k, n), numbered, strict=True)})
