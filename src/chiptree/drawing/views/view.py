"""What a view is: a function from a subject and the user's options to what is shown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from chiptree.boards.tree import Tree
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.drawing.views.shown import Shown
from chiptree.game.plays import Play, play
from chiptree.game.state import State
from chiptree.strategies.configuration import StableConfiguration

USE_PLOT = "Use `plot`, which shows a configuration of any size."
VIEWS: dict[str, "View"] = {}  # registry.py fills it

_TAKEN = {  # the type of each thing that a view may take, and the error for another
    "play": (Play, "only a strategy or a play has moves to show; a family's `witness` gives a play"),
    "start": (State, "the view '{}' shows a whole game; give a board and its chips, or a play"),
    "strategy": (StableConfiguration, "the view '{}' is for a strategy F_w"),
    "anything": (object, ""),
}


@dataclass(frozen=True)
class Request:
    """The arguments of `draw`, checked."""

    subject: Any
    k: int
    steps: list[int] | None
    digits: bool
    chip: int | None
    descents: bool
    unlabeled: bool
    captions: list[str] | None
    first_chip: int
    max_pile: int
    math: bool
    positions: Mapping[Any, Any] | None

    @property
    def caption(self) -> str | None:
        """The user's caption for a figure that is one picture."""
        return self.captions[0] if self.captions else None

    @property
    def needs_panels(self) -> bool:
        several_captions = len(self.captions or ()) > 1
        return self.steps is not None or self.descents or self.positions is not None or several_captions


@dataclass
class View:
    """What a view declares about itself. As a decorator, it registers the function that shows it.

    That function gets what the view ``takes``, and the `Request`. A "play" is a `Play`, which a strategy
    gives too. A "start" is a `State`, so the command need not play. A "strategy" is a `StableConfiguration`.
    For "anything" the subject comes as it is, and may be the stable piles of a play too long to follow.
    """

    name: str
    takes: Literal["play", "start", "strategy", "anything"] = "play"
    result: type | tuple[()] = ()  # a kind of subject that has this view alone, and comes as it is
    has_steps: bool = False  # whether `steps=` chooses its panels
    has_panels: bool = True  # without them, it refuses `descents=`, `positions=` and several captions
    marks_chips: bool = True  # otherwise it refuses `digits=` and `chip=`

    def __call__(self, show: Callable[[Any, Request], Shown]) -> None:
        self._show = show
        VIEWS[self.name] = self

    def shown(self, request: Request) -> Shown:
        """Refuse the options that this view does not have, and show the subject."""
        if request.needs_panels and not self.has_panels:
            raise InputError(
                f"the view '{self.name}' is one picture; "
                "drop `steps=`, `descents=True`, `positions=` and the like"
            )
        if (request.digits or request.chip is not None) and not self.marks_chips:
            raise InputError(f"the view '{self.name}' takes neither `digits=True` nor `chip=`")
        return self._show(self._taken(request.subject), request)

    def _taken(self, subject: Any) -> Any:
        if isinstance(subject, StableConfiguration):
            require_leaves(subject.size)
            if self.takes == "play":
                return play(Tree(subject.k), subject.size, subject.strategy)
            if self.takes == "start":
                return State.initial(Tree(subject.k), subject.size)
        if isinstance(subject, Play) and self.takes == "start":
            return subject.start
        kind, refusal = _TAKEN[self.takes]
        if not isinstance(subject, (kind, self.result)):
            raise InputError(refusal.format(self.name))
        return subject


def require_leaves(count: int) -> None:
    """Refuse a tree that is too wide to read."""
    limits.require(count, limits.DRAWN_LEAVES, "the tree would have {} leaves", USE_PLOT)
