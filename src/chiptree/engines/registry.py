"""The engines that a search can be told to use. To add one, give its name and its class here."""

from pkgutil import resolve_name
from typing import Any

# A class is imported only when it is asked for, since the engine of states loads Numba.
ENGINES = {
    "states": "chiptree.engines.states.engine:StateEngine",
    "diagrams": "chiptree.engines.diagrams.engine:EveryVectorEngine",
}


def engine_names() -> list[str]:
    """List what ``engine=`` takes."""
    return ["auto", *ENGINES]


def engine_class(name: str) -> Any:
    """Import an `Engine` that is made from a problem and resources, and whose ``stable`` gives a diagram."""
    return resolve_name(ENGINES[name])
