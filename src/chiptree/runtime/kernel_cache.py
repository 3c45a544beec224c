"""Numba's cache of compiled kernels, made never fatal and never stale."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core import caching, event

from chiptree.runtime import progress, sources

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


class _Announcer(event.Listener):
    """Numba raises this event only when its cache has no code for a call."""

    def on_start(self, event: Any) -> None:
        """Let the progress line say so."""
        progress.compiling.append(time.monotonic())

    def on_end(self, event: Any) -> None:
        """Take that back."""
        del progress.compiling[-1:]


event.register("numba:compile", _Announcer())


def attach(dispatcher: Any, kernel: Callable[..., Any]) -> None:
    """Give a compiled kernel the cache. With no folder to write in, or no source, it goes without."""
    with suppress(Exception):
        vars(dispatcher)["_cache"] = KernelCache(kernel)
