"""Files as bytes. One is written whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.results import Piece

PathLike = str | os.PathLike[str]


@contextmanager
def whole_file(path: PathLike, at_least: int = 0) -> Iterator[BinaryIO]:
    """Write beside the path, and move the result into place once it is complete.

    ``at_least`` is a lower bound on the bytes to come, checked against the free space first.
    """
    if is_stream(path):  # never replace a pipe or a device
        with Path(path).open("ab") as stream:
            yield stream
        return
    with _draft_for(path, at_least) as (draft, target):
        with draft.open("xb") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def try_writing(path: PathLike) -> None:
    """Raise what writing a file would raise at its start, and leave nothing behind."""
    if not is_stream(path):
        with _draft_for(path, 0) as (draft, _):
            draft.touch(exist_ok=False)


def is_stream(path: PathLike) -> bool:
    """Tell whether a path names a pipe, a device or an open descriptor."""
    is_descriptor = os.fspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    return is_descriptor or (Path(path).exists() and not Path(path).is_file())


@contextmanager
def _draft_for(path: PathLike, at_least: int) -> Iterator[tuple[Path, Path]]:
    """Name a hidden draft beside the file that a path leads to. An error names the path itself."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
    try:
        require_space(target.parent, at_least)
        if os.path.lexists(target):
            target.open("ab").close()  # a read-only file stays protected, and a loop of links shows
        yield draft, target
    except OSError as error:
        if str(error.filename) in ("None", str(draft), str(target), str(target.parent)):
            error.filename = os.fspath(path)
            error.filename2 = None
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def read_array(path: PathLike) -> Array:
    """Read a file's bytes. NumPy does it sooner, into huge pages, but cannot read a pipe."""
    return (
        np.fromfile(path, np.uint8)
        if Path(path).is_file()
        else np.frombuffer(Path(path).read_bytes(), np.uint8)
    )


def require_space(folder: Path, size: int) -> None:
    free = shutil.disk_usage(folder).free
    limits.require(
        size, free, "the file needs at least {} bytes", "That is the free space; write less, or elsewhere."
    )


def pour(pieces: Iterable[Piece], stream: BinaryIO) -> None:
    """Write text as UTF-8, and bytes as they are."""
    for piece in pieces:
        stream.write(piece.encode(errors="replace") if isinstance(piece, str) else piece)


def write(path: PathLike, pieces: Iterable[Piece], at_least: int = 0) -> None:
    with whole_file(path, at_least) as stream:
        pour(pieces, stream)
