"""What the threads of a kernel need to share arrays. These are the plain forms; `jit` has them compiled.

A thread that gets a value from `published` also sees all that its writer had written before `publish`.
"""

import threading

from chiptree.core.arrays import Array

_lock = threading.Lock()  # in plain Python one serves for all


def publish(array: Array, index: int, value: int) -> None:
    """Write an entry that other threads may be reading."""
    array[index] = value


def published(array: Array, index: int) -> int:
    """Read an entry that another thread may be writing."""
    return int(array[index])


def lock(array: Array, index: int) -> None:
    """Wait until no other thread holds the lock that an entry stands for, and take it. It starts as 0."""
    _lock.acquire()


def unlock(array: Array, index: int) -> None:
    _lock.release()
