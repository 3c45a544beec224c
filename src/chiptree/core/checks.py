"""Check the types of arguments once, at the boundary."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from chiptree.core.errors import InputError, WrongTypeError
from chiptree.core.integers import described

T = TypeVar("T")


def wrong_type(name: str, wanted: str, value: object) -> WrongTypeError:
    return WrongTypeError(f"{name} must be {wanted}, not {described(value, width=60)}")


def instance(value: object, kind: type[T], name: str, wanted: str = "") -> T:
    """Return a value of the given type, and refuse any other."""
    if not isinstance(value, kind):
        raise wrong_type(name, wanted or f"a {kind.__name__}", value)
    return value


def one_of(value: object, words: Sequence[str], name: str) -> str:
    """Return one of some words, and refuse anything else."""
    if not isinstance(value, str) or value not in words:
        raise wrong_type(name, f"{', '.join(words[:-1])} or {words[-1]}", value)
    return value


def require_scheduler(scheduler: object) -> None:
    """Refuse what can be no Dask scheduler. Nothing is connected to, and None stands for this machine."""
    is_address = isinstance(scheduler, str) and bool(scheduler.strip())
    if not (scheduler is None or is_address or hasattr(scheduler, "scheduler_info")):
        raise InputError(
            "the scheduler is an address such as tcp://127.0.0.1:8786, or a dask.distributed Client"
        )


def several(values: object, name: str, wanted: str = "a list") -> Iterable[Any]:
    """Return values that can be iterated over, and refuse text or a single value."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise wrong_type(name, wanted, values)
    return values


def checked_path(path: object, name: str = "the path") -> Path:
    """Take the name of a file or a folder."""
    if not isinstance(path, str | os.PathLike):
        raise wrong_type(name, "the name of a file", path)
    return Path(path)
