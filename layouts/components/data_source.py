"""Where a page's birth rates come from: a country of the UN's, or the user's own files.

Add `CONTROLS` to the page's controls and place `picker(values)` among them. callbacks/components/data_source.py has the
other half. A page for files alone takes `FILE_CONTROLS` and `picker(values, countries=False)`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import fields

from dash import html
from dash.development.base_component import Component

from fertsim.data.countries import country_code, country_names
from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader.corrections import ANSWERS, ChoiceNeeded, Corrections
from fertsim.reader.formats.decoding import CODE_PAGES
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Switch, Text, Values, help_line

REPORT_SLOT = "file-report"
LARGEST_UPLOAD_BYTES = 50_000_000
_ACCEPT = ".csv,.tsv,.txt,.dat,.xlsx,.xlsm,.xls"
_LONGEST_MENU = 1_000


class _Country(Choice):
    def parse(self, text: str) -> str:
        return super().parse(country_code(text) or text)


COUNTRY = _Country(
    "country", "Country", {country_code(name) or name: name for name in country_names()}, "JPN"
)
# Names an upload, which only the browser that made it can use. Empty: no file.
UPLOAD = Text("file", longest=32)
CORRECTIONS = {each.name: Text(f"file.{each.name}", longest=500) for each in fields(Corrections)}
CORRECTING = Switch("file.correct", "Correct the reading")

FILE_CONTROLS = (UPLOAD, *CORRECTIONS.values(), CORRECTING)
CONTROLS = (COUNTRY, *FILE_CONTROLS)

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
}
_FIXED = ANSWERS | {"encoding": {name: name for name in ("UTF-8", *CODE_PAGES)}}


def picker(values: Values, countries: bool = True) -> Component:
    invitation = (
        "Or drop your own file here, or choose one" if countries else "Drop your file here, or choose one"
    )
    without_file = [
        COUNTRY.menu(values) if countries else None,
        parts.file_button(invitation, "upload", _ACCEPT, LARGEST_UPLOAD_BYTES, zone=True),
        help_line(
            "CSV, text or Excel, up to 50 MB, as your statistical office publishes it. "
            "Only this browser can use it, and it is forgotten an hour after its last use."
        ),
    ]
    return html.Div(
        [parts.shown_when(UPLOAD, [""], *without_file), parts.slot(REPORT_SLOT)], className="data-source"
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


def report(
    names: Sequence[str], read: Sequence[FertilityData], trouble: InputError | None, values: Values
) -> list[Component | None]:
    """What was understood of the files, or why nothing was, with the means to correct it."""
    menus = _choices_in(read[0], values) if read else {}
    if isinstance(trouble, ChoiceNeeded):
        asked = trouble.correction
        options = {choice: _FIXED.get(asked, {}).get(choice, choice) for choice in _among(trouble.choices)}
        menus[asked] = _menu(asked, options, values, "Choose…")
    for name, control in CORRECTIONS.items():
        if name not in menus and name not in _FIXED and values[control.key]:
            menus[name] = _menu(name, {}, values, "As found")
    corrections = [
        _menu(name, options, values, "As found") for name, options in _FIXED.items() if name not in menus
    ]
    return [
        html.H2(" + ".join(names) or "Your file"),
        html.Div(in_words(trouble), className="warning") if trouble else None,
        html.Div([menus[name] for name in CORRECTIONS if name in menus]),
        html.Div([part for data in read for part in _account(data)]),
        CORRECTING.fold(values, *corrections) if names else None,
        parts.row(
            parts.file_button("Replace the file", "upload", _ACCEPT, LARGEST_UPLOAD_BYTES),
            parts.file_button("Add another", "add-upload", _ACCEPT, LARGEST_UPLOAD_BYTES) if names else None,
            parts.button("Remove", "forget-upload"),
        ),
    ]


def in_words(trouble: InputError) -> str:
    """A page has menus where the terminal has options."""
    return trouble.cause if isinstance(trouble, ChoiceNeeded) else str(trouble)
