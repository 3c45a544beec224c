"""Keep users' text as text inside TeX and DOT."""

import re
import unicodedata

from chiptree.core.symbols import MATH_OF_SIGN

_TEX = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "-": "-{}",
}


def tex_escape(text: str) -> str:
    r"""Escape text for LaTeX. Greek letters and signs become mathematics; other letters pass as UTF-8.

    >>> print(tex_escape("a_b & 50% \N{GREEK SMALL LETTER PI}"))
    a\_b \& 50\% \ensuremath{\pi}
    """
    return "".join(map(_tex_character, unicodedata.normalize("NFC", one_line(text))))


def tex_math(source: str) -> str:
    """Spell the signs in a piece of TeX's math mode as commands, and leave the rest as it is."""
    return "".join(f"{{{MATH_OF_SIGN[c]}}}" if c in MATH_OF_SIGN else c for c in one_line(source))


def _tex_character(character: str) -> str:
    if character.isascii():
        return _TEX.get(character, character)
    if character in MATH_OF_SIGN:
        return rf"\ensuremath{{{MATH_OF_SIGN[character]}}}"
    letter, *accents = list(unicodedata.normalize("NFKD", character))
    if letter not in MATH_OF_SIGN or not all(map(unicodedata.combining, accents)):
        return character
    if "\N{COMBINING ACUTE ACCENT}" in accents:
        return rf"\ensuremath{{\acute{{{MATH_OF_SIGN[letter]}}}}}"
    return _tex_character(letter)


def dot_string(text: str) -> str:
    """Quote text for Graphviz."""
    return '"' + re.sub(r'(["\\])', r"\\\1", one_line(text)) + '"'


def one_line(text: str) -> str:
    """Replace line ends and other control characters by spaces."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn", "Zl", "Zp") else c for c in text)
