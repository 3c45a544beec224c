"""Keep users' text as text inside TeX."""

import unicodedata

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
    r"""Escape text for LaTeX. Letters outside ASCII pass through as UTF-8.

    >>> print(tex_escape("a_b & 50%"))
    a\_b \& 50\%
    """
    return "".join(_TEX.get(character, character) for character in one_line(text))


def tex_comma(entries: int) -> str:
    """Return the separator for a list in math mode. A long list may break, in the source and on the page."""
    return ",\\allowbreak\n" if entries > 32 else ","


def one_line(text: str) -> str:
    """Replace line ends and other control characters by spaces."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn", "Zl", "Zp") else c for c in text)
