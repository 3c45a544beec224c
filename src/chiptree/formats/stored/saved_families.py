"""A family as one file, with its board and a checksum. docs/formats.md describes the format."""

import hashlib
import io
import json
import zipfile
import zlib
from itertools import pairwise
from typing import Any

import numpy as np

from chiptree.boards.board import Board, Vertex, checked_board
from chiptree.boards.registry import from_saved_form, matching
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import checked_path
from chiptree.core.errors import ChiptreeError, InputError
from chiptree.core.integers import decimal, described, from_decimal
from chiptree.core.lazy import Integers
from chiptree.engines.diagrams.diagram import Diagram, Layer
from chiptree.engines.diagrams.family import DiagramFamily, diagram_of
from chiptree.engines.diagrams.passes import filled_indices
from chiptree.families.enumerated import Listed, Subfamily, all_rows, whole_and_ranks
from chiptree.families.family import Family, frame_of
from chiptree.families.frame import Frame
from chiptree.formats import files
from chiptree.formats.json_writer import json_document
from chiptree.formats.text import parse_json
from chiptree.game.configuration import Site
from chiptree.game.plays import named_piles, vertices_ahead
from chiptree.game.state import State
from chiptree.outcomes.family import Outcomes
from chiptree.questions.families import FamilyLike, Searcher, as_family
from chiptree.strategies.family import Strategies

FORMAT = "chiptree-family"
VERSION = 3  # the latest that is read. A family is written in the earliest version that can hold it

_MANIFEST = "manifest"
_Arrays = dict[str, Array]


def save_family(family: FamilyLike, path: files.PathLike) -> None:
    """Write a family to one file, which also holds its board, a format version and a checksum.

    Parameters
    ----------
    family
        Any `Family`, or a list of distinct configurations. One that is held as a diagram stays one, so the
        file is small however many members there are.
    path
        The file, usually named ``.npz``. It is written whole or not at all.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from chiptree import Line, reachable
    >>> with TemporaryDirectory() as folder:
    ...     save_family(reachable(Line(), 5), f"{folder}/five.npz")
    ...     load_family(f"{folder}/five.npz")
    <Family: 12 stable configurations of 5 chips on the line>
    """
    members = as_family(family)
    whole, ranks = whole_and_ranks(members)
    fields, arrays = _parts(whole)
    if ranks is not None:
        arrays["ranks"] = ranks if ranks.dtype != object else _as_bytes(" ".join(map(decimal, ranks)))
    count = None if isinstance(members, Outcomes | Strategies) else members.count  # theirs may take long
    fields = {"format": FORMAT, "version": _version(fields), "count": count} | fields
    arrays[_MANIFEST] = _as_bytes("".join(map(str, json_document(fields))))
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays, sha256=_as_bytes(_digest(arrays)))  # type: ignore[arg-type]
    files.write(checked_path(path), [stream.getvalue()])


def load_family(path: files.PathLike, *, board: Board | None = None) -> Family:
    """Read a family that `save_family` wrote. Nothing in the file is evaluated or unpickled.

    Parameters
    ----------
    path
        The file.
    board
        Your own board, on which the family lies; it must agree with the file. Without it, the family lies on
        the part of that board that the file keeps, with the vertices as their names.

    Returns
    -------
    Family
        The same members in the same order. Its first `Family.witness` searches the game again.

    Raises
    ------
    InputError
        If the file is damaged, is of a later version, or belongs to another board.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     save_family(Outcomes(2, 3).avoiding("321"), f"{folder}/few.npz")
    ...     load_family(f"{folder}/few.npz").count
    38
    """
    return parse_family(checked_path(path).read_bytes(), board)


def is_saved_family(head: bytes) -> bool:
    """Tell from the start of a file whether it is an archive of arrays, as a saved family is."""
    return head.startswith(b"PK\x03\x04") and b".npy" in head[:200]


def parse_family(data: bytes, board: Board | None = None) -> Family:
    """Do for the bytes of a file what `load_family` does for its path."""
    fields, arrays = _opened(data)
    try:
        whole = _whole(fields, arrays, None if board is None else checked_board(board))
        family = _chosen(whole, arrays["ranks"]) if "ranks" in arrays else whole
        _require(fields["count"] is None or fields["count"] == family.count, "its count is wrong")
    except ChiptreeError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"the saved family is damaged: {described(error, width=80)}") from None
    return family


