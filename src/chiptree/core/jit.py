"""Run kernels through Numba, but only when the input repays the half second that loading it takes."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[np.integer[Any]]

WORTH_COMPILING = 2**18  # steps of a kernel's inner loop

_compiled: dict[object, object] = {}


def compiled(kernel: F) -> F:
    """Compile a function. The result is cached on disk, and runs without the GIL."""
    if kernel not in _compiled:
        _compiled.setdefault(kernel, _compile(kernel))
    return cast(F, _compiled[kernel])


def sized(kernel: F, steps: int) -> F:
    """Return the kernel compiled for a long run or if it is loaded already, and otherwise as plain Python."""
    return compiled(kernel) if steps >= WORTH_COMPILING or kernel in _compiled else kernel


def aligned(array: Array) -> Array:
    """Drop up to 63 bytes from the start of an array, so that it begins on a cache line."""
    return array[-array.ctypes.data % 64 // array.itemsize :]


def cores() -> int:
    """Count the cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _compile(kernel: Callable[..., Any]) -> object:
    import numba

    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy")(kernel)
    except RuntimeError:  # no writable folder for the cache
        return numba.njit(nogil=True, error_model="numpy")(kernel)
