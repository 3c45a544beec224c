"""What this machine offers."""

import errno
import os
import re
import sys
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import SupportsIndex

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt, integer

_PROCESS = Path("/proc/self")
_CGROUPS = Path("/sys/fs/cgroup")
_ASSUMED_MEMORY = 2**33  # where the system does not say
_MEMORY_FILE_SYSTEMS = ("tmpfs", "ramfs")
_NO_FSYNC = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)
_SIZE = re.compile(r"(?i)\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*(?:([KMGT])i?)?B?\s*")


def cores() -> int:
    """Count the cores that this process may use."""
    present = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = [words for words in _of_cgroups("cpu.max") if len(words) == 2]
    old_style = _of_cgroups("cpu.cfs_quota_us", "cpu"), _of_cgroups("cpu.cfs_period_us", "cpu")
    quotas += [quota + period for quota, period in zip(*old_style, strict=False)]
    return min([present, *(-(-quota // period) for quota, period in quotas if quota and period)])


def usable_memory() -> int:
    """Count the bytes that this process may take: the machine's, or fewer under a cgroup or an rlimit."""
    bounds = [
        words[0] for words in _of_cgroups("memory.max") + _of_cgroups("memory.limit_in_bytes", "memory")
    ]
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf, and others may lack a name
        if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            bounds.append(os.sysconf("SC_PAGE_SIZE") * pages)
    if sys.platform != "win32":
        import resource

        for limit, field in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
            if (allowed := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
                bounds.append(max(allowed - _already_mapped(field), 2**21))
    return min(bounds, default=_ASSUMED_MEMORY)


def is_in_memory(folder: Path) -> bool:
    """Tell whether the files of a folder are held in memory. Only Linux says."""
    device = folder.stat().st_dev
    for mount in _text(_PROCESS / "mountinfo").splitlines():  # id parent major:minor ... - type ...
        found = re.match(r"\S+ \S+ ([0-9]+):([0-9]+) .*? - (\S+)", mount)
        if found and os.makedev(int(found[1]), int(found[2])) == device:
            return found[3] in _MEMORY_FILE_SYSTEMS
    return False


def flush_to_disk(descriptor: int) -> None:
    """Wait until a file or a folder is on the disk, unless its file system cannot do that."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in _NO_FSYNC:
            raise


def _already_mapped(field: str) -> int:
    """Count the bytes that this process has used of an rlimit, where the system says."""
    found = re.search(rf"{field}:\s*([0-9]+) kB", _text(_PROCESS / "status"))
    return 1024 * int(found[1]) if found else 0


def _of_cgroups(name: str, controller: str = "") -> list[list[int]]:
    """Read a limit of this process's cgroup and of those above it. Version 1 goes by controller."""
    found = []
    for line in _text(_PROCESS / "cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controller in controllers.split(","):
            own = PurePosixPath(group.lstrip("/"))
            found += [_text(_CGROUPS / controllers / folder / name).split() for folder in (own, *own.parents)]
    return [list(map(int, words)) for words in found if words and all(map(str.isdecimal, words))]


def _text(path: Path) -> str:
    """Read a file of the system's; nothing if there is none."""
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def memory_bound(value: str | SupportsIndex | None) -> int:
    """Read a size such as 1G or 500M, or a number of bytes. None stands for half of what is usable."""
    if value is None:
        return usable_memory() // 2
    if not isinstance(value, str):
        return integer(value, "memory, in bytes,", 2**20)
    if not (found := _SIZE.fullmatch(value)):
        raise InputError(f"give the memory as in 500M or 4G, not '{excerpt(value)}'")
    unit = 1024 ** " KMGT".index((found[2] or " ").upper())
    return memory_bound(int(float(found[1]) * unit))
