"""Lay a picture out for a paper: try each way to set it, and leave panels out only if none fits."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from chiptree.boards.quadrant import Quadrant
from chiptree.boards.star import Star
from chiptree.core import limits
from chiptree.drawing.kinds import drawn_as, is_line, is_tree
from chiptree.drawing.layout import edges, graphs, lines, trees
from chiptree.drawing.layout.arrangement import Arrangement
from chiptree.drawing.layout.nodes import Contents, Metrics, content, size_of
from chiptree.drawing.layout.paper import MARGIN, Paper, compose, grid
from chiptree.drawing.layout.scenery import panel_shapes
from chiptree.drawing.shapes import Scene, Size, Sizes
from chiptree.drawing.views.panels import evenly
from chiptree.drawing.views.shown import Picture

DENSITIES = [
    Metrics(size=10, pad=5, gap=6, drop=18),
    Metrics(size=9, pad=4.5, gap=4, drop=15),
    Metrics(size=8, pad=3.4, gap=2, drop=13),
    Metrics(size=7, pad=3, gap=2, drop=12),
    Metrics(size=7, pad=2.4, gap=1.2, drop=9),
]

_TREE_DENSITIES = [*DENSITIES, Metrics(size=7, pad=2.4, gap=1.2, drop=5)]
_ASPECTS = {4: 1, 40: 1.03, 1: 1.06, 0.02: 1.6}  # the costs of piles that are wide, a row, square, a column
_PANEL_COUNTS = (30, 24, 20, 16, 12, 10, 9, 8, 6, 5, 4, 3, 2, 1)
_MODEST = 230  # points; nothing is gained by making a figure lower than this
_TRIALS = 6  # ways that are drawn in full, to see whether their labels fit too


class _Way(NamedTuple):
    """One way to set a picture, and the size that it is expected to take."""

    metrics: Metrics
    sizes: Sizes
    arrangement: Arrangement
    size: Size

    @property
    def cost(self) -> float:
        """Prefer large type, upright boards, wide piles and a low figure."""
        density = self.metrics._replace(aspect=DENSITIES[0].aspect)
        small_type = 1 + 0.17 * _TREE_DENSITIES.index(density)
        odd_piles = _ASPECTS[self.metrics.aspect]
        return max(self.size[1], _MODEST) * small_type * odd_piles * self.arrangement.penalty


def fitted(picture: Picture, paper: Paper) -> Scene:
    """Return a scene that fits; or the nearest to it, with a note that says what would."""
    contents = _contents(picture)
    count = len(picture.panels)
    fewest = (paper.columns or 1) if picture.may_thin else count  # a row that was asked for stays whole
    for shown in [count, *(fewer for fewer in _PANEL_COUNTS if fewest <= fewer < count)]:
        chosen = evenly(count, shown)
        part = replace(picture, panels=tuple(picture.panels[i] for i in chosen))
        if scene := _fitting(part, [contents[i] for i in chosen], paper):
            note = f"there is room for {shown} of the {count} panels; a larger `height=` takes more"
            return scene._replace(notes=(*picture.notes, note) if shown < count else picture.notes)
    instead = _advice(picture, paper)
    limits.require(_shapes(contents), limits.DRAWN_SHAPES, "the figure would have {} shapes", instead)
    nearest = min(_ways(picture, contents, paper), key=lambda way: (paper.excess(way.size), way.cost))
    scene = _drawn(picture, contents, paper, nearest)._replace(notes=picture.notes)
    return scene if paper.holds(scene.size) else paper.too_small_for(scene, instead)


def _contents(picture: Picture) -> list[Contents]:
    """Spell every vertex of every panel. On a tree all chips get equal room, so that it is symmetric."""
    panels = [{v: content(picture, panel, v) for v in picture.vertices} for panel in picture.panels]
    if not is_tree(picture.board) or picture.unlabeled:
        return panels
    ems = max((each.bulk.ems for panel in panels for each in panel.values() if not each.bulk.note), default=0)
    return [
        {v: each._replace(bulk=each.bulk._replace(ems=max(ems, each.bulk.ems))) for v, each in panel.items()}
        for panel in panels
    ]


def _shapes(contents: Sequence[Contents]) -> int:
    """Count the vertices, an edge for each, and the pieces of the chips."""
    insides = [inside for panel in contents for inside in panel.values()]
    return sum(2 + sum(1 if label.decisive is None else 4 for label in inside.labels) for inside in insides)


def _fitting(picture: Picture, contents: list[Contents], paper: Paper) -> Scene | None:
    """Draw the best way that fits, if there is one."""
    if _shapes(contents) > limits.DRAWN_SHAPES:
        return None
    ways = [way for way in _ways(picture, contents, paper) if paper.holds(way.size)]
    ways.sort(key=lambda way: way.cost)
    roomiest = sorted(ways[_TRIALS:], key=lambda w: max(w.size[0] / paper.width, w.size[1] / paper.height))
    scenes = (_drawn(picture, contents, paper, way) for way in [*ways[:_TRIALS], *roomiest[:2]])
    return next((scene for scene in scenes if paper.holds(scene.size)), None)


def _ways(picture: Picture, contents: list[Contents], paper: Paper) -> Iterator[_Way]:
    """List the ways to set a picture. All panels share one arrangement, so that the eye can compare them."""
    bulks = {vertex: {panel[vertex].bulk for panel in contents} for vertex in picture.vertices}
    captions = _captions(picture)
    for density in _TREE_DENSITIES if is_tree(picture.board) else DENSITIES:
        seen: list[Sizes] = []
        for aspect in _ASPECTS:
            metrics = density._replace(aspect=aspect)
            sizes = {v: _largest([size_of(bulk, metrics) for bulk in own]) for v, own in bulks.items()}
            if sizes not in seen:
                seen.append(sizes)
                for arrangement in arrangements(picture, sizes, metrics, paper):
                    size = grid(paper, arrangement.frame(sizes).size, captions, _caption_size(metrics)).size
                    yield _Way(metrics, sizes, arrangement, size)


def _largest(sizes: list[Size]) -> Size:
    return max(width for width, _ in sizes), max(height for _, height in sizes)


def arrangements(picture: Picture, sizes: Sizes, metrics: Metrics, paper: Paper) -> Iterator[Arrangement]:
    board = picture.board
    if picture.positions is None:
        if is_tree(board):
            return trees.arrangements(picture, sizes, metrics)
        if is_line(board):
            return lines.of_line(picture, sizes, metrics, (paper.width - 2 * MARGIN) / (paper.columns or 1))
        if drawn_as(board, Star):
            return lines.of_star(picture, sizes, metrics)
        if drawn_as(board, Quadrant):
            return lines.of_quadrant(picture, sizes, metrics)
    return graphs.arrangements(picture, sizes, metrics)


def _drawn(picture: Picture, contents: list[Contents], paper: Paper, way: _Way) -> Scene:
    arrangement = way.arrangement
    if arrangement.routed:
        links = edges.routed(arrangement.links, arrangement.centres, way.sizes)
        arrangement = arrangement._replace(links=links)
    panels = [panel_shapes(picture, i, own, arrangement, way.metrics) for i, own in enumerate(contents)]
    about = f"Chips on the {picture.board}"
    return compose(paper, panels, _captions(picture), _caption_size(way.metrics), about)


def _captions(picture: Picture) -> list[str]:
    captions = [picture.caption(i) for i in range(len(picture.panels))]
    return [re.sub(r"vertex -[0-9]+(?= fires)|fires [0-9, ]+$", _typeset, caption) for caption in captions]


def _typeset(words: re.Match[str]) -> str:
    """Give a vertex its minus sign, and keep a short list of chips on one line."""
    text = words[0].replace("-", "\N{MINUS SIGN}")
    return text.replace(", ", ",\N{NO-BREAK SPACE}") if len(text) < 20 else text


def _caption_size(metrics: Metrics) -> float:
    """Set captions a little smaller than the chips, if they can be."""
    return 9 if metrics.size > 9 else 8 if metrics.size > 7 else 7


def _advice(picture: Picture, paper: Paper) -> str:
    """Name a view that has been tried, and fits."""
    last = picture.panels[-1]
    if len(last.decisive) > 1:  # a flow: keep its leaves
        depth = max(last.decisive)
        leaves = {vertex: pile for vertex, pile in last.piles.items() if len(vertex) == depth}
        last = replace(last, piles=leaves, decisive={})
    alone = replace(picture, panels=(replace(last, caption="", move=None),))
    simpler = len(picture.panels) > 1 or last != picture.panels[-1]
    free = replace(paper, columns=None)
    if paper.columns and _fitting(picture, _contents(picture), free):
        return "It fits without `columns=`"
    if picture.positions and _fitting(layered := replace(picture, positions=None), _contents(layered), free):
        return "Spread the `positions=` more evenly; it fits without them"
    view = '`view="final"`' if picture.of_game else "One panel"
    instead = ", in place of your steps or captions," if picture.of_game and not picture.may_thin else ""
    if simpler and _fitting(alone, _contents(alone), free):
        return f"{view}{instead} fits"
    plain = replace(alone, base=None, panels=(replace(alone.panels[0], descents=(), decisive={}),))
    if plain != alone and _fitting(plain, _contents(plain), free):
        return f"{view}{instead} fits without `digits=True` and `descents=True`"
    larger = "Give a larger `width=` or `height=`"
    return f"{larger}; or `plot` shows a strategy of any size" if last.decisive else larger
