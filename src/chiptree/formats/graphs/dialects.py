"""Respell, line for line, the graphs that differ from lines of names only in their punctuation."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.notes import Doubt

_COMMENT = re.compile(r"\s*(#.*|---|)")
_HYPHENATED = re.compile(r"(\w+) ?[-\u2013] ?(\w+)")
_YAML_KEY = re.compile(r"(\S[^:#]*):\s*(\[\]|null|~)?")
_YAML_ITEM = re.compile(r"\s*- +(\S.*)")
_PHRASE = r"[^\W_][\w'.]*(?: [\w'.]+)*"
_PHRASES = re.compile(rf"\s*({_PHRASE}) *(:|<->|-->|->|--|\u2192)(?: *({_PHRASE}(?:, *{_PHRASE})*))?\s*")
_ADJACENCY = '`read_as="adjacency"`'
_SINK = re.compile(r"(?i)([^:]+:) *(-|\u2205|none|\(none\)|nothing|\(sink\))\s*")
_LEFT_ARROW = re.compile(r"^\s*(\w+) *<- *(\w+)\s*$")
_NEIGHBOUR = re.compile(r"(\S+) (\{.*\})")

Lines = dict[int, str]  # by their numbers, from 0


def in_plain_lines(text: str, form: str | None, undirected: bool, notes: list[str]) -> tuple[str, str | None]:
    """Return the text in a spelling that `from_lines` reads, and the form to read it as."""
    lines = {i: line for i, line in enumerate(text.split("\n")) if not _COMMENT.fullmatch(line)}
    if not lines:
        return text, form
    if form is None and (tidy := _without_trimmings(lines, notes)) != lines:
        lines, text = tidy, _joined(tidy)
    if form in (None, "matrix") and (respelled := _from_digits(lines)):
        form = "matrix"
    elif respelled := _from_hyphens(lines, directed=undirected or form is not None):
        if form is None and not undirected:
            notes.append(
                Doubt('a hyphen was read as an edge that leads both ways; for one way, `read_as="edges"`')
            )
        form = "edges" if undirected else form
    else:
        respelled = _from_yaml(lines) or _from_counted_lists(lines) or _from_phrases(lines, form, notes)
    return _joined(respelled) if respelled else text, form


def _joined(lines: Lines) -> str:
    """Put each line back at its number."""
    return "\n".join(lines.get(i, "") for i in range(max(lines) + 1))


def _without_trimmings(lines: Lines, notes: list[str]) -> Lines:
    """Drop the numbers of a list and words for "no target", and turn arrows that point left."""
    if all(re.match(rf"\s*{number}[.)] +\S", line) for number, line in enumerate(lines.values(), 1)):
        lines = {i: line.split(maxsplit=1)[1] for i, line in lines.items()}
        notes.append("the numbers before the lines were not read")
    lines = {i: re.sub(r"(?i)^\s*(\w+) +\(sink\)\s*$", r"\1:", line) for i, line in lines.items()}
    sources = {re.split(r"[\s:]", line.strip())[0] for line in lines.values()}
    sinks = {
        i: found for i, line in lines.items() if (found := _SINK.fullmatch(line)) and found[2] not in sources
    }
    notes += [
        Doubt(f"line {i + 1}: '{found[2]}' was read as no target; if it is a vertex, use {_ADJACENCY}")
        for i, found in sinks.items()
    ][:1]
    return {i: sinks[i][1] if i in sinks else _LEFT_ARROW.sub(r"\2 -> \1", line) for i, line in lines.items()}


def _from_digits(lines: Lines) -> Lines | None:
    """Part the entries of a square matrix whose digits are run together."""
    rows = {i: line.strip() for i, line in lines.items()}
    if len(rows) > 1 and all(len(row) == len(rows) and re.fullmatch("[0-9]+", row) for row in rows.values()):
        return {i: " ".join(row) for i, row in rows.items()}
    return None


def _from_hyphens(lines: Lines, directed: bool) -> Lines | None:
    """Turn ``a-b`` into an arrow. Several on a line get a line each."""
    pairs = [_HYPHENATED.fullmatch(word.strip()) for line in lines.values() for word in line.split(",")]
    names = [name for pair in pairs if pair for name in pair.groups()]
    may_be_names = any("," in line for line in lines.values()) and len(lines) > 1
    if not all(pairs) or may_be_names or len(set(names)) == len(names) > 2:
        return None
    arrow = "->" if directed else "--"
    numbers = lines if len(lines) == len(pairs) else range(len(pairs))
    return {i: f"{pair[1]} {arrow} {pair[2]}" for i, pair in zip(numbers, pairs, strict=True) if pair}


def _from_yaml(lines: Lines) -> Lines | None:
    """Bring the items of each YAML list up to the line of its key."""
    rows: dict[int, list[str]] = {}
    key_line = None
    for i, line in lines.items():
        if (item := _YAML_ITEM.fullmatch(line.rstrip())) and key_line is not None:
            rows[key_line].append(_quoted(item[1]))
        elif key := _YAML_KEY.fullmatch(line.rstrip()):
            key_line, rows[i] = i, [_quoted(key[1]) + ":"]
        else:
            return None
    names = [name for row in rows.values() for name in row[1:]]
    if not names or any(re.search(r": |[\[{]", name) for name in names):
        return None
    return {i: " ".join(row) for i, row in rows.items()}


def _from_counted_lists(lines: Lines) -> Lines | None:
    """Read NetworkX's multiline lists: a vertex and its degree, and then a line for each target."""
    respelled, source, missing = {}, "", 0
    for i, line in lines.items():
        if missing and (neighbour := _NEIGHBOUR.fullmatch(line)):
            respelled[i], missing = f"{source} -> {neighbour[1]} {neighbour[2]}", missing - 1
        elif not missing and (head := re.fullmatch(r"(\S+) ([0-9]{1,9})", line)):
            source, missing = head[1], int(head[2])
            respelled[i] = f"{source}:"
        else:
            return None
    return respelled if not missing and any("{" in line for line in lines.values()) else None


def _from_phrases(lines: Lines, form: str | None, notes: list[str]) -> Lines | None:
    """Quote names of several words, if one stands before a colon or an arrow, where no list can."""
    found = {i: _PHRASES.fullmatch(line) for i, line in lines.items()}
    rows = {i: (row[1], row[2], re.split(", *", row[3]) if row[3] else []) for i, row in found.items() if row}
    if len(rows) < len(found):
        return None
    sources = {source for source, _, _ in rows.values()}
    phrases = {target for _, _, targets in rows.values() for target in targets if " " in target}
    lists = {word for phrase in phrases - sources for word in phrase.split()} & sources
    if any(" " in source for source in sources) and not lists:
        notes.append(Doubt("words with spaces between them were read as one name"))
        return {
            i: " ".join([_quoted(source), joint, *map(_quoted, targets)])
            for i, (source, joint, targets) in rows.items()
        }
    for i, (_, _, targets) in rows.items():
        mixed = [target for target in targets if re.search(r"\w\w \w\w", target)] if targets[1:] else []
        if mixed and form is None and not lists:
            raise InputError(
                f"line {i + 1}: is '{mixed[0][:40]}' one vertex? Then put it in double quotes. If every word "
                'is a target, use `read_as="adjacency"`'
            )
    return None


def _quoted(name: str) -> str:
    """Put a name in double quotes, in place of any that it has."""
    name = name.strip()
    if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"":
        name = name[1:-1]
    return '"' + name.replace('"', '""') + '"'
