"""Turn a subject and the user's options into a figure."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import replace
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, Vertex
from chiptree.boards.digraph import Digraph
from chiptree.boards.star import Star
from chiptree.boards.tree import AnyTree
from chiptree.core import limits
from chiptree.core.checks import instance, several
from chiptree.core.errors import InputError
from chiptree.core.integers import arity, brief, described, excerpt, first_chip_number, integer
from chiptree.core.markup import one_line
from chiptree.drawing import mathtext
from chiptree.drawing.figure import Figure
from chiptree.drawing.kinds import is_line, is_tree
from chiptree.drawing.layout import networks
from chiptree.drawing.layout.networks import Network
from chiptree.drawing.layout.paper import HEIGHT, WIDTH, Paper, length_in_points
from chiptree.drawing.layout.timeline import Timeline
from chiptree.drawing.shapes import Point
from chiptree.drawing.views import panels
from chiptree.drawing.views.picture import Panel, Picture
from chiptree.drawing.views.skeleton import skeleton
from chiptree.drawing.views.subjects import as_play, as_subject, panels_of, start_of
from chiptree.game.plays import Play
from chiptree.game.unlabeled import UnlabeledPlay
from chiptree.questions.order import ForcedOrder, forced_order
from chiptree.questions.state_graph import StateGraph, state_graph
from chiptree.strategies.configuration import StableConfiguration

VIEWS = ("layers", "flow", "moves", "final", "time", "states", "order")

_LONG_PLAY = 16  # moves; from here on, a play on the line is shown against time


def draw(
    subject: Any,
    *,
    k: SupportsIndex = 2,
    view: str | None = None,
    steps: Iterable[SupportsIndex] | None = None,
    digits: bool = False,
    chip: SupportsIndex | None = None,
    descents: bool = False,
    unlabeled: bool = False,
    title: str = "",
    captions: Sequence[str] | None = None,
    first_chip: SupportsIndex = 0,
    max_pile: SupportsIndex = 16,
    width: float | str = WIDTH,
    height: float | str = HEIGHT,
    columns: SupportsIndex | None = None,
    math: bool = False,
    positions: Mapping[Any, tuple[float, float]] | None = None,
) -> Figure:
    """Draw a strategy, a play, a state, a configuration, or several side by side.

    The figure is laid out for a width and a height, with labels of at least 7 pt. Where it must, it closes
    the board up, turns it, or shows fewer steps. One that still does not fit is drawn, with a warning.

    Parameters
    ----------
    subject
        A `StableConfiguration`, a `Play`, an `UnlabeledPlay` or a `State`; or a `Configuration`, which is
        drawn on its own board. A `Family`, or a list of configurations, states or plays on one board, gets a
        panel for each, and at most 40. Text or a `Permutation` is a strategy, and any other sequence is the
        chips on the leaves. A `StateGraph` or a `ForcedOrder` is drawn as a diagram.
    k
        The number of children of a vertex, for a strategy or for chips that lie on no board. Any k but 2 also
        lays a configuration from another board on the leaves of that tree.
        A lone `StableConfiguration` keeps its own k.
    view
        ``layers`` (a strategy's default), ``flow`` (every chip at every vertex that it passes), ``moves`` (a
        play's default), ``final``, or ``time`` (vertices against time; the default for a long play on the
        line). The first two are for a strategy alone. ``states`` and ``order`` show the `state_graph` and the
        `forced_order` of the game that starts where the subject does.
    steps
        Show only the states after so many moves; 0 is the start.
    digits
        Write the chips in base k. For a strategy, the digit that sent them to a vertex is highlighted.
    chip
        Follow this chip, numbered from 0.
    descents
        Mark each chip that exceeds the next, among the leaves of a stable tree or on a stable line.
    unlabeled
        Show the chips as dots.
    title
        Text above the whole figure.
    captions
        Your own text for each panel. ``[""]`` leaves them all out.
    first_chip
        0 or 1: the number shown for chip 0.
    max_pile
        A larger pile is abbreviated. It is at least 3.
    width, height
        The room: points, or text such as ``"12cm"``. By default, a page of LaTeX's ``article``.
    columns
        So many panels in a row; by default as many as fit.
    math
        Read ``$...$`` in the title and the captions as LaTeX.
    positions
        For each vertex, or its name, a point ``(x, y)`` with y upward, in any unit.

    Returns
    -------
    Figure
        Print it, save it, or let a notebook show it.

    Raises
    ------
    TooLargeError
        For more than 40 panels or 256 leaves, or too many vertices. `plot` shows a larger configuration.

    Examples
    --------
    >>> print(draw("21", view="flow"))
        (0 1 2 3)
       ┌───┴───┐
     (0 2)   (1 3)
     ┌─┴─┐   ┌─┴─┐
    (0) (2) (1) (3)
    """
    first, k = first_chip_number(first_chip), arity(k)
    if digits and (first or unlabeled):
        raise InputError("digits belong to chips numbered from 0; drop `first_chip=` and `unlabeled=`")
    followed = None if chip is None else integer(chip, "chip")
    chosen = None if steps is None else [integer(step, "a step") for step in several(steps, "steps")]
    paper = Paper(
        length_in_points(width, "width"),
        length_in_points(height, "height"),
        None if columns is None else integer(columns, "columns", 1),
        str(title),
        instance(math, bool, "math", "True or False"),
    )
    subject, own = as_subject(subject, k), _own_captions(captions, paper)
    for_panels = chosen is not None or descents or positions is not None or len(own or ()) > 1
    view = _checked_view(subject, view, chosen is not None, bool(for_panels or columns))
    if view in ("time", "states", "order") and for_panels:
        raise InputError(
            f"the view '{view}' is one picture; drop `steps=`, `descents=True`, `positions=` and the like"
        )
    if view in ("states", "order"):
        if digits or followed is not None:
            raise InputError(f"the view '{view}' takes neither `digits=True` nor `chip=`")
        return Figure(_diagram(subject, view, bool(unlabeled), first, own[0] if own else None), paper)

    if view == "time":
        subject = as_play(subject, view)
    board, shown = panels_of(
        subject, k, "final" if view == "time" else view, chosen, followed, None if unlabeled else first
    )
    limits.require(len(shown), limits.DRAWN_PANELS, "that is {} panels", "Choose some with `steps=`.")
    if followed is not None and (
        unlabeled or not any(followed in p for each in shown for p in each.piles.values())
    ):
        raise InputError(f"there is no chip {brief(followed + first)} to follow")
    base, pile = _base(board, shown) if digits else None, integer(max_pile, "max_pile", 3)
    style = Picture(
        board, (), (), base, first, followed, unlabeled or isinstance(subject, UnlabeledPlay), pile
    )
    if view == "time":
        return Figure(Timeline(subject, style, own[0] if own else None), paper)

    shown = _captioned(panels.with_descents(board, shown) if descents else shown, own, paper.math)
    vertices, of_game = _vertices(subject, board, shown), isinstance(subject, Play | StableConfiguration)
    picture = replace(
        style,
        vertices=vertices,
        panels=tuple(shown),
        positions=None if positions is None else _checked_positions(board, vertices, positions),
        of_game=of_game,
        may_thin=of_game and chosen is None and not any(own or ()),
        notes=tuple(_notes(subject, view, chosen, board, vertices, len(shown))),
    )
    return Figure(picture, paper)


def _checked_view(subject: Any, view: str | None, has_steps: bool, needs_panels: bool) -> str | None:
    """Refuse an unknown view, and choose one for a subject that has no panels, or too many."""
    if view not in (None, *VIEWS):
        raise InputError(f"the view is {', '.join(VIEWS[:-1])} or {VIEWS[-1]}, not '{excerpt(str(view))}'")
    if has_steps and view not in (None, "moves"):
        raise InputError("steps choose among moves; drop the view")
    if isinstance(subject, StateGraph | ForcedOrder):
        only = "states" if isinstance(subject, StateGraph) else "order"
        if view not in (None, only):
            raise InputError(f"a {type(subject).__name__} has only the view '{only}'")
        return only
    long = isinstance(subject, Play) and is_line(subject.start.board) and len(subject.moves) >= _LONG_PLAY
    return "time" if view is None and long and not needs_panels else view


def _diagram(subject: Any, view: str, unlabeled: bool, first_chip: int, caption: str | None) -> Network:
    """Find the states or the forced order of a game, unless they were given."""
    if view == "order" and unlabeled:
        raise InputError("unlabeled chips have no order; drop `unlabeled=True`")
    if isinstance(subject, StateGraph) and unlabeled and not subject.unlabeled:
        subject = subject.states[0]
    if not isinstance(subject, StateGraph | ForcedOrder):
        start = start_of(subject, view)
        if view == "order":
            subject = forced_order(start.board, start)
        else:
            subject = state_graph(start.board, start, unlabeled=unlabeled)
    if isinstance(subject, ForcedOrder):
        return networks.of_order(subject, caption)
    return networks.of_states(subject, first_chip, caption)


def _own_captions(captions: Sequence[str] | None, paper: Paper) -> list[str] | None:
    """Check the user's captions, and the mathematics in them and in the title."""
    if captions is not None and (isinstance(captions, str) or not isinstance(captions, Sized)):
        raise InputError("give a list of captions, one for each panel")
    own = None if captions is None else [excerpt(str(text), 1000) for text in captions]
    if len(paper.title) > 2000:
        raise InputError("the title has more than 2,000 characters")
    for text in [paper.title, *(own or ())] if paper.math else ():
        mathtext.pieces(one_line(text))
    return own