def _parts(family: Family) -> tuple[dict[str, Any], _Arrays]:
    """Describe a whole family, as fields for the manifest and as arrays."""
    if isinstance(family, Strategies):
        return {"kind": "strategies", "k": family.k, "n": family.n, "order": family.order}, {}
    if isinstance(family, Outcomes):
        return {"kind": "outcomes", "k": family.k, "n": family.n}, {}
    fields = _frame_fields(frame_of(family))
    if not isinstance(family, DiagramFamily):
        return {"kind": "rows"} | fields, {"rows": all_rows(family)}
    layers = diagram_of(family).layers
    arrays = {
        "nodes": np.array([layer.nodes for layer in layers], np.int64),
        "degrees": _joined([np.diff(layer.first) for layer in layers]),
        "letters": _joined([layer.letter for layer in layers]),
        "children": _joined([layer.child for layer in layers]),
    }
    return {"kind": "diagram", "about": family.about} | fields, arrays


def _version(fields: dict[str, Any]) -> int:
    """Version 2 brought further starts, and version 3 the diagram of patterns, which has no board."""
    if fields["kind"] == "diagram" and fields["board"] is None:
        return 3
    return 2 if "further_starts" in fields else 1


def _frame_fields(frame: Frame) -> dict[str, Any]:
    """Describe the chips, the board, the places and the starts."""
    board = frame.site.board
    chips = list(frame.chips)
    if board is None:
        return {"chips": chips, "board": None}
    starts = frame.site.starts or [State(board, {board.root: chips})]
    reached: list[Vertex] = list(frame.site.places)
    for start in starts:
        reached += [*start.piles, *vertices_ahead(start, limits.SEARCHED_LEVELS)]
    first, *further = (named_piles(start, 0) for start in starts)
    places = list(map(board.name, frame.site.places))
    fields = {"chips": chips, "board": board.saved_form(reached), "places": places, "start": first}
    return fields | {"further_starts": further} if further else fields


def _opened(data: bytes) -> tuple[dict[str, Any], _Arrays]:
    """Read the arrays, and check the version and the checksum."""
    if not is_saved_family(data):
        raise InputError("this is not a saved family; `save_family` writes one")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        limits.require(size, limits.SAVED_BYTES, "the file unpacks to {} bytes", "It is no saved family.")
        with np.load(io.BytesIO(data), allow_pickle=False) as stored:
            arrays = dict(stored.items())
    except ChiptreeError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        OSError,
        EOFError,
        ValueError,
        RuntimeError,
        MemoryError,
    ) as error:
        raise InputError(f"the saved family is damaged or cut short ({described(error, str, 80)})") from None
    if not all(isinstance(arrays.get(name), np.ndarray) for name in (*arrays, _MANIFEST, "sha256")):
        raise InputError("the file holds arrays, but is no saved family; `save_family` writes one")
    digest = arrays.pop("sha256").tobytes()
    fields = parse_json(arrays[_MANIFEST].tobytes().decode(errors="replace"))
    _require(isinstance(fields, dict) and fields.get("format") == FORMAT, "its manifest is not chiptree's")
    if fields.get("version") not in range(1, VERSION + 1):
        version = described(fields.get("version"))
        raise InputError(
            f"the saved family has format version {version}; this chiptree reads up to version {VERSION}"
        )
    _require(digest == _digest(arrays).encode(), "its checksum does not match")
    return fields, arrays


