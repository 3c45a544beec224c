"""The forms of a file of configurations. The first that recognises a file reads all of it, or refuses it."""

from chiptree.core.errors import InputError
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource
from chiptree.formats.forms import Form, form_of, forms_in

FORMS: list[Form[ChipSource, Sheet]] = forms_in(
    "chiptree.formats.configurations.forms",
    # Known by their bytes, before anything is decoded.
    "npy",
    "long_rows",
    # Dicts, of JSON or Python.
    "counters",
    "piles",
    "frames",
    "results",
    # Texts, from the particular to the general. A new form of text goes first.
    "tex_matrices",
    "reports",
    "sentences",
    "sideways",
    "named_columns",
    "words",
    "base_k",
    "r_printouts",
    "remarks",
    "lists",
    "rows",
)


def read_sheet(source: ChipSource) -> Sheet:
    form = form_of(source, FORMS)
    if form is None:
        titles = source.body.titles
        seen = (
            f": line {titles[0].line} is neither a list, nor a row of numbers, nor a table's header"
            if titles
            else ""
        )
        raise InputError(f"the file holds no configuration in a form that chiptree knows{seen}")
    try:
        sheet = form.parse(source)
    except InputError as error:
        raise InputError(f"{error} (the file was taken for {form.name})") from None
    sheet.notes += source.notes
    return sheet
