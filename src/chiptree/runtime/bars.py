"""One line on standard error that says what is being waited for."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from chiptree.runtime import progress

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 0.5  # seconds before a bar appears
_SILENCE = 1.5  # seconds before a command says that it works, though no task has said how far it is

_displays: list["_Display"] = []


@contextmanager
def show_progress() -> Iterator[None]:
    """Draw a bar on standard error for long work done inside this ``with`` block, and say when it compiles.

    A bar appears only after half a second, and is erased when its work ends. Outside such a block, the
    library prints nothing.

    Yields
    ------
    None
        There is nothing to name with ``as``.

    Examples
    --------
    >>> from chiptree import Strategies, distribution
    >>> with show_progress():
    ...     distribution(Strategies(2, 4), "longest-decreasing").total
    24
    """
    with watching(every_wait=False):
        yield


@contextmanager
def watching(every_wait: bool) -> Iterator[None]:
    """Show progress. With ``every_wait``, a long silence between tasks is shown too."""
    _displays.append(display := _Display(every_wait))
    token = progress.listener.set(display.listen)
    try:
        yield
    finally:
        progress.listener.reset(token)
        _displays.remove(display)
        display.close()


@contextmanager
def paused() -> Iterator[None]:
    """Keep the line off the terminal while something else is written to it."""
    displays = list(_displays)
    for display in displays:
        display.pause(1)
    try:
        yield
    finally:
        for display in displays:
            display.pause(-1)


@dataclass
class _Task:
    """What is waited for, and how far it is."""

    title: str
    total: int | None = None
    done: int = 0
    note: str = ""
    start: float = field(default_factory=time.monotonic)


class _Display(threading.Thread):
    """Five times a second, draw the outermost task, if it has proved long."""

    def __init__(self, every_wait: bool) -> None:
        """Start the thread at once."""
        super().__init__(daemon=True)
        self._every_wait, self._waiting = every_wait, _Task("Working")
        self._task: _Task | None = None
        self._line: Progress | None = None
        self._pauses, self._looked = 0, time.monotonic()
        self._drawing, self._closed = threading.Lock(), threading.Event()
        self.start()

    @contextmanager
    def listen(self, title: str, total: int | None) -> Iterator[progress.Advance]:
        """Follow a task, unless it is a step of one that is followed already."""
        if self._task is not None:
            yield progress.ignore
            return
        self._task = task = _Task(title, total if total is None else max(total, 1))

        def advance(steps: int, note: str = "") -> None:
            """Count, and draw here if long arithmetic keeps the drawing thread from running."""
            task.done += steps
            task.note = note or task.note
            if time.monotonic() - self._looked > _PATIENCE:
                self._redraw()

        try:
            if total is None:
                self._redraw()
            yield advance
        finally:
            self._task = None
            if not self._every_wait:
                self.pause(0)

    def pause(self, change: int) -> None:
        """Erase the line now, and count those who want it to stay away."""
        with self._drawing:
            self._pauses += change
            self._erase()

    def close(self) -> None:
        """Stop drawing, and wait until the line is erased."""
        self._closed.set()
        self.join()
        self.pause(1)

    def run(self) -> None:
        while not self._closed.wait(0.2):
            self._redraw()

    def _redraw(self) -> None:
        with self._drawing:
            self._looked = time.monotonic()
            if (task := self._worth_showing()) and not self._pauses:
                self._draw(task)
            else:
                self._erase()

    def _worth_showing(self) -> _Task | None:
        """Choose what to say, if anything."""
        now, task = time.monotonic(), self._task
        if begun := progress.compiling[:1]:
            return _Task("Compiling", note="once; later runs start sooner", start=begun[0])
        if task and (task.total is None or now - task.start >= _PATIENCE):
            return task
        return self._waiting if self._every_wait and now - self._waiting.start >= _SILENCE else None

    def _draw(self, task: _Task) -> None:
        """Show a task; one without a total has no percentage."""
        if self._line is None:
            self._line = _rich_line()
            self._line.add_task(task.title, total=None, clock="", note="")
            self._line.start()
        seconds = int(time.monotonic() - task.start)
        (row,) = self._line.tasks
        row.total = None if task.total is None else 1000
        self._line.update(
            row.id,
            description=task.title,
            completed=1000 * task.done // (task.total or 1),
            clock=f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}",
            note=task.note,
            refresh=True,
        )

    def _erase(self) -> None:
        if self._line is not None:
            self._line.stop()
            self._line = None


def _rich_line() -> "Progress":
    """Set up a bar of Rich's that erases itself, and leaves the program's own output alone."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    return Progress(
        TextColumn("{task.description}"),
        BarColumn(bar_width=20),
        TaskProgressColumn(),
        TextColumn("{task.fields[clock]}"),
        TextColumn("{task.fields[note]}", markup=False),
        console=Console(stderr=True, force_jupyter=False, force_terminal="ipykernel" in sys.modules or None),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