def _whole(fields: dict[str, Any], arrays: _Arrays, board: Board | None) -> Family:
    """Rebuild what `_parts` described."""
    if fields["kind"] in ("strategies", "outcomes"):
        size = fields["k"], fields["n"]
        family = Strategies(*size, fields["order"]) if fields["kind"] == "strategies" else Outcomes(*size)
        if board not in (None, family.board):
            raise InputError(f"the file belongs to another board than the {board}: the {family.board}")
        return family
    frame = _frame(fields, board)
    if fields["kind"] == "rows":
        rows = arrays["rows"]
        _require(bool((np.sort(rows) == np.arange(frame.size)).all()), "a row is no permutation")
        return Listed(frame, rows, Searcher(frame))
    _require(fields["kind"] == "diagram", "it is of an unknown kind")
    if fields["board"] is None and board is not None:
        raise InputError("the file holds patterns, which lie on no board; drop `board=`")
    diagram = _diagram(arrays, frame.size, is_empty=fields["count"] == 0)
    return DiagramFamily(frame, diagram, described(fields["about"], str, 300), Searcher(frame))


def _frame(fields: dict[str, Any], board: Board | None) -> Frame:
    """Rebuild what `_frame_fields` described."""
    chips = Integers(tuple(fields["chips"]))
    if fields["board"] is None:
        return Frame(Site.at_rest(board, chips.size), chips)
    board = from_saved_form(fields["board"]) if board is None else matching(board, fields["board"])
    starts = tuple(State(board, piles) for piles in [fields["start"], *fields.get("further_starts", [])])
    places = tuple(map(board.vertex, fields["places"]))
    same_chips = all(sorted(start.configuration) == chips for start in starts)
    _require(same_chips and len(places) == chips.size, "its chips do not agree")
    return Frame(Site(board, places, starts), chips)


def _diagram(arrays: _Arrays, length: int, is_empty: bool) -> Diagram:
    """Rebuild the layers, and check that every word is a permutation."""
    if is_empty:
        return Diagram(length, (), is_empty=True)
    nodes = [*arrays["nodes"].tolist(), 1]
    _require(len(nodes) == length + 1 and nodes[0] == 1, "its layers do not match its chips")
    layers = []
    node = 0
    edge = 0
    for count, below in pairwise(nodes):
        first = np.concatenate([[0], np.cumsum(arrays["degrees"][node : node + count], dtype=np.int64)])
        edges = slice(edge, edge + int(first[-1]))
        layer = Layer(
            first, arrays["letters"][edges].astype(np.int32), arrays["children"][edges].astype(np.int32)
        )
        in_order = (np.diff((layer.parent << 32) + layer.letter) > 0).all() and (np.diff(first) > 0).all()
        all_entered = np.array_equal(np.unique(layer.child), np.arange(below))
        _require(bool(in_order) and all_entered and layer.letter.min() >= 0, "its edges do not fit")
        layers.append(layer)
        node += count
        edge = edges.stop
    diagram = Diagram(length, tuple(layers))
    for layer, (above, below) in zip(layers, pairwise(filled_indices(diagram)), strict=True):
        for index in range(length):
            taken = above[layer.parent, index].astype(int) + (layer.letter == index)
            _require(np.array_equal(taken, below[layer.child, index]), "a word is no permutation")
    return diagram


def _chosen(whole: Family, stored: Array) -> Family:
    """Keep the members with the stored ranks."""
    ranks = stored
    if stored.dtype == np.uint8:
        ranks = np.array(list(map(from_decimal, stored.tobytes().decode().split())), object)
    inside = not ranks.size or (ranks[0] >= 0 and int(ranks[-1]) < whole.count)
    _require(inside and bool((np.diff(ranks) > 0).all()), "its ranks do not fit")
    return Subfamily(whole, ranks)


def _digest(arrays: _Arrays) -> str:
    """Hash the name, the type, the shape and the bytes of each array, in the order of the names."""
    digest = hashlib.sha256()
    for name, array in sorted(arrays.items()):
        digest.update(json.dumps([name, array.dtype.str, array.shape]).encode())
        digest.update(array.tobytes())
    return digest.hexdigest()


def _joined(parts: list[Array]) -> Array:
    """Join arrays of small numbers; there may be none."""
    return np.concatenate([np.empty(0, np.int32), *parts]).astype(np.int32)


def _as_bytes(text: str) -> Array:
    return np.frombuffer(text.encode(), np.uint8)


def _require(holds: bool, fault: str) -> None:
    """Refuse a damaged file."""
    if not holds:
        raise InputError(f"the saved family is damaged: {fault}")
