"""A scene as TikZ, with named nodes and styles. It needs the package tikz, and no library of it."""

from chiptree.core.markup import one_line, tex_escape, tex_math
from chiptree.drawing import mathtext
from chiptree.drawing.shapes import Box, Point, Scene, Shape, Stroke, Text
from chiptree.drawing.styles import COLOURS, STYLES, Style

_GEOMETRY = [
    r"ct box/.style n args={3}{inner sep=0pt, minimum width=#1pt, minimum height=#2pt, rounded corners=#3pt}",
    r"ct circle/.style={circle, inner sep=0pt, minimum size=#1pt}",
    r"ct type/.style={anchor=base, inner sep=0pt, font=\fontsize{#1}{#1}\selectfont}",
]
_ANCHORS = {"start": ", anchor=base west", "middle": "", "end": ", anchor=base east"}
_POINTS_ON_A_LINE = 8


def render(scene: Scene, standalone: bool) -> str:
    """Return a ``tikzpicture``, or a document whose page fits it.

    An author's own colours, and the style ``chiptree`` if there is one, take the place of those given here.
    """
    used = {shape.style for shape in scene.shapes}
    styles = [f"ct {name}/.style={{{_options(style)}}}" for name, style in STYLES.items() if name in used]
    lines = [
        r"\noindent\begin{tikzpicture}[x=1pt, y=1pt,",
        *(f"  {style}," for style in [*_GEOMETRY, *styles]),
        "  chiptree/.try]",
        *(f"% {one_line(note)}" for note in scene.notes),
        *(rf"\providecolor{{chip{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items()),
        rf"\useasboundingbox (0,0) rectangle {_point((scene.width - 0.05, scene.height))};",
        *map(_command, scene.shapes),
        r"\end{tikzpicture}%",
    ]
    if standalone:
        paper = f"paperwidth={scene.width + 6:.0f}pt, paperheight={scene.height + 16:.0f}pt"
        preamble = [
            r"\documentclass{article}",
            rf"\usepackage[{paper}, margin=2pt]{{geometry}}",
            r"\usepackage{amsmath, amssymb, tikz}",
            r"\pagestyle{empty}",
        ]
        lines = [*preamble, r"\begin{document}", *lines, r"\end{document}"]
    return "\n".join(lines) + "\n"


def _options(style: Style) -> str:
    applies = {
        f"draw=chip{style.stroke}, line width={style.thickness}pt": style.stroke,
        "line join=round": style.stroke and not style.fill,
        f"fill=chip{style.fill}": style.fill,
        f"text=chip{style.text}": style.text,
        r"node font=\bfseries": style.bold,
    }
    return ", ".join(option for option in applies if applies[option])


def _point(point: Point) -> str:
    """Write coordinates with y upward, to one decimal place."""
    return f"({point[0]:.1f},{-point[1]:.1f})"


def _command(shape: Shape) -> str:
    if isinstance(shape, Stroke):
        return _stroke(shape)
    name = f" ({shape.name})" if shape.name else ""
    if isinstance(shape, Box):
        radius = max(shape.radius - 0.06, 0)  # rounded, it must stay within half of a side
        box = f"ct box={{{shape.width:.1f}}}{{{shape.height:.1f}}}{{{radius:.2f}}}"
        form = f"ct circle={shape.width:.1f}" if shape.is_circle else box
        return rf"\node[ct {shape.style}, {form}]{name} at {_point(shape.centre)} {{}};"
    options = f"ct type={shape.size:g}, ct {shape.style}{_ANCHORS[shape.anchor]}"
    return rf"\node[{options}]{name} at {_point(shape.baseline)} {{{_words(shape)}}};"


def _stroke(stroke: Stroke) -> str:
    options = f"ct {stroke.style}, -latex" if stroke.arrow else f"ct {stroke.style}"
    if stroke.shade is not None:
        options += f", draw=chipred!{round(100 * stroke.shade)}!chipblue"
    start, *rest = map(_point, stroke.points)
    if stroke.curved:
        steps = [" .. controls {} and {} .. {}".format(*rest[i : i + 3]) for i in range(0, len(rest), 3)]
    else:
        steps = [f" -- {at}" if i % _POINTS_ON_A_LINE else f"\n -- {at}" for i, at in enumerate(rest, 1)]
    return rf"\path[{options}] {start}{''.join(steps)};"


def _words(text: Text) -> str:
    """Escape text, but not the mathematics in it."""
    parts = mathtext.pieces(text.text) if text.math else [(False, text.text)]
    spelled = "".join(f"${tex_math(part)}$" if is_math else tex_escape(part) for is_math, part in parts)
    has_math = text.math or r"\ensuremath" in spelled
    return rf"{{\boldmath {spelled}}}" if has_math and STYLES[text.style].bold else spelled
