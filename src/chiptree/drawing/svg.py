"""A scene as SVG."""

from html import escape

from chiptree.drawing.shapes import COLOURS, Box, Scene, Shape, Stroke, Triangle


def render(scene: Scene) -> str:
    """Return a whole SVG file, which can also stand inside HTML."""
    width, height = f"{scene.width:.1f}", f"{scene.height:.1f}"
    size = f'width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}"'
    font = 'font-family="Helvetica, Arial, sans-serif" text-anchor="middle"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font} role="img">',
        f"<title>{escape(scene.description)}</title>",
        '<rect width="100%" height="100%" fill="#FFFFFF"/>',
        *map(_element, scene.shapes),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _element(shape: Shape) -> str:
    """Write one shape as one SVG element."""
    if isinstance(shape, Stroke):
        path = "M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*shape.start, *shape.end)
        return f'<path d="{path}" stroke="#{COLOURS[shape.colour]}" stroke-width="{shape.width}"/>'
    if isinstance(shape, Triangle):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.corners)
        return f'<polygon points="{points}" fill="#{COLOURS[shape.colour]}"/>'
    if isinstance(shape, Box):
        (x, y), width, height = shape.centre, shape.width, shape.height
        frame = f'x="{x - width / 2:.1f}" y="{y - height / 2:.1f}" width="{width:.1f}" height="{height:.1f}"'
        outline = f' stroke="#{COLOURS[shape.outline]}" stroke-width="0.7"' if shape.outline else ""
        return f'<rect {frame} rx="{shape.radius:.1f}" fill="#{COLOURS[shape.fill]}"{outline}/>'
    x, y = shape.baseline
    style = f'font-size="{shape.size}" fill="#{COLOURS[shape.colour]}"' + ' font-weight="bold"' * shape.bold
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(shape.text)}</text>'
