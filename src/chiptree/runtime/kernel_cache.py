"""Numba's cache of compiled kernels, made never fatal and never stale."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core import caching

from chiptree.runtime import sources

_NumbaCache: Any = caching.FunctionCache


class KernelCache(_NumbaCache):  # type: ignore[misc]
    """Numba watches only the file of a kernel. This watches every module that the kernel can use."""

    def __init__(self, kernel: Callable[..., Any]) -> None:
        """Find a folder, and add the fingerprint to the stamp under which an index counts as fresh."""
        super().__init__(kernel)
        stored = vars(vars(self)["_cache_file"])
        stored["_source_stamp"] = stored["_source_stamp"], sources.of_module(kernel.__module__)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Take a damaged cache for an empty one."""
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling fails in many ways
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Go without, if the code cannot be written. No entry may then point to a file of older code."""
        try:
            super().save_overload(sig, data)
        except Exception:
            with suppress(Exception):
                self.flush()


def attach(dispatcher: Any, kernel: Callable[..., Any]) -> None:
    """Give a compiled kernel the cache. With no folder to write in, or no source, it goes without."""
    with suppress(Exception):
        vars(dispatcher)["_cache"] = KernelCache(kernel)
