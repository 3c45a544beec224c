"""Plots through Matplotlib, for what is too large to draw as a tree."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from chiptree.core.checks import wrong_type
from chiptree.core.distribution import Distribution
from chiptree.core.errors import InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import first_chip_number
from chiptree.core.markup import one_line
from chiptree.drawing.layout.paper import WIDTH, length_in_points
from chiptree.drawing.lettering import wrapped
from chiptree.drawing.plots.configurations import plot_configuration
from chiptree.drawing.plots.distributions import plot_distribution
from chiptree.drawing.plots.landings import heat_map, plot_counts, plot_ranges
from chiptree.families.family import Family
from chiptree.questions.families import as_family

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TITLE_SIZE = 10
_NARROW = 4  # inches; a narrower figure gets smaller labels


def plot(
    subject: Any,
    *,
    ax: "Axes | None" = None,
    title: str | None = None,
    first_chip: int = 0,
    counts: bool = False,
    math: bool = False,
) -> "Axes":
    """Plot a configuration (chip against index), a `Distribution`, or a family's landing ranges.

    Parameters
    ----------
    subject
        A `StableConfiguration` of any size, any other `Configuration`, or any permutation as a sequence; past
        2^14 chips the plot is an image, or the pattern of one block if the chips fill the whole square. Or a
        `Distribution` of one statistic or two, as shares of its total; a sample's have 95% intervals. Or any
        `Family`: each place gets a bar from the smallest to the largest chip that some member has there.
    ax
        The Matplotlib Axes to draw on; by default new ones, made with pyplot.
    title
        By default, one that describes the subject.
    first_chip
        0 or 1: the number shown for chip 0. Indices stay as they are.
    counts
        For a family: shade each chip and index by the share of the members that have the chip there.
    math
        Read ``$...$`` in the title as mathematics.

    Returns
    -------
    Axes
        Those that were drawn on.

    Raises
    ------
    MissingExtraError
        Without the ``plot`` extra.

    Examples
    --------
    >>> import matplotlib.figure
    >>> from chiptree import Outcomes, distribution
    >>> ax = matplotlib.figure.Figure().add_subplot()
    >>> plot(distribution(Outcomes(2, 3), "descents"), ax=ax).get_xlabel()
    'descents'
    """
    require_extra("plot", "matplotlib", "Plotting")
    from matplotlib.ticker import MaxNLocator

    first = first_chip_number(first_chip)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=figure_size(subject), layout="constrained").add_subplot()
    elif not hasattr(ax, "xaxis"):
        raise wrong_type("ax", "Axes of Matplotlib", ax)
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if ax.figure.bbox.width < _NARROW * ax.figure.dpi:
        ax.tick_params(labelsize=8)
        for axis in ax.xaxis, ax.yaxis:
            axis.label.set_fontsize(8)
    if counts:
        heading = plot_counts(ax, as_family(subject), first)
    elif isinstance(subject, Distribution):
        heading = plot_distribution(ax, subject)
    elif isinstance(subject, Family):
        heading = plot_ranges(ax, subject, first)
    else:
        heading = plot_configuration(ax, subject, first)
    _set_title(ax, heading if title is None else str(title), bool(math) and title is not None)
    return ax


def chances_image(rows: Sequence[Any], names: list[str], first_chip: int, title: str, form: str) -> bytes:
    """Make the file with a heat map of the chance of each chip at each place."""
    require_extra("plot", "matplotlib", "Plotting")
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    from chiptree.drawing.backends.canvas import file_bytes

    if not rows:
        raise InputError("there are no chips, so there is nothing to plot")
    page = Figure(figsize=(figure_size(rows)[0], 4.3), layout="constrained")
    ax = page.add_subplot()
    ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    heat_map(ax, np.array(rows, float), names, first_chip, "chance")
    _set_title(ax, title, False)
    return file_bytes(page, form)


def _set_title(ax: "Axes", title: str, as_math: bool) -> None:
    """Break a title into lines no wider than the Axes."""
    from chiptree.drawing.backends.canvas import checked_math

    text = one_line(title)
    room = 1.05 * ax.bbox.width * 72 / ax.figure.dpi
    lines = wrapped(checked_math(text) if as_math else text, room, _TITLE_SIZE, math=as_math)
    ax.set_title("\n".join(lines), fontsize=_TITLE_SIZE, parse_math=as_math, usetex=False)


def figure_size(subject: object, width: float | str = WIDTH) -> tuple[float, float]:
    """Choose inches for a width, in a shape that suits the subject."""
    inches = length_in_points(width, "width") / 72.27
    square = inches + 0.35 if not isinstance(subject, Family) else 0.85 * inches + 0.4
    return inches, max(0.66 * inches, 2.3) if isinstance(subject, Distribution) else square
