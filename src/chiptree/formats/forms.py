"""What every reader does: find the form of its input, and let that form parse all of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, TypeVar

Given = TypeVar("Given")
Parsed = TypeVar("Parsed")


@dataclass(frozen=True)
class Form(Generic[Given, Parsed]):
    """One way to write a file. Once a form has recognised the input, it reads all of it or refuses it."""

    name: str
    recognises: Callable[[Given], bool]
    parse: Callable[[Given], Parsed]


def forms_in(package: str, *modules: str) -> list[Form[Any, Any]]:
    """Collect the ``FORM`` of each module of a package, in the order given."""
    return [import_module(f"{package}.{module}").FORM for module in modules]


def form_of(given: Given, forms: Iterable[Form[Given, Parsed]]) -> Form[Given, Parsed] | None:
    """Find the first form that recognises the input."""
    return next((form for form in forms if form.recognises(given)), None)
