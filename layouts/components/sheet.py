"""A file's sheet as a grid, on which the user marks the ages, the years and the values. assets/sheet.js draws it."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Text, Values, help_line, tagged

# Hidden slots that hold JSON: the sheet's size and first cells, and the cells last asked for.
SHEET_SLOT, CELLS_SLOT = "file-sheet", "file-cells"
_MARKS = {"age": "Ages", "year": "Years", "value": "Values"}


def sheet(values: Values, corrections: Mapping[str, Text]) -> Component:
    controls = {mark: corrections[f"{mark}_cells"] for mark in _MARKS}
    buttons = [
        html.Button(
            label, className=f"mark {mark}", **tagged(mark=controls[mark].key, letter=label[0].lower())
        )
        for mark, label in _MARKS.items()
    ]
    return html.Div(
        [
            html.Div([parts.slot(SHEET_SLOT), parts.slot(CELLS_SLOT)], hidden=True),
            parts.row(
                html.Span("Mark the selection as"),
                *buttons,
                parts.setter("Clear marks", dict.fromkeys((*controls.values(), corrections["ages"]), "")),
            ),
            html.Div(className="sheet-grid"),
            help_line(
                "Colours show what is read; grey numbers are set aside. Select by dragging, by a row’s or column’s "
                "name, or by tapping two corners. Keys: arrows, with Shift to select and Ctrl to go to the edge; "
                "Ctrl+Space for a column, Shift+Space for a row; then A, Y or V."
            ),
            parts.row(*(control.field(values) for control in controls.values())),
            parts.row(*(corrections[name].field(values) for name in ("ages", "year", "place"))),
        ],
        className="sheet",
    )
