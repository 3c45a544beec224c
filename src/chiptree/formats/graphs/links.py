"""Turn the JSON of pandas, NetworkX and Cytoscape into node-link data."""

from typing import Any

from chiptree.core.errors import InputError


def as_links(value: Any) -> Any:
    """Return node-link data if the value has one of those shapes, and otherwise the value itself."""
    if _are_records(value):
        return {"links": value} if not all("data" in each for each in value) else _from_elements(value, {})
    if not isinstance(value, dict):
        return value
    if isinstance(elements := value.get("elements"), dict) and _are_records(elements.get("edges")):
        nodes = elements["nodes"] if _are_records(elements.get("nodes")) else []
        return _from_elements([*nodes, *elements["edges"]], value)
    if _are_records(elements):
        return _from_elements(value["elements"], value)
    if _are_records(value.get("nodes")) and isinstance(value.get("adjacency"), list):
        return _from_adjacency(value["nodes"], value["adjacency"])
    if set(value) - {"index"} == {"columns", "data"} and _are_rows(value["data"], value["columns"]):
        names = [str(name).lower() for name in value["columns"]]
        return {"links": [dict(zip(names, row, strict=True)) for row in value["data"]]}
    return _from_columns(value)


def _are_records(value: Any) -> bool:
    """Tell whether a value is a list of dicts, and not empty."""
    return isinstance(value, list) and bool(value) and all(isinstance(record, dict) for record in value)


def _are_rows(rows: Any, columns: Any) -> bool:
    """Tell whether a value is a list of rows with a cell for each column."""
    lists = isinstance(rows, list) and isinstance(columns, list) and bool(rows)
    return lists and all(isinstance(row, list) and len(row) == len(columns) for row in rows)


def _from_elements(elements: list[dict[str, Any]], whole: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape keeps each node and each edge under the key ``data``."""
    parts = [element.get("data") for element in elements]
    if not _are_records(parts):
        raise InputError("an element of the Cytoscape JSON has no 'data'")
    records: list[Any] = parts
    nodes = [{"id": str(part.get("id"))} for part in records if "source" not in part]
    links = [
        part | {"source": str(part["source"]), "target": str(part.get("target"))}
        for part in records
        if "source" in part
    ]
    return {"nodes": nodes, "links": links, "directed": whole.get("directed")}


def _from_adjacency(nodes: list[dict[str, Any]], adjacency: list[Any]) -> dict[str, Any]:
    """NetworkX lists the neighbours of each node; an undirected edge is listed at both its ends."""
    if len(nodes) != len(adjacency) or not all(ends == [] or _are_records(ends) for ends in adjacency):
        raise InputError("'adjacency' must have a list of neighbours for each of the 'nodes'")
    links = [
        end | {"source": node.get("id"), "target": end.get("id")}
        for node, ends in zip(nodes, adjacency, strict=True)
        for end in ends
    ]
    return {"nodes": nodes, "links": links, "directed": True}


def _from_columns(value: dict[Any, Any]) -> Any:
    """Read pandas' dict of the columns source, target and perhaps weight."""
    if set(value) - {"weight"} != {"source", "target"}:
        return value
    columns = [list(column.values()) if isinstance(column, dict) else column for column in value.values()]
    if not all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        return value
    if any("target" in column for column in columns):  # then it is a vertex
        return value
    return {"links": [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]}
