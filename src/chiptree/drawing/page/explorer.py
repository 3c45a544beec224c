"""One self-contained HTML page on which to play. Its sources are in browser/."""

import json
from html import escape
from importlib.resources import files
from itertools import product
from string import Template
from typing import SupportsIndex

from chiptree.boards.board import Board, checked_board
from chiptree.boards.line import Line
from chiptree.boards.quadrant import Quadrant
from chiptree.boards.star import Star
from chiptree.boards.tree import Tree
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core import limits
from chiptree.core.checks import instance
from chiptree.core.errors import InputError
from chiptree.core.integers import integer
from chiptree.core.markup import one_line
from chiptree.drawing.page.boards import CELL, HEADER, described_board
from chiptree.drawing.page.puzzles import puzzles_of
from chiptree.formats.stored import move_lists
from chiptree.permutations.permutation import PermutationLike
from chiptree.runtime.progress import tracked
from chiptree.strategies.configuration import stable_configuration

_SCRIPTS = ("game.js", "strategies.js", "hints.js", "board.js", "address.js", "view.js", "app.js")
_TOO_MANY = "the page would have {} chips"
_OTHER_GAMES: dict[str, tuple[Board, int]] = {
    "line": (Line(), 5),
    "undirected-tree": (UndirectedTree(2), 7),
    "star": (Star(3), 6),
    "quadrant": (Quadrant(), 6),
}


def explorer_page(
    k: SupportsIndex = 2,
    strategy: PermutationLike = "231",
    *,
    title: str = "Labeled chip-firing",
    board: Board | None = None,
    chips: SupportsIndex | None = None,
    unlabeled: bool = False,
) -> str:
    """Make an HTML page on which to watch, play and solve puzzles. It needs no server and no network.

    Without a board, it opens on the directed tree, and offers a small game on each of four other boards.

    Parameters
    ----------
    k
        The number of children of a vertex, from 2 to 9.
    strategy
        The permutation w of 1..n on which the page opens. n is at least 1, and k^n at most 81.
    title
        The title of the page.
    board, chips
        In place of k and the strategy: any board, and from 1 to 81 chips on its root.
    unlabeled
        Open on the game whose chips have no numbers.

    Returns
    -------
    str
        The whole page, with its styles and scripts. Save it as UTF-8, and open it in a browser.

    Raises
    ------
    TooLargeError
        For more than that, or a game that reaches more than 150 vertices or takes more than 1,000 moves.

    Examples
    --------
    >>> "<title>Five chips</title>" in explorer_page(board=Line(), chips=5, title="Five chips")
    True
    """
    title = one_line(instance(title, str, "title", "text"))
    if (board is None) != (chips is None):
        raise InputError("give `board=` and `chips=` together")
    if board is None:
        opening = _opening_on_tree(k, strategy)
        games = _all_games()
    elif (k, strategy) != (2, "231"):
        raise InputError(
            "a strategy is for the directed tree; give it, or `board=` and `chips=`, but not both"
        )
    else:
        count = integer(chips, "the number of chips", 1)
        limits.require(count, limits.EXPLORED_CHIPS, _TOO_MANY, "Use fewer.")
        opening = {"game": "own"}
        games = {"own": (checked_board(board), count)}
    settings = {
        "opening": opening | {"unlabeled": instance(unlabeled, bool, "unlabeled", "True or False")},
        "games": {
            name: described_board(*game) | puzzles_of(*game)
            for name, game in tracked(games.items(), "Setting puzzles", len(games))
        },
        "cell": CELL,
        "header": HEADER,
        "moveList": {"format": move_lists.FORMAT, "version": move_lists.VERSION},
    }
    folder = files("chiptree.drawing.page") / "browser"
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(title),
        style=(folder / "style.css").read_text("utf-8"),
        settings=json.dumps(settings, separators=(",", ":")).replace("<", "\\u003c"),  # or </script> ends it
        script="\n".join((folder / name).read_text("utf-8") for name in _SCRIPTS),
    )


def _opening_on_tree(k: SupportsIndex, strategy: PermutationLike) -> dict[str, object]:
    c = stable_configuration(k, strategy)
    if c.n == 0:
        raise InputError("the page needs at least one layer that fires")
    limits.require(c.k, limits.EXPLORED_K, "k is {}", "Use `draw`.")
    limits.require(c.size, limits.EXPLORED_CHIPS, _TOO_MANY, "Use `plot`, or a smaller n.")
    return {"game": "tree", "k": c.k, "w": c.strategy}


def _all_games() -> dict[str, tuple[Board, int]]:
    """List every directed tree within the limits, and the other boards."""
    sizes = product(range(2, limits.EXPLORED_K + 1), range(1, limits.EXPLORED_CHIPS.bit_length()))
    trees = {f"tree {k} {n}": (Tree(k), k**n) for k, n in sizes if k**n <= limits.EXPLORED_CHIPS}
    return {**trees, **_OTHER_GAMES}
