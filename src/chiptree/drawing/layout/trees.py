"""A tree: upright, sideways, or folded so that its subtrees stand one under another."""

from collections.abc import Iterator, Mapping, Sequence

from chiptree.boards.board import Vertex
from chiptree.boards.tree import Tree
from chiptree.drawing.kinds import drawn_as
from chiptree.drawing.layout.arrangement import Arrangement, Link, enclosure, turned
from chiptree.drawing.layout.nodes import Metrics
from chiptree.drawing.shapes import Centres, Point, Sizes, Text
from chiptree.drawing.views.shown import Picture

Below = Mapping[Vertex, Sequence[Vertex]]  # the children of each vertex; parents are listed first
Outline = list[tuple[float, float]]  # the two ends of each layer of a subtree

_DESCENT_MARKS = 17  # points under a row of leaves


def arrangements(picture: Picture, sizes: Sizes, metrics: Metrics) -> Iterator[Arrangement]:
    """Offer the three, the last at each depth that leaves a fair number of subtrees."""
    below = picture.children()
    directed = drawn_as(picture.board, Tree)
    arrows = directed and metrics.drop > 5
    links = [Link(vertex[:-1], vertex, arrows, hangs="down") for vertex in picture.vertices[1:]]
    loop = [] if directed else [Link((), ())]
    descents = any(panel.descents for panel in picture.panels)
    gap = metrics.size + 2 if descents and metrics.size > 8 else metrics.gap

    centres = tidy(below, (), sizes, gap, metrics.drop)
    upright = Arrangement(centres, links + loop, _digit_names(picture, centres, sizes, metrics, False))
    yield upright
    if upright.backdrop:
        yield _with_footer(upright._replace(backdrop=(), penalty=1.1), picture, sizes, metrics)
    centres = turned(tidy(below, (), turned(sizes), metrics.gap, 1.3 * metrics.drop))
    sideways = [link._replace(hangs="right") for link in links]
    yield Arrangement(centres, sideways + loop, _digit_names(picture, centres, sizes, metrics, True), 1.5)
    if metrics.size <= 8 and len(picture.vertices) > 60:
        for depth in range(1, len(picture.vertices[-1])):
            if sum(len(vertex) == depth for vertex in below) <= 40:
                folded = _folded(picture, below, depth, sizes, metrics, _DESCENT_MARKS * descents)
                yield _with_footer(folded, picture, sizes, metrics)


def tidy(below: Below, root: Vertex, sizes: Sizes, gap: float, drop: float) -> Centres:
    """Push each subtree as near to its left neighbour as their outlines allow, under a centred parent."""
    rows = [[root]]
    while following := [child for vertex in rows[-1] for child in below[vertex]]:
        rows.append(following)
    outlines: dict[Vertex, Outline] = {}
    offsets = {root: 0.0}  # from the parent
    for vertex in (vertex for row in reversed(rows) for vertex in row):
        shifts, joined = _side_by_side([outlines.pop(child) for child in below[vertex]], gap)
        middle = shifts[-1] / 2 if shifts else 0
        offsets |= {child: shift - middle for child, shift in zip(below[vertex], shifts, strict=True)}
        half = sizes[vertex][0] / 2
        outlines[vertex] = [(-half, half), *((left - middle, right - middle) for left, right in joined)]
    centres: dict[Vertex, Point] = {}
    xs = {root: 0.0}
    y = 0.0
    for row in rows:
        height = max(sizes[vertex][1] for vertex in row)
        centres |= {vertex: (xs[vertex], y + height / 2) for vertex in row}
        xs |= {child: xs[vertex] + offsets[child] for vertex in row for child in below[vertex]}
        reach = max((abs(offsets[child]) for vertex in row for child in below[vertex]), default=0)
        y += height + drop + (min(reach / 12, drop) if drop > 5 else 0)  # a long edge falls further
    return centres


