"""Files as bytes. One is written whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array

PathLike = str | os.PathLike[str]
Piece = str | bytes | memoryview


@contextmanager
def whole_file(path: PathLike, at_least: int = 0) -> Iterator[BinaryIO]:
    """Write beside the path, and move the result into place once it is complete.

    ``at_least`` is a lower bound on the bytes to come, checked against the free space first.
    """
    is_descriptor = os.fspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    if is_descriptor or (
        Path(path).exists() and not Path(path).is_file()
    ):  # never replace a pipe or a device
        with Path(path).open("ab") as stream:
            yield stream
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        require_space(target.parent, at_least)
        if target.exists():
            target.open("ab").close()  # a read-only file stays protected
        with draft.open("xb") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename in (None, str(draft), str(target.parent), target.parent):
            error.filename = os.fspath(path)
        raise
    finally:
        draft.unlink(missing_ok=True)


def read_array(path: PathLike) -> Array:
    """Read a file's bytes. NumPy does it sooner, into huge pages, but cannot read a pipe."""
    return (
        np.fromfile(path, np.uint8)
        if Path(path).is_file()
        else np.frombuffer(Path(path).read_bytes(), np.uint8)
    )


def require_space(folder: Path, size: int) -> None:
    """Refuse to start on a file that cannot fit."""
    free = shutil.disk_usage(folder).free
    limits.require(
        size, free, "the file needs at least {} bytes", "That is the free space; write less, or elsewhere."
    )


def pour(pieces: Iterable[Piece], stream: BinaryIO) -> None:
    """Write text as UTF-8, and bytes as they are."""
    for piece in pieces:
        stream.write(piece.encode(errors="replace") if isinstance(piece, str) else piece)


def write(path: PathLike, pieces: Iterable[Piece], at_least: int = 0) -> None:
    """Write a whole file."""
    with whole_file(path, at_least) as stream:
        pour(pieces, stream)
