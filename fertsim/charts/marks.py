"""What a chart is made of. Series are indexed by their position along the x axis."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any, Literal

import numpy as np
import pandas as pd

from fertsim.charts import colours

Spec = dict[str, Any]
Dash = Literal["solid", "dash", "dot", "dashdot", "longdash"]
_HEAT = ("#f7f7f2", "#58a99a", "#12303f")
_SIGNED_HEAT = (colours.SERIES[0], "#f7f7f7", colours.ADJUSTED)


def literal(text: object) -> str:
    """Plotly reads tags and links in any text, and users' text must stay text."""
    return html.escape(str(text), quote=False).replace("\n", "<br>")


def cell(value: Any) -> Any:
    """A value that JSON can hold: six significant digits, and None where it is missing."""
    if isinstance(value, float):
        return float(f"{value:.6g}" if abs(value) < 1e5 else round(value)) if math.isfinite(value) else None
    return None if value is pd.NA else value


def plotted(values: Any) -> list[Any]:
    array = np.asarray(values)
    if array.dtype.kind == "i":
        return array.tolist()
    if array.dtype.kind == "f" and array.ndim == 1 and (np.abs(array) < 1e5).all():
        return list(
            map(float, ("%.6g " * len(array) % tuple(array.tolist())).split())
        )  # as `cell`, all at once
    return [literal(each) if isinstance(each, str) else cell(each) for each in array.tolist()]


def label(x: Any, y: Any, text: str, colour: str = colours.MUTED, **placing: Any) -> Spec:
    font = {"color": colour}
    return {"x": x, "y": y, "text": literal(text), "font": font, "showarrow": False, **placing}


def upright(start: float, end: float, **style: Any) -> Spec:
    """A shape over a stretch of the x axis, as high as the chart."""
    return {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "x0": start, "x1": end, **style}


def trace(name: str, x: Any, y: Any, **style: Any) -> Spec:
    """A Plotly trace: a scatter with an entry in the legend, unless `style` says otherwise."""
    return {
        "type": "scatter",
        "name": literal(name),
        "x": plotted(x),
        "y": plotted(y),
        "showlegend": True,
    } | style


def heat_map(values: pd.DataFrame, low: float, high: float, **style: Any) -> Spec:
    """The index runs along x and the columns along y."""
    z = [plotted(row) for row in values.to_numpy(dtype=float).T]
    cells = {"type": "heatmap", "showlegend": False, "hoverongaps": False, "z": z, "zmin": low, "zmax": high}
    return trace("", values.index, values.columns, **cells, **style)


class Mark:
    def draw(self) -> "Drawing":
        raise NotImplementedError

    def columns(self) -> dict[str, pd.Series]:
        """Its numbers, for the chart's table."""
        return {}


@dataclass(frozen=True)
class Drawing(Mark):
    """Parts of a Plotly figure. Every mark draws one, and a chart that needs something special holds its own."""

    traces: Sequence[Spec] = ()
    shapes: Sequence[Spec] = ()
    annotations: Sequence[Spec] = ()

    def draw(self) -> "Drawing":
        return self


@dataclass(frozen=True)
class Line(Mark):
    """Missing values leave a gap. With `dots` and a width of 0 it is a scatter."""

    name: str
    values: pd.Series
    colour: str
    dash: Dash = "solid"
    width: float = 2.5
    dots: bool = False
    in_legend: bool = True

    def draw(self) -> Drawing:
        marked = self.dots or np.count_nonzero(pd.notna(self.values.to_numpy())) == 1
        style = {
            "mode": ("lines+markers" if self.width else "markers") if marked else "lines",
            "line": {"color": self.colour, "dash": self.dash, "width": self.width},
            "marker": {"color": self.colour, "size": 6},
        }
        return Drawing([trace(self.name, self.values.index, self.values, showlegend=self.in_legend, **style)])

    def columns(self) -> dict[str, pd.Series]:
        return {self.name: self.values}


def with_gaps(values: pd.Series) -> pd.Series:
    """A line breaks where years are missing, unless the source has only every fifth year or so."""
    values = values.dropna()
    if len(values) < 2 or pd.Series(values.index).diff().median() > 1:
        return values
    return values.reindex(range(values.index.min(), values.index.max() + 1))


def dots(name: str, values: pd.Series, colour: str = colours.OBSERVED, in_legend: bool = True) -> Line:
    return Line(name, values, colour, width=0, dots=True, in_legend=in_legend)


def series_lines(
    columns: pd.DataFrame, dashes: Sequence[Dash] = ("solid",), width: float = 2.5
) -> list[Line]:
    """A line for each column, taking the colours of a series and the `dashes` in turn."""
    styled = zip(columns.items(), cycle(colours.SERIES), cycle(dashes))
    return [Line(name, values, colour, dash, width) for (name, values), colour, dash in styled]


