"""A scene as TikZ. It needs the package tikz, and no library of it."""

from chiptree.core.markup import tex_escape
from chiptree.drawing.shapes import COLOURS, Box, Point, Scene, Shape, Stroke, Triangle


def render(scene: Scene, standalone: bool) -> str:
    """Return a ``tikzpicture``, or a document whose page fits it. A very large scene is scaled down."""
    scale = scene.page_scale
    lines = [
        rf"\begin{{tikzpicture}}[x=1pt, y=-1pt, line width={0.7 * scale:.2f}pt,",
        r"  every node/.style={anchor=base, inner sep=0pt, font=\fontsize{10}{12}\selectfont}]",
        *(rf"\definecolor{{chip{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items()),
        rf"\useasboundingbox (0,0) rectangle {_point((scene.width, scene.height), scale)};",
        *(_command(shape, scale) for shape in scene.shapes),
        r"\end{tikzpicture}%",
    ]
    if standalone:
        paper = f"paperwidth={scene.width * scale + 2:.0f}pt, paperheight={scene.height * scale + 2:.0f}pt"
        preamble = [
            r"\documentclass{article}",
            rf"\usepackage[{paper}, margin=0pt]{{geometry}}",
            r"\usepackage{tikz}",
        ]
        lines = [
            *preamble,
            r"\pagestyle{empty}",
            r"\begin{document}",
            r"\noindent",
            *lines,
            r"\end{document}",
        ]
    return "\n".join(lines) + "\n"


def _point(point: Point, scale: float) -> str:
    """Write scaled coordinates, to one decimal place."""
    return f"({point[0] * scale:.1f},{point[1] * scale:.1f})"


def _command(shape: Shape, scale: float) -> str:
    """Write one shape as one TikZ command."""
    if isinstance(shape, Stroke):
        style = f"chip{shape.colour}, line width={shape.width * scale:.2f}pt"
        return rf"\draw[{style}] {_point(shape.start, scale)} -- {_point(shape.end, scale)};"
    if isinstance(shape, Triangle):
        return rf"\fill[chip{shape.colour}] {' -- '.join(_point(c, scale) for c in shape.corners)} -- cycle;"
    if isinstance(shape, Box):
        (x, y), half_width, half_height = shape.centre, shape.width / 2, shape.height / 2
        style = f"fill=chip{shape.fill}" + (f", draw=chip{shape.outline}" if shape.outline else "")
        corners = (_point((x + side * half_width, y + side * half_height), scale) for side in (-1, 1))
        return rf"\path[{style}, rounded corners={shape.radius * scale:.1f}pt] {' rectangle '.join(corners)};"
    factor = shape.size * scale / 10
    style = f"text=chip{shape.colour}" + (f", scale={factor:.3g}" if factor != 1 else "")
    text = rf"\textbf{{{tex_escape(shape.text)}}}" if shape.bold else tex_escape(shape.text)
    return rf"\node[{style}] at {_point(shape.baseline, scale)} {{{text}}};"
