"""Plots through Matplotlib, for what is too large to draw as a tree."""

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import wrong_type
from chiptree.core.distribution import Distribution
from chiptree.core.errors import InputError
from chiptree.core.extras import require_extra
from chiptree.core.integers import brief, decimal, excerpt, first_chip_number, power
from chiptree.core.markup import one_line
from chiptree.drawing.shapes import COLOURS
from chiptree.families.family import Family, count_landings
from chiptree.game.configuration import Configuration, relative_order
from chiptree.outcomes.family import Outcomes
from chiptree.permutations.arrays import checked, first_value
from chiptree.questions.families import as_family
from chiptree.strategies.configuration import StableConfiguration
from chiptree.strategies.family import Strategies

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BLUE = f"#{COLOURS['blue']}"
_PALE = "#C6DDEE"
_DOTS = 2**14  # past this many chips, the plot is an image
_CELLS = 512
_BARS = 600
_FAINTEST = 1e-6


def plot(
    subject: Any,
    *,
    ax: "Axes | None" = None,
    title: str | None = None,
    first_chip: int = 0,
    counts: bool = False,
) -> "Axes":
    """Plot a configuration (chip against index), a `Distribution`, or a family's landing ranges.

    Parameters
    ----------
    subject
        A `StableConfiguration` of any size, any other `Configuration`, or any permutation as a sequence; past
        2^14 chips the plot is an image. Or a `Distribution` of one statistic or two, which is shown as shares
        of its total. Or any `Family`: each index, from 0, gets a bar from the smallest to the largest chip
        that some member has there.
    ax
        The Matplotlib Axes to draw on; by default new ones, made with pyplot.
    title
        By default, one that describes the subject.
    first_chip
        0 or 1: the number shown for chip 0. Indices stay as they are.
    counts
        For a family: shade each chip and index by the share of the members that have the chip there.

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
    >>> from chiptree import distribution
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
        axis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    if counts:
        heading = _heat_map(ax, as_family(subject), first)
    elif isinstance(subject, Distribution):
        heading = _distribution(ax, subject)
    elif isinstance(subject, Family):
        heading = _landing(ax, subject, first)
    else:
        heading = _configuration(ax, subject, first)
    text = textwrap.fill(one_line(heading), 44) if title is None else one_line(str(title))
    ax.set_title(text, fontsize=11, parse_math=False, usetex=False)
    return ax


def figure_size(subject: object) -> tuple[float, float]:
    """Choose inches that suit the subject."""
    return (6, 3.8) if isinstance(subject, Distribution) else (4.8, 4.8)


def _configuration(ax: "Axes", subject: Any, first: int) -> str:
    """Plot chip against index, as dots or, for many chips, as an image. Return a heading."""
    cells: Array | None
    lazy = isinstance(subject, StableConfiguration)
    if lazy and subject.size > _DOTS and subject.k <= _CELLS:
        size, cells = subject.size, _occupied_cells(subject)
    else:
        if lazy:
            limits.require(
                subject.size,
                limits.OUTCOME_CHIPS,
                "at this k the plot needs all {} chips",
                "Use a smaller k.",
            )
        chips = relative_order(subject) if isinstance(subject, Configuration) else checked(subject)
        chips, size = chips - first_value(chips), chips.size
        if not size:
            raise InputError("the configuration is empty")
        cells = None if size <= _DOTS else _counted_cells(chips)
        if cells is None:
            labels = np.array(subject, float) if isinstance(subject, Configuration) else chips
            _dots(ax, np.arange(size), labels + first, size)
    scale, unit = (size, f" / {subject.k}^{subject.n}") if size > 2**50 else (1, "")
    if cells is not None:
        shown, top = np.ma.masked_equal(cells, 0), size / scale
        ax.imshow(
            shown,
            _shades(_PALE, _BLUE),
            vmin=0,
            origin="lower",
            extent=(0, top, first / scale, top + first / scale),
            interpolation="nearest",
        )
        if unit:
            ax.set(xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    renumbered = (
        cells is not None and not lazy and isinstance(subject, Configuration) and max(subject) >= size
    )
    ax.set(xlabel=f"index{unit}", ylabel="rank of the chip" if renumbered else f"chip{unit}", aspect="equal")
    if lazy:
        return f"k = {subject.k}, " + (f"w = {subject.strategy}" if subject.n <= 12 else f"n = {subject.n}")
    return f"{size:,} chips"


def _shades(light: str, dark: str) -> Any:
    """Make a colour map that runs from one colour to another."""
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list("chips", [light, dark])


def _dots(ax: "Axes", xs: Array, ys: Any, size: int) -> None:
    """Scatter dots that shrink as the number of chips grows."""
    ax.scatter(
        xs,
        ys,
        s=min(60, max(1.2, 130 / size**0.5)),
        color=_BLUE,
        linewidths=0,
        rasterized=len(xs) > 5000,
    )


def _occupied_cells(c: StableConfiguration) -> Array:
    """A cell fixes the leading digits of index and chip. It holds chips if they agree where w links them."""
    depth = max(d for d in range(1, c.n + 1)[:10] if c.k**d <= _CELLS)
    numbers = np.arange(c.k**depth)
    digits = [numbers // c.k ** (depth - 1 - i) % c.k for i in range(depth)]
    cells = np.ones((numbers.size, numbers.size), np.int64)
    for i, place in enumerate(c.strategy[:depth]):
        if place <= depth:
            cells *= digits[place - 1][:, None] == digits[i]
    return cells


def _counted_cells(chips: Array) -> Array:
    """Count the points (index, chip) in each cell of a square grid."""
    side = _CELLS // 2
    cells = chips.astype(np.int64) * side // chips.size * side + np.arange(chips.size) * side // chips.size
    return np.bincount(cells, minlength=side * side).reshape(side, side)


def _distribution(ax: "Axes", found: Distribution) -> str:
    """Plot shares as bars for one statistic, or as shaded dots for two. Return a heading."""
    from matplotlib.ticker import AutoLocator

    if len(found.statistics) > 2:
        raise InputError("a plot shows one statistic or two")
    if not found:
        raise InputError("the family is empty, so there is nothing to plot")
    *columns, counts = zip(*found.rows(), strict=True)
    shares = np.array([count / found.total for count in counts])
    axes = [_as_floats(values, name) for values, name in zip(columns, found.statistics, strict=True)]
    xs = axes[0][0]
    ax.set_xlabel(axes[0][1], parse_math=False)
    if len(axes) == 2:
        from matplotlib.colors import LogNorm

        order = np.argsort(shares)
        size = max(2, min(60, 6000 / len(xs)))
        dots = ax.scatter(
            xs[order],
            axes[1][0][order],
            size,
            shares[order],
            cmap=_shades("#8FBCDC", "#00223A"),
            norm=LogNorm(),
            linewidths=0,
        )
        dots.set_rasterized(len(xs) > 5000)
        ax.figure.colorbar(dots, ax=ax, label="share")
        ax.set_ylabel(axes[1][1], parse_math=False)
    else:
        ax.yaxis.set_major_locator(AutoLocator())
        ax.set_ylabel("share" if len(xs) <= _BARS else "share in each bin")
        if len(xs) > _BARS:
            # Every bin spans the same number of possible values, or some would stand out for no reason.
            step = max(np.diff(xs).min(), np.ptp(xs) / 1e9)
            width = step * np.ceil(np.ptp(xs) / step / (_BARS // 2))
            edges = np.arange(xs[0] - step / 2, xs[-1] + width, width)
            ax.stairs(*np.histogram(xs, edges, weights=shares), fill=True, color=_BLUE)
        else:
            width = 0.8 * np.diff(xs).min(initial=max(np.ptp(xs), 1))
            ax.bar(xs, shares, width, color=_BLUE, edgecolor=_BLUE, linewidth=0.5)
        ax.spines[["top", "right"]].set_visible(False)
    return f"{f'Estimate from {found.total:,}' if found.is_estimate else 'All'} {found.about}"


def _as_floats(values: tuple[int, ...], name: str) -> tuple[Any, str]:
    """Only positions on paper are floats. Values past their range are scaled first."""
    shift = len(decimal(max(map(abs, values)))) - 1
    if shift < 300:
        return np.array(values, float), excerpt(name)
    scale = power(10, shift)
    return np.array([value / scale for value in values]), f"{excerpt(name)} / 10^{shift}"


def _landing(ax: "Axes", family: Family, first: int) -> str:
    """Show a bar from the smallest to the largest chip of each place, and dots where there may be gaps."""
    size = family.chips.size
    limits.require(
        size, limits.PLOTTED_LEAVES, "there are {} places", "Ask `chips_reaching` about one vertex."
    )
    if not family or not size:
        raise InputError("the family is empty, or has no chips, so there is nothing to plot")
    sets = _landing_sets(family)
    low, high = np.array([(chips[0], chips[-1]) for chips in sets], float).T + first
    exact = not isinstance(family, Outcomes) and size <= 256
    colour = _PALE if exact else _BLUE
    if size <= 256:
        ax.bar(np.arange(size), high - low + 0.8, 0.8, low - 0.4, color=colour)
    else:
        ax.fill_between(np.arange(size), low, high, step="mid", color=colour, linewidth=0, rasterized=True)
    if exact:
        xs, ys = np.array([(index, chip + first) for index, chips in enumerate(sets) for chip in chips]).T
        _dots(ax, xs, ys, 2 * size)
    ax.set(xlim=(-1, size), ylim=(low.min() - 1, high.max() + 1), ylabel="chips that can land there")
    if not isinstance(family, Strategies | Outcomes):
        ax.set(xlabel="index in reading order")
        return family.about[0].upper() + family.about[1:]
    ax.set(xlabel="index of the leaf", aspect="equal")
    under = "any play" if isinstance(family, Outcomes) else "the strategies"
    return f"Under {under}, k = {brief(family.k)}, n = {family.n}"


def _heat_map(ax: "Axes", family: Family, first: int) -> str:
    """Shade the table of chip against index. A cell stays white only if no member has the chip there."""
    from matplotlib.colors import LogNorm

    size = family.chips.size
    if not family or not size:
        raise InputError("the family is empty, or has no chips, so there is nothing to plot")
    table = count_landings(family).T
    shares = np.maximum((table.astype(object) / family.count).astype(float), 1e-300)
    faintest = max(shares[table > 0].min(), _FAINTEST)
    consecutive = family.chips[-1] - family.chips[0] == size - 1
    low = family.chips[0] + first if consecutive else 0
    image = ax.imshow(
        np.ma.masked_where(table == 0, shares),
        _shades(_PALE, "#00223A"),
        norm=LogNorm(min(faintest, 0.1), 1),
        origin="lower",
        extent=(-0.5, size - 0.5, low - 0.5, low + size - 0.5),
        interpolation="nearest",
    )
    fainter = "min" if faintest == _FAINTEST else "neither"
    ax.figure.colorbar(image, ax=ax, label="share of the members", shrink=0.7, extend=fainter)
    ax.set(xlabel="index in reading order", ylabel="chip" if consecutive else "rank of the chip")
    return family.about[0].upper() + family.about[1:]


def _landing_sets(family: Family) -> list[Any]:
    """List, for each place, the chips that some member has there."""
    if isinstance(family, Strategies | Outcomes):
        return [family.chips_reaching(leaf) for leaf in family.places]
    return [[family.chips[number] for number in np.flatnonzero(row)] for row in count_landings(family)]
