"""Edges that JSON or Python gives one by one: as pairs, or as links between listed nodes."""

from collections.abc import Sequence
from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.graphs.edges import Edges, name_of
from chiptree.formats.graphs.weights import edges_meant_by


def pair_of(link: Any) -> Any:
    """Turn a record with a source and a target into those two and itself. Leave a pair as it is."""
    if not isinstance(link, dict):
        return link
    fields = {str(key).lower(): value for key, value in link.items()}
    for source, target in ("source", "target"), ("from", "to"):
        if source in fields and target in fields:
            return fields[source], fields[target], link
    raise InputError(
        f"an edge needs 'source' and 'target', but one has the keys {excerpt(', '.join(fields))}"
    )


def from_pairs(
    pairs: Sequence[Any], undirected: bool, nodes: Sequence[str] = (), directed: Any = None
) -> Edges:
    """Read pairs, each perhaps with a weight or attributes. The file may say whether it is ``directed``."""
    if directed is True and undirected:
        raise InputError("the file says that it is directed; drop `undirected=True`")
    edges = Edges(undirected=undirected or directed is False)
    for name in nodes:
        edges.vertex(name)
    for number, pair in enumerate(pairs, 1):
        if not isinstance(pair, list | tuple) or len(pair) not in (2, 3):
            raise InputError(f'edge {number} is no pair; for lists of targets, use `read_as="adjacency"`')
        copies = edges_meant_by(pair[2], f"edge {number}", edges.notes) if pair[2:] else 1
        edges.add(name_of(pair[0]), name_of(pair[1]), copies)
    if nodes and (strange := {name_of(end) for pair in pairs for end in pair[:2]} - set(nodes)):
        raise InputError(f"a link ends in '{excerpt(min(strange))}', which is not among the nodes")
    return edges
