"""Every view, one to a line in the order in which help lists them; and the one that a request gets."""

# ruff: noqa: F401, I001
from chiptree.drawing.views import layers
from chiptree.drawing.views import flow
from chiptree.drawing.views import moves
from chiptree.drawing.views import final
from chiptree.drawing.views import time
from chiptree.drawing.views import states
from chiptree.drawing.views import order
from chiptree.drawing.views import firings

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.drawing.kinds import is_line
from chiptree.drawing.views.view import VIEWS as VIEWS, Request, View
from chiptree.game.plays import Play
from chiptree.strategies.configuration import StableConfiguration

_LONG_PLAY = 16  # moves; from here on, a play on the line is shown against time


def view_names() -> str:
    *others, last = VIEWS
    return f"{', '.join(others)} or {last}"


def view_named(name: object) -> View:
    if not isinstance(name, str) or name not in VIEWS:
        raise InputError(f"the view is {view_names()}, not '{excerpt(str(name))}'")
    return VIEWS[name]


def view_for(request: Request, name: str | None, has_columns: bool) -> View:
    """Return the view that was named, or else the usual one for the subject."""
    subject = request.subject
    named = None if name is None else view_named(name)
    if named and request.steps is not None and not named.has_steps:
        raise InputError("steps choose among moves; drop the view")
    for only in VIEWS.values():
        if isinstance(subject, only.result):
            if named not in (None, only):
                raise InputError(f"a {type(subject).__name__} has only the view '{only.name}'")
            return only
    if named:
        return named
    if isinstance(subject, Play):
        long = is_line(subject.start.board) and len(subject.moves) >= _LONG_PLAY
        return VIEWS["time" if long and not (request.needs_panels or has_columns) else "moves"]
    if request.steps is not None:
        return VIEWS["moves"]
    return VIEWS["layers" if isinstance(subject, StableConfiguration) else "final"]
