"""Configurations of up to ten chips with a digit for each, such as 0213."""

from chiptree.formats.configurations import headings
from chiptree.formats.configurations.numbers import is_word
from chiptree.formats.configurations.sheets import Sheet, of_pieces
from chiptree.formats.configurations.source import ChipSource, under
from chiptree.formats.forms import Form


def _recognises(source: ChipSource) -> bool:
    text, _, titles = source.body
    if titles and not source.header and not headings.WORDS.search(titles[-1].text.lower()):
        return False  # they may be strategies
    first = text.lstrip()[:11].partition("\n")[0].strip()
    return is_word(first) and all(sorted(word) == sorted(first) for word in text.split())


def _parse(source: ChipSource) -> Sheet:
    text, first_line, titles = source.body
    lines = enumerate(text.split("\n"), first_line)
    sheet = of_pieces([(" ".join(word), number) for number, line in lines for word in line.split()])
    sheet.notes.append("each digit was read as a chip")
    return under(titles, sheet)


FORM = Form("words of digits", _recognises, _parse)
