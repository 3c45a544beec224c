"""Titles and captions with $...$ in them. TeX and Matplotlib set those themselves; this is for the rest."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.core.symbols import SIGN_OF_COMMAND

_DOLLAR = re.compile(r"(?<!\\)\$")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_UPRIGHT = {r"\mathrm", r"\text", r"\operatorname", r"\mbox", r"\mathbf", r"\mathsf", r"\textrm"}
_ALPHABETS = {r"\mathcal": "SCRIPT", r"\mathbb": "DOUBLE-STRUCK", r"\mathfrak": "FRAKTUR"}
_WORDS = {r"\log", r"\max", r"\min", r"\gcd", r"\exp", r"\lim", r"\deg"}
_SPACES = {r"\,": " ", r"\;": " ", r"\ ": " ", r"\quad": " ", r"\!": "", r"\left": "", r"\right": ""}
_RELATIONS = {*"=<>", *(SIGN_OF_COMMAND[name] for name in ("le", "ge", "ne", "in", "to", "mapsto"))}
_DEPTH = 20  # of braces


class Run(NamedTuple):
    """Letters in one type. ``rise`` is 1 in an exponent, and -1 in a subscript."""

    text: str
    italic: bool = False
    rise: int = 0
    stacked: bool = False  # TeX sets it above or below another part, so it takes no width there


def pieces(text: str) -> list[tuple[bool, str]]:
    r"""Cut text at its dollar signs, and tell of each piece whether it is mathematics. ``\$`` is a dollar."""
    parts = _DOLLAR.split(text)
    if len(parts) % 2 == 0:
        raise InputError(f"'{excerpt(text)}' has a $ that is not closed; write \\$ for a dollar sign")
    for source in parts[1::2]:
        depth = 0
        for token in _TOKEN.findall(source):
            depth += {"{": 1, "}": -1}.get(token, 0)
            if not 0 <= depth <= _DEPTH:
                break
        if depth or not source.strip():
            raise InputError(f"'${excerpt(source)}$' is empty, or its braces do not match")
    return [(True, part) if i % 2 else (False, part.replace("\\$", "$")) for i, part in enumerate(parts)]


def runs(text: str) -> list[Run]:
    """Spell text with mathematics in Unicode. A command that is not known stays as it was typed."""
    found = []
    for is_math, piece in pieces(text):
        tokens = iter(_TOKEN.findall(piece))
        found += [run for token in tokens for run in _atom(token, tokens, 0)] if is_math else [Run(piece)]
    return [run for run in found if run.text]


def as_plain(text: str) -> str:
    r"""Spell it for a terminal.

    >>> as_plain(r"$F_{21}$ with $k^n \ne 4$")
    'F_21 with k^n ≠ 4'
    """
    found = runs(text)
    rises = [0, *(run.rise for run in found)]
    marks = [{1: "^", -1: "_", 0: ""}[now] if now != before else "" for before, now in pairwise(rises)]
    return "".join(mark + run.text for mark, run in zip(marks, found, strict=True))


def unknown_commands(text: str) -> list[str]:
    """List the commands that `runs` leaves as they were typed."""
    formulas = [f"${piece}$" for is_math, piece in pieces(text) if is_math]
    return [run.text for formula in formulas for run in runs(formula) if run.text.startswith("\\")]


def _atom(token: str, rest: Iterator[str], depth: int) -> list[Run]:
    """Spell one symbol, group or command, taking its arguments from the tokens after it."""

    def argument() -> list[Run]:
        return _atom(next(rest, ""), rest, depth + 1)

    if depth > 3 * _DEPTH:
        return [Run(token)]
    if token == "{":
        inside = iter(lambda: next(rest, "}"), "}")
        return [run for inner in inside for run in _atom(inner, rest, depth + 1)]
    if token in ("_", "^"):
        return [run._replace(text=run.text.strip(), rise=1 if token == "^" else -1) for run in argument()]
    if token in _UPRIGHT:
        return [run._replace(italic=False) for run in argument()]
    if token in _ALPHABETS:
        return [Run(_ornate(run.text, _ALPHABETS[token])) for run in argument()]
    if token == r"\frac":
        top = argument()
        bottom = argument()
        shorter = min(top, bottom, key=lambda part: sum(len(run.text) for run in part))
        top, bottom = (
            [run._replace(stacked=True) for run in p] if p is shorter else p for p in (top, bottom)
        )
        return [*_bracketed(top), Run("/", stacked=True), *_bracketed(bottom)]
    if token == r"\sqrt":
        return [Run("\N{SQUARE ROOT}"), *_bracketed(argument())]
    sign = _sign(token)
    return [Run(f" {sign} " if sign in _RELATIONS else sign, len(sign) == 1 and sign.isalpha())]


def _sign(token: str) -> str:
    """Spell a token that takes no argument."""
    if token in _SPACES:
        return _SPACES[token]
    if token in _WORDS or re.fullmatch(r"\\[^A-Za-z]", token):
        return token[1:]
    if token.startswith("\\"):
        return SIGN_OF_COMMAND.get(token[1:], token)
    return "\N{MINUS SIGN}" if token == "-" else token


def _bracketed(part: list[Run]) -> list[Run]:
    """Put brackets round a numerator or a denominator, unless it is one number or one letter."""
    text = "".join(run.text for run in part)
    if len(text) == 1 or text.isdecimal():
        return part
    return [Run("(", stacked=True), *part, Run(")", stacked=True)]


def _ornate(letter: str, alphabet: str) -> str:
    """Find a capital in one of Unicode's mathematical alphabets, or else leave it plain."""
    for name in f"{alphabet} CAPITAL {letter}", f"MATHEMATICAL {alphabet} CAPITAL {letter}":
        with suppress(KeyError):
            return unicodedata.lookup(name) if letter.isupper() else letter
    return letter
