"""A network in layers, upright or sideways."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from chiptree.core import limits
from chiptree.drawing.layout import edges, layers
from chiptree.drawing.layout.arrangement import Link, turned
from chiptree.drawing.layout.fitting import DENSITIES
from chiptree.drawing.layout.nodes import Metrics
from chiptree.drawing.layout.paper import Paper, compose
from chiptree.drawing.lettering import text_width
from chiptree.drawing.shapes import Box, Scene, Shape, Text
from chiptree.drawing.views.shown import Network

_INSTEAD = "or write it as DOT for Graphviz"


def scene(network: Network, paper: Paper) -> Scene:
    """Take the largest type that fits, upright and in its columns if possible."""
    instead = f"Use fewer chips, {_INSTEAD}."
    limits.require(
        len(network.labels), limits.DRAWN_VERTICES, f"that is {{}} {network.node}s to draw", instead
    )
    limits.require(len(network.edges), limits.DRAWN_SHAPES // 2, "that is {} edges to draw", instead)
    scenes = []
    for made in _scenes(network, paper):
        if paper.holds(made.size):
            return made
        scenes.append(made)
    nearest = min(scenes, key=lambda made: paper.excess(made.size))
    return paper.too_small_for(nearest, f"Give a larger `width=` or `height=`, {_INSTEAD}")


def _scenes(network: Network, paper: Paper) -> Iterator[Scene]:
    size = len(network.labels)
    if network.is_order:
        layered = layers.rows_of_order(size, network.edges)
    else:
        layered = layers.rows_of(range(size), network.edges), network.edges
    first_side = "lower" if network.rises else "upper"
    ways = [(network, metrics, False) for metrics in DENSITIES if network.columns]
    ways += product([replace(network, columns=())], DENSITIES, (False, True))
    for shown, metrics, sideways in ways:
        side = "left" if sideways else first_side
        key = network.key.replace("{}", side) if network.is_order else network.key
        caption = key if network.caption is None else network.caption
        if paper.math and network.caption is None:
            caption = caption.replace("$", "\\$")
        yield compose(paper, [_shapes(shown, *layered, metrics, sideways)], [caption], 8, network.about)


def _shapes(
    network: Network, rows: layers.Rows, pieces: layers.Edges, metrics: Metrics, sideways: bool
) -> list[Shape]:
    """Place the nodes in their layers, and join them. An edge that skips a layer finds its way round."""
    height = 1.25 * metrics.size + 0.6 * metrics.pad
    sizes = {
        i: (max(text_width(label, metrics.size, math=network.has_math) + metrics.pad + 1, height), height)
        for i, label in enumerate(network.labels)
    }
    room = {vertex: sizes.get(vertex, (0, 0)) for row in rows for vertex in row}
    gap = 2 * metrics.gap + (8 if network.is_order else 0)
    drop = metrics.drop * (0.6 if network.is_order else 1.4)
    if sideways:
        placed = turned(layers.positions(rows, pieces, turned(room), gap, drop))
    else:
        upright = layers.positions(rows, pieces, room, gap, drop)
        placed = {vertex: (x, -y if network.rises else y) for vertex, (x, y) in upright.items()}
    centres = {i: placed[i] for i in sizes}
    if network.columns:
        pitch = max(width for width, _ in sizes.values()) + gap
        centres = {i: (pitch * column, centres[i][1]) for i, column in enumerate(network.columns)}
    if network.is_order:
        links = edges.routed([Link(*ends) for ends in network.edges], centres, sizes)
    else:
        links = [Link(*ends, True, hangs="right" if sideways else "down") for ends in network.edges]
    styles = {i: "stable state" if i in network.marked else "pile" for i in sizes}
    boxes = {i: Box(centres[i], *sizes[i], height / 2, styles[i], f"{network.node}{i}") for i in sizes}
    strokes = [
        each for link in links for each in edges.strokes(link, boxes[link.source], boxes[link.target], "edge")
    ]
    texts = [
        Text(centres[i], label, metrics.size, "chip", math=network.has_math)
        for i, label in enumerate(network.labels)
    ]
    return [*strokes, *boxes.values(), *texts]
