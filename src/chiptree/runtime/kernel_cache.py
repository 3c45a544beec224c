"""Numba's cache of compiled kernels, made never fatal and never stale."""

import hashlib
import os
import pickle
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, event, serialize

from chiptree.runtime import progress, sources

_NumbaCache: Any = caching.FunctionCache


class KernelCache(_NumbaCache):  # type: ignore[misc]
    """Numba watches only the file of a kernel. This watches every module that the kernel can use."""

    def __init__(self, kernel: Callable[..., Any]) -> None:
        """Let Numba find a folder, and keep files of our own there."""
        super().__init__(kernel)
        if not hasattr(self, "_cache_file"):
            raise NotImplementedError("this Numba keeps its files in another way, which may go stale")
        self._cache_file = _CodeFiles(Path(self.cache_path), kernel)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Take a damaged file for a missing one."""
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling fails in many ways
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Go without, if the code cannot be written."""
        with suppress(Exception):
            super().save_overload(sig, data)


class _CodeFiles:
    """The compiled code of one kernel: a file for each *key*, which is the argument types and the processor.

    Numba writes an index and then numbered files, so an interrupt or a second process can leave an entry that
    points at other code. Here the name of a file says all that it was made from, and there is no index.
    """

    def __init__(self, folder: Path, kernel: Callable[..., Any]) -> None:
        """Name the kernel, and the fingerprint of its source and its compiler."""
        self._folder = folder
        self._kernel = f"{kernel.__module__.rpartition('.')[2]}.{kernel.__name__}"
        self._python = f"py{sys.version_info.major}{sys.version_info.minor}"
        self._fingerprint = _short_hash((sources.of_module(kernel.__module__), numba.__version__))

    def load(self, key: object) -> Any:
        """Return the code for a key, or None."""
        if not self._path(key).exists():
            return None
        stored_key, code = pickle.loads(self._path(key).read_bytes())
        return code if stored_key == key else None

    def save(self, key: object, code: Any) -> None:
        """Remove the code of every other fingerprint. Then write this code whole, or not at all."""
        for old in self._files():
            if self._fingerprint not in old.name:
                with suppress(OSError):
                    old.unlink()
        draft = self._path(key).with_suffix(f".{os.urandom(4).hex()}.part")
        try:
            draft.write_bytes(serialize.dumps((key, code)))
            draft.replace(self._path(key))
        finally:
            draft.unlink(missing_ok=True)

    def flush(self) -> None:
        """Remove all of the kernel's code."""
        for path in self._files():
            path.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._kernel}-{self._fingerprint}.{self._python}.{_short_hash(key)}.nbc"

    def _files(self) -> list[Path]:
        """List the kernel's files for this Python. The pattern fits Numba's own names too."""
        return list(self._folder.glob(f"{self._kernel}-*.{self._python}.*"))


def _short_hash(value: object) -> str:
    """Hash a value by its ``repr``, which is the same in every process."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


class _Announcer(event.Listener):
    """Numba raises this event only when its cache has no code for a call."""

    def on_start(self, event: Any) -> None:
        """Let the progress line say so."""
        progress.compiling.append(time.monotonic())

    def on_end(self, event: Any) -> None:
        del progress.compiling[-1:]


event.register("numba:compile", _Announcer())


def attach(dispatcher: Any, kernel: Callable[..., Any], imported: float) -> None:
    """Give a compiled kernel the cache. With no folder to write in, or no source, it goes without.

    So it does after an upgrade under a running program: the files then describe other code than was imported.
    """
    with suppress(Exception):
        if sources.last_change(kernel.__module__) <= imported:
            vars(dispatcher)["_cache"] = KernelCache(kernel)
