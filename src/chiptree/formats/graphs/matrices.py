"""The entries of an adjacency matrix, whatever their notation."""

import re
from collections.abc import Sequence
from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.weights import multiplicity

MATRIX_OR_EDGES = 'this is a matrix or a list of edges; choose `read_as="matrix"` or `read_as="edges"`'
WORDS_AS_ENTRIES = {"true": 1, "false": 0, "": 0}


def from_matrix(
    entries: Sequence[Sequence[Any]],
    undirected: bool,
    sources: Sequence[str] = (),
    targets: Sequence[str] = (),
) -> Edges:
    """Read entry (i, j) as the number of edges from source i to target j. Both are 0, 1, ... by default."""
    sources = sources or [str(i) for i in range(len(entries))]
    targets = targets or sources
    if odd := [row for row in entries if len(row) != len(targets)]:
        raise InputError(
            f"a matrix is square, but this has {len(entries)} rows and one of {len(odd[0])} entries"
        )
    edges = Edges("an adjacency matrix, with a row for each source")
    for source, row in zip(sources, entries, strict=True):
        edges.vertex(source)
        for target, entry in zip(targets, row, strict=True):
            if re.fullmatch(r"-[1-9][0-9.]*", str(entry)):
                raise InputError(
                    "the matrix has negative entries. Give the adjacency matrix, not the Laplacian"
                )
            weight = WORDS_AS_ENTRIES.get(str(entry).lower(), entry)
            if copies := multiplicity(weight, f"the row of '{excerpt(source)}'"):
                edges.add(source, target, copies)
    if undirected:
        edges.add_reverses()
    return edges
