"""Two graphs that are not boards: the states of a game, and the Hasse diagram of a forced order."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.core.markup import dot_string, one_line
from chiptree.drawing.layout import edges, layers
from chiptree.drawing.layout.arrangement import Link, turned
from chiptree.drawing.layout.fitting import DENSITIES
from chiptree.drawing.layout.nodes import Metrics
from chiptree.drawing.layout.paper import Paper, compose
from chiptree.drawing.lettering import text_width, with_minus
from chiptree.drawing.shapes import Box, Scene, Shape, Text
from chiptree.questions.order import ForcedOrder
from chiptree.questions.state_graph import StateGraph, state_labels

_INSTEAD = "Use fewer chips, or write it as DOT for Graphviz"


@dataclass(frozen=True)
class Network:
    """Labelled nodes, numbered from 0, and edges that make no cycle. An order's edges have no heads."""

    about: str
    labels: tuple[str, ...]
    edges: tuple[tuple[int, int], ...]
    marked: frozenset[int]
    is_order: bool
    key: str  # how to read the labels
    caption: str | None
    dot: str


def of_states(graph: StateGraph, first_chip: int, caption: str | None) -> Network:
    """Make a node of each state, and mark the stable ones."""
    names = " | ".join(with_minus(graph.board.name(vertex)) for vertex in graph.vertices)
    what = "number of chips" if graph.unlabeled else "chips"
    return Network(
        f"The states of a game on the {graph.board}",
        tuple(state_labels(graph, first_chip)),
        tuple(dict.fromkeys((source, target) for source, target, _ in graph.moves)),
        frozenset(i for i, state in enumerate(graph.states) if state.is_stable),
        False,
        f"Each state lists the {what} on the vertices {excerpt(names, 400)}.",
        caption,
        graph.to_dot(first_chip=first_chip),
    )


def of_order(order: ForcedOrder, caption: str | None) -> Network:
    """Make a node of each place, under its vertex's name. Those on one vertex are told apart by primes."""
    if not order.places:
        raise InputError("there are no chips, so there is no order to draw")
    seen: Counter[object] = Counter()
    labels = []
    for vertex in order.places:
        primes = "\N{PRIME}" * seen[vertex] if seen[vertex] < 3 else f" ({seen[vertex] + 1})"
        labels.append(with_minus(excerpt(order.board.name(vertex), 24)) + primes)
        seen[vertex] += 1
    lines = [f"  {i} [label={dot_string(label)}];" for i, label in enumerate(labels)]
    lines += [f"  {low} -> {high};" for low, high in order.covers]
    dot = "\n".join(["digraph order {", "  rankdir=BT;", "  edge [arrowhead=none];", *lines, "}\n"])
    about = f"The forced order of {len(labels)} chips on the {order.board}"
    key = "Of two vertices that are joined, the {} always holds the smaller chip."
    return Network(about, tuple(labels), order.covers, frozenset(), True, key, caption, dot)


def text(network: Network) -> str:
    """Write each node with those that its edges lead to, a layer at a time."""
    labels, sign = list(map(one_line, network.labels)), "<" if network.is_order else "->"
    targets: list[list[str]] = [[] for _ in labels]
    for source, target in network.edges:
        targets[source].append(labels[target])
    width = max(map(len, labels))
    lines = [
        f"{label:{width}} {sign} {'  '.join(ends)}"
        if ends
        else f"{label:{width}}{' stable' * (i in network.marked)}"
        for i, (label, ends) in enumerate(zip(labels, targets, strict=True))
    ]
    key = "Each vertex always holds a smaller chip than those after <." if network.is_order else network.key
    return "".join(f"{line.rstrip()}\n" for line in [one_line(key), *lines])


def scene(network: Network, paper: Paper) -> Scene:
    """Take the largest type that fits, upright if possible."""
    limits.require(len(network.labels), limits.DRAWN_VERTICES, "that is {} states to draw", f"{_INSTEAD}.")
    limits.require(len(network.edges), limits.DRAWN_SHAPES // 2, "that is {} edges to draw", f"{_INSTEAD}.")
    scenes = []
    for made in _scenes(network, paper):
        if paper.holds((made.width, made.height)):
            return made
        scenes.append(made)
    nearest = min(scenes, key=lambda made: paper.excess((made.width, made.height)))
    return paper.too_small_for(
        nearest, "Give a larger `width=` or `height=`, or write it as DOT for Graphviz"
    )


def _scenes(network: Network, paper: Paper) -> Iterator[Scene]:
    """Draw the network in each density, upright and sideways."""
    size = len(network.labels)
    layered: tuple[layers.Rows, layers.Edges] = (
        layers.rows_of_order(size, network.edges)
        if network.is_order
        else (layers.rows_of(range(size), network.edges), network.edges)
    )
    for metrics in DENSITIES:
        for sideways in False, True:
            side = "left" if sideways else "lower"
            key = network.key.replace("{}", side) if network.is_order else network.key
            caption = key if network.caption is None else network.caption
            if paper.math and network.caption is None:
                caption = caption.replace("$", "\\$")
            yield compose(paper, [_shapes(network, *layered, metrics, sideways)], [caption], 8, network.about)


def _shapes(
    network: Network, rows: layers.Rows, pieces: layers.Edges, metrics: Metrics, sideways: bool
) -> list[Shape]:
    """Place the nodes in their layers, and join them. An edge that skips a layer finds its way round."""
    height = 1.25 * metrics.size + 0.6 * metrics.pad
    sizes = {
        i: (max(text_width(label, metrics.size) + metrics.pad + 1, height), height)
        for i, label in enumerate(network.labels)
    }
    room = {vertex: sizes.get(vertex, (0, 0)) for row in rows for vertex in row}
    gap = 2 * metrics.gap + 8 * network.is_order
    drop = metrics.drop * (0.6 if network.is_order else 1.4)
    if sideways:
        placed = turned(layers.positions(rows, pieces, turned(room), gap, drop))
    else:
        upright = layers.positions(rows, pieces, room, gap, drop)
        placed = {vertex: (x, -y if network.is_order else y) for vertex, (x, y) in upright.items()}
    centres = {i: placed[i] for i in sizes}
    if network.is_order:
        links = edges.routed([Link(*ends) for ends in network.edges], centres, sizes)
    else:
        links = [Link(*ends, True, hangs="right" if sideways else "down") for ends in network.edges]
    word = "place" if network.is_order else "state"
    boxes = {
        i: Box(centres[i], *size, height / 2, "stable state" if i in network.marked else "pile", f"{word}{i}")
        for i, size in sizes.items()
    }
    strokes = [
        each for link in links for each in edges.strokes(link, boxes[link.source], boxes[link.target], "edge")
    ]
    texts = [Text(centres[i], label, metrics.size, "chip") for i, label in enumerate(network.labels)]
    return [*strokes, *boxes.values(), *texts]
