"""Where a page's birth rates come from: a country of the UN's, or the user's own files.

Add `CONTROLS` to the page's controls and place `picker(values)` among them. callbacks/components/data_source.py has the
other half. A page for files alone takes `FILE_CONTROLS` and `picker(values, countries=False)`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import fields

from dash import html
from dash.development.base_component import Component

from fertsim.data.countries import require_country
from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader.corrections import ANSWERS, ChoiceNeeded, Corrections, EntryNeeded, read_command
from fertsim.reader.formats.decoding import CODE_PAGES
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import (
    Choice,
    Search,
    Switch,
    Text,
    Values,
    help_line,
    labelled,
    tagged,
)
from fertsim_web.layouts.components.country_search import country_options
from fertsim_web.layouts.components.sheet import SHEET_SLOT, sheet

REPORT_SLOT, MENUS_SLOT, ACCOUNT_SLOT = "file-report", "file-menus", "file-account"
SLOTS = (REPORT_SLOT, MENUS_SLOT, ACCOUNT_SLOT, SHEET_SLOT)
LARGEST_UPLOAD_BYTES = 50_000_000
PASTED = "The pasted table"
_ACCEPT = ".csv,.tsv,.txt,.dat,.tab,.xlsx,.xlsm,.xlsb,.xls,.ods,.px,.json,.dta,.zip,.gz"
_LONGEST_MENU = 1_000

COUNTRY = Search("country", "Country", country_options(), "JPN", require_country, hint="(type to search)")
# Names an upload, which only the browser that made it can use. Empty: no file.
UPLOAD = Text("file", longest=32, private=True)
_LABELS = {
    "country": "Country or region in the file",
    "sheet": "Sheet",
    "select": "Series or table",
    "kind": "The years are",
    "values": "The figures are",
    "unit": "Rates are",
    "decimal": "Decimal mark",
    "dash": "A dash means",
    "encoding": "Encoding",
    "member": "File in the archive",
}
# Typed beside the sheet, not chosen from a menu.
_TYPED = {
    "age_cells": "Cells of the ages",
    "year_cells": "Cells of the years",
    "value_cells": "Cells of the values",
    "ages": "Age span (as 15-49)",
    "year": "Year, if none",
    "place": "Place, if none",
}
CORRECTIONS = {
    each.name: Text(f"file.{each.name}", _TYPED.get(each.name, ""), longest=500)
    for each in fields(Corrections)
}
CORRECTING = Switch("file.correct", "Correct the reading")

FILE_CONTROLS = (UPLOAD, *CORRECTIONS.values(), CORRECTING)
CONTROLS = (COUNTRY, *FILE_CONTROLS)

_FIXED = ANSWERS | {"encoding": {name: name for name in ("UTF-8", *CODE_PAGES)}}


def picker(values: Values, countries: bool = True) -> Component:
    invitation = (
        "Or drop your own file here, or choose one" if countries else "Drop your file here, or choose one"
    )
    pasting = "Or paste cells from a spreadsheet here"
    without_file = [
        COUNTRY.menu(values) if countries else None,
        parts.file_button(invitation, "upload", _ACCEPT, LARGEST_UPLOAD_BYTES, zone=True),
        html.Textarea(rows=1, placeholder=pasting, **tagged(paste=PASTED), **labelled(pasting)),
        help_line(
            "CSV, text, Excel, PC-Axis, JSON-stat, Stata or a .zip, up to 50 MB, as your statistical office "
            "publishes it. Only this browser can use it, and it is forgotten an hour after its last use."
        ),
    ]
    correcting = CORRECTING.fold(values, sheet(values, CORRECTIONS), parts.slot(MENUS_SLOT))
    return html.Div(
        [
            parts.shown_when(UPLOAD, [""], *without_file),
            parts.slot(REPORT_SLOT),
            html.Div(correcting, className="correcting"),
            parts.slot(ACCOUNT_SLOT),
        ],
        className="data-source",
    )


def _menu(name: str, options: Mapping[str, str], values: Values, unset: str) -> Component:
    key = CORRECTIONS[name].key
    chosen = {values[key]: values[key]} if values[key] and values[key] not in options else {}
    menu = Choice(key, _LABELS[name], {"": unset, **chosen, **options}, "").menu(values)
    # A browser's menu keeps its own selection, so it is made afresh when its options change.
    return html.Div(menu, key=f"{name} {hash((*options, unset, values[UPLOAD.key]))}")


def _among(choices: Sequence[str]) -> dict[str, str]:
    return {choice: choice for choice in choices[:_LONGEST_MENU]}


def _choices_in(data: FertilityData, values: Values) -> dict[str, Component]:
    reading = data.reading
    held = {
        "country": (sorted(reading.countries), reading.country),
        "member": (reading.members, reading.member),
        "sheet": (reading.sheets, reading.sheet),
        "select": (reading.selections, reading.selected),
    }
    return {
        name: _menu(
            name,
            _among(choices),
            values,
            f"As found: {taken}" if taken and not values[CORRECTIONS[name].key] else "As found",
        )
        for name, (choices, taken) in held.items()
        if len(choices) > 1
    }


def _account(data: FertilityData) -> list[Component]:
    facts = [each for name, text in data.understood().items() for each in (html.Dt(name), html.Dd(text))]
    notes = [html.Li(note) for note in data.reading.notes]
    notes += [html.Li([html.B("Left out. "), note]) for note in data.reading.left_out]
    return [html.Dl(facts), *([html.Ul(notes, className="note")] if notes else [])]


def _command(names: Sequence[str], values: Values) -> list[Component | None]:
    given = {name: values[control.key] for name, control in CORRECTIONS.items() if values[control.key]}
    files = ["-" if name == PASTED else name for name in names]
    return [
        html.B("The same reading in a terminal"),
        html.Code(read_command(files, given)),
        help_line("The command reads the pasted cells from standard input." * (PASTED in names)),
    ]


def report(
    names: Sequence[str],
    read: Sequence[FertilityData],
    trouble: InputError | None,
    values: Values,
    sheets: Sequence[str] = (),
    earlier: str = "",
) -> dict[str, list[Component | None]]:
    """What was understood of the files, or why nothing was, with the means to correct it.

    `earlier` names the upload that the user can go back to.
    """
    menus = _choices_in(read[0], values) if read else {}
    if len(sheets) > 1 and not read:
        menus["sheet"] = _menu("sheet", _among(sheets), values, "As found")
    if isinstance(trouble, ChoiceNeeded):
        asked = trouble.correction
        options = {choice: _FIXED.get(asked, {}).get(choice, choice) for choice in _among(trouble.choices)}
        menus[asked] = _menu(asked, options, values, "Choose…")
    for name in _LABELS:
        if name not in menus and name not in _FIXED and values[CORRECTIONS[name].key]:
            menus[name] = _menu(name, {}, values, "As found")
    corrections = [
        _menu(name, options, values, "As found") for name, options in _FIXED.items() if name not in menus
    ]
    ways_on = [parts.button(f"Back to {earlier}", "earlier-upload")] if trouble and earlier else []
    if isinstance(trouble, EntryNeeded) and (cells := trouble.suggestion):
        ways_on.insert(0, parts.setter(f"Read {cells} alone", {CORRECTIONS[trouble.correction]: cells}))
    return {
        REPORT_SLOT: [
            html.H2(" + ".join(names) or "Your file"),
            html.Div(in_words(trouble), className="warning") if trouble else None,
            parts.row(*ways_on) if ways_on else None,
            html.Div([menus[name] for name in _LABELS if name in menus]),
        ],
        MENUS_SLOT: [html.Div(corrections, className="columns"), *_command(names, values)] if names else [],
        ACCOUNT_SLOT: [
            html.Div([part for data in read for part in _account(data)]),
            parts.row(
                parts.file_button("Replace the file", "upload", _ACCEPT, LARGEST_UPLOAD_BYTES),
                parts.file_button("Add another", "add-upload", _ACCEPT, LARGEST_UPLOAD_BYTES)
                if names
                else None,
                parts.button("Remove", "forget-upload"),
            ),
        ],
    }


def in_words(trouble: InputError) -> str:
    """A page has menus, boxes and the sheet where the terminal has options."""
    if isinstance(trouble, EntryNeeded):
        advice = (
            "Type it under the sheet." if trouble.correction == "year" else "Mark the cells on the sheet."
        )
        return f"{trouble.cause} {advice}"
    if isinstance(trouble, ChoiceNeeded):
        return trouble.cause
    return str(trouble).replace("with --ages", "under the sheet")
