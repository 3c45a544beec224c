"""The package's regular expressions mean the same on every Python that it supports."""

import ast
import re

import pytest
from reference import ROOT

from chiptree.formats.graphs.reader import parse_digraph


def strings(path):
    """Yield each string of a module, with a letter in place of each field of an f-string."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if isinstance(part, ast.Constant) else "x" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            yield node.value if isinstance(node.value, str) else node.value.decode("latin-1")


def forbids_backtracking(pattern):
    """Tell whether a pattern has a possessive quantifier or an atomic group."""
    without_escapes = re.sub(r"(?s)\\.", "x", pattern)
    without_classes = re.sub(r"\[\^?\]?[^\]]*\]", "x", without_escapes)
    return bool(re.search(r"[*+?]\+|\{[0-9,]+\}\+|\(\?>", without_classes))


def test_possessive_quantifiers_and_atomic_groups_are_recognised():
    assert all(map(forbids_backtracking, ["a*+", "[ab]++", "(a)?+", "a{1,3}+", "(?>a)", r"\\++"]))
    assert not any(map(forbids_backtracking, [r"\++", "[*+]", r"\(?>", "a+?", r"\}+"]))


def test_no_pattern_is_possessive_or_atomic():
    """Python 3.11.2, which Debian 12 ships, matches both wrongly."""
    paths = sorted((ROOT / "src/chiptree").rglob("*.py"))
    found = [(path.name, text) for path in paths for text in strings(path) if forbids_backtracking(text)]
    assert len(paths) > 100 and found == []


@pytest.mark.parametrize("text", ["a -> b, c", "a: b, c", "{a -> b, a -> c}", "a -> b,\na -> c"])
def test_a_vertex_keeps_both_its_targets(text):
    board = parse_digraph(text)[0]
    assert (board.vertices, board.targets("a")) == (("a", "b", "c"), ("b", "c"))
