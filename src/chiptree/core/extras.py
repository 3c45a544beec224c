"""Optional dependencies."""

from importlib.util import find_spec

from chiptree.core.errors import MissingExtraError


def require_extra(extra: str, module: str, purpose: str) -> None:
    """Say how to install an extra that is missing."""
    if find_spec(module) is None:
        raise MissingExtraError(
            f'{purpose} needs {module}. In the chiptree folder, run: pip install ".[{extra}]"'
        )
