"""Progress bars on standard error."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from chiptree.runtime import progress

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 0.5  # seconds before a bar appears


@contextmanager
def show_progress() -> Iterator[None]:
    """Draw a bar on standard error for long work done inside this ``with`` block.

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
    bars: list[_Bar] = []

    @contextmanager
    def listen(title: str, total: int) -> Iterator[progress.Advance]:
        """Give a task a bar for as long as it runs, unless it is part of one that has a bar."""
        if bars:  # a step of work that has its bar already
            yield progress.ignore
            return
        bars.append(bar := _Bar(title, total))
        try:
            yield bar.advance
        finally:
            bar.close()
            bars.remove(bar)

    token = progress.listener.set(listen)
    try:
        yield
    finally:
        for bar in bars:  # left open by a generator that an error cut short
            bar.close()
        progress.listener.reset(token)


class _Bar(threading.Thread):
    """Counting is two assignments; a thread draws, and only once the work has proved long."""

    def __init__(self, title: str, total: int) -> None:
        """Start the thread at once; it waits before it draws."""
        super().__init__(daemon=True)
        self._title, self._total = title, max(total, 1)
        self._done, self._note = 0, ""
        self._closed = threading.Event()
        self.start()

    def advance(self, steps: int, note: str = "") -> None:
        """Count steps that are done, and keep the latest note."""
        self._done += steps
        self._note = note or self._note

    def close(self) -> None:
        """Stop drawing, and wait until the bar is erased."""
        self._closed.set()
        self.join()

    def run(self) -> None:
        """Stay silent for short work, and then redraw five times a second until closed."""
        if self._closed.wait(_PATIENCE):
            return
        with _display() as display:
            row = display.add_task(self._title, total=1000, note="")
            while True:
                display.update(row, completed=1000 * self._done // self._total, note=self._note, refresh=True)
                if self._closed.wait(0.2):
                    return


def _display() -> "Progress":
    """Set up a bar of Rich's that erases itself, and leaves the program's own output alone."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}"),
        BarColumn(bar_width=20),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[note]}", markup=False),
        console=Console(stderr=True, force_jupyter=False, force_terminal="ipykernel" in sys.modules or None),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
