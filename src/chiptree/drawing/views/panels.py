"""Turn strategies, plays and states into panels."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from chiptree.boards.board import Board, Vertex, in_reading_order, positions_of, targets_of
from chiptree.boards.tree import Leaves
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import brief
from chiptree.core.lazy import Integers
from chiptree.drawing.kinds import is_tree
from chiptree.drawing.views.picture import Edge, Panel
from chiptree.game.plays import Play
from chiptree.game.state import Game
from chiptree.game.unlabeled import UnlabeledPlay, reached_vertices
from chiptree.strategies.configuration import StableConfiguration

_INSTEAD = "Use `plot`, which shows a configuration of any size."


def require_leaves(count: int) -> None:
    """Refuse a tree that is too wide to read."""
    limits.require(count, limits.DRAWN_LEAVES, "the tree would have {} leaves", _INSTEAD)


def of_strategy(c: StableConfiguration, view: str, followed: int | None) -> list[Panel]:
    """Show F_w a layer at a time, with all layers at once, or only at its end."""
    require_leaves(c.size)
    path = () if followed is None else c.path(followed)

    def panel(caption: str, depths: range) -> Panel:
        """Show the chips that pass each vertex at some depths, and the followed chip's trail so far."""
        piles = {v: c.chips_at(v) for depth in depths for v in Leaves(c.k, depth)}
        trail = frozenset((path[:i], path[: i + 1]) for i in range(min(depths[-1], len(path))))
        return Panel(caption, piles, {depth: c.strategy[depth - 1] for depth in depths if depth}, trail)

    if view == "layers":
        captions = [
            "Start",
            *(f"Layer {i} has fired by digit {place}" for i, place in enumerate(c.strategy, 1)),
        ]
        return [panel(caption, range(depth, depth + 1)) for depth, caption in enumerate(captions)]
    return [panel("", range(0 if view == "flow" else c.n, c.n + 1))]


def of_play(play: Play, steps: Sequence[int], followed: int | None, first_chip: int | None) -> list[Panel]:
    """Show the states after so many moves each. ``first_chip`` is None to leave the chips unnamed."""
    board, game, done = play.start.board, Game(play.start), 0
    trail: set[Edge] = set()
    panels = {}
    for step in sorted(set(steps)):
        for move in play.moves[done:step]:
            game.fire(move)
            if followed in move.chips:
                trail.add((move.vertex, targets_of(board, move.vertex)[move.chips.index(followed)]))
        state, caption, marked = game.state(), "Start", None
        if step and step == done + 1:
            vertex, chips = marked = play.moves[done]
            fired = "" if first_chip is None else " " + ", ".join(brief(chip + first_chip) for chip in chips)
            caption = f"Move {step}: {vertex_words(board, vertex)} fires{fired if len(chips) <= 6 else ''}"
        elif step:
            caption = f"{'Stable after' if state.is_stable else 'After'} {step} moves"
        panels[step], done = Panel(caption, state.piles, trail=frozenset(trail), move=marked), step
    return [panels[step] for step in steps]


def vertex_words(board: Board, vertex: Vertex) -> str:
    """Name a vertex inside a sentence."""
    return f"the {board.name(vertex)}" if vertex == () else f"vertex {board.name(vertex)}"


def of_unlabeled(end: UnlabeledPlay) -> Panel:
    """Show how many chips rest on each vertex."""
    vertices = reached_vertices(end, limits.DRAWN_VERTICES, "Use fewer chips.")
    return Panel(
        "", {vertex: Integers(range(count)) for vertex in vertices if (count := end.chips_at(vertex))}
    )


def with_descents(board: Board, panels: list[Panel]) -> list[Panel]:
    """Mark the descents in each panel whose lowest layer is full, with one chip on each vertex."""
    rows, marked = [_full_row(board, panel) for panel in panels], []
    for panel, row in zip(panels, rows, strict=True):
        pairs = enumerate(pairwise(row), 1)
        marked.append(
            replace(
                panel,
                descents=tuple((i, a, b) for i, (a, b) in pairs if panel.piles[a][0] > panel.piles[b][0]),
            )
        )
    if not any(rows):
        raise InputError(
            "descents are marked among the leaves of a stable tree, or on a stable line; no panel has them"
        )
    return marked


def _full_row(board: Board, panel: Panel) -> list[Vertex]:
    """List the vertices among which descents are marked: full leaves, or sites from left to right."""
    row = in_reading_order(board, panel.piles)
    if row and is_tree(board):
        depth = max(map(len, row))
        row = [vertex for vertex in row if len(vertex) == depth]
        if len(row) != board.k**depth:
            return []
    else:
        points = list((positions_of(board, row) or {}).values())
        if not points or points != sorted(points) or len({y for _, y in points}) > 1:
            return []
    return row if all(panel.height(vertex) == 1 for vertex in row) else []
