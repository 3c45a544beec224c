"""A timeline: every state in a row of its own, or a line for each chip."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from math import ceil

from chiptree.boards.board import Vertex, targets_of
from chiptree.core import limits
from chiptree.core.integers import brief
from chiptree.drawing.kinds import is_line
from chiptree.drawing.layout.fitting import DENSITIES
from chiptree.drawing.layout.nodes import Content, Metrics, content, node, size_of
from chiptree.drawing.layout.paper import MARGIN, Paper, compose, grid
from chiptree.drawing.layout.scenery import node_names
from chiptree.drawing.lettering import SMALLEST, text_width, with_minus
from chiptree.drawing.shapes import Point, Scene, Shape, Stroke, Text
from chiptree.drawing.views.panels import rows_of
from chiptree.drawing.views.shown import MOST_ROWS, Picture, Timeline
from chiptree.game.plays import Play

_MOST_POINTS = 5000  # on the chips' lines together
_PLOT_HEIGHT = 300
_BANDS = 100  # of time, in a picture of unlabeled firings


def scene(timeline: Timeline, paper: Paper) -> Scene:
    """Write out every state if that fits. Otherwise draw a line for each chip."""
    about = f"A play on the {timeline.style.board}, with time downward"
    if (count := len(timeline.play.moves) + 1) <= min(MOST_ROWS, paper.height / 12):
        picture = rows_of(timeline, range(count))
        for density in DENSITIES:
            shapes = _table(timeline, picture, density._replace(aspect=1000))
            made = compose(paper, [shapes], [timeline.caption or ""], 8, about)
            if paper.holds(made.size) and len(shapes) <= limits.DRAWN_SHAPES:
                return made
    caption = _key(timeline) if timeline.caption is None else timeline.caption
    around = grid(paper, (paper.width - 2 * MARGIN, 0), [caption], 8).size[1]
    height = max(min(_PLOT_HEIGHT, paper.height - around - 50), 20)
    made = compose(paper, [_plot(timeline, paper.width - 2 * MARGIN, height)], [caption], 8, about)
    return made if paper.holds(made.size) else paper.too_small_for(made, "Give it more room")


def _table(timeline: Timeline, picture: Picture, metrics: Metrics) -> list[Shape]:
    """Set each state in a row, and join the vertex that fires to where its chips arrive in the next."""
    small = metrics.small
    vertices = picture.vertices
    names = list(map(with_minus, timeline.names))
    rows = [{v: _bare(content(picture, panel, v)) for v in panel.piles} for panel in picture.panels]
    widths = []
    for vertex, name in zip(vertices, names, strict=True):
        piles = [size_of(row[vertex].bulk, metrics)[0] for row in rows if vertex in row]
        widths.append(max([text_width(name, small), *piles]) + metrics.gap + 3)
    xs = dict(zip(vertices, ((a + b) / 2 for a, b in pairwise(accumulate(widths, initial=0.0))), strict=True))
    height = max((size_of(each.bulk, metrics)[1] for row in rows for each in row.values()), default=small)
    pitch = height + 0.45 * metrics.drop
    top = -height / 2 - 2
    shapes: list[Shape] = [Stroke(((x, top), (x, pitch * (len(rows) - 1))), "lattice") for x in xs.values()]
    shapes += [
        Text((xs[v], top - 0.7 * small), name, small, "name") for v, name in zip(vertices, names, strict=True)
    ]
    shapes.append(Text((-2, top - 0.7 * small), "move", small, "remark", "end"))
    for step, move in enumerate(timeline.play.moves):
        start = xs[move.vertex], step * pitch
        ends = dict.fromkeys(targets_of(picture.board, move.vertex))
        shapes += [Stroke((start, (xs[end], (step + 1) * pitch)), "used edge") for end in ends]
    in_tikz = node_names(picture.board, vertices)
    for step, row in enumerate(rows):
        shapes.append(Text((-2, step * pitch), str(step), small, "remark", "end"))
        for vertex, each in row.items():
            centre = xs[vertex], step * pitch
            outline, inside = node(each, metrics, centre, f"{step}-{in_tikz[vertex]}", str(step))
            shapes += [outline, *inside]
    return shapes


def _bare(inside: Content) -> Content:
    """A vertex has its name at the top of its column, and lines show that it fires."""
    return inside._replace(bulk=inside.bulk._replace(name=""), fired=False)


def _stride(play: Play) -> int:
    """Return the number of moves between two looks at the chips, so that the lines have few enough points."""
    if 2 * sum(len(move.chips) for move in play.moves) <= _MOST_POINTS:
        return 1
    return ceil(len(play.moves) / max(10, _MOST_POINTS // (2 * len(play.start.configuration))))


def _key(timeline: Timeline) -> str:
    """Say how to read the lines."""
    chips = sorted(timeline.play.start.configuration)
    first = timeline.style.first_chip
    if timeline.style.unlabeled or not chips:
        return "A vertex is marked at the times when it fires."
    key = f"Each line is a chip, from {brief(chips[0] + first)} (blue) to {brief(chips[-1] + first)} (red)"
    if timeline.style.followed is not None:
        key += f", with {brief(timeline.style.followed + first)} in black"
    return key + (f", seen every {stride:,} moves." if (stride := _stride(timeline.play)) > 1 else ".")


def _plot(timeline: Timeline, width: float, height: float) -> list[Shape]:
    """Draw the axes, and in them the chips' lines or the firings."""
    play = timeline.play
    vertices = timeline.style.vertices
    names = list(map(with_minus, timeline.names))
    size = SMALLEST
    moves = max(len(play.moves), 1)
    widest = max(text_width(name, size) for name in names)
    left = max(text_width("move", size), text_width(f"{moves:,}", size)) + 8
    pitch = min((width - left - widest) / len(names), 40)
    xs = {vertex: (i + 0.5) * pitch for i, vertex in enumerate(vertices)}
    every = _round_step((widest + 4) / pitch)
    root = vertices.index(next(iter(play.start.piles), vertices[0]))
    heading = "site" if is_line(timeline.style.board) else "at"
    corner = min(-3, (pitch - widest) / 2 - 4), -2.2 * size
    shapes: list[Shape] = [Text(corner, heading, size, "name", "end")]
    for i, (x, name) in enumerate(zip(xs.values(), names, strict=True)):
        if (i - root) % every == 0:
            shapes.append(Stroke(((x, -1.4 * size), (x, height)), "lattice"))
            shapes.append(Text((x, -2.2 * size), name, size, "name"))
    shapes.append(Text((-3, -1.1 * size), "move", size, "remark", "end"))
    for step in range(0, moves + 1, _round_step(moves * 30 / height)):
        shapes.append(Text((-3, step * height / moves + 1), f"{step:,}", size, "remark", "end"))
    if timeline.style.unlabeled:
        return [*shapes, *_firings(play, xs, height / moves)]
    shapes += _world_lines(timeline, xs, pitch, height / moves)
    return [*shapes, *_resting_chips(timeline, xs, pitch, height)]


