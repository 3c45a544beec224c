"""The distribution of one statistic, or of two."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import AutoLocator

from chiptree.core.distribution import Distribution
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, decimal, excerpt, power
from chiptree.drawing.plots.paint import BLUE, DARK, SMALL, colour_bar, shades
from chiptree.questions.chances import wilson_interval

_BARS = 600  # more values go into half as many bins
_SAMPLED_BARS = 60


def plot_distribution(ax: Axes, found: Distribution) -> str:
    """Plot shares as bars for one statistic, or as shaded dots for two. Return a heading."""
    if len(found.statistics) > 2:
        raise InputError("a plot shows one statistic or two")
    if not found:
        raise InputError("the family is empty, so there is nothing to plot")
    *columns, counts = zip(*found.rows(), strict=True)
    shares = np.array([count / found.total for count in counts])
    axes = [_as_floats(values, name) for values, name in zip(columns, found.statistics, strict=True)]
    whole = f"the {found.total:,}" if found.total < 10**12 else "all"
    label = "share of the sample (estimate)" if found.is_estimate else f"share of {whole} members"
    ax.set_xlabel(axes[0][1], parse_math=False)
    if len(axes) == 2:
        _dots(ax, axes[0][0], axes[1][0], shares, label)
        ax.set_ylabel(axes[1][1], parse_math=False)
    else:
        _bars(ax, axes[0][0], shares, label, found.total if found.is_estimate else None)
    return f"{f'Estimate from {brief(found.total)}' if found.is_estimate else 'All'} {found.about}"


def _dots(ax: Axes, xs: Any, ys: Any, shares: Any, label: str) -> None:
    """Shade a dot for each pair of values, the commonest on top."""
    order = np.argsort(shares)
    area = max(2, min(60, 6000 / len(xs)))
    colours = np.maximum(shares[order], 1e-300)
    dots = ax.scatter(
        xs[order], ys[order], area, colours, cmap=shades("#8FBCDC"), norm=LogNorm(), linewidths=0
    )
    dots.set_rasterized(len(xs) > 5000)
    colour_bar(ax, dots, label)


def _bars(ax: Axes, xs: Any, shares: Any, label: str, samples: int | None) -> None:
    """Draw a bar for each value or bin; for a sample, each with its confidence interval."""
    most = _SAMPLED_BARS if samples else _BARS
    step = np.diff(xs).min(initial=max(np.ptp(xs), 1))
    paint: dict[str, Any] = {"color": BLUE, "alpha": 0.55 if samples else 1, "label": "sample"}
    if len(xs) > most:
        # Every bin spans the same number of possible values, or some would stand out for no reason.
        step = max(step, np.ptp(xs) / 1e9)
        width = step * np.ceil(np.ptp(xs) / step / (most // 2))
        shares, edges = np.histogram(xs, np.arange(xs[0] - step / 2, xs[-1] + width, width), weights=shares)
        ax.stairs(shares, edges, fill=True, **paint)
        xs = edges[:-1] + width / 2
        label = f"{label}\nin each bin of {width:,.10g}"
    else:
        ax.bar(xs, shares, 0.8 * step, edgecolor=BLUE, linewidth=0.5, **paint)
    if samples:
        low, high = np.array([wilson_interval(min(share, 1), samples) for share in shares]).T
        errors = np.maximum([shares - low, high - shares], 0)
        ax.errorbar(
            xs, shares, errors, fmt="none", ecolor=DARK, elinewidth=0.8, capsize=1.5, label="95% interval"
        )
        ax.margins(y=0.2)
        ax.legend(loc="upper center", ncols=2, frameon=False, fontsize=SMALL)
    ax.yaxis.set_major_locator(AutoLocator())
    ax.set_ylabel(label)
    ax.spines[["top", "right"]].set_visible(False)


def _as_floats(values: tuple[int, ...], name: str) -> tuple[Any, str]:
    """Only positions on paper are floats. Values past their range are scaled first."""
    shift = len(decimal(max(map(abs, values)))) - 1
    if shift < 300:
        return np.array(values, float), excerpt(name)
    scale = power(10, shift)
    return np.array([value / scale for value in values]), f"{excerpt(name)} / 10^{shift}"