def cohort_line(values: pd.Series, name: str = "Children per woman (cohort TFR)") -> Line:
    return Line(name, values, colours.COHORT, dash="dash")


def period_line(values: pd.Series, name: str = "Yearly rate (period TFR)") -> Line:
    return Line(name, values, colours.PERIOD, width=3)


@dataclass(frozen=True)
class Band(Mark):
    """The area between two series on the same index."""

    name: str
    low: pd.Series
    high: pd.Series
    colour: str
    opacity: float = 0.18
    in_legend: bool = False

    def draw(self) -> Drawing:
        edges = np.array([self.low, self.high], dtype=float)
        known = np.isfinite(edges).all(axis=0)
        x, (low, high) = self.low.index.to_numpy()[known], edges[:, known]
        fill = {"fill": "toself", "fillcolor": colours.translucent(self.colour, self.opacity)}
        area = trace(self.name, np.r_[x, x[::-1]], np.r_[low, high[::-1]], mode="none", hoverinfo="skip")
        return Drawing([area | fill | {"showlegend": self.in_legend}])

    def columns(self) -> dict[str, pd.Series]:
        return {f"{self.name}, low": self.low, f"{self.name}, high": self.high}


@dataclass(frozen=True)
class Bars(Mark):
    """Side by side with other bars, or stacked if the chart says so."""

    name: str
    values: pd.Series
    colour: str

    def draw(self) -> Drawing:
        marker = {"color": self.colour}
        return Drawing([trace(self.name, self.values.index, self.values, type="bar", marker=marker)])

    def columns(self) -> dict[str, pd.Series]:
        return {self.name: self.values}


@dataclass(frozen=True)
class Heat(Mark):
    """A heat map: the index runs along x and the columns along y. A `signed` one is centred on zero."""

    name: str
    values: pd.DataFrame
    signed: bool = False
    top: float | None = None

    def draw(self) -> Drawing:
        top = self.top or float(self.values.abs().max(axis=None)) or 1.0
        style = {
            "colorscale": list(zip((0, 0.5, 1), _SIGNED_HEAT if self.signed else _HEAT, strict=True)),
            "colorbar": {"title": {"text": literal(self.name), "side": "right"}, "thickness": 12},
            "hovertemplate": "%{x}, %{y}: %{z:.3f}",
        }
        return Drawing([heat_map(self.values, -top if self.signed else 0, top, **style)])

    def columns(self) -> dict[str, pd.Series]:
        prefix = self.values.columns.name or self.name
        return {f"{prefix} {column}": self.values[column] for column in self.values.columns}


@dataclass(frozen=True)
class Point(Mark):
    """Words at a place on the chart, on one `side` of an optional dot. `text` may hold line breaks."""

    x: float
    y: float
    text: str
    colour: str = colours.OBSERVED
    side: Literal["above", "below", "left", "right"] = "above"
    dot: bool = True

    def draw(self) -> Drawing:
        placing = {
            "above": {"yanchor": "bottom", "yshift": 6},
            "below": {"yanchor": "top", "yshift": -6},
            "left": {"xanchor": "right", "xshift": -8},
            "right": {"xanchor": "left", "xshift": 8},
        }[self.side]
        x, y = plotted([self.x, self.y])
        words = label(x, y, self.text, self.colour, **placing)
        marker = {"color": self.colour, "size": 10, "line": {"color": "white", "width": 1.5}}
        dot = trace("", [self.x], [self.y], mode="markers", marker=marker, hoverinfo="skip", showlegend=False)
        return Drawing([dot | {"cliponaxis": False}] if self.dot else [], annotations=[words])


@dataclass(frozen=True)
class Level(Mark):
    """A horizontal line across the chart, named over or `under` its right end."""

    y: float
    text: str
    under: bool = False

    def draw(self) -> Drawing:
        line = {"color": colours.MUTED, "width": 1, "dash": "dot"}
        across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "layer": "between", "line": line}
        side = "top" if self.under else "bottom"
        words = label(1, self.y, self.text, xref="paper", xanchor="right", yanchor=side)
        return Drawing(shapes=[across | {"y0": self.y, "y1": self.y}], annotations=[words])


@dataclass(frozen=True)
class Span(Mark):
    """A shaded stretch of the x axis, named at the top; a vertical line if it has no width."""

    start: float
    end: float
    text: str = ""

    def draw(self) -> Drawing:
        shade = colours.translucent(colours.MUTED, 0.09)
        shape = upright(self.start, self.end, fillcolor=shade, line={"width": 0}, layer="below")
        if self.start == self.end:
            shape = upright(self.start, self.end, type="line", line={"color": colours.MUTED, "width": 1})
        words = label(self.start, 1, self.text, yref="paper", xanchor="left", yanchor="top")
        return Drawing(shapes=[shape], annotations=[words] if self.text else [])
