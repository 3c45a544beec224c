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
    """One layout, in several forms.

    Made by `draw`. A notebook shows it, and ``print`` writes it as text.

    Examples
    --------
    >>> figure = draw("21")
    >>> figure, figure.to_svg()[:4]
    (<Figure of 3 panel(s) on the directed 2-ary tree>, '<svg')
    """

    _picture: Picture

    def to_svg(self) -> str:
        """Write the figure as SVG.

        Returns
        -------
        str
            The text of a whole SVG file.
        """
        return svg.render(self._scene)

    def to_tikz(self, *, standalone: bool = False) -> str:
        """Write the figure for LaTeX. It needs only the package ``tikz``.

        Parameters
        ----------
        standalone
            Write a whole LaTeX document.

        Returns
        -------
        str
            A ``tikzpicture``, or the document that holds it.
        """
        return tikz.render(self._scene, standalone)

    def to_text(self, *, width: SupportsIndex = 100) -> str:
        """Write the figure as plain text.

        Parameters
        ----------
        width
            In characters. A tree that is wider becomes an outline.

        Returns
        -------
        str
            The lines of the figure.
        """
        return terminal.render(self._picture, integer(width, "width", 1))

    def save(self, path: files.PathLike, *, standalone: bool = False) -> None:
        """Write the figure to a file, in the form that its suffix names.

        Parameters
        ----------
        path
            It ends in .svg, .tex, .tikz or .txt; with the ``plot`` extra, also .pdf or .png.
        standalone
            For .tex and .tikz, write a whole LaTeX document.

        Raises
        ------
        InputError
            For any other suffix.
        MissingExtraError
            For .pdf or .png, without the ``plot`` extra.

        Examples
        --------
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "figure.svg")
        ...     draw("21").save(path)
        ...     path.read_text("utf-8")[:4]
        '<svg'
        """
        files.write(path, [rendered(self, form_of(checked_path(path)), standalone)])

    @cached_property
    def _scene(self) -> Scene:
        """The shapes with their positions, laid out once for every form but text."""
        return layout.lay_out(self._picture)

    def _repr_svg_(self) -> str:
        """Let a notebook show the figure."""
        return self.to_svg()

    def __hash__(self) -> int:
        """Hash the vertices; two figures are equal when they show the same."""
        return hash(self._picture.vertices)

    def __str__(self) -> str:
        """Draw it as plain text, for ``print``."""
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        """Say how many panels there are, and on which board."""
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
    """Draw a strategy, a play, a state, a configuration, or several side by side.

    Parameters
    ----------
    subject
        A `StableConfiguration`, a `Play`, an `UnlabeledPlay` or a `State`; or a `Configuration`, which is
        drawn on its own board. A `Family`, or a list of configurations, states or plays on one board, gets a
        panel for each, and at most 40. Text or a `Permutation` is a strategy, and any other sequence is the
        chips on the leaves.
    k
        The number of children of a vertex, for a strategy or for chips that lie on no board. Any k but 2 also
        lays a configuration from another board on the leaves of that tree.
        A lone `StableConfiguration` keeps its own k.
    view
        ``layers`` (a strategy's default), ``flow`` (every chip at every vertex that it passes), ``moves`` (a
        play's default) or ``final``. The first two are for a strategy alone.
    steps
        Show only the states after so many moves; 0 is the start.
    digits
        Write the chips in base k. For a strategy, the digit that sent them to a vertex is highlighted.
    chip
        Follow this chip, numbered from 0.
    descents
        Mark each chip that exceeds the next, among the leaves of a stable tree or on a stable line.
    unlabeled
        Show only the number of chips on each vertex.
    title
        Text above the whole figure.
    captions
        Your own text for each panel.
    first_chip
        0 or 1: the number shown for chip 0.
    max_pile
        A larger pile is abbreviated. It is at least 3.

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
    """Choose the base in which to write chips, and enough digits for the largest."""
    k, length = max(2, board.k if isinstance(board, AnyTree | Star) else 2), 1
    largest = max((pile[-1] for panel in shown for pile in panel.piles.values()), default=0)
    while k**length <= largest:
        length += 1
    return k, length
