"""Values that show themselves in a notebook. The package's top level says who draws them."""

from collections.abc import Callable

Renderer = Callable[[object], str]

_renderers: list[Renderer] = []


def provided_by(renderer: Renderer) -> Renderer:
    """Name the function that turns a value into HTML."""
    _renderers.append(renderer)
    return renderer


class Displayed:
    """A value that Jupyter shows as a picture or a table."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return _renderers[-1](self)
