"""A play, with a panel for each state or for the chosen ones."""

from dataclasses import replace

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import below
from chiptree.drawing.views.panels import evenly, of_play
from chiptree.drawing.views.pictures import picture_of
from chiptree.drawing.views.shown import Picture
from chiptree.drawing.views.view import Request, View
from chiptree.game.plays import Play

_STEPS_OF_A_LONG_PLAY = 12


@View("moves", has_steps=True)
def show(play: Play, request: Request) -> Picture:
    states = len(play.moves) + 1
    notes = []
    if request.steps is not None:
        steps = [below(step, states, "step") for step in request.steps]
    elif states <= limits.DRAWN_PANELS:
        steps = list(range(states))
    else:
        steps = evenly(states, _STEPS_OF_A_LONG_PLAY)
        notes = [f'the play has {states:,} states; choose with `steps=`, or see all in `view="time"` alone']
    if not steps:
        raise InputError("steps is empty, so there is nothing to draw")
    limits.require(len(steps), limits.DRAWN_PANELS, "that is {} panels", "Choose fewer `steps=`.")
    picture = picture_of(request, play.start.board, of_play(play, steps, request))
    return replace(picture, notes=(*notes, *picture.notes))
