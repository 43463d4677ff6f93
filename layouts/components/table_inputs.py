"""Small tables on a page: typed into a grid of boxes, or opened from a file and then kept in the link."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dash import html
from dash.development.base_component import Component

from fertsim.methods.model_tables import MOST_BYTES, Table, read_table
from fertsim.reader import File
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Number, Text, Values, help_line


def entry_grid(values: Values, heading: str, rows: Mapping[str, Sequence[Number]]) -> Component:
    """A row of boxes for each name. The columns are headed by the labels of the first row."""
    columns = [heading, *(number.quantity.label for number in next(iter(rows.values())))]
    body = [
        html.Tr(
            [
                html.Th(name, scope="row"),
                *(html.Td(number.entry(values, f"{name}: {number.quantity.label}")) for number in numbers),
            ]
        )
        for name, numbers in rows.items()
    ]
    head = html.Thead(html.Tr([html.Th(column, scope="col") for column in columns]))
    return html.Table([head, html.Tbody(body)], className="entry-grid")


@dataclass(frozen=True)
class OwnTable(Text):
    """A user's table, as CSV text. Its `label` says what the file must hold."""

    longest: int = 18_000

    def picker(self) -> Component:
        button = parts.file_button(
            "Open your table", f"open_{self.key}", ".csv,.tsv,.txt,.xlsx,.xls", MOST_BYTES
        )
        return html.Div(
            [parts.row(button, parts.slot(f"opened-{self.key}")), help_line(self.label)], className="control"
        )

    def status(self, values: Values) -> dict[str, Any]:
        """The slot beside the button, for the page's answer."""
        rows = len(values[self.key].splitlines()) - 1
        return {
            f"opened-{self.key}": parts.setter(f"Remove its {rows:,} rows", {self: ""}) if rows > 0 else None
        }

    def table(self, values: Values) -> Table | None:
        return read_table(File("Your table", values[self.key].encode())) if values[self.key] else None