def _round_step(least: float) -> int:
    """Round up to 1, 2, 5, 10, 20, ..."""
    steps: Iterator[int] = (digit * 10**power for power in range(20) for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)


def _world_lines(timeline: Timeline, xs: dict[Vertex, float], pitch: float, tick: float) -> Iterator[Shape]:
    """Follow each chip. It keeps to its own lane within every vertex, the smallest on the left."""
    play = timeline.play
    stride = _stride(timeline.play)
    chips = sorted(play.start.configuration)
    shades = {chip: i / max(len(chips) - 1, 1) for i, chip in enumerate(chips)}
    lanes = {chip: (shade - 0.5) * 0.7 * pitch for chip, shade in shades.items()}
    lines: dict[int, list[Point]] = {
        chip: [(xs[vertex] + lanes[chip], 0)] for vertex, pile in play.start.piles.items() for chip in pile
    }
    for start in range(0, len(play.moves), stride):
        moves = play.moves[start : start + stride]
        arrived: dict[int, Vertex] = {}
        for move in moves:
            arrived |= zip(move.chips, targets_of(play.start.board, move.vertex), strict=True)
        for chip, vertex in arrived.items():
            waited = (lines[chip][-1][0], start * tick)
            if waited != lines[chip][-1]:
                lines[chip].append(waited)
            lines[chip].append((xs[vertex] + lanes[chip], (start + len(moves)) * tick))
    for chip in sorted(chips, key=lambda chip: chip == timeline.style.followed):
        x = lines[chip][-1][0]
        end = max(len(play.moves), 1) * tick + 2
        points = (*lines[chip], (x, end), (x - lanes[chip], end + 5))  # out of its lane, to its label
        if chip == timeline.style.followed:
            yield Stroke(points, "followed line")
        else:
            yield Stroke(points, "world line", shade=shades[chip])


def _resting_chips(timeline: Timeline, xs: dict[Vertex, float], pitch: float, height: float) -> list[Shape]:
    """Write under each vertex the chips that come to rest on it, if there is room."""
    piles = timeline.play.final.piles
    first = timeline.style.first_chip
    texts = [
        Text((xs[vertex], height + (1.8 + 1.2 * row) * SMALLEST), brief(chip + first), SMALLEST, "chip")
        for vertex, pile in piles.items()
        for row, chip in enumerate(pile)
    ]
    roomy = all(len(pile) <= 2 for pile in piles.values()) and all(t.frame.size[0] < pitch for t in texts)
    return list(texts) if roomy else []


def _firings(play: Play, xs: dict[Vertex, float], tick: float) -> Iterator[Shape]:
    """Mark each vertex over the bands of time in which it fires."""
    band = ceil(len(play.moves) / _BANDS)
    bands = defaultdict(set)
    for step, move in enumerate(play.moves):
        bands[move.vertex].add(step // band)
    for vertex, own in bands.items():
        starts = sorted(b for b in own if b - 1 not in own)
        stops = sorted(b + 1 for b in own if b + 1 not in own)
        for start, stop in zip(starts, stops, strict=True):
            ends = start * band, min(stop * band, len(play.moves))
            yield Stroke(tuple((xs[vertex], step * tick) for step in ends), "trail")
