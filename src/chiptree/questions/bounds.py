"""Proved bounds on the number of stable configurations. docs/mathematics.md says why they hold."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board
from chiptree.boards.tree import Tree
from chiptree.core.arrays import Mask
from chiptree.core.checks import wrong_type
from chiptree.core.errors import TooLargeError
from chiptree.core.integers import brief
from chiptree.core.results import Report, Result
from chiptree.engines.colours.engine import stable_colourings
from chiptree.engines.diagrams.diagram import Diagram, combined
from chiptree.engines.diagrams.engine import DiagramEngine
from chiptree.engines.levels.orders import Order, orders
from chiptree.engines.levels.plans import Route, needed_vectors
from chiptree.engines.levels.problem import Setup
from chiptree.engines.levels.resources import Resources, checkpoint_folder
from chiptree.game.state import State
from chiptree.questions.families import reachable
from chiptree.runtime import progress


@dataclass(frozen=True, repr=False)
class CountBounds(Result):
    """Proved bounds on a number of stable configurations. Made by `count_bounds`.

    Attributes
    ----------
    lower, upper
        The count lies between them, both included. If they are equal, that is the count.
    """

    lower: int
    upper: int

    def _report(self, first_chip: int) -> Report:
        return Report(vars(self), {"lower_bound": self.lower, "upper_bound": self.upper})

    def __repr__(self) -> str:
        return f"<CountBounds: at least {brief(self.lower)}, at most {brief(self.upper)}>"


class _OutOfTimeError(Exception):
    """The budget is spent."""


def count_bounds(
    board: Board,
    chips: SupportsIndex | State,
    *,
    budget: float = 0,
    memory: str | SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: SupportsIndex | None = None,
    scheduler: Any = None,
) -> CountBounds:
    """Prove a lower and an upper bound on the number of stable configurations, where that is out of reach.

    The lower bound counts those that are reached with the vertices in one order. The upper bound counts the
    chains of stable colourings.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips start on the root, or a `State` to start from.
    budget
        About how many more seconds to spend on further orders, and at last on the count itself. How far that
        gets depends on the machine.
    memory, checkpoint, threads, scheduler
        As for `exhaustive_search`. A checkpoint and a scheduler serve the colourings alone.

    Returns
    -------
    CountBounds
        The two bounds.

    Examples
    --------
    >>> from chiptree import UndirectedTree
    >>> count_bounds(UndirectedTree(2), 15)
    <CountBounds: at least 20006, at most 44204>
    """
    if isinstance(budget, bool) or not isinstance(budget, Real) or not float(budget) >= 0:
        raise wrong_type("the budget", "a number of seconds, at least 0", budget)
    resources = Resources.of(memory, threads, scheduler)
    folder = checkpoint_folder(checkpoint)
    if type(board) is Tree:  # it has a formula, or else one order reaches everything
        count = reachable(board, chips, memory=memory, threads=threads).count
        return CountBounds(count, count)
    game = Setup.of(board, chips)
    route = needed_vectors(game.problem, resources)
    here = replace(resources, scheduler=None)
    if all(width == 1 for width in route.survey.widths):  # one order reaches everything
        count = _ends(route, here).count
        return CountBounds(count, count)
    upper = _chains(stable_colourings(game, route, resources, folder))
    nearest = next(orders(game.problem))
    reached = _ends(Route.in_order(game.problem, nearest), here)
    if not budget:
        return CountBounds(reached.count, upper)
    return _narrowed(route, here, reached, upper, time.monotonic() + budget)


def _chains(red: Mask) -> int:
    """Count the ways from no red place to all, one more at a time, through stable colourings."""
    sizes = red.sum(axis=1)
    level = red[sizes == 0]
    chains = np.ones(1, object)
    for t in range(1, red.shape[1] + 1):
        keys = _keys(level)
        order = np.argsort(keys)
        keys = keys[order]
        chains_before = chains[order]
        level = red[sizes == t]
        chains = np.zeros(len(level), object)
        for place in range(red.shape[1]):
            rows = np.flatnonzero(level[:, place])
            sought = _keys(level[rows] & (np.arange(red.shape[1]) != place))
            at = np.searchsorted(keys, sought) % keys.size
            found = keys[at] == sought
            chains[rows[found]] += chains_before[at[found]]
    return int(chains[0])


def _keys(red: Mask) -> Any:
    """Turn each colouring into one string of bytes."""
    packed = np.ascontiguousarray(np.packbits(red, axis=1))
    return packed.view(f"S{packed.shape[1]}").ravel()


def _narrowed(
    route: Route, resources: Resources, reached: Diagram, upper: int, deadline: float
) -> CountBounds:
    """Add what further orders and their mirror images reach, and then try all plays, until a deadline."""

    def require_time() -> None:
        if time.monotonic() > deadline:
            raise _OutOfTimeError

    problem = route.problem
    further: list[Order] = []
    for order in orders(problem):
        further += [order, tuple(problem.mirror[vertex] for vertex in order)] if problem.mirror else [order]
    further = list(dict.fromkeys(further))[1:]
    lower = reached.count
    own = replace(resources, memory=resources.memory - resources.for_data // 8)  # the rest holds `reached`
    with suppress(_OutOfTimeError, TooLargeError), progress.task("Narrowing", len(further)) as advance:
        for order in further:
            ends = _ends(Route.in_order(problem, order), own, require_time)
            lower = max(lower, ends.count)
            try:
                reached = combined(reached, ends, np.logical_or, require_time, own.for_data)
            except TooLargeError:
                reached = max(reached, ends, key=lambda diagram: diagram.count)
            lower = reached.count
            advance(1, f"at least {brief(lower)}")
            if lower == upper:
                return CountBounds(lower, upper)
        lower = upper = _ends(route, resources, require_time).count
    return CountBounds(lower, upper)


def _ends(route: Route, resources: Resources, check: Callable[[], None] | None = None) -> Diagram:
    """Find the stable configurations that a route reaches. ``check`` may raise to give that up."""
    engine = DiagramEngine(route, resources)
    engine.instead = "Use fewer chips, or ask `forced_order`"
    engine.check = check
    with engine.last_level(None, {}) as last:
        return engine.stable(last)
