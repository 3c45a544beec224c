"""Draw a strategy, a play or a state."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, SupportsIndex

from chiptree.boards.board import Board, Tree
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import arity, below, brief, excerpt, integer
from chiptree.drawing import layout, panels, svg, terminal, tikz
from chiptree.drawing.picture import Panel, Picture
from chiptree.drawing.shapes import Scene
from chiptree.formats import files
from chiptree.game.plays import Play, play
from chiptree.game.state import State
from chiptree.game.unlabeled import UnlabeledPlay
from chiptree.permutations.arrays import chips_from_zero
from chiptree.permutations.permutation import Permutation
from chiptree.strategies.configuration import StableConfiguration, stable_configuration

SUFFIXES = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".pdf": "pdf", ".png": "png", ".txt": "text"}


@dataclass(frozen=True, repr=False, eq=False)
class Figure:
    """One layout, in several forms. Make it with `draw`; a notebook shows it."""

    _picture: Picture

    def to_svg(self) -> str:
        """Return an SVG file."""
        return svg.render(self._scene)

    def to_tikz(self, *, standalone: bool = False) -> str:
        """Return a ``tikzpicture``, or with ``standalone`` a whole LaTeX document."""
        return tikz.render(self._scene, standalone)

    def to_text(self, *, width: SupportsIndex = 100) -> str:
        """Return plain text; a tree that is wider than ``width`` becomes an outline."""
        return terminal.render(self._picture, integer(width, "width", 1))

    def save(self, path: files.PathLike, *, standalone: bool = False) -> None:
        """Write .svg, .tex, .tikz or .txt; with the ``plot`` extra, also .pdf or .png."""
        files.write(path, [self._render(form_of(Path(path)), standalone)])

    def _render(self, form: str, standalone: bool, width: int = 100) -> str | bytes:
        if form in ("pdf", "png"):
            require_extra("plot", "matplotlib", f"A {form.upper()} file")
            from chiptree.drawing import canvas

            return canvas.render(self._scene, form)
        if form == "tikz":
            return self.to_tikz(standalone=standalone)
        return self.to_svg() if form == "svg" else self.to_text(width=width)

    @cached_property
    def _scene(self) -> Scene:
        return layout.lay_out(self._picture)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Figure of {len(self._picture.panels)} panel(s) on the {self._picture.board}>"


def form_of(path: Path) -> str:
    """Choose a form by a file's suffix."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"the name of a figure ends in {', '.join(SUFFIXES)}; {path.name} does not")
    return SUFFIXES[path.suffix.lower()]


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
) -> Figure:
    """Draw a `StableConfiguration`, a `Play`, an `UnlabeledPlay`, a `State`, or a list of states or plays.

    With ``k``, text or a `Permutation` is a strategy, and any other sequence is the chips on the leaves.

    Parameters
    ----------
    view
        ``layers`` (a strategy's default), ``flow`` (every chip at every vertex that it passes), ``moves``
        (a play's default) or ``final``.
    steps
        Show only the states after so many moves.
    digits
        Write the chips in base k. For a strategy, the digit that sent them to a vertex is highlighted.
    chip
        Follow this chip, numbered from 0.
    max_pile
        A larger pile is abbreviated.

    >>> print(draw("21", view="flow"))
        (0 1 2 3)
       ┌───┴───┐
     (0 2)   (1 3)
     ┌─┴─┐   ┌─┴─┐
    (0) (2) (1) (3)
    """
    first = below(first_chip, 2, "first_chip")
    if digits and (first or unlabeled):
        raise InputError("digits belong to chips numbered from 0; drop --first-chip and --unlabeled")
    followed = None if chip is None else integer(chip, "chip")
    chosen = None if steps is None else [integer(step, "a step") for step in steps]
    board, shown = _panels(subject, arity(k), view, chosen, followed, None if unlabeled else first)
    limits.require(len(shown), limits.DRAWN_PANELS, "that is {} panels", "Choose some with --steps.")
    if followed is not None and (
        unlabeled or not any(followed in p for panel in shown for p in panel.piles.values())
    ):
        raise InputError(f"there is no chip {brief(followed + first)} to follow")
    if descents:
        shown = panels.with_descents(board, shown)
    if captions is not None:
        if isinstance(captions, str) or len(captions) != len(shown):
            raise InputError(f"give a list of {len(shown)} captions, one for each panel")
        shown = [
            replace(panel, caption=excerpt(str(text), 200))
            for panel, text in zip(shown, captions, strict=True)
        ]
    vertices = panels.skeleton(
        board, (v for panel in shown for v in (*panel.piles, *(b for _, b in panel.trail)))
    )
    if isinstance(subject, Play):  # leave room for where the play goes on to
        vertices = panels.skeleton(board, (*vertices, *subject.final.piles))
    base = _base(board, shown) if digits else None
    pile = integer(max_pile, "max_pile", 3)
    return Figure(
        Picture(
            board,
            vertices,
            tuple(shown),
            str(title),
            base,
            first,
            followed,
            unlabeled or isinstance(subject, UnlabeledPlay),
            pile,
        )
    )


