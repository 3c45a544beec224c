"""Graphviz's DOT, read by its grammar. Each method of the parser reads one rule."""

import re
from collections import ChainMap, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.weights import weight_in
from chiptree.formats.notes import Doubt

_OPENING = re.compile(r'(?i)(?:strict\s+)?(?:di)?graph\b\s*(?:(?:\w+|"[^"]*")\s*)?\{')
_TOKEN = re.compile(
    r'(?s)(?P<space>\s+|(?://|#)[^\n]*|/\*.*?\*/)|"(?P<quoted>(?:[^"\\]|\\.)*)"'
    r"|(?P<sign>->|--|[][{}=;,:+<])|(?P<word>-?(?:[\w.]|[^\x00-\x7f\s])+)"
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_DEEPEST = 20


class _Statement(NamedTuple):
    """An edge, with its own attributes and the defaults; or a vertex, with no target."""

    source: str
    target: str | None
    own: dict[str, str]
    defaults: dict[str, str]


@dataclass
class _Subgraph:
    """A subgraph keeps its vertices and its defaults for edges, since it may be opened again by its name."""

    defaults: ChainMap[str, str] = field(default_factory=ChainMap)
    vertices: dict[str, None] = field(default_factory=dict)
    inner: dict[str, "_Subgraph"] = field(default_factory=dict)


def parse(file: GraphFile) -> Edges:
    parser = _Parser(file.content)
    statements = parser.graph()
    file.require_no_options("DOT", parser.is_directed)
    edges = Edges(undirected=not parser.is_directed)
    edges.notes += parser.doubts
    usual = "forward" if parser.is_directed else "none"
    for source, target, own, defaults in statements:
        edges.vertex(source)
        if target is not None:
            attributes = defaults | own
            direction = attributes.get("dir", usual)
            if direction not in (usual, "both"):
                raise InputError(f"an edge has dir={excerpt(direction)}; write each as it should be fired")
            copies = weight_in(attributes, f"an edge of '{excerpt(source)}'", edges.notes)
            edges.add(source, target, copies, both_ways=direction == "both")
    return edges


def _tokens(text: str) -> Iterator[tuple[str, str]]:
    """Yield the kind and the text of each token. A sign or a keyword is a kind of its own."""
    at = 0
    while at < len(text):
        if not (token := _TOKEN.match(text, at)):
            raise InputError(f"the DOT cannot be read at '{excerpt(text[at:], 30)}'")
        at = token.end()
        if token["sign"] == "<":  # an HTML string, whose angle brackets nest
            depth = 1
            while depth and at < len(text):
                depth += {"<": 1, ">": -1}.get(text[at], 0)
                at += 1
            yield "name", text[token.start() : at]
        elif token["quoted"] is not None:
            yield "name", token["quoted"].replace('\\"', '"').replace("\\\n", "")
        elif token["sign"] or token[0].lower() in _KEYWORDS:
            yield token[0].lower(), token[0]
        elif token["word"]:
            yield "name", token[0]
    yield "end", ""


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = deque(_tokens(text))
        self._is_strict = self._takes("strict")
        self.is_directed = self._tokens.popleft()[0] == "digraph"
        self.doubts: dict[Doubt, None] = {}

    def graph(self) -> list[_Statement]:
        """In a strict graph, an edge that is stated again is the same edge, and takes the new attributes."""
        if self._sees("name"):
            self._name()
        statements = self._block(_Subgraph())
        self._takes(";")
        if any(kind in ("{", "}", "->", "--") for kind, _ in self._tokens):
            raise self._unexpected("one graph, and no more of one after it")
        if not self._sees("end"):
            self.doubts[Doubt("the words after the graph were not read")] = None
        if not self._is_strict:
            return statements
        first: dict[object, _Statement] = {}
        for statement in statements:
            ends = statement.source, statement.target
            earlier = first.setdefault(ends if self.is_directed else frozenset(ends), statement)
            earlier.own.update(statement.own)
        return list(first.values())

    def _block(self, scope: _Subgraph) -> list[_Statement]:
        limits.require(len(scope.defaults.maps), _DEEPEST, "the braces are nested {} deep", "Flatten them.")
        if not self._takes("{"):
            raise self._unexpected("'{'")
        statements = []
        while not self._takes("}"):
            if self._takes("edge"):
                scope.defaults.update(self._attributes())
            elif self._takes("node") or self._takes("graph"):
                self._attributes()
            elif self._sees("name") and self._tokens[1][0] == "=":
                self._attribute()
            elif not self._takes(";"):
                statements += self._chain(scope)
        return statements

    def _chain(self, scope: _Subgraph) -> list[_Statement]:
        """Read vertices, with any edges between them. An edge to a subgraph leads to each of its vertices."""
        operands = [self._operand(scope)]
        while self._takes_arrow():
            operands.append(self._operand(scope))
        own = self._attributes()
        names, statements = operands[0]
        statements += map(_vertex, names)
        for (sources, _), (targets, inner) in pairwise(operands):
            statements += [*map(_vertex, sources), *inner]
            for source, target in product(sources, targets):
                statements.append(_Statement(source, target, dict(own), dict(scope.defaults)))
            limits.require(
                len(statements), limits.GRAPH_EDGES, "the graph has at least {} edges", "Use fewer."
            )
        return statements

    def _takes_arrow(self) -> bool:
        """Graphviz refuses the arrow of the other kind of graph. Here the graph's own kind decides."""
        own, other, way = ("->", "--", "one way") if self.is_directed else ("--", "->", "both ways")
        if self._takes(other):
            self.doubts[Doubt(f"'{other}' was read as '{own}', so such an edge leads {way}")] = None
            return True
        return self._takes(own)

    def _operand(self, scope: _Subgraph) -> tuple[list[str], list[_Statement]]:
        """Read a subgraph, or vertices between commas. Return the vertices, and the statements inside."""
        if self._takes("subgraph") or self._sees("{"):
            subgraph = _Subgraph(scope.defaults.new_child())
            if self._sees("name"):
                subgraph = scope.inner.setdefault(self._name(), subgraph)
            statements = self._block(subgraph)
            scope.vertices |= subgraph.vertices
            return list(subgraph.vertices), statements
        names: list[str] = []
        while not names or self._takes(","):
            names.append(self._name())
            while self._takes(":"):  # a port
                self._name()
        scope.vertices |= dict.fromkeys(names)
        return names, []

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._takes("["):
            while not self._takes("]"):
                if not (self._takes(",") or self._takes(";")):
                    attributes.update(self._attribute())
        return attributes

    def _attribute(self) -> dict[str, str]:
        key = self._name()
        return {key: self._name() if self._takes("=") else "true"}

    def _name(self) -> str:
        name = ""
        while self._sees("name"):
            name += self._tokens.popleft()[1]
            if not self._takes("+"):
                return name
        raise self._unexpected("a name")

    def _sees(self, kind: str) -> bool:
        return self._tokens[0][0] == kind

    def _takes(self, kind: str) -> bool:
        """Pass the next token, if it is of this kind."""
        return self._sees(kind) and bool(self._tokens.popleft())

    def _unexpected(self, expected: str) -> InputError:
        found = " ".join(text for _, text in list(self._tokens)[:4]).strip() or "the end"
        return InputError(f"the DOT cannot be read: expected {expected}, but found '{excerpt(found, 40)}'")


def _vertex(name: str) -> _Statement:
    return _Statement(name, None, {}, {})


FORM = Form("DOT", lambda file: bool(_OPENING.match(file.content)), parse)
