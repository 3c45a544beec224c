"""A scene as PDF or PNG, through Matplotlib."""

import io
import warnings
from math import sqrt

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Polygon
from matplotlib.transforms import Affine2D

from chiptree.drawing.shapes import COLOURS, Box, Scene, Stroke, Triangle

_MOST_PIXELS = 2**26


def render(scene: Scene, form: str) -> bytes:
    """Draw the scene at its own size."""
    scale = scene.page_scale
    width, height = scene.width * scale / 72, scene.height * scale / 72
    figure = Figure(figsize=(width, height))
    place = Affine2D().scale(1 / scene.width, -1 / scene.height).translate(0, 1) + figure.transFigure
    for order, shape in enumerate(scene.shapes):
        if isinstance(shape, Box):
            (x, y), outline = shape.centre, f"#{COLOURS[shape.outline]}" if shape.outline else "none"
            corner, style = (
                (x - shape.width / 2, y - shape.height / 2),
                f"round,pad=0,rounding_size={shape.radius}",
            )
            patch = FancyBboxPatch(corner, shape.width, shape.height, style, transform=place, zorder=order)
            patch.set(
                facecolor=f"#{COLOURS[shape.fill]}", edgecolor=outline, linewidth=0.7 * scale, snap=False
            )
            figure.add_artist(patch)
            continue
        common = {"transform": place, "zorder": order, "color": f"#{COLOURS[shape.colour]}"}
        if isinstance(shape, Stroke):
            xs, ys = zip(shape.start, shape.end, strict=True)
            figure.add_artist(Line2D(xs, ys, linewidth=shape.width * scale, solid_capstyle="butt")).set(
                **common
            )
        elif isinstance(shape, Triangle):
            figure.add_artist(Polygon(shape.corners, linewidth=0)).set(**common)
        else:
            text = figure.text(*shape.baseline, shape.text, ha="center", parse_math=False, usetex=False)
            text.set(size=shape.size * scale, weight="bold" if shape.bold else "normal", **common)
    return file_bytes(figure, form, min(200, sqrt(_MOST_PIXELS / (width * height))))


def file_bytes(figure: Figure, form: str, dpi: float = 200) -> bytes:
    """Save a figure with fonts that journals accept, and without a date, so that a rerun changes nothing."""
    stream = io.BytesIO()
    metadata = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(form)
    with matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "chiptree"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(stream, format=form, dpi=dpi, metadata=metadata, facecolor="white")
    return stream.getvalue()