def _side_by_side(outlines: list[Outline], gap: float) -> tuple[list[float], Outline]:
    """Return how far each outline is shifted from the first, and the outline of them all."""
    shifts: list[float] = []
    joined: Outline = []
    for outline in outlines:
        facing = zip(joined, outline, strict=False)
        shift = max((right + gap - left for (_, right), (left, _) in facing), default=0)
        shifts.append(shift)
        for depth, (left, right) in enumerate(outline):
            if depth < len(joined):
                joined[depth] = joined[depth][0], right + shift
            else:
                joined.append((left + shift, right + shift))
    return shifts, joined


def _folded(
    picture: Picture, below: Below, depth: int, sizes: Sizes, metrics: Metrics, under: float
) -> Arrangement:
    """Set the subtrees at a depth upright, one under another, and the layers above them sideways."""
    used = {vertex for panel in picture.panels for vertex in panel.piles}
    used |= {panel.move.vertex for panel in picture.panels if panel.move}
    hidden = frozenset(v for v in below if below[v] and v not in used and len(below) > 200)
    sizes = {vertex: (0, 0) if vertex in hidden else size for vertex, size in sizes.items()}
    centres: dict[Vertex, Point] = {}
    y = 0.0
    upper = [vertex for vertex in below if len(vertex) < depth]
    for root in sorted(v for v in below if len(v) == depth or (len(v) < depth and not below[v])):
        own = tidy(below, root, sizes, metrics.gap, 4 if root in hidden else metrics.drop)
        frame = enclosure(own, sizes)
        centres |= {vertex: (x - frame.left, y + down) for vertex, (x, down) in own.items()}
        y += frame.size[1] + 4 + under
    x = 0.0
    for layer in reversed(range(depth)):
        row = [vertex for vertex in upper if len(vertex) == layer and below[vertex]]
        width = max(sizes[vertex][0] for vertex in row)
        x -= width + metrics.drop
        for vertex in row:
            first, last = (centres[below[vertex][end]][1] for end in (0, -1))
            centres[vertex] = x + width / 2, (first + last) / 2
    links = [] if drawn_as(picture.board, Tree) else [Link((), ())]
    for vertex in picture.vertices[1:]:
        enters_strip = len(vertex) <= depth and centres[vertex][0] > 0
        via = ((0, centres[vertex][1]),) if enters_strip else ()
        links.append(Link(vertex[:-1], vertex, hangs="down" if len(vertex) > depth else "right", via=via))
    return Arrangement(centres, links, penalty=2.5, hidden=hidden)


def _digit_names(
    picture: Picture, centres: Centres, sizes: Sizes, metrics: Metrics, sideways: bool
) -> list[Text]:
    """Beside several layers of chips, say which digit sent them there."""
    decisive = picture.panels[0].decisive
    size = metrics.small
    if len(decisive) < 2:
        return []
    frame = enclosure(centres, sizes)
    firsts = {f"digit {place}": centres[(1,) * depth] for depth, place in decisive.items()}
    if sideways:  # in two rows, since a layer may be narrower than its name
        return [
            Text((x, frame.top - (1 + 1.2 * (i % 2)) * size), words, size, "remark")
            for i, (words, (x, _)) in enumerate(firsts.items())
        ]
    return [Text((frame.left - 6, y), words, size, "remark", "end") for words, (_, y) in firsts.items()]


def _with_footer(arrangement: Arrangement, picture: Picture, sizes: Sizes, metrics: Metrics) -> Arrangement:
    """Where there is no room beside the layers, name their digits in one line under the tree."""
    panel = picture.panels[0]
    frame = arrangement.frame(sizes)
    if len(panel.decisive) < 2:
        return arrangement
    words = "sent by the digits " + ", ".join(map(str, panel.decisive.values()))
    at = (frame.left + frame.right) / 2, frame.bottom + metrics.small + _DESCENT_MARKS * bool(panel.descents)
    return arrangement._replace(backdrop=[Text(at, words, metrics.small, "remark")])
