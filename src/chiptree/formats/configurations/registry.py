"""The forms of a file of configurations. The first that recognises a file reads all of it, or refuses it."""

from chiptree.core.errors import InputError
from chiptree.formats.configurations.forms import (
    base_k,
    counters,
    frames,
    lists,
    long_rows,
    named_columns,
    npy,
    piles,
    r_printouts,
    remarks,
    reports,
    results,
    rows,
    sentences,
    sideways,
    tex_matrices,
    words,
)
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource
from chiptree.formats.forms import form_of

FORMS = (
    # Known by their bytes, before anything is decoded.
    npy.FORM,
    long_rows.FORM,
    # Dicts, of JSON or Python.
    counters.FORM,
    piles.FORM,
    frames.FORM,
    results.FORM,
    # Texts, from the particular to the general. A new form of text goes first.
    tex_matrices.FORM,
    reports.FORM,
    sentences.FORM,
    sideways.FORM,
    named_columns.FORM,
    words.FORM,
    base_k.FORM,
    r_printouts.FORM,
    remarks.FORM,
    lists.FORM,
    rows.FORM,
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
