"""Which chips land where: ranges, and heat maps."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, excerpt
from chiptree.drawing.lettering import SMALLEST, with_minus
from chiptree.drawing.plots.paint import BLUE, PALE, SMALL, colour_bar, dots, shades
from chiptree.families.family import Family, count_landings
from chiptree.outcomes.family import Outcomes
from chiptree.questions.landing import LandingTable
from chiptree.strategies.family import Strategies

_BARS = 256
_NAMED = 21  # places that each get their vertex's name
_FAINTEST = 1e-6
_NOTHING = "the family is empty, or has no chips, so there is nothing to plot"


def plot_ranges(ax: Axes, family: Family, first: int) -> str:
    """Show a bar from the smallest to the largest chip of each place, and dots where there may be gaps."""
    size = family.chips.size
    limits.require(
        size, limits.PLOTTED_LEAVES, "there are {} places", "Ask `chips_reaching` about one vertex."
    )
    if not family or not size:
        raise InputError(_NOTHING)
    sets = _landing_sets(family)
    low, high = np.array([(chips[0], chips[-1]) for chips in sets], float).T + first
    dotted = not isinstance(family, Outcomes) and size <= _BARS
    paint: dict[str, Any] = {
        "color": PALE if dotted else BLUE,
        "label": "from the smallest chip to the largest",
    }
    if size <= _BARS:
        ax.bar(np.arange(size), high - low + 0.8, 0.8, low - 0.4, **paint)
    else:
        ax.fill_between(np.arange(size), low, high, step="mid", linewidth=0, rasterized=True, **paint)
    if dotted:
        xs, ys = np.array([(index, chip + first) for index, chips in enumerate(sets) for chip in chips]).T
        dots(ax, xs, ys, 2 * size, "a chip that can land there")
    ax.set(xlim=(-0.6, size - 0.4), ylim=(low.min() - 0.6, high.max() + 0.6), ylabel="chip")
    _label_places(ax, family)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17), frameon=False, fontsize=SMALL)
    if not isinstance(family, Strategies | Outcomes):
        return family.about[0].upper() + family.about[1:]
    under = "any play" if isinstance(family, Outcomes) else "the strategies"
    return f"Where chips land under {under}, k = {brief(family.k)}, n = {family.n}"


def plot_table(ax: Axes, table: LandingTable, first: int) -> str:
    """Shade each chip and place by its chance, or its share of the members. Only 0 stays white."""
    if not table.rows or table.count == 0:
        raise InputError("there are no chips, so there is nothing to plot" if table.protocol else _NOTHING)
    cells = np.array(table.rows, object).T
    shares = np.maximum((cells / (table.count or 1)).astype(float), 1e-300)
    faintest = max(shares[cells > 0].min(), _FAINTEST)
    size = table.chips.size
    consecutive = table.chips[-1] - table.chips[0] == size - 1
    low = table.chips[0] + first if consecutive else 0
    image = ax.imshow(
        np.ma.masked_array(shares, cells == 0),
        shades(),
        norm=LogNorm(min(faintest, 0.1), 1),
        origin="lower",
        extent=(-0.5, size - 0.5, low - 0.5, low + size - 0.5),
        interpolation="nearest",
        aspect="auto",  # with square cells, the layout lets the labels run off the page
    )
    label = "chance" if table.protocol else "share of the members"
    colour_bar(ax, image, f"{label}; white is never", extend="min" if faintest == _FAINTEST else "neither")
    if table.protocol:
        ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    ax.set_ylabel("chip" if consecutive else "rank of the chip")
    _label_places(ax, table)
    return table.title


def _label_places(ax: Axes, laid: Family | LandingTable) -> None:
    """Write the vertices along the bottom if there is room, and otherwise the indices."""
    names = list(map(laid.board.name, laid.places)) if laid.board and laid.chips.size <= _NAMED else []
    if not names or max(map(len, names)) > 8:
        ax.set_xlabel("index in reading order")
        return
    crowded = len(names) * (max(map(len, names)) + 1) > 48
    labels = [with_minus(excerpt(name)) for name in names]
    ax.set_xticks(range(len(names)), labels, parse_math=False, rotation=90 * crowded)
    ax.tick_params("x", labelsize=SMALLEST + 1)
    ax.set_xlabel("vertex, in reading order")


def _landing_sets(family: Family) -> list[Any]:
    if isinstance(family, Strategies | Outcomes):
        return [family.chips_reaching(leaf) for leaf in family.places]
    return [[family.chips[number] for number in np.flatnonzero(row)] for row in count_landings(family)]