def _captioned(shown: list[Panel], own: list[str] | None, math: bool) -> list[Panel]:
    """Give the panels the user's captions. An empty one leaves no letter, and alone it stands for all."""
    if own is None:  # a vertex's name may have a dollar sign
        return (
            [replace(panel, caption=panel.caption.replace("$", "\\$")) for panel in shown] if math else shown
        )
    if len(own) != len(shown) and own != [""]:
        raise InputError(f"give a list of {len(shown)} captions, one for each panel; or one that is empty")
    texts = own * (len(shown) // len(own))
    return [
        replace(panel, caption=text, lettered=bool(text)) for panel, text in zip(shown, texts, strict=True)
    ]


def _vertices(subject: Any, board: Board, shown: list[Panel]) -> tuple[Vertex, ...]:
    """Choose the vertices that the panels use, and those to which a play goes on."""
    occupied = [vertex for panel in shown for vertex in (*panel.piles, *(end for _, end in panel.trail))]
    occupied += [panel.move.vertex for panel in shown if panel.move]
    if isinstance(subject, Play):
        occupied += [
            *subject.final.piles,
            *({move.vertex for move in subject.moves} if not is_tree(board) else ()),
        ]
    return skeleton(board, occupied, sum(map(shown[0].height, shown[0].piles)))


def _notes(
    subject: Any, view: str | None, steps: list[int] | None, board: Board, vertices: Sized, shown: int
) -> Iterable[str]:
    """Say what is left out, whatever the form."""
    if isinstance(subject, Play) or (isinstance(subject, StableConfiguration) and view == "moves"):
        states = 1 + (
            len(subject.moves) if isinstance(subject, Play) else subject.n * subject.size // subject.k
        )
        if steps is None and view != "final" and shown < states:
            yield f'the play has {states:,} states; choose with `steps=`, or see all in `view="time"` alone'
    if isinstance(board, Digraph) and len(vertices) < len(board.vertices):
        yield f"{len(vertices)} of the {len(board.vertices):,} vertices are shown: those that chips reach"


def _checked_positions(
    board: Board, vertices: Sequence[Vertex], given: Mapping[Any, Any]
) -> dict[Vertex, Point]:
    """Find the user's position of each vertex that is drawn, by the vertex or by its name."""
    instance(given, Mapping, "positions", "a mapping from vertices to points (x, y)")  # type: ignore[type-abstract]
    positions = {}
    for vertex in vertices:
        name = board.name(vertex)
        if (point := given.get(vertex, given.get(name))) is None:
            raise InputError(f"`positions=` does not place the vertex {excerpt(name)}")
        try:
            x, y = map(float, point)
        except (TypeError, ValueError, OverflowError):
            x = y = np.nan
        if isinstance(point, str) or not np.isfinite([x, y]).all():
            raise InputError(f"the position of {excerpt(name)} must be two numbers, not {described(point)}")
        positions[vertex] = x, y
    return positions


def _base(board: Board, shown: list[Panel]) -> tuple[int, int]:
    """Choose the base in which to write chips, and enough digits for the largest."""
    k, length = max(2, board.k if isinstance(board, AnyTree | Star) else 2), 1
    largest = max((pile[-1] for panel in shown for pile in panel.piles.values()), default=0)
    while k**length <= largest:
        length += 1
    return k, length
