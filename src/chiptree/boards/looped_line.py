"""The line with loops and parallel edges."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, SupportsIndex

from chiptree.boards.layered import Shape
from chiptree.boards.line import AnyLine
from chiptree.boards.named import Stabilised
from chiptree.core import limits
from chiptree.core.checks import several
from chiptree.core.integers import brief, excerpt, integer


@dataclass(frozen=True, init=False, repr=False, eq=False)
class LoopedLine(AnyLine, kind="looped-line"):
    """The integers, with loops at some sites and every edge repeated.

    A site fires its smallest chips to the left and its largest to the right, and keeps those in the middle
    on its loops.

    Parameters
    ----------
    loops
        ``"all"`` for a loop at every site, or the sites that have one. A site that is listed twice has two.
    copies
        How many parallel edges stand for each edge, and for each loop.

    Examples
    --------
    >>> LoopedLine("all").targets(5), LoopedLine([0], copies=2).targets(0)
    ((4, 5, 6), (-1, -1, 0, 0, 1, 1))
    """

    loops: Literal["all"] | tuple[int, ...]
    copies: int

    def __init__(
        self, loops: Literal["all"] | Iterable[SupportsIndex] = "all", copies: SupportsIndex = 1
    ) -> None:
        if not (isinstance(loops, str) and loops == "all"):
            sites = several(loops, "loops", "'all' or a list of sites")
            loops = tuple(sorted(integer(site, "a site with a loop") for site in sites))
        object.__setattr__(self, "loops", loops)
        object.__setattr__(self, "copies", integer(copies, "copies", 1))

    def targets(self, vertex: int) -> tuple[int, ...]:
        """List the left neighbour, the site itself for each loop, and the right neighbour."""
        instead = "Use fewer copies."
        limits.require(self._degree(vertex), limits.LISTED_TARGETS, "a vertex has {} targets", instead)
        ends = [vertex - 1, *[vertex] * self._loops_at(vertex), vertex + 1]
        return tuple(end for end in ends for _ in range(self.copies))

    def _loops_at(self, site: int) -> int:
        """Count the loops at a site, before they are repeated."""
        return 1 if self.loops == "all" else self.loops.count(site)

    def _degree(self, vertex: int) -> int:
        return (2 + self._loops_at(vertex)) * self.copies

    def _shape(self, layer: int) -> Shape:
        """Describe the site on the right; the one on the left is alike if the loops are symmetric."""
        return Shape(degree=self._degree(layer - 1), branches=2 if layer == 1 else 1, copies=self.copies)

    def _stabilised(self, chips: int) -> Stabilised | None:
        """Go by layers if the two sides are alike."""
        symmetric = self.loops == "all" or self.loops == tuple(-site for site in reversed(self.loops))
        return super()._stabilised(chips) if symmetric else None

    def _title(self) -> str:
        features = []
        if self.loops == "all":
            features.append("a loop at every site")
        elif self.loops:
            sites = excerpt(", ".join(map(brief, self.loops[:30])))
            features.append(f"{'a loop' if len(self.loops) == 1 else 'loops'} at {sites}")
        if self.copies > 1:
            features.append(f"{brief(self.copies)} copies of each edge")
        return f"line with {' and '.join(features)}" if features else "line"
