"""Fingerprints of chiptree's own source: for compiled code that is kept, and for the workers of a cluster."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"(?m)^ *from chiptree\.([\w.]+) import (\([^)]*\)|.*)")


@cache
def of_package() -> str:
    return _digest(_PACKAGE.rglob("*.py"))


@cache
def of_module(name: str) -> str:
    """Fingerprint a module and all that it imports from chiptree, at any remove."""
    return _digest(_with_imports(name))


def last_change(name: str) -> float:
    """Return the time at which a module, or any that it imports, was last written."""
    return max(path.stat().st_mtime for path in _with_imports(name))


def _with_imports(name: str) -> list[Path]:
    paths = [_path(name.removeprefix("chiptree."))]
    for path in paths:
        paths += [other for other in _imported(path) if other not in paths]
    return paths


@cache
def _imported(path: Path) -> list[Path]:
    """List the modules that one imports."""
    names = []
    for module, members in _IMPORT.findall(_source(path)):
        names += [module, *(module + b"." + member for member in re.findall(rb"\b[a-z_]+\b", members))]
    return [other for other in dict.fromkeys(_path(name.decode()) for name in names) if other.is_file()]


def _path(name: str) -> Path:
    return _PACKAGE / f"{name.replace('.', '/')}.py"


def _source(path: Path) -> bytes:
    """Read a module, with the same line ends on every system."""
    return path.read_bytes().replace(b"\r\n", b"\n")


def _digest(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for name, path in sorted((path.relative_to(_PACKAGE).as_posix(), path) for path in paths):
        digest.update(name.encode() + b"\0" + _source(path) + b"\0")
    return digest.hexdigest()
