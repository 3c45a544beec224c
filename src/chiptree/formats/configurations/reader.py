"""Configurations from files, in any of the forms that docs/reading.md lists."""

import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, checked_board
from chiptree.boards.registry import from_saved_form, matching
from chiptree.boards.tree import Tree
from chiptree.core.arrays import Array
from chiptree.core.checks import checked_path
from chiptree.core.errors import InputError
from chiptree.core.integers import arity, brief, described, exact_log, excerpt
from chiptree.families.family import Family
from chiptree.formats.configurations.layouts import LAYOUTS, choose
from chiptree.formats.configurations.records import OWN_KEYS, as_table
from chiptree.formats.configurations.sheets import Sheet, read_plain_sheet, read_sheet
from chiptree.formats.files import PathLike, read_array
from chiptree.formats.level_order import is_level_order, places_by_level
from chiptree.formats.notes import warn_of_doubts
from chiptree.formats.text import GZIP, decode, parse_json_lines, unzipped, with_rows_unbroken, without_fences
from chiptree.game.configuration import Site
from chiptree.questions.families import family_of

# An object, or a list of them, after any fences and comments.
_JSON_OBJECT = re.compile(r'\s*(?:(?:```|#|//).*\n\s*)*(\[\s*)?\{\s*"[^"]*"\s*:')


@dataclass(frozen=True, eq=False, repr=False)
class ConfigurationFile:
    """What a file holds, and how it was understood.

    Made by `read_configurations`.

    Attributes
    ----------
    k
        The number of children of a vertex. Unless a board was given or the file names one, the length of each
        configuration is a power of it.
    configurations
        An array for each, in the order of the file. The arrays are read-only, and numbered from 0.
    first_chip
        0 or 1: the number of the smallest chip in the file.
    layout
        How the numbers were arranged: one of the layouts of `read_configurations`.
    notes
        Remarks on the reading, such as that a line was skipped as a title.
    board
        The board that was given, or else the one that the file names, or else the directed tree.
    family
        The configurations as a `Family` on that board.
    """

    k: int
    configurations: tuple[Array, ...]
    first_chip: int
    layout: str
    notes: tuple[str, ...]
    board: Board | None = None

    @property
    def family(self) -> Family:
        """The configurations as a family. One that the file repeats counts once."""
        return family_of(self.configurations, self.board)

    def __eq__(self, other: object) -> bool:
        """Compare what was read, and how."""
        if not isinstance(other, ConfigurationFile):
            return NotImplemented
        same_chips = all(map(np.array_equal, self.configurations, other.configurations))
        return self._reading() == other._reading() and self.board == other.board and same_chips

    def __hash__(self) -> int:
        """Hash how the file was read."""
        return hash(self._reading())

    def _reading(self) -> tuple[object, ...]:
        """Return all but the chips."""
        return self.k, len(self.configurations), self.first_chip, self.layout, self.notes

    def __repr__(self) -> str:
        """Say how much was read, and how."""
        return (
            f"<ConfigurationFile: {len(self.configurations):,} configuration(s), k={brief(self.k)}, "
            f"first_chip={self.first_chip}, layout={self.layout!r}>"
        )


