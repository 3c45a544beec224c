"""Draw a strategy, a play or a state."""

from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, SupportsIndex

from chiptree.boards.board import Board
from chiptree.boards.star import Star
from chiptree.boards.tree import AnyTree
from chiptree.core import limits
from chiptree.core.checks import checked_path, several
from chiptree.core.errors import InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import arity, brief, excerpt, first_chip_number, integer
from chiptree.drawing import layout, panels, svg, terminal, tikz
from chiptree.drawing.kinds import is_graph
from chiptree.drawing.picture import Panel, Picture
from chiptree.drawing.shapes import Scene
from chiptree.drawing.subjects import panels_of
from chiptree.formats import files
from chiptree.game.plays import Play
from chiptree.game.unlabeled import UnlabeledPlay

SUFFIXES = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".pdf": "pdf", ".png": "png", ".txt": "text"}


@dataclass(frozen=True, repr=False)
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
        files.write(path, [rendered(self, form_of(checked_path(path)), standalone)])

    @cached_property
    def _scene(self) -> Scene:
        return layout.lay_out(self._picture)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __hash__(self) -> int:
        """Hash the vertices; two figures are equal when they show the same."""
        return hash(self._picture.vertices)

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Figure of {len(self._picture.panels)} panel(s) on the {self._picture.board}>"


def rendered(figure: Figure, form: str, standalone: bool, width: int = 100) -> str | bytes:
    """Write a figure in one of the forms of `SUFFIXES`."""
    if form in ("pdf", "png"):
        require_extra("plot", "matplotlib", f"A {form.upper()} file")
        from chiptree.drawing import canvas

        return canvas.render(figure._scene, form)
    if form == "tikz":
        return figure.to_tikz(standalone=standalone)
    return figure.to_svg() if form == "svg" else figure.to_text(width=width)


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
    first = first_chip_number(first_chip)
    if digits and (first or unlabeled):
        raise InputError("digits belong to chips numbered from 0; drop `first_chip=` and `unlabeled=`")
    followed = None if chip is None else integer(chip, "chip")
    chosen = None if steps is None else [integer(step, "a step") for step in several(steps, "steps")]
    board, shown = panels_of(subject, arity(k), view, chosen, followed, None if unlabeled else first)
    limits.require(len(shown), limits.DRAWN_PANELS, "that is {} panels", "Choose some with `steps=`.")
    if followed is not None and (
        unlabeled or not any(followed in p for panel in shown for p in panel.piles.values())
    ):
        raise InputError(f"there is no chip {brief(followed + first)} to follow")
    if descents:
        shown = panels.with_descents(board, shown)
    if captions is not None:
        if isinstance(captions, str) or not isinstance(captions, Sized) or len(captions) != len(shown):
            raise InputError(f"give a list of {len(shown)} captions, one for each panel")
        shown = [
            replace(panel, caption=excerpt(str(text), 200))
            for panel, text in zip(shown, captions, strict=True)
        ]
    occupied = [vertex for panel in shown for vertex in (*panel.piles, *(end for _, end in panel.trail))]
    if isinstance(subject, Play):  # leave room for where the play goes on to
        occupied += [*subject.final.piles, *(move.vertex for move in subject.moves if is_graph(board))]
    vertices = panels.skeleton(board, occupied, sum(map(shown[0].height, shown[0].piles)))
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


def _base(board: Board, shown: list[Panel]) -> tuple[int, int]:
    k, length = max(2, board.k if isinstance(board, AnyTree | Star) else 2), 1
    largest = max((pile[-1] for panel in shown for pile in panel.piles.values()), default=0)
    while k**length <= largest:
        length += 1
    return k, length
