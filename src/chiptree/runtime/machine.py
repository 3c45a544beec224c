"""What this machine offers."""

import os
import re
from typing import SupportsIndex

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt, integer

_SIZE = re.compile(r"(?i)\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*(?:([KMGT])i?)?B?\s*")


def cores() -> int:
    """Count the cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def memory_bound(value: str | SupportsIndex | None) -> int:
    """Read a size such as 1G or 500M, or a number of bytes. None stands for half of the machine's."""
    if value is None:
        if not hasattr(os, "sysconf"):
            return 2**32
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2
    if not isinstance(value, str):
        return integer(value, "memory, in bytes,", 2**20)
    if not (found := _SIZE.fullmatch(value)):
        raise InputError(f"give the memory as in 500M or 4G, not '{excerpt(value)}'")
    unit = 1024 ** " KMGT".index((found[2] or " ").upper())
    return memory_bound(int(float(found[1]) * unit))
