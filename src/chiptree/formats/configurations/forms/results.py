"""JSON with lists of chips: a result of chiptree's, records with its keys, or lists under other names."""

from typing import Any

from chiptree.core.errors import InputError
from chiptree.formats.configurations.headings import RESULTS
from chiptree.formats.configurations.sheets import Sheet, of_configurations
from chiptree.formats.configurations.source import ChipSource
from chiptree.formats.forms import Form

_OWN_KEYS = ("configuration", "configurations", "chips", "rows", "outcomes", "strategy")


def _parse(source: ChipSource) -> Sheet:
    fields = source.document if isinstance(source.document, dict) else {"rows": source.document}
    if fields.keys().isdisjoint(_OWN_KEYS) and all(isinstance(row, list | tuple) for row in fields.values()):
        rows = list(fields.values())
    else:
        rows = fields.get("configurations") or _listed(fields)
    if "stop" in fields:
        raise InputError("the file holds only a part of a configuration")
    if not isinstance(rows, list) or not all(isinstance(row, list | tuple) and row for row in rows):
        raise InputError("the JSON has no list of chips under 'configuration', 'configurations' or 'rows'")
    sheet = of_configurations(rows)
    sheet.stated = fields
    return sheet


def _listed(fields: dict[str, Any]) -> list[Any]:
    """Take a configuration from each record, or else those that a single result shows."""
    for key in "rows", "outcomes":
        if isinstance(records := fields.get(key), list):
            return [
                each.get("configuration", each.get("chips")) if isinstance(each, dict) else None
                for each in records
            ]
    shown = [fields[key] for key in RESULTS if fields.get(key) is not None]
    if isinstance(failure := fields.get("ballot_failure"), dict):
        shown.insert(0, failure.get("configuration"))
    return shown or [fields.get("chips")]


FORM = Form("JSON with lists of chips", lambda source: source.document is not None, _parse)
