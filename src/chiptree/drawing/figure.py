"""A figure, and the forms in which it is written."""

import re
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import SupportsIndex

from chiptree.core.checks import checked_path
from chiptree.core.errors import InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import integer
from chiptree.core.markup import tex_escape
from chiptree.drawing import mathtext
from chiptree.drawing.backends import dot, svg, terminal, tikz
from chiptree.drawing.layout import fitting, networks, timeline
from chiptree.drawing.layout.paper import Paper
from chiptree.drawing.shapes import Scene, Text
from chiptree.drawing.views.shown import Picture, Shown, Timeline
from chiptree.formats import files

SUFFIXES = {
    ".svg": "svg",
    ".tex": "tikz",
    ".tikz": "tikz",
    ".pdf": "pdf",
    ".png": "png",
    ".txt": "text",
    ".dot": "dot",
    ".gv": "dot",
}


@dataclass(frozen=True, repr=False)
class Figure:
    """One layout, in several forms.

    Made by `draw`. A notebook shows it, and ``print`` writes it as text.

    Attributes
    ----------
    size
        The width and the height, in points.
    fits
        Whether that is within the room that it was given.
    notes
        What was left out to make it fit, or what would fit if it does not.

    Examples
    --------
    >>> from chiptree import draw
    >>> figure = draw("21")
    >>> figure, figure.to_svg()[:4]
    (<Figure of 3 panel(s) on the directed 2-ary tree>, '<svg')
    """

    _shown: Shown
    _paper: Paper

    @property
    def size(self) -> tuple[float, float]:
        """The width and the height, in points."""
        return self._scene.size

    @property
    def fits(self) -> bool:
        """Whether the figure is within the width and the height that it was given."""
        return self._paper.holds(self.size)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out to make the figure fit, or what would fit if it does not."""
        return self._scene.notes

    def to_svg(self) -> str:
        """Write the figure as SVG.

        Returns
        -------
        str
            The text of a whole SVG file.
        """
        return svg.render(self._announced())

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
        return tikz.render(self._announced(), standalone)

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
        return terminal.render(self._shown, self._paper, integer(width, "width", 1))

    def to_dot(self) -> str:
        """Write the view ``states``, ``order`` or ``firings`` for Graphviz.

        Returns
        -------
        str
            A ``digraph``, without positions.
        """
        return dot.render(self._shown)

    def save(self, path: files.PathLike, *, standalone: bool = False) -> None:
        """Write the figure to a file, in the form that its suffix names.

        Parameters
        ----------
        path
            It ends in .svg, .tex, .tikz, .txt or .dot; with the ``plot`` extra, also .pdf or .png.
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
        >>> from chiptree import draw
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "figure.svg")
        ...     draw("21").save(path)
        ...     path.read_text("utf-8")[:4]
        '<svg'
        """
        form = form_of(checked_path(path))
        files.write(path, [rendered(self, form, standalone)])
        if form not in ("text", "dot"):
            self._announced()

    @cached_property
    def _scene(self) -> Scene:
        """The shapes with their positions, laid out once for every form but text."""
        if isinstance(self._shown, Picture):
            return fitting.fitted(self._shown, self._paper)
        if isinstance(self._shown, Timeline):
            return timeline.scene(self._shown, self._paper)
        return networks.scene(self._shown, self._paper)

    def _announced(self) -> Scene:
        """Return the scene, with a warning if it does not fit."""
        if not self.fits:
            warnings.warn(self.notes[-1], stacklevel=3)
        return self._scene

    def _repr_svg_(self) -> str:
        return svg.render(self._scene)

    def __hash__(self) -> int:
        """Hash the paper; two figures are equal when they show the same."""
        return hash(self._paper)

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        shown = self._shown
        if isinstance(shown, Picture):
            return f"<Figure of {len(shown.panels)} panel(s) on the {shown.board}>"
        if isinstance(shown, Timeline):
            return f"<Figure of {len(shown.play.moves):,} moves on the {shown.style.board}>"
        return f"<Figure: {shown.about}>"


def rendered(figure: Figure, form: str, standalone: bool = False, width: int = 100) -> str | bytes:
    """Write a figure in one of the forms of `SUFFIXES`, without a warning."""
    if form in ("pdf", "png"):
        require_extra("plot", "matplotlib", f"A {form.upper()} file")
        from chiptree.drawing.backends import canvas

        return canvas.render(figure._scene, form)
    if form in ("tikz", "svg"):
        return tikz.render(figure._scene, standalone) if form == "tikz" else svg.render(figure._scene)
    return figure.to_dot() if form == "dot" else figure.to_text(width=width)


def notes_on(figure: Figure, form: str) -> list[str]:
    """List what a figure leaves out in one form, and what that form cannot set."""
    if form in ("text", "dot"):
        return list(figure._shown.notes) if isinstance(figure._shown, Picture) else []
    texts = [shape for shape in figure._scene.shapes if isinstance(shape, Text)]
    letters = "".join(sorted({character for text in texts for character in text.text}))
    if form == "svg":
        unknown = {command for text in texts if text.math for command in mathtext.unknown_commands(text.text)}
        lacking = ", ".join(sorted(unknown))
        note = f"SVG cannot set {lacking}; TikZ takes any LaTeX"
    elif form == "tikz":
        lacking = re.sub("[\x00-\u017f\u2013\u2014\u2018\u2019\u201c\u201d]", "", tex_escape(letters))
        note = f"pdfLaTeX lacks {lacking[:10]}; use LuaLaTeX, with a font that has it"
    else:
        from chiptree.drawing.backends.canvas import missing_letters

        lacking = missing_letters(letters)
        note = f"the fonts of a {form.upper()} lack {lacking[:10]}; write SVG instead"
    return [*figure.notes, note] if lacking else list(figure.notes)


def form_of(path: Path) -> str:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"the name of a figure ends in {', '.join(SUFFIXES)}; {path.name} does not")
    return SUFFIXES[path.suffix.lower()]
