"""Turn what other programs print, and tables with text in them, into plain rows, line for line."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.cells import NUMBER
from chiptree.formats.configurations.tables import cells_of, turned_upright
from chiptree.formats.notes import Doubt

_MARKDOWN_ROW = re.compile(r"(?m)^ *\|(.*)\| *$")
_R_POSITION = re.compile(r"(?m)^ *\[([0-9]{1,9})\] +(?=[0-9])")
_R_COLUMNS = re.compile(r"(?m)^ *(\[,[0-9]+\] *)+$")
_LIST_THEN_NUMBER = re.compile(r"(?m)^( *[\[(][0-9,;\t ]+[\])]) *[,;:\t] *-?[0-9]+[,; ]*$")
_NOT_TEXT = re.compile(r"(?i)[-+]?(nan|inf|n/?a|null|none)|[-+0-9., ]*|.*[0-9][ ,]+[0-9]+[ ,]+[0-9].*")
_DIGITS = re.compile(r"[0-9]{2,10}")
_SENTENCE = re.compile(
    r"(?i) *(chip|leaf|place|position|vertex) +([-\w:]+?)"
    r"(?: *(?:->|\u2192|=>|: |=)| +(?:(?:lands |lies |ends |is )?(?:at|on|in)|has|holds))"
    r" *(chip|leaf|place|position|vertex) +([-\w:]+) *"
)
_FOOTER = re.compile(r"(?i)\(?(?:(?:total|count|found)\b[:= ]*([0-9]+)[a-z .]*|([0-9]+) [a-z .]+)\)?")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")


def as_plain_rows(text: str, notes: list[str]) -> str:
    """Rewrite a table of Markdown, a printout of R, or lists that are each followed by a number."""
    text = turned_upright(_without_footer(_from_sentences(_from_digits(text, notes)), notes))
    if "&" in text and not re.search(r"[^0-9&\s]", text):  # the rows of a table in LaTeX
        return text.replace("&", ",")
    if re.match(r"\s*1\) ", text):  # a numbered list
        text = re.sub(r"(?m)^ *[0-9]+\) ", "", text)
    text = _from_base_k(text, notes)
    if "|" in text:
        text = _MARKDOWN_ROW.sub(
            lambda row: "" if not row[1].strip("|-: ") else row[1].replace("|", "\t"), text
        )
    if "[" not in text and "(" not in text:
        return text
    if blocks := _R_COLUMNS.findall(text):
        if len(blocks) > 1:
            raise InputError("R has printed the matrix in several blocks; save it with write.csv")
        return re.sub(r"(?m)^ *\[[0-9]+,\]", "", _R_COLUMNS.sub("", text))
    if (first := _R_POSITION.search(text)) and first[1] == "1":
        return _from_r(re.sub(r"(?m)^\[\[[0-9]+\]\] *$", "", text))
    if "L" in text:  # R's integers
        text = re.sub(r"(?<=[0-9])L(?=[,)])", "", text)
    stripped, lists = _LIST_THEN_NUMBER.subn(r"\1", text)
    if lists and lists == len(re.findall(r"(?m)^ *[\[(]", text)):
        notes.append(Doubt("the number after each list was not read"))
        return stripped
    return text


def _from_digits(text: str, notes: list[str]) -> str:
    """Part the chips of configurations that are written as 0213, if every line is one."""
    if len(text) > 2**22 or not _DIGITS.fullmatch(text.lstrip()[:11].partition("\n")[0].strip()):
        return text
    words = text.split()
    chips = sorted(words[0])
    if "".join(chips) not in "0123456789" or chips[0] > "1" or any(sorted(word) != chips for word in words):
        return text
    notes.append("each digit was read as a chip")
    return re.sub("[0-9]+", lambda word: f"[{','.join(word[0])}]", text)


def _from_base_k(text: str, notes: list[str]) -> str:
    """Respell chips that are written as in figures: the k^n strings of n digits in base k, for n > 1."""
    if (
        len(text) > 2**22
        or not re.search(r"(?<![0-9.,])00+(?![0-9.])", text)
        or re.search(r"[^0-9,\s]", text)
    ):
        return text
    words = set(re.findall("[0-9]+", text))
    k, lengths = int(max("".join(words))) + 1, set(map(len, words))
    if len(lengths) > 1 or not 2 <= k < 10 or max(lengths) > 30 or len(words) != k ** max(lengths):
        return text
    notes.append(f"the chips were read in base {k}")
    return re.sub("[0-9]+", lambda word: str(int(word[0], k)), text)


def _from_sentences(text: str) -> str:
    """Make a table of lines such as ``chip 0 -> leaf 3``."""
    if not _SENTENCE.fullmatch(text.lstrip()[:200].partition("\n")[0]):
        return text
    rows = [_SENTENCE.fullmatch(line) for line in text.split("\n") if line.strip()]
    headers = {row and f"{row[1]},{row[3]}".lower() for row in rows}
    if len(headers) > 1:
        return text
    return "\n".join([str(headers.pop()), *(f"{row[2]},{row[4]}" for row in rows if row)])


def _without_footer(text: str, notes: list[str]) -> str:
    """Drop a last line such as ``Total: 2``, if it counts the lines of numbers above it."""
    body, _, last = text.rstrip().rpartition("\n")
    if len(last) > 80 or not (footer := _FOOTER.fullmatch(last.strip(" ,;\t"))):
        return text
    if len(re.findall(r"(?m)^[ \t\[(]*[0-9]", body)) != int(footer[1] or footer[2]):
        return text
    notes.append(f"the last line was read as a count: '{last.strip()}'")
    return body + "\n"


def without_text_columns(text: str, notes: list[str]) -> str | None:
    """Drop each column of a table that holds only text or dates. None if the last row has no such cell."""
    lines = text.rstrip().split("\n")
    mark = next((mark for mark in "\t;," if mark in lines[-1]), None)
    if mark is None:
        return None
    rows = [cells_of(line, mark) for line in lines]
    body = [row for row in rows if 2 * sum(bool(NUMBER.fullmatch(cell)) for cell in row) > len(row)]
    width = max(map(len, body), default=0)
    if width * len(body) > 2 * len(text):
        return None
    columns = [[row[i] for row in body if i < len(row) and row[i]] for i in range(width)]
    dropped = [i for i, cells in enumerate(columns) if cells and all(map(_is_text, cells))]
    kept = sorted(set(range(width)) - set(dropped))
    if not dropped or not kept or any(kept[0] < i < kept[-1] and kept[0] for i in dropped[1:]):
        return None
    notes.append(f"column {', '.join(str(i + 1) for i in dropped[:9])} holds text, and was not read")
    numeric, unwanted = set(map(id, body)), set(dropped)
    return "\n".join(
        mark.join(cell for i, cell in enumerate(row) if i not in unwanted) if id(row) in numeric else line
        for row, line in zip(rows, lines, strict=True)
    )


def _is_text(cell: str) -> bool:
    """Tell whether a cell is a label or a date, and neither a number, nor numbers, nor a missing one."""
    if sum(map(cell.count, "[({")) != sum(map(cell.count, "])}")):  # it is the end of a list
        return False
    return bool(_DATE.match(cell)) or not (
        len(cell) > 200 or _NOT_TEXT.fullmatch(cell) or NUMBER.fullmatch(cell)
    )


def _from_r(text: str) -> str:
    """Put each vector that R has printed into brackets. A line starts with its first entry's position."""
    lines, entries, last = text.split("\n"), 0, None
    for i, line in enumerate(lines):
        if not (found := _R_POSITION.match(line)):
            continue
        lines[i] = line[found.end() :]
        if found[1] == "1":
            if last is not None:
                lines[last] += "]"
            lines[i], entries = "[" + lines[i], 0
        elif int(found[1]) != entries + 1:
            raise InputError(f"line {i + 1} starts at entry {found[1]}, after {entries}; is a line missing?")
        entries, last = entries + len(lines[i].split()), i
    if last is not None:
        lines[last] += "]"
    return "\n".join(lines)
