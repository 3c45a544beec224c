"""Values that show themselves in a notebook."""

from importlib import import_module


class Displayed:
    """Jupyter calls this method. It is the one way up to `drawing`, and loads it only then."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return str(import_module("chiptree.drawing.notebook").html(self))
