"""A board that has no shape of its own: in layers, or at given positions, with its edges numbered."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import ceil

import numpy as np

from chiptree.boards.board import Board, Vertex, positions_of, targets_of
from chiptree.core.errors import InputError
from chiptree.drawing.layout import layers
from chiptree.drawing.layout.arrangement import Arrangement, Link, enclosure, turned
from chiptree.drawing.layout.lines import LOOP
from chiptree.drawing.layout.nodes import Metrics
from chiptree.drawing.lettering import text_width
from chiptree.drawing.shapes import Centres, Point, Sizes
from chiptree.drawing.views.shown import Picture

_LONG = 8  # layers; more may be set in several columns


def arrangements(picture: Picture, sizes: Sizes, metrics: Metrics) -> Iterator[Arrangement]:
    """Offer the given positions; or else layers downward, sideways, and winding through several columns."""
    board = picture.board
    vertices = picture.vertices
    links = _numbered_links(board, vertices)
    label = max((text_width(link.label, metrics.small) for link in links), default=0)
    pairs = {(link.source, link.target) for link in links}
    loop = LOOP if any(a == b for a, b in pairs) else 0
    gap = metrics.drop + (label + 4 if label else 0) + 0.6 * loop
    neighbours = Counter(end for pair in pairs for end in pair)
    crowding = min(max(max(neighbours.values(), default=0) - 4, 0), 5)  # many edges crowd their labels
    gap += 0.3 * metrics.drop * crowding
    if given := picture.positions or positions_of(board, vertices):
        yield Arrangement(_scaled(board, vertices, given, sizes, gap), links, routed=True)
        return
    edges = [(link.source, link.target) for link in links]
    rows = layers.rows_of(vertices, edges, board.root)
    depth = {vertex: i for i, row in enumerate(rows) for vertex in row}
    beside = max(gap if any(a != b and depth[a] == depth[b] for a, b in edges) else metrics.drop, 2 * loop)
    upright = layers.positions(rows, edges, sizes, beside, gap)
    yield Arrangement(upright, links, routed=True)
    sideways = turned(layers.positions(rows, edges, turned(sizes), beside, gap))
    yield Arrangement(sideways, links, penalty=1.2, routed=True)
    for columns in range(2, min(len(rows) // (_LONG // 2), 8) + 1):
        yield Arrangement(_wound(upright, rows, sizes, columns, gap), links, penalty=2, routed=True)


def _numbered_links(board: Board, vertices: Sequence[Vertex]) -> list[Link]:
    """Draw parallel edges once, with all their numbers: the i-th smallest chip takes edge i."""
    shown = set(vertices)
    links = []
    for vertex in vertices:
        targets = targets_of(board, vertex)
        numbers = defaultdict(list)
        for number, target in enumerate(targets, 1):
            numbers[target].append(number)
        links += [
            Link(vertex, target, True, _in_runs(own) if len(targets) > 1 else "")
            for target, own in numbers.items()
            if target in shown
        ]
    return links


def _in_runs(numbers: list[int]) -> str:
    """Write increasing numbers, with a dash for three or more in a row.

    >>> _in_runs([1, 2, 4, 5, 6]).replace("\N{EN DASH}", "-")
    '1,2,4-6'
    """
    runs = [[numbers[0]]]
    for number in numbers[1:]:
        if number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    words = [f"{run[0]}\N{EN DASH}{run[-1]}" if len(run) > 2 else ",".join(map(str, run)) for run in runs]
    return ",".join(words if len(words) <= 4 else [*words[:3], "…"])


def _scaled(board: Board, vertices: Sequence[Vertex], given: Centres, sizes: Sizes, gap: float) -> Centres:
    """Enlarge the positions just enough to leave a gap between any two vertices, across or upward."""
    points = np.array([given[v] for v in vertices], float)
    boxes = np.array([sizes[v] for v in vertices])
    first, second = np.triu_indices(len(vertices), 1)
    apart = (boxes[first] + boxes[second]) / 2 + gap
    with np.errstate(divide="ignore", over="ignore"):
        needed = (apart / np.abs(points[first] - points[second])).min(axis=1)
    if np.isinf(needed).any():
        a, b = (board.name(vertices[ends[needed.argmax()]]) for ends in (first, second))
        raise InputError(f"the vertices {a} and {b} have the same position")
    scale = needed.max(initial=0)
    return {vertex: (x * scale, -y * scale) for vertex, (x, y) in zip(vertices, points.tolist(), strict=True)}


def _wound(upright: Centres, rows: layers.Rows, sizes: Sizes, columns: int, gap: float) -> Centres:
    """Lead the layers down the first column, up the second, and so on."""
    width = enclosure(upright, sizes).size[0]
    pitch = max(size[1] for size in sizes.values()) + gap
    height = ceil(len(rows) / columns)
    centres: dict[Vertex, Point] = {}
    for i, row in enumerate(rows):
        column, step = divmod(i, height)
        y = (height - 1 - step if column % 2 else step) * pitch
        centres |= {vertex: (upright[vertex][0] + column * (width + gap), y) for vertex in row}
    return centres
