"""What a reader says about a file. Most notes tell what was read; a doubt tells what may be misread."""

import warnings
from collections.abc import Iterable

from chiptree.core.errors import ReadingWarning


class Doubt(str):
    """A note that the file may mean something else, or says something that was not used."""


def warn_of_doubts(path: object, notes: Iterable[str]) -> None:
    """Warn of each doubt, at the line that called the public reader."""
    for note in notes:
        if isinstance(note, Doubt):
            warnings.warn(f"{path}: {note}", ReadingWarning, stacklevel=3)
