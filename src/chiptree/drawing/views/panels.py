"""The panels that several views share: those of a strategy, and those of a play."""

from collections.abc import Sequence
from dataclasses import replace

from chiptree.boards.board import targets_of
from chiptree.boards.tree import Leaves
from chiptree.core.integers import brief
from chiptree.drawing.views.shown import Edge, Panel, Picture, Timeline
from chiptree.drawing.views.view import Request
from chiptree.game.plays import Play
from chiptree.game.state import Game
from chiptree.strategies.configuration import StableConfiguration


def of_layers(c: StableConfiguration, depths: Sequence[int], chip: int | None, caption: str = "") -> Panel:
    """Show the chips that pass each vertex at some depths, and one chip's trail so far."""
    path = () if chip is None else c.path(chip)
    piles = {vertex: c.chips_at(vertex) for depth in depths for vertex in Leaves(c.k, depth)}
    trail = frozenset((path[:i], path[: i + 1]) for i in range(min(depths[-1], len(path))))
    return Panel(caption, piles, {depth: c.strategy[depth - 1] for depth in depths if depth}, trail)


def of_play(play: Play, steps: Sequence[int], request: Request | None = None) -> list[Panel]:
    """Show the states after so many moves each. A request follows a chip, and names those that fire."""
    board = play.start.board
    game = Game(play.start)
    followed = request.chip if request else None
    trail: set[Edge] = set()
    panels = {}
    done = 0
    for step in sorted(set(steps)):
        for move in play.moves[done:step]:
            game.fire(move)
            if followed in move.chips:
                trail.add((move.vertex, targets_of(board, move.vertex)[move.chips.index(followed)]))
        state = game.state()
        marked = play.moves[done] if step == done + 1 else None
        if marked:
            word = "the" if marked.vertex == () else "vertex"
            caption = f"Move {step}: {word} {board.name(marked.vertex)} fires"
            if request and not request.unlabeled and len(marked.chips) <= 6:
                caption += " " + ", ".join(brief(chip + request.first_chip) for chip in marked.chips)
        else:
            caption = f"{'Stable after' if state.is_stable else 'After'} {step} moves" if step else "Start"
        panels[step] = Panel(caption, state.piles, trail=frozenset(trail), move=marked)
        done = step
    return [panels[step] for step in steps]


def rows_of(timeline: Timeline, steps: Sequence[int]) -> Picture:
    """Return a panel for the state after each of so many moves."""
    return replace(timeline.style, panels=tuple(of_play(timeline.play, steps)))


def evenly(count: int, chosen: int) -> list[int]:
    """Choose so many of 0..count-1, evenly from the first to the last; or the last alone."""
    return [round(i * (count - 1) / (chosen - 1)) for i in range(chosen)] if chosen > 1 else [count - 1]
