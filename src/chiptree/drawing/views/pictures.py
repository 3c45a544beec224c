"""From a view's panels to its picture: the user's captions, descents, digits and positions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from chiptree.boards.board import Board, Vertex, in_reading_order, positions_of
from chiptree.boards.digraph import Digraph
from chiptree.boards.star import Star
from chiptree.boards.tree import AnyTree
from chiptree.core import limits
from chiptree.core.checks import instance
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, described, excerpt
from chiptree.drawing.kinds import is_tree
from chiptree.drawing.shapes import Point
from chiptree.drawing.views.shown import Descent, Panel, Picture
from chiptree.drawing.views.skeleton import skeleton
from chiptree.drawing.views.view import Request
from chiptree.game.plays import Play
from chiptree.game.unlabeled import UnlabeledPlay
from chiptree.strategies.configuration import StableConfiguration


def picture_of(request: Request, board: Board, panels: Sequence[Panel]) -> Picture:
    """Set panels on the part of a board that they use, with all the user's options."""
    limits.require(len(panels), limits.DRAWN_PANELS, "that is {} panels", "Choose some with `steps=`.")
    style = style_of(request, board, panels)
    panels = _captioned(_with_descents(board, panels) if request.descents else panels, request)
    vertices = _vertices(request.subject, board, panels)
    of_game = isinstance(request.subject, Play | StableConfiguration)
    notes = []
    if isinstance(board, Digraph) and len(vertices) < len(board.vertices):
        notes = [f"{len(vertices)} of the {len(board.vertices):,} vertices are shown: those that chips reach"]
    return replace(
        style,
        vertices=vertices,
        panels=tuple(panels),
        positions=None if request.positions is None else _positions(board, vertices, request.positions),
        of_game=of_game,
        may_thin=of_game and request.steps is None and not any(request.captions or ()),
        notes=tuple(notes),
    )


def style_of(request: Request, board: Board, panels: Sequence[Panel]) -> Picture:
    """Make a picture without panels, which says how the chips of these are written."""
    piles = [pile for panel in panels for pile in panel.piles.values()]
    if request.chip is not None and (request.unlabeled or not any(request.chip in pile for pile in piles)):
        raise InputError(f"there is no chip {brief(request.chip + request.first_chip)} to follow")
    return Picture(
        board,
        base=_base(board, max((pile[-1] for pile in piles), default=0)) if request.digits else None,
        first_chip=request.first_chip,
        followed=request.chip,
        unlabeled=request.unlabeled or isinstance(request.subject, UnlabeledPlay),
        max_pile=request.max_pile,
    )


def _base(board: Board, largest: int) -> tuple[int, int]:
    """Choose the base in which to write chips, and enough digits for the largest."""
    k = max(2, board.k if isinstance(board, AnyTree | Star) else 2)
    length = 1
    while k**length <= largest:
        length += 1
    return k, length


def _captioned(panels: Sequence[Panel], request: Request) -> Sequence[Panel]:
    """Give the panels the user's captions. An empty one leaves no letter, and alone it stands for all."""
    if request.captions is None:
        dollar = "\\$" if request.math else "$"  # a vertex's name may have one
        return [replace(panel, caption=panel.caption.replace("$", dollar)) for panel in panels]
    texts = [""] * len(panels) if request.captions == [""] else request.captions
    if len(texts) != len(panels):
        raise InputError(f"give a list of {len(panels)} captions, one for each panel; or one that is empty")
    return [replace(panel, caption=own, lettered=bool(own)) for panel, own in zip(panels, texts, strict=True)]


def _with_descents(board: Board, panels: Sequence[Panel]) -> list[Panel]:
    """Mark the descents in each panel whose lowest layer is full, with one chip on each vertex."""
    rows = [_full_row(board, panel) for panel in panels]
    if not any(rows):
        raise InputError(
            "descents are marked among the leaves of a stable tree, or on a stable line; no panel has them"
        )
    marked = []
    for panel, row in zip(panels, rows, strict=True):
        read = in_reading_order(board, row)
        if read not in (row, row[::-1]):
            raise InputError(f"the {board} is not read from one side to the other; drop `descents=True`")
        descents = [
            Descent(index, a, b, ">") if read == row else Descent(index, b, a, "<")
            for index, (a, b) in enumerate(pairwise(read), 1)
            if panel.piles[a][0] > panel.piles[b][0]
        ]
        marked.append(replace(panel, descents=tuple(descents)))
    return marked


def _full_row(board: Board, panel: Panel) -> list[Vertex]:
    """List from the left the vertices among which descents are marked: full leaves, or sites in a row."""
    if panel.piles and is_tree(board):
        depth = max(map(len, panel.piles))
        row = sorted(vertex for vertex in panel.piles if len(vertex) == depth)
        if len(row) != board.k**depth:
            return []
    else:
        points = positions_of(board, in_reading_order(board, panel.piles)) or {}
        row = sorted(points, key=points.__getitem__)
        if len({y for _, y in points.values()}) > 1 or list(points) not in (row, row[::-1]):
            return []
    return row if all(panel.height(vertex) == 1 for vertex in row) else []


def _vertices(subject: Any, board: Board, panels: Sequence[Panel]) -> tuple[Vertex, ...]:
    """Choose the vertices that the panels use, and those to which a play goes on."""
    occupied = [vertex for panel in panels for vertex in (*panel.piles, *(end for _, end in panel.trail))]
    occupied += [panel.move.vertex for panel in panels if panel.move]
    if isinstance(subject, Play):
        occupied += subject.final.piles
        if not is_tree(board):
            occupied += {move.vertex for move in subject.moves}
    return skeleton(board, occupied, sum(map(panels[0].height, panels[0].piles)))


def _positions(board: Board, vertices: Sequence[Vertex], given: Mapping[Any, Any]) -> dict[Vertex, Point]:
    """Find the user's position of each vertex that is drawn, by the vertex or by its name."""
    instance(given, Mapping, "positions", "a mapping from vertices to points (x, y)")  # type: ignore[type-abstract]
    positions = {}
    for vertex in vertices:
        name = board.name(vertex)
        if (point := given.get(vertex, given.get(name))) is None:
            raise InputError(f"`positions=` does not place the vertex {excerpt(name)}")
        try:
            x, y = map(float, point)
        except (TypeError, ValueError, OverflowError):
            x = y = np.nan
        if isinstance(point, str) or not np.isfinite([x, y]).all():
            raise InputError(f"the position of {excerpt(name)} must be two numbers, not {described(point)}")
        positions[vertex] = x, y
    return positions
