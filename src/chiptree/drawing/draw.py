"""Turn a subject and the user's options into a figure."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any, SupportsIndex

from chiptree.core.checks import instance, several
from chiptree.core.errors import InputError
from chiptree.core.integers import arity, excerpt, first_chip_number, integer
from chiptree.core.markup import one_line
from chiptree.drawing import mathtext
from chiptree.drawing.figure import Figure
from chiptree.drawing.layout.paper import HEIGHT, WIDTH, Paper, length_in_points
from chiptree.drawing.views.registry import view_for
from chiptree.drawing.views.view import Request
from chiptree.permutations.permutation import Permutation
from chiptree.strategies.configuration import stable_configuration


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
        chips on the leaves. `Extremes` are their two configurations. A `StateGraph`, a `ForcedOrder` or a
        `FiringOrder` is drawn as a diagram.
    k
        The number of children of a vertex, for a strategy or for chips that lie on no board. Any k but 2 also
        lays a configuration from another board on the leaves of that tree.
        A lone `StableConfiguration` keeps its own k.
    view
        ``layers`` (a strategy's default), ``flow`` (every chip at every vertex that it passes), ``moves`` (a
        play's default), ``final``, or ``time`` (vertices against time; the default for a long play on the
        line). The first two are for a strategy alone. ``states``, ``order`` and ``firings`` show the
        `state_graph`, the `forced_order` and the `firing_order` of the game that starts where the subject
        does.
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
        0 or 1: what is added to each chip that is shown. Leave it 0 if your own chips start at 1.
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
    paper = Paper(
        length_in_points(width, "width"),
        length_in_points(height, "height"),
        None if columns is None else integer(columns, "columns", 1),
        str(title),
        instance(math, bool, "math", "True or False"),
    )
    request = Request(
        subject=stable_configuration(k, subject) if isinstance(subject, str | Permutation) else subject,
        k=arity(k),
        steps=None if steps is None else [integer(step, "a step") for step in several(steps, "steps")],
        digits=bool(digits),
        chip=None if chip is None else integer(chip, "chip"),
        descents=bool(descents),
        unlabeled=bool(unlabeled),
        captions=_own_captions(captions, paper),
        first_chip=first_chip_number(first_chip),
        max_pile=integer(max_pile, "max_pile", 3),
        math=paper.math,
        positions=positions,
    )
    if digits and (request.first_chip or unlabeled):
        raise InputError("digits belong to chips numbered from 0; drop `first_chip=` and `unlabeled=`")
    return Figure(view_for(request, view, columns is not None).shown(request), paper)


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
