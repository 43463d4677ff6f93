"""How an answer travels to the browser."""

from typing import Any

from dash import dcc

from fertsim.charts.chart import Chart
from fertsim.charts.marks import cell
from fertsim_web.callbacks.server.answers import Answer, Download, SetControls
from fertsim_web.callbacks.server.encoding import as_json
from fertsim_web.layouts.components.page import Page


def _packed_chart(chart: Chart) -> dict[str, Any]:
    table = chart.table()
    cells = zip(table.index.tolist(), table.to_numpy(dtype=object).tolist(), strict=True)
    return {
        "title": chart.title,
        "note": chart.note,
        "source": chart.source,
        "directLabels": chart.direct_labels,
        "figure": chart.figure(),
        "headings": [str(name) for name in (table.index.name or chart.x.title, *table.columns)],
        "rows": [[cell(value) for value in (place, *numbers)] for place, numbers in cells],
    }


def packed(page: Page, result: Answer | Download | SetControls, root_path: str = "") -> dict[str, Any]:
    if isinstance(result, Download):
        return {"download": dcc.send_bytes(result.content, result.name)}
    if isinstance(result, SetControls):
        return {"set": page.spell(result.values)}
    return {
        "slots": {
            name: as_json(_packed_chart(each) if isinstance(each, Chart) else each, root_path)
            for name, each in result.items()
        }
    }
