"""Greek letters and the signs of mathematics, each with the name that TeX gives it."""

import unicodedata

_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_SIGNS = {
    "varepsilon": "GREEK SMALL LETTER EPSILON",
    "epsilon": "GREEK LUNATE EPSILON SYMBOL",
    "varphi": "GREEK SMALL LETTER PHI",
    "phi": "GREEK PHI SYMBOL",
    "varsigma": "GREEK SMALL LETTER FINAL SIGMA",
    "vartheta": "GREEK THETA SYMBOL",
    "ell": "SCRIPT SMALL L",
    "le": "LESS-THAN OR EQUAL TO",
    "ge": "GREATER-THAN OR EQUAL TO",
    "ne": "NOT EQUAL TO",
    "approx": "ALMOST EQUAL TO",
    "equiv": "IDENTICAL TO",
    "sim": "TILDE OPERATOR",
    "prec": "PRECEDES",
    "succ": "SUCCEEDS",
    "in": "ELEMENT OF",
    "notin": "NOT AN ELEMENT OF",
    "subset": "SUBSET OF",
    "subseteq": "SUBSET OF OR EQUAL TO",
    "cup": "UNION",
    "cap": "INTERSECTION",
    "emptyset": "EMPTY SET",
    "infty": "INFINITY",
    "times": "MULTIPLICATION SIGN",
    "cdot": "DOT OPERATOR",
    "circ": "RING OPERATOR",
    "pm": "PLUS-MINUS SIGN",
    "to": "RIGHTWARDS ARROW",
    "leftarrow": "LEFTWARDS ARROW",
    "leftrightarrow": "LEFT RIGHT ARROW",
    "Rightarrow": "RIGHTWARDS DOUBLE ARROW",
    "mapsto": "RIGHTWARDS ARROW FROM BAR",
    "sum": "N-ARY SUMMATION",
    "prod": "N-ARY PRODUCT",
    "forall": "FOR ALL",
    "exists": "THERE EXISTS",
    "partial": "PARTIAL DIFFERENTIAL",
    "lfloor": "LEFT FLOOR",
    "rfloor": "RIGHT FLOOR",
    "lceil": "LEFT CEILING",
    "rceil": "RIGHT CEILING",
    "langle": "MATHEMATICAL LEFT ANGLE BRACKET",
    "rangle": "MATHEMATICAL RIGHT ANGLE BRACKET",
    "prime": "PRIME",
    "ldots": "HORIZONTAL ELLIPSIS",
    "cdots": "MIDLINE HORIZONTAL ELLIPSIS",
}
_SYNONYMS = {"leq": "le", "geq": "ge", "neq": "ne", "rightarrow": "to", "dots": "ldots"}


def _greek(name: str) -> str:
    """Find a Greek letter by its name in TeX."""
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")


_NAMED = {name: _greek(name) for name in _GREEK.split()} | {
    name: unicodedata.lookup(words) for name, words in _SIGNS.items()
}

SIGN_OF_COMMAND = _NAMED | {name: _NAMED[same] for name, same in _SYNONYMS.items()}

# TeX has no command for a Greek letter that looks like a Latin one.
_LIKE_LATIN = "Alpha A Beta B Epsilon E Zeta Z Eta H Iota I Kappa K Mu M Nu N Omicron O Rho P Tau T Chi X"
_BLACKBOARD = r"\ifdefined\mathbb\mathbb{?}\else\mathbf{?}\fi"  # it needs amssymb
_PAIRS = _LIKE_LATIN.split()

MATH_OF_SIGN = (
    {sign: f"\\{name}" for name, sign in _NAMED.items()}
    | {_greek(name): rf"\mathrm{{{latin}}}" for name, latin in zip(_PAIRS[::2], _PAIRS[1::2], strict=True)}
    | {_greek("omicron"): "o", "\N{MINUS SIGN}": "-", "\N{MIDDLE DOT}": r"\cdot"}
    | {unicodedata.lookup(f"DOUBLE-STRUCK CAPITAL {c}"): _BLACKBOARD.replace("?", c) for c in "CNPQRZ"}
    | {sign: f"{{}}_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {sign: f"{{}}^{digit}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
)
