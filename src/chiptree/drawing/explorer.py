"""One self-contained HTML page on which to play. Its sources are in page/."""

import json
from html import escape
from importlib.resources import files
from string import Template
from typing import SupportsIndex

from chiptree.core import limits
from chiptree.core.checks import instance
from chiptree.core.errors import InputError
from chiptree.core.markup import one_line
from chiptree.drawing.shapes import COLOURS
from chiptree.formats import move_lists
from chiptree.permutations.permutation import PermutationLike
from chiptree.strategies.configuration import stable_configuration

_SCRIPTS = ("game.js", "board.js", "app.js")


def explorer_page(
    k: SupportsIndex = 2, strategy: PermutationLike = "231", *, title: str = "Labeled chip-firing"
) -> str:
    """Make an HTML page on which to play on the directed tree. It needs no server and no network.

    Parameters
    ----------
    k
        The number of children of a vertex, from 2 to 9.
    strategy
        The permutation w of 1..n on which the page opens. n is at least 1, and k^n at most 81.
    title
        The title of the page.

    Returns
    -------
    str
        The whole page, with its styles and scripts. Save it as UTF-8, and open it in a browser.

    Raises
    ------
    TooLargeError
        If k or k^n is greater than that.

    Examples
    --------
    >>> "<title>Nine chips</title>" in explorer_page(3, "21", title="Nine chips")
    True
    """
    c = stable_configuration(k, strategy)
    if c.n == 0:
        raise InputError("the page needs at least one layer that fires")
    limits.require(c.k, limits.EXPLORED_K, "k is {}", "Use `draw`.")
    limits.require(c.size, limits.EXPLORED_CHIPS, "the page would have {} chips", "Use `draw` or `plot`.")
    folder = files("chiptree.drawing") / "page"
    settings = {
        "k": c.k,
        "w": c.strategy,
        "maxK": limits.EXPLORED_K,
        "maxChips": limits.EXPLORED_CHIPS,
        "colours": {name: f"#{code}" for name, code in COLOURS.items()},
        "moveList": {"format": move_lists.FORMAT, "version": move_lists.VERSION},
    }
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(one_line(instance(title, str, "title", "text"))),
        style=(folder / "style.css").read_text("utf-8"),
        settings=json.dumps(settings),
        script="\n".join((folder / name).read_text("utf-8") for name in _SCRIPTS),
    )
