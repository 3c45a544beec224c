"""Seeds: any non-negative exact integer, or None for a fresh one."""

import random
from typing import SupportsIndex

from chiptree.core.integers import integer

Seed = SupportsIndex | None


def settle(seed: Seed) -> int:
    """Return the seed as an int, choosing one that can be reported when none is given."""
    return random.SystemRandom().getrandbits(48) if seed is None else integer(seed, "the seed", 0)


def generator(seed: Seed) -> random.Random:
    """Start a random generator of its own, leaving Python's global one alone."""
    return random.Random(settle(seed))
