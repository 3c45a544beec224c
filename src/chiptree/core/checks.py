"""Check the types of arguments once, at the boundary."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from chiptree.core.errors import WrongTypeError
from chiptree.core.integers import described

T = TypeVar("T")


def wrong_type(name: str, wanted: str, value: object) -> WrongTypeError:
    """Make the error for an argument that is not what it must be."""
    return WrongTypeError(f"{name} must be {wanted}, not {described(value, width=60)}")


def instance(value: object, kind: type[T], name: str, wanted: str = "") -> T:
    """Return a value of the given type, and refuse any other."""
    if not isinstance(value, kind):
        raise wrong_type(name, wanted or f"a {kind.__name__}", value)
    return value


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
