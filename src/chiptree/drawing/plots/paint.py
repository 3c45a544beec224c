"""What all plots share: colours, dots, legends and colour bars."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from chiptree.drawing.styles import html_colour

BLUE = html_colour("blue")
PALE = "#C6DDEE"
DARK = "#00223A"
SMALL = 8  # points, of a legend


def shades(light: str = PALE, dark: str = DARK) -> Any:
    return LinearSegmentedColormap.from_list("chips", [light, dark])


def dots(ax: Axes, xs: Any, ys: Any, size: int, label: str | None = None) -> None:
    """Scatter dots that shrink as the number of chips grows."""
    area = min(60, max(1.2, 130 / size**0.5))
    ax.scatter(xs, ys, s=area, color=BLUE, linewidths=0, rasterized=len(xs) > 5000, label=label)


def colour_bar(ax: Axes, painted: Any, label: str, **options: Any) -> None:
    """Say what the shades mean, in a bar as high as the Axes."""
    bar = ax.figure.colorbar(painted, cax=ax.inset_axes((1.04, 0, 0.04, 1)), **options)
    bar.set_label(label, parse_math=False, size=ax.yaxis.label.get_fontsize())
    bar.ax.tick_params(which="both", labelsize=SMALL)
