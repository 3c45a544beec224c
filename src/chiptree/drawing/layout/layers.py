"""Any graph in layers: which layer each vertex is on, their order within it, and their positions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, pairwise
from math import fsum
from statistics import fmean

from chiptree.boards.board import Vertex
from chiptree.drawing.shapes import Centres, Point, Sizes

Edges = Sequence[tuple[Vertex, Vertex]]
Rows = list[list[Vertex]]

_SWEEPS = 6


def rows_of(vertices: Sequence[Vertex], edges: Edges, root: Vertex | None = None) -> Rows:
    """Let every edge lead downward if there is no cycle. Otherwise go by the distance from the root."""
    sources: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in vertices}
    for source, target in edges:
        if source != target:
            sources[target].append(source)
    depths: dict[Vertex, int] = {}
    try:
        for vertex in TopologicalSorter(sources).static_order():
            depths[vertex] = max((depths[source] + 1 for source in sources[vertex]), default=0)
    except CycleError:
        depths = _distances(vertices, edges, root)
    return _untangled(_grouped(vertices, depths), edges)


def rows_of_order(size: int, covers: Edges) -> tuple[Rows, Edges]:
    """Put each element of an order midway between its lowest and its highest possible layer.

    An edge that skips layers gets a stand-in, named by a tuple, on each of them, which keeps its way free.
    Return the rows, and the edges as far as the next stand-in.
    """
    up, down = (
        {vertex: depth for depth, row in enumerate(rows_of(range(size), edges)) for vertex in row}
        for edges in (covers, [(high, low) for low, high in covers])
    )
    middles = sorted({up[vertex] - down[vertex] for vertex in up})
    depths: dict[Vertex, int] = {vertex: middles.index(up[vertex] - down[vertex]) for vertex in range(size)}
    pieces: list[tuple[Vertex, Vertex]] = []
    for low, high in covers:
        stand_ins = {(low, high, depth): depth for depth in range(depths[low] + 1, depths[high])}
        depths |= stand_ins
        pieces += pairwise([low, *stand_ins, high])
    return _untangled(_grouped(depths, depths), pieces), pieces


def _grouped(vertices: Iterable[Vertex], depths: Mapping[Vertex, int]) -> Rows:
    rows: Rows = [[] for _ in range(max(depths.values(), default=-1) + 1)]
    for vertex in vertices:
        rows[depths[vertex]].append(vertex)
    return rows


def _distances(vertices: Sequence[Vertex], edges: Edges, root: Vertex) -> dict[Vertex, int]:
    """Go breadth first from the root. A vertex that it does not reach starts below all those before it."""
    targets = defaultdict(list)
    for source, target in edges:
        targets[source].append(target)
    depths: dict[Vertex, int] = {}
    for start in root, *vertices:
        queue = [] if start in depths else [start]
        depths.setdefault(start, max(depths.values(), default=-1) + 1)
        for vertex in queue:
            fresh = [target for target in targets[vertex] if target not in depths]
            depths |= dict.fromkeys(fresh, depths[vertex] + 1)
            queue += fresh
    return depths


def _neighbours(edges: Edges) -> Mapping[Vertex, list[Vertex]]:
    """List the vertices joined to each, in either direction."""
    found = defaultdict(list)
    for source, target in edges:
        found[source].append(target)
        found[target].append(source)
    return found


def _untangled(rows: Rows, edges: Edges) -> Rows:
    """Sort each row by the mean position of its neighbours in the rows just passed, downward and upward."""
    neighbours = _neighbours(edges)
    for sweep in range(_SWEEPS + 1):
        passed: dict[Vertex, float] = {}
        for row in reversed(rows) if sweep % 2 else rows:
            shares = [(i + 0.5) / len(row) for i in range(len(row))]
            pulls = {
                vertex: fmean([passed[other] for other in neighbours[vertex] if other in passed] or [share])
                for vertex, share in zip(row, shares, strict=True)
            }
            row.sort(key=lambda vertex: round(pulls[vertex], 9))
            passed |= zip(row, shares, strict=True)
    return rows


def positions(rows: Rows, edges: Edges, sizes: Sizes, gap: float, drop: float) -> Centres:
    """Draw each vertex toward its neighbours, within the width of the widest row."""
    neighbours = _neighbours(edges)
    half = max(fsum(sizes[vertex][0] + gap for vertex in row) for row in rows) / 2
    xs: dict[Vertex, float] = {}
    for row in rows:
        xs |= _spread(row, [0] * len(row), sizes, gap, half)
    for sweep in range(_SWEEPS):
        for row in reversed(rows) if sweep % 2 else rows:
            wanted = [fmean([xs[other] for other in neighbours[vertex]] or [xs[vertex]]) for vertex in row]
            xs |= _spread(row, wanted, sizes, gap, half)
    centres: dict[Vertex, Point] = {}
    y = 0.0
    for row in rows:
        height = max(sizes[vertex][1] for vertex in row)
        centres |= {vertex: (xs[vertex], y + height / 2) for vertex in row}
        y += height + drop
    return centres


def _spread(
    row: list[Vertex], wanted: Sequence[float], sizes: Sizes, gap: float, half: float
) -> dict[Vertex, float]:
    """Put a row as near to where it is wanted as its order allows. Vertices that collide move together."""
    widths = [sizes[vertex][0] + gap for vertex in row]
    packed = [(left + right) / 2 for left, right in pairwise(accumulate(widths, initial=0.0))]
    blocks: list[list[float]] = []  # the shifts from the packed row that each block's vertices want
    for x, tight in zip(wanted, packed, strict=True):
        blocks.append([x - tight])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    shifts = [min(max(fmean(block), -half), half - fsum(widths)) for block in blocks for _ in block]
    return {vertex: tight + shift for vertex, tight, shift in zip(row, packed, shifts, strict=True)}
