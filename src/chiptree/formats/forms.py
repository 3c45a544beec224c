"""What every reader does: find the form of its input, and let that form parse all of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

Given = TypeVar("Given")
Parsed = TypeVar("Parsed")


@dataclass(frozen=True)
class Form(Generic[Given, Parsed]):
    """One way to write a file. Once a form has recognised the input, it reads all of it or refuses it."""

    name: str
    recognises: Callable[[Given], bool]
    parse: Callable[[Given], Parsed]


def form_of(given: Given, forms: Iterable[Form[Given, Parsed]]) -> Form[Given, Parsed] | None:
    """Find the first form that recognises the input."""
    return next((form for form in forms if form.recognises(given)), None)