def read_configurations(
    path: PathLike,
    k: SupportsIndex | None = None,
    *,
    layout: str | None = None,
    header: bool = False,
    board: Board | None = None,
    order: str | None = None,
) -> ConfigurationFile:
    """Read one configuration or many. Each must permute its chips, numbered from 0 or from 1.

    No number is dropped or repaired. The configurations need not be reachable; `check_outcome` tells.

    Parameters
    ----------
    path
        A file of lists, rows or columns of numbers, such as CSV or an OEIS b-file; or JSON, or .npy.
        It may be gzipped.
    k
        By default, the k that a JSON file states, or else 2.
    layout
        ``single``, ``rows``, ``columns``, ``indexed-rows`` or ``indexed-columns``; needed only when the file
        can be read in two ways.
    header
        Skip the first line even if it looks like data.
    board
        Where the configurations lie. With a board, here or in a JSON file, they may have any length;
        without one, they must have k^n chips.
    order
        ``"level"`` if the file lists a tree level by level, from the root. The result is in reading order.

    Returns
    -------
    ConfigurationFile
        The configurations, numbered from 0, and how the file was understood.

    Raises
    ------
    InputError
        If the file holds no such permutations, or can be read in two ways. The message names the fault.

    Warns
    -----
    ReadingWarning
        For each note that doubts the reading, such as that the first row may be a header.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "mine.txt")
    ...     _ = path.write_text("1 3 2 4")
    ...     found = read_configurations(path)
    >>> found.configurations[0].tolist(), found.first_chip
    ([0, 2, 1, 3], 1)
    """
    found = parse_configurations(read_array(checked_path(path)), k, layout, header, board=board, order=order)
    warn_of_doubts(path, found.notes)
    return found


def parse_configurations(
    data: bytes | Array,
    k: SupportsIndex | None = None,
    layout: str | None = None,
    header: bool = False,
    any_length: bool = False,
    board: Board | None = None,
    order: str | None = None,
) -> ConfigurationFile:
    """Do for the bytes of a file what `read_configurations` does for its path."""
    if layout not in (None, *LAYOUTS):
        raise InputError(f"the layout is one of {', '.join(LAYOUTS)}, not '{excerpt(str(layout))}'")
    if bytes(data[:2]) == GZIP:
        data = unzipped(bytes(data))
    document, stated, raw = None, None, np.frombuffer(data, np.uint8)
    given = None if board is None else checked_board(board)
    if raw[:6].tobytes() == b"\x93NUMPY":
        sheet = _from_npy(bytes(data))
    elif plain := read_plain_sheet(raw, header):
        sheet = plain
    elif _JSON_OBJECT.match(text := decode(bytes(data))):
        if table := as_table(document := parse_json_lines(without_fences(text))):
            document, sheet = None, read_sheet(table, False, given or Tree(2 if k is None else k))
        else:
            sheet, stated = _from_json(document)
            layout = layout or ("rows" if sheet.ends.size > 1 else "single")
    else:
        sheet = read_sheet(with_rows_unbroken(text), header, given or Tree(2 if k is None else k))
    board = _board(document, given, k)
    if k is not None and stated is not None and arity(k) != max(stated, 2):
        raise InputError(f"the file is for k={brief(stated)}, so it cannot have `k={described(k)}`")
    by_level = _is_by_level(document, order)
    k = arity(k if k is not None else max(stated or 2, 2))
    try:
        reading = choose(sheet, None if any_length or board else k, layout)
    except InputError as error:
        raise InputError("".join([str(error), *(f" ({note})" for note in sheet.notes[:3])])) from None
    first = reading.first_chip
    arrays = tuple(
        chips - first if first else np.ascontiguousarray(chips) for chips in reading.configurations
    )
    if board is None and all(exact_log(size, k) is not None for size in {array.size for array in arrays}):
        board = Tree(k)
    if by_level:
        to_reading_order = cache(
            lambda size: np.argsort(places_by_level(board, Site.at_rest(board, size).places))
        )
        arrays = tuple(chips[to_reading_order(chips.size)] for chips in arrays)
    for array in arrays:
        array.flags.writeable = False
    return ConfigurationFile(k, arrays, first, reading.layout, tuple(sheet.notes), board)


def _is_by_level(document: Any, order: str | None) -> bool:
    """Settle the order of the chips. If a JSON file says it, an option may not contradict that."""
    asked = order is not None and is_level_order(order)
    if not isinstance(document, dict) or not ("places" in document or document.get("order") == "level"):
        return asked
    stated = document.get("order") == "level"
    if order is not None and asked != stated:
        raise InputError(
            f"the file says that it is in {'level' if stated else 'reading'} order; drop `order=`"
        )
    return stated


