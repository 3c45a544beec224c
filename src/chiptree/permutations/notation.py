"""One-line notation as people type it."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set

from chiptree.core.errors import InputError, WrongTypeError
from chiptree.core.integers import brief, excerpt, from_decimal, integer

_CLOSING = {"[": "]", "(": ")", "{": "}"}


def one_line_notation(entries: Sequence[int]) -> str:
    """Write a permutation of 1..n so that `parse` reads it back."""
    return ("," if len(entries) > 9 else "").join(map(str, entries)) or "[]"


def parse(value: object, noun: str = "strategy") -> list[int]:
    """Read a permutation of 1..n from text or from any sequence of integers. An error calls it a ``noun``."""
    if isinstance(value, str):
        entries, shown = _split(value.strip(), noun), excerpt(value.strip())
    elif isinstance(value, Iterable) and not isinstance(value, Set | Mapping | bytes):
        entries = [integer(entry, f"an entry of a {noun}") for entry in value]
        shown = excerpt(",".join(map(brief, entries[:40])))
    else:
        raise WrongTypeError(
            f"give a {noun} as text or a sequence, like '231' or [2, 3, 1], not a {type(value).__name__}"
        )
    if sorted(entries) != list(range(1, len(entries) + 1)):
        raise InputError(f"{shown} {_fault(entries, noun)}")
    return entries


def _split(text: str, noun: str) -> list[int]:
    """Read the entries of a text, and refuse what looks like cycle notation."""
    shown = excerpt(text)
    if text in ("identity", "reversal", "random"):
        raise InputError(f"{text} needs a length: use Permutation.{text}(n)")
    if re.search(r"\)\s*\(", text) or re.fullmatch(r"\(\s*[0-9][0-9\s]*[0-9]\s*\)", text):
        raise InputError(f"{shown} looks like cycle notation. Give one-line notation, such as 231 or 2,3,1")
    if text and _CLOSING.get(text[0]) == text[-1]:
        text = "1" if text == "(1,)" else text[1:-1].strip()
    if not text:
        return []
    if re.fullmatch(r"[0-9]+", text):
        if len(text) > 9:
            raise InputError(f"{shown} has more than 9 digits: from n=10, separate the entries with commas")
        return [int(digit) for digit in text]
    words = re.split(r"\s*,\s*|\s+", text)
    for place, word in enumerate(words, 1):
        if not word:
            raise InputError(f"entry {place} of {shown} is empty")
        if not re.fullmatch(r"-?[0-9]+", word):
            foreign = re.sub(r"^[0-9]+|[0-9]+$", "", word)
            raise InputError(
                f"{shown} contains '{excerpt(foreign)}', but a {noun} holds only the numbers 1..n"
            )
    return [from_decimal(word) for word in words]


def _fault(entries: list[int], noun: str) -> str:
    """Say why some entries are no permutation of 1..n, in words that follow them."""
    n = len(entries)
    if sorted(entries) == list(range(n)):
        shifted = excerpt(one_line_notation([entry + 1 for entry in entries]))
        return f"contains 0, but a {noun} permutes 1..n. Did you mean {shifted}?"
    missing = min(set(range(1, n + 1)).difference(entries))
    seen = set()
    for entry in entries:
        if entry in seen:
            return f"repeats {brief(entry)} and is missing {missing}; a {noun} holds each of 1..{n} once"
        seen.add(entry)
    foreign = next(entry for entry in entries if not 1 <= entry <= n)
    return f"is missing {missing} and contains {brief(foreign)}; a {noun} of length {n} permutes 1..{n}"
