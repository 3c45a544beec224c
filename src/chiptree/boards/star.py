"""The star: a centre with k infinite arms."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import SupportsIndex

from chiptree.boards.board import no_vertex
from chiptree.boards.layered import LayeredBoard, Shape, branch_numbers
from chiptree.core.integers import brief, from_decimal, integer

Place = tuple[int, ...]  # () for the centre, or (arm, distance)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Star(LayeredBoard, kind="star"):
    """A centre ``()`` with k infinite arms, whose vertices are ``(arm, distance)``, both from 1.

    The centre fires to arms 1..k; a vertex on an arm fires inward, then outward. The centre is read first,
    then each arm outward.

    Parameters
    ----------
    k
        The number of arms. With one arm, the centre passes every chip on.

    Examples
    --------
    >>> Star(3).targets((2, 1))
    ((), (2, 2))
    """

    k: int
    root = ()

    def __init__(self, k: SupportsIndex = 2) -> None:
        object.__setattr__(self, "k", integer(k, "k", 1))

    def targets(self, vertex: Place) -> tuple[Place, ...]:
        """List the first vertex of each arm, or the two neighbours on an arm."""
        if not vertex:
            return tuple((arm, 1) for arm in branch_numbers(self.k))
        arm, distance = vertex
        inward = (arm, distance - 1) if distance > 1 else ()
        return inward, (arm, distance + 1)

    def layer(self, vertex: Place) -> int:
        """Add 1 to the distance from the centre."""
        return vertex[1] + 1 if vertex else 1

    def name(self, vertex: Place) -> str:
        """Write ``centre``, or ``arm:distance``."""
        return f"{vertex[0]}:{vertex[1]}" if vertex else "centre"

    def _vertex(self, value: object) -> Place:
        """Take ``()`` or ``(arm, distance)``, or the name of either."""
        place: Place | None = None
        if isinstance(value, str):
            if value in ("centre", "center", "root"):
                place = ()
            elif found := re.fullmatch(r"([0-9]+):([0-9]+)", value):
                place = tuple(map(from_decimal, found.groups()))
        elif isinstance(value, Iterable):
            place = tuple(integer(part, "a vertex") for part in value)
        if place == () or (place and len(place) == 2 and 1 <= place[0] <= self.k and place[1] >= 1):
            return place
        raise no_vertex(self, value, f"name one as centre, or as arm:distance, like {min(self.k, 2)}:1")

    def _shape(self, layer: int) -> Shape:
        """Only the centre branches."""
        return Shape(degree=self.k, branches=self.k) if layer == 1 else Shape(degree=2, branches=1)

    def _title(self) -> str:
        return "star with one arm" if self.k == 1 else f"star with {brief(self.k)} arms"