def _panels(
    subject: Any, k: int, view: str | None, steps: list[int] | None, followed: int | None, first: int | None
) -> tuple[Board, list[Panel]]:
    if view not in (None, "layers", "flow", "moves", "final"):
        raise InputError(f"the view is layers, flow, moves or final, not '{excerpt(str(view))}'")
    if steps is not None and view not in (None, "moves"):
        raise InputError("steps choose among moves; drop the view")
    if isinstance(subject, str | Permutation):
        subject = stable_configuration(k, subject)
    if isinstance(subject, StableConfiguration):
        if view != "moves" and steps is None:
            return Tree(subject.k), panels.of_strategy(subject, view or "layers", followed)
        panels.require_leaves(subject.size)
        subject = play(Tree(subject.k), subject.size, subject.strategy)
    if view in ("layers", "flow"):
        raise InputError(f"the view '{view}' is for a strategy F_w")
    if isinstance(subject, Play):
        return subject.start.board, _of_play(subject, view, steps, followed, first)
    if steps is not None or view == "moves":
        raise InputError("only a strategy or a play has moves to show")
    if isinstance(subject, UnlabeledPlay):
        return subject.board, [panels.of_unlabeled(subject)]
    several = (
        isinstance(subject, list | tuple) and subject and all(isinstance(s, State | Play) for s in subject)
    )
    if not several and not isinstance(subject, State):
        chips, n, _ = chips_from_zero(k, subject)
        subject = panels.on_leaves(Tree(k), k, n, chips.tolist())
    parts = subject if several else [subject]
    boards = {(part.final if isinstance(part, Play) else part).board for part in parts}
    if len(boards) > 1:
        raise InputError("the panels of one figure must be on one board")
    return boards.pop(), [
        panels.of_play(part, [len(part.moves)], followed, first)[0]
        if isinstance(part, Play)
        else Panel("", part.piles)
        for part in parts
    ]


def _of_play(
    played: Play, view: str | None, steps: list[int] | None, followed: int | None, first: int | None
) -> list[Panel]:
    length = len(played.moves)
    if view == "final":
        return [replace(panels.of_play(played, [length], followed, first)[0], caption="")]
    if steps is None:
        instead = f"Choose some, as in --steps 0,{length // 2},{length}, or use --view final."
        limits.require(length + 1, limits.DRAWN_PANELS, "the play has {} states", instead)
    elif not steps:
        raise InputError("steps is empty, so there is nothing to draw")
    chosen = range(length + 1) if steps is None else [below(step, length + 1, "step") for step in steps]
    return panels.of_play(played, chosen, followed, first)


def _base(board: Board, shown: list[Panel]) -> tuple[int, int]:
    k, length = getattr(board, "k", 2), 1
    largest = max((pile[-1] for panel in shown for pile in panel.piles.values()), default=0)
    while k**length <= largest:
        length += 1
    return k, length