def _board(document: Any, given: Board | None, k: SupportsIndex | None) -> Board | None:
    """Return the board that a JSON file names, which one that is given must match; or else the given one."""
    form = document.get("board") if isinstance(document, dict) else None
    if (
        not isinstance(form, dict)
        or "type" not in form
        or (form["type"] == Tree.kind and k is not None and not given)
    ):
        return given
    board = from_saved_form(form) if given is None else matching(given, form)
    if k is not None and given is None and getattr(board, "k", 2) != k:
        raise InputError(f"the file is for the {board}, so it cannot have `k={described(k)}`")
    places = document.get("places")
    if isinstance(places, list) and sorted(map(str, places)) != sorted(
        map(board.name, Site.at_rest(board, len(places)).places)
    ):
        raise InputError("these chips did not start on the root; read the family that was saved instead")
    return board


def _from_npy(data: bytes) -> Sheet:
    """Take the rows of a .npy file of whole numbers, without unpickling anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways
        raise InputError(
            f"the .npy file is damaged, or holds Python objects ({excerpt(str(error))})"
        ) from None
    if array.dtype.kind not in "iuf" or array.ndim not in (1, 2):
        raise InputError(
            f"the .npy file holds {array.dtype} in {array.ndim} dimensions, not rows of integers"
        )
    flat, width = array.ravel(), max(array.shape[-1], 1)

    def locate(position: int) -> str:
        """Name the row and the index of an entry, both from 0, for a message."""
        return (
            f"index {position}" if array.ndim == 1 else f"row {position // width}, index {position % width}"
        )

    with np.errstate(invalid="ignore"):
        values = flat.astype(np.int64, copy=False)
    if values is not flat and (wrong := values != flat).any():
        raise InputError(f"{locate(int(wrong.argmax()))}: {flat[wrong.argmax()]} is not the number of a chip")
    return Sheet(values, np.arange(width, flat.size + 1, width), locate)


def _from_json(document: Any) -> tuple[Sheet, int | None]:
    """Take the configurations of chiptree's own output, or of records with such a key."""
    fields = document if isinstance(document, dict) else {"rows": document}
    if (
        fields
        and all(isinstance(row, list) for row in fields.values())
        and fields.keys().isdisjoint(OWN_KEYS)
    ):
        fields = {"configurations": list(fields.values())}  # each under a name of the user's
    if "stop" in fields:
        raise InputError("the file holds only a part of a configuration")
    records = next(
        (fields[key] for key in ("rows", "outcomes") if isinstance(fields.get(key), list)), [fields]
    )
    rows = fields.get("configurations") or [
        r.get("configuration", r.get("chips")) if isinstance(r, dict) else None for r in records or ()
    ]
    if not isinstance(rows, list) or not all(isinstance(row, list) and row for row in rows):
        raise InputError("the JSON has no list of chips under 'configuration', 'configurations' or 'rows'")
    ends = np.cumsum([len(row) for row in rows], dtype=np.int64)

    def locate(position: int) -> str:
        """Name the configuration, from 1, and the index, from 0, of an entry, for a message."""
        row = int(np.searchsorted(ends, position, "right"))
        return f"configuration {row + 1}, index {position - ends[row] + len(rows[row])}"

    entries: Sequence[Any] = [entry for row in rows for entry in row]
    for position, entry in enumerate(entries):
        if type(entry) not in (int, float) or not abs(entry) < 10**15 or entry != int(entry):
            shown = (
                brief(entry)
                if type(entry) is int
                else "an entry"
                if isinstance(entry, list | dict)
                else repr(entry)
            )
            raise InputError(f"{locate(position)}: {excerpt(shown)} is not the number of a chip")
    stated = (fields["board"] if isinstance(fields.get("board"), dict) else fields).get("k")
    return Sheet(np.array(entries, np.int64), ends, locate), stated if type(stated) is int else None
