"""The one kind of chart: a finding as its title, marks on two axes, a source, and its numbers as a table."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.marks import Heat, Line, Mark, Spec, literal

SIMULATED = "fertsim microsimulation, after Kono et al. (1984)"

# Over a shorter span Plotly puts ticks between whole numbers, and rounds two of them to the same label.
_FEWEST_WHOLE_TICKS = 6


@dataclass(frozen=True)
class Axis:
    """Give a `range` wherever a control can move the data, so that the axis holds still. `format` is d3's."""

    title: str
    range: tuple[float, float] | None = None
    format: str = ""

    def layout(self) -> Spec:
        return {
            "title": {"text": literal(self.title), "standoff": 8},
            "tickformat": self.format,
            "gridcolor": colours.GRID,
            "zeroline": False,
            "automargin": True,
            "fixedrange": True,
            **({"range": list(self.range)} if self.range else {}),
        }


def steady_top(highest: float) -> float:
    """An axis end above `highest`, from steps so wide apart that a slider seldom crosses one."""
    if not highest > 0:
        return 1.0
    power = 10.0 ** math.floor(math.log10(highest))
    return next(step * power for step in (1.5, 3, 6, 10, 15) if step * power >= highest * 1.02)


@dataclass(frozen=True)
class Chart:
    """`direct_labels` names lines at their right ends instead of in a legend, where the screen is wide enough.

    `numbers` replaces the table that the marks would give. `layout` is laid over Plotly's top-level layout keys.
    """

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    _: KW_ONLY
    source: str = SIMULATED
    note: str = ""
    stacked: bool = False
    direct_labels: bool = False
    numbers: pd.DataFrame | None = None
    layout: Mapping[str, Any] = field(default_factory=dict)

    def figure(self) -> Spec:
        """A Plotly figure as plain data: building a `go.Figure` would cost more than a simulation."""
        drawings = [mark.draw() for mark in self.marks]
        traces = [trace for drawing in drawings for trace in drawing.traces]
        has_heat = any(isinstance(mark, Heat) for mark in self.marks)
        has_lines = any(isinstance(mark, Line) for mark in self.marks)
        # Plotly would read "1" and "2" as numbers, and then drop "3+".
        named = any(isinstance(x, str) for trace in traces for x in trace.get("x", ())[:1])
        baseline = {"showgrid": False, "showline": True, "linecolor": colours.MUTED, "ticks": "outside"}
        if self.x.format == "d" and not named and self._x_span(traces) < _FEWEST_WHOLE_TICKS:
            baseline["dtick"] = 1
        layout = {
            "xaxis": self.x.layout() | baseline | ({"type": "category"} if named else {}),
            "yaxis": self.y.layout() | {"hoverformat": self.y.format if "%" in self.y.format else ",.3~f"},
            "shapes": [shape for drawing in drawings for shape in drawing.shapes],
            "annotations": [words for drawing in drawings for words in drawing.annotations],
            "barmode": "relative" if self.stacked else "group",
            "hovermode": "closest" if has_heat else "x unified",
            "hoverlabel": {"namelength": -1},
            "dragmode": False,
            "showlegend": has_lines or sum(bool(trace.get("showlegend")) for trace in traces) > 1,
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
            "margin": {"l": 56, "r": 12, "t": 12, "b": 48},
            "font": {"family": "system-ui, sans-serif", "size": 13, "color": colours.OBSERVED},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
        }
        return {"data": traces, "layout": layout | dict(self.layout)}

    def _x_span(self, traces: Sequence[Spec]) -> float:
        ends = self.x.range or [x for trace in traces for x in trace.get("x", ()) if x is not None]
        return max(ends, default=0) - min(ends, default=0)

    def table(self) -> pd.DataFrame:
        """The numbers drawn, indexed by their place along the x axis."""
        if self.numbers is not None:
            return self.numbers
        columns = [values.rename(name) for mark in self.marks for name, values in mark.columns().items()]
        if not columns:
            return pd.DataFrame()
        numeric = all(pd.api.types.is_numeric_dtype(column.index) for column in columns)
        return pd.concat(columns, axis=1, sort=numeric).rename_axis(self.x.title)
