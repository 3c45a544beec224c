"""One configuration: chip against index."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.drawing.plots.paint import BLUE, SMALL, colour_bar, dots, shades
from chiptree.game.configuration import Configuration, relative_order
from chiptree.permutations.arrays import checked, first_value
from chiptree.strategies.configuration import StableConfiguration, stable_configuration

_DOTS = 2**14  # past this many chips, the plot is an image
_CELLS = 512
_BLOCK = 2**10  # places that are shown, if the whole square is evenly covered
_INDEX = "index in reading order"


def plot_configuration(ax: Axes, subject: Any, first: int) -> str:
    """Plot dots; for many chips an image; and one block, if that would be a solid square. Return a title."""
    ax.set_aspect("equal")
    if not isinstance(subject, StableConfiguration):
        return _listed(ax, subject, first)
    name = f"k = {subject.k}, " + (f"w = {subject.strategy}" if subject.n <= 12 else f"n = {subject.n}")
    if subject.size <= _DOTS or subject.k > _CELLS:
        limits.require(subject.size, limits.OUTCOME_CHIPS, "the plot needs all {} chips", "Use a smaller k.")
        return f"{name}: {_listed(ax, subject.to_numpy(), first)}"
    cells = _occupied_cells(subject)
    if cells.mean() > 0.3:
        block = _block_of(subject)
        _plot_block(ax, block.to_numpy())
        return f"{name}: the chips fill the square, and every block of {block.size:,} leaves has this pattern"
    _image(ax, cells, subject.size, first, f" / {subject.k}^{subject.n}", shades(BLUE, BLUE))
    ax.set_aspect("auto")  # the legend needs the room
    key = ax.fill([], [], color=BLUE, label=f"cells that hold chips, of {len(cells)} by {len(cells)}")
    ax.legend(handles=key, loc="upper center", bbox_to_anchor=(0.5, -0.14), frameon=False, fontsize=SMALL)
    return name


def _listed(ax: Axes, subject: Any, first: int) -> str:
    """Plot chips that are held in memory."""
    own = isinstance(subject, Configuration)
    chips = relative_order(subject) if own else checked(subject)
    chips = chips - first_value(chips)
    size = chips.size
    if not size:
        raise InputError("the configuration is empty")
    if size <= _DOTS:
        dots(ax, np.arange(size), (np.array(subject, float) if own else chips) + first, size)
        ax.set(xlabel=_INDEX, ylabel="chip", aspect="auto" if own and max(subject) >= size else "equal")
        return f"{size:,} chips"
    cells = _counted_cells(chips)
    if cells.min() > 0 and cells.std() < 0.2 * cells.mean():
        _plot_block(ax, np.argsort(np.argsort(chips[:_BLOCK])))
        return f"{size:,} chips fill the square evenly; these are the first {_BLOCK:,}"
    image = _image(ax, cells, size, first, "", shades(), LogNorm(1, max(cells.max(), 10)))
    colour_bar(ax, image, "chips in a cell")
    if own and max(subject) >= size:
        ax.set_ylabel("rank of the chip")
    return f"{size:,} chips"


def _block_of(c: StableConfiguration) -> StableConfiguration:
    """Under one vertex only the last layers of w sort the chips, so each block has their pattern."""
    depth = max(d for d in range(1, c.n + 1)[:10] if d == 1 or c.k**d <= max(_BLOCK, min(c.k**2, _DOTS)))
    last = list(c.strategy[c.n - depth :])
    return stable_configuration(c.k, [sorted(last).index(entry) + 1 for entry in last])


def _plot_block(ax: Axes, ranks: Array) -> None:
    dots(ax, np.arange(ranks.size), ranks, ranks.size)
    ax.set(xlabel="index within the block", ylabel="rank of the chip within the block")


def _image(ax: Axes, cells: Array, size: int, first: int, unit: str, colours: Any, norm: Any = None) -> Any:
    """Shade the cells that hold chips. A size past the range of floats is scaled to 1."""
    scale, unit = (size, unit) if size > 2**50 else (1, "")
    top = size / scale
    low = first / scale
    shown = np.ma.masked_equal(cells, 0)
    image = ax.imshow(
        shown, colours, norm, origin="lower", extent=(0, top, low, top + low), interpolation="nearest"
    )
    ax.ticklabel_format(useMathText=True)
    if unit:
        ax.set(xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    ax.set(xlabel=f"index{unit}" if unit else _INDEX, ylabel=f"chip{unit}")
    return image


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
