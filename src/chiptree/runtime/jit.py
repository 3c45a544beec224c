"""Run kernels through Numba, but only when the input repays the half second that loading it takes."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from chiptree.core.arrays import Array

F = TypeVar("F", bound=Callable[..., Any])
Unrolled = tuple[int, ...]  # Numba compiles a tuple's length in as a constant, and unrolls loops over it

WORTH_COMPILING = 2**18  # steps of a kernel's inner loop

_IMPORTED = time.time()

_compiled: dict[object, object] = {}
_parts: list[Callable[..., Any]] = []  # those that Numba has not yet been told of
_lock = threading.Lock()


def kernel_part(function: F) -> F:
    """Mark a small function that kernels call. It stays plain Python, and is compiled into each of them."""
    _parts.append(function)
    return function


@kernel_part
def index(number: int) -> int:
    """Leave an index as it is, but show the compiler that it is not negative."""
    return number & (2**60 - 1)


def prefetch(array: Array, index: int) -> None:
    """In a compiled kernel, start loading ``array[index]`` into the cache. In Python, do nothing."""


def compiled(kernel: F, allocates: bool = True) -> F:
    """Compile a function. The result is cached on disk, and runs without the GIL.

    A kernel that ``allocates`` no array needs no count of references to those that it is given. In one of
    many parts, that counting takes most of the time.
    """
    if kernel not in _compiled:
        with _lock:
            _compiled.setdefault(kernel, _compile(kernel, allocates))
    return cast(F, _compiled[kernel])


def is_loaded(kernel: Callable[..., Any]) -> bool:
    """Tell whether a kernel has been compiled in this process, so that using it again costs nothing."""
    return kernel in _compiled


def sized(kernel: F, steps: int, allocates: bool = True) -> F:
    """Return the kernel compiled for a long run or if it is loaded already, and otherwise as plain Python."""
    return compiled(kernel, allocates) if steps >= WORTH_COMPILING or kernel in _compiled else kernel


def as_python(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """Return a kernel over flat arrays as plain Python, to which the arrays come as memoryviews.

    Their entries are Python's own numbers, and much quicker to read.
    """
    return lambda *arguments: kernel(*map(_viewed, arguments))


def _viewed(value: Any) -> Any:
    """Turn a flat array, or each one in a named tuple, into a memoryview."""
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return type(value)(*map(_viewed, value))
    return value.data if isinstance(value, np.ndarray) and value.ndim == 1 else value


def aligned(array: Array) -> Array:
    """Drop up to 63 bytes from the start of an array, so that it begins on a cache line."""
    bytes_to_next_line = -array.ctypes.data % 64
    return array[bytes_to_next_line // array.itemsize :]


def _compile(kernel: Callable[..., Any], allocates: bool) -> object:
    """Hand a kernel to Numba, with the parts that it may call."""
    import numba
    from numba.extending import register_jitable

    from chiptree.runtime import kernel_cache

    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        plain = kernel if allocates else as_python(kernel)
        return np.errstate(over="ignore")(plain)  # hashes wrap round on purpose
    if not _compiled:
        _teach_instructions()
    while _parts:
        register_jitable(error_model="numpy", forceinline=True)(_parts.pop())
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": allocates}
    dispatcher = numba.njit(**options)(kernel)
    kernel_cache.attach(dispatcher, kernel, _IMPORTED)
    return dispatcher


def _teach_instructions() -> None:
    """Tell Numba which instructions `prefetch` and the atomics stand for."""
    from numba.extending import overload

    from chiptree.runtime import atomics, intrinsics

    def teach(plain: Callable[..., Any], instruction: Callable[..., Any]) -> None:
        """Have calls of the one compiled as the other."""

        @overload(plain, jit_options={"forceinline": True})
        def compiled_form(*arguments: Any) -> Any:

            def issue(*arguments: Any) -> Any:
                return instruction(*arguments)

            return issue

    teach(prefetch, intrinsics.prefetch)
    teach(atomics.publish, intrinsics.publish)
    teach(atomics.published, intrinsics.published)
    teach(atomics.lock, intrinsics.lock)
    teach(atomics.unlock, intrinsics.unlock)
