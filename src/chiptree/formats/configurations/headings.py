"""What the name of a column, in lower case, says that it holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

CHIPS = ("configuration", "configurations", "chip", "chips")
RESULTS = ("configuration", "least_witness", "greatest_witness", "counterexample")  # as chiptree calls them
PLACE = re.compile(
    r"(final[ _]?)?(leaf|leaves|places?|positions?|pos|vertex|vertices|node|site|slot|path|location)"
    r"([ _]?(index|number|no|id|name))?"
)
WORDS = re.compile(r"perm(utation)?s?|words?|config(uration)?s?|outcomes?")  # may hold cells such as 0213

# How surely a name says that its column has the places of the chips.
UNNAMED, UNKNOWN, INDEX, PLACES = range(4)

_CHIP = re.compile(r"chip[ _]?(number|no\.?|id|label|#)")
_NUMBERED = re.compile(r"([^0-9]+?)[ _]?([0-9]{1,9})")
_STEMS_OF_PLACES = ("p", "pos", "position", "place", "leaf", "slot")


def names_chips(name: str) -> bool:
    return name in CHIPS or bool(_CHIP.fullmatch(name))


def claim(name: str) -> int:
    if PLACE.fullmatch(name):
        return PLACES
    return {"index": INDEX, "": UNNAMED, "unnamed: 0": UNNAMED}.get(name, UNKNOWN)


def are_consecutive(numbers: Sequence[int]) -> bool:
    """Tell whether numbers, in some order, go up by one."""
    return len(set(numbers)) == len(numbers) == max(numbers) - min(numbers) + 1


class Numbering(NamedTuple):
    """Names such as p0, p1, ... or V1, V2, ... among others."""

    columns: list[int]  # where they stand, in the order of their numbers
    consecutive: bool
    of_places: bool

    @property
    def is_shuffled(self) -> bool:
        return self.columns != sorted(self.columns) and (self.consecutive or self.of_places)


def numbering(names: Sequence[str]) -> Numbering:
    """Find the numbered names of places, or else the numbered names if they all have one stem."""
    parts = {i: found for i, name in enumerate(names) if (found := _NUMBERED.fullmatch(name))}
    places = {i: part for i, part in parts.items() if part[1] in _STEMS_OF_PLACES}
    if not places and len({part[1] for part in parts.values()}) != 1:
        return Numbering([], consecutive=False, of_places=False)
    numbers = {i: int(part[2]) for i, part in (places or parts).items()}
    columns = sorted(numbers, key=numbers.__getitem__)
    return Numbering(columns, are_consecutive(list(numbers.values())), of_places=bool(places))
