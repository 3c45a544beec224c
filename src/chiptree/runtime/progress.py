"""Long work says how far it is. Nothing is shown unless someone listens."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Protocol, TypeVar

T = TypeVar("T")


class Advance(Protocol):
    """Report that more steps are done, and optionally replace the note beside the bar."""

    def __call__(self, steps: int, note: str = "") -> None:
        """Report so many more steps as done, with a note to show beside the bar."""


Listener = Callable[[str, int | None], AbstractContextManager[Advance]]
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_told: ContextVar[Callable[[str], None] | None] = ContextVar("told", default=None)
compiling: list[float] = []  # when each compilation that is under way began, on the monotonic clock


@contextmanager
def telling(hear: Callable[[str], None]) -> Iterator[None]:
    """Pass every `notice` to a function, for the length of a ``with`` block."""
    token = _told.set(hear)
    try:
        yield
    finally:
        _told.reset(token)


def notice(message: str) -> None:
    """Say why the work is held up."""
    if hear := _told.get():
        hear(message)


def caution(message: str) -> None:
    """Say what the user must not miss. If nobody listens, it is logged as a warning."""
    import logging

    hear = _told.get() or logging.getLogger("chiptree").warning
    hear(message)


@contextmanager
def task(title: str, total: int | None) -> Iterator[Advance]:
    """Announce work of ``total`` steps; or with None, one long step during which nothing can be drawn."""
    if (listen := listener.get()) is None:
        yield ignore
    else:
        with listen(title, total) as advance:
            yield advance


def ignore(steps: int, note: str = "") -> None:
    """Stand in for a bar that is not shown."""


def tracked(items: Iterable[T], title: str, total: int) -> Iterator[T]:
    """Pass items through, each as one step."""
    with task(title, total) as advance:
        for item in items:
            yield item
            advance(1)
