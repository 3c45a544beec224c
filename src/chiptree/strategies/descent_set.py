"""The descent set of a stable configuration (Theorem 5.1)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from chiptree.core.digits import digits_if_any, from_digits
from chiptree.core.integers import brief, power
from chiptree.core.lazy import Increasing
from chiptree.families.closed_forms import formulas


@dataclass(frozen=True, repr=False, eq=False)
class DescentSet(Increasing):
    """The numbers of n digits whose last non-zero digit lies in the support, in increasing order."""

    k: int
    supported: tuple[bool, ...]

    @cached_property
    def size(self) -> int:
        """The number of descents (Theorem 5.3)."""
        return formulas.descent_count(self.k, self.supported)

    def __contains__(self, value: object) -> bool:
        """Test one number by the place of its last non-zero digit."""
        digits = digits_if_any(value, self.k, len(self.supported))
        return digits is not None and any(digits) and self.supported[last_nonzero(digits)]

    def _summary(self) -> str | None:
        """Very long entries take too long to find."""
        return (
            f"the descents among {brief(self.k)}^{len(self.supported)} chips"
            if len(self.supported) > 5000
            else None
        )

    def _item(self, index: int) -> int:
        """Find the descent with so many before it, one digit at a time."""
        # Walk down the tree; `inside` counts the descents strictly inside one subtree of the layer.
        k, inside, digits = self.k, self.size, []
        for between in self.supported:
            inside = (inside - (k - 1) * between) // k
            child, index = divmod(index, inside + between)
            if index == inside:
                digits.append(child + 1)
                break
            digits.append(child)
        return from_digits(digits + [0] * (len(self.supported) - len(digits)), k)

    def _items(self, indices: range) -> Iterator[int]:
        """Find the first of consecutive descents, and step on to the others."""
        if not indices or indices.step != 1:
            yield from super()._items(indices)
            return
        # Every descent is a multiple of `step`, and at least every second multiple is a descent.
        deepest = last_nonzero(self.supported)
        step = power(self.k, len(self.supported) - 1 - deepest)
        multiple = self._item(indices.start) // step - 1
        for _ in indices:
            while True:
                multiple += 1
                rest, place = multiple, deepest
                while rest % self.k == 0:
                    rest, place = rest // self.k, place - 1
                if self.supported[place]:
                    break
            yield multiple * step


def last_nonzero(digits: list[int] | tuple[bool, ...]) -> int:
    """Return the index of the last digit that is not 0."""
    return next(i for i in reversed(range(len(digits))) if digits[i])
