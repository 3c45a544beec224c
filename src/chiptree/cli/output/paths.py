"""The files of one run. No output lands on an input or on another, and a late failure loses nothing."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

import chiptree as ct
from chiptree.formats import files
from chiptree.runtime.checkpoint_files import is_checkpoint_file

Identity = tuple[int, int] | str  # the device and the inode of a file, or the true path of one to be


@dataclass
class _Run:
    """What was read, what will be written, and what could not be."""

    read: set[Identity] = field(default_factory=set)
    written: set[Identity] = field(default_factory=set)
    checkpoint: Path | None = None
    failures: list[Exception] = field(default_factory=list)


_run: ContextVar[_Run] = ContextVar("run")


@contextmanager
def one_run() -> Iterator[None]:
    """Watch the files of a command. If a further output failed, raise that once the result is out."""
    token = _run.set(run := _Run())
    try:
        yield
    except SystemExit as stop:
        if stop.code or not run.failures:
            raise
    finally:
        _run.reset(token)
    if run.failures:
        raise run.failures[0]


def reading(name: str) -> str:
    """Note that a file, or for ``-`` standard input, is about to be read."""
    identity = _of_standard_input() if name == "-" else _identity(Path(name))
    if identity is not None:
        if identity in _run.get().written:
            raise _overwrites("standard input" if name == "-" else name)
        _run.get().read.add(identity)
    return name


def keeping_checkpoint(folder: Path | None) -> Path | None:
    """Note the folder of --checkpoint. The parser calls this, before a handler tries any output."""
    _run.get().checkpoint = folder
    return folder


def check_writable(path: Path) -> None:
    """Try a destination before the work, and keep it for one output."""
    _require_apart_from_checkpoint(path)
    if path.is_dir():
        raise ct.InputError(f"{path} is a folder; name a file")
    if not path.parent.is_dir():
        raise ct.InputError(f"cannot write {path}: there is no folder {path.parent}")
    files.try_writing(path)
    if (identity := _identity(path)) is not None:
        if identity in _run.get().read:
            raise _overwrites(path)
        if identity in _run.get().written:
            raise ct.InputError(f"two outputs would both go to {path}; give each its own file")
        _run.get().written.add(identity)


@contextmanager
def further_output() -> Iterator[None]:
    """Write a file beside the result. If that fails, the result is written still, and then the error."""
    try:
        yield
    except (OSError, ct.TooLargeError) as error:
        _run.get().failures.append(error)


def save_beside(play: "ct.Play", path: Path, first_chip: int) -> None:
    with further_output():
        ct.save_play(play, path, first_chip=first_chip)


def _require_apart_from_checkpoint(path: Path) -> None:
    """Refuse the checkpoint's folder, and the files that it has or will have, through links too."""
    if (folder := _run.get().checkpoint) is None:
        return
    target = Path(os.path.realpath(path))
    is_its_file = is_checkpoint_file(target.name) and _same_place(target.parent, folder)
    if is_its_file or _same_place(target, folder):
        raise ct.InputError(f"{path} belongs to the checkpoint, so it cannot be an output; name another file")


def _same_place(first: Path, second: Path) -> bool:
    """Tell whether two paths lead to one file or folder, which need not exist yet."""
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def _overwrites(name: object) -> ct.InputError:
    return ct.InputError(f"{name} is read by this command, so it cannot also be written; name another file")


def _identity(path: Path) -> Identity | None:
    """Tell a file from all others, through links too. None for a pipe or a device, which may be shared."""
    if files.is_stream(path):
        return None
    with suppress(OSError):
        if (status := path.stat()).st_ino:  # it is 0 on a file system that has no such numbers
            return status.st_dev, status.st_ino
    return os.path.realpath(path)


def _of_standard_input() -> Identity | None:
    with suppress(OSError, ValueError, AttributeError):
        status = os.fstat(sys.stdin.fileno())
        return status.st_dev, status.st_ino
    return None
