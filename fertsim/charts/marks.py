"""What a chart is made of. Series are indexed by their position along the x axis."""

import html
import math
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from fertsim.charts import colours

Spec = dict[str, Any]
Dash = Literal["solid", "dash", "dot", "dashdot", "longdash"]


def literal(text: object) -> str:
    """Plotly reads tags and links in any text, and users' text must stay text."""
    return html.escape(str(text), quote=False).replace("\n", "<br>")


def cell(value: Any) -> Any:
    """A value that JSON can hold: six significant digits, and None where it is missing."""
    if isinstance(value, float):
        return float(f"{value:.6g}" if abs(value) < 1e5 else round(value)) if math.isfinite(value) else None
    return None if value is pd.NA else value


def plotted(values: Any) -> list[Any]:
    return [literal(each) if isinstance(each, str) else cell(each) for each in np.asarray(values).tolist()]


def label(x: Any, y: Any, text: str, colour: str = colours.MUTED, **placing: Any) -> Spec:
    font = {"color": colour}
    return {"x": x, "y": y, "text": literal(text), "font": font, "showarrow": False, **placing}


@dataclass
class Drawing:
    """The parts of a Plotly figure that marks add to."""

    traces: list[Spec] = field(default_factory=list)
    shapes: list[Spec] = field(default_factory=list)
    annotations: list[Spec] = field(default_factory=list)


class Mark:
    def draw(self, drawing: Drawing) -> None:
        raise NotImplementedError

    def columns(self) -> dict[str, pd.Series]:
        """Its numbers, for the chart's table."""
        return {}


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

    def draw(self, drawing: Drawing) -> None:
        dots = self.dots or self.values.count() == 1
        drawing.traces.append(
            {
                "type": "scatter",
                "name": literal(self.name),
                "x": plotted(self.values.index),
                "y": plotted(self.values),
                "mode": ("lines+markers" if self.width else "markers") if dots else "lines",
                "line": {"color": self.colour, "dash": self.dash, "width": self.width},
                "marker": {"color": self.colour, "size": 6},
                "showlegend": self.in_legend,
            }
        )

    def columns(self) -> dict[str, pd.Series]:
        return {self.name: self.values}


def with_gaps(values: pd.Series) -> pd.Series:
    """A line breaks where years are missing, unless the source has only every fifth year or so."""
    values = values.dropna()
    if len(values) < 2 or pd.Series(values.index).diff().median() > 1:
        return values
    return values.reindex(range(values.index.min(), values.index.max() + 1))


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

    def draw(self, drawing: Drawing) -> None:
        edges = np.array([self.low, self.high], dtype=float)
        known = np.isfinite(edges).all(axis=0)
        x, (low, high) = self.low.index.to_numpy()[known], edges[:, known]
        drawing.traces.append(
            {
                "type": "scatter",
                "name": literal(self.name),
                "x": plotted(np.r_[x, x[::-1]]),
                "y": plotted(np.r_[low, high[::-1]]),
                "mode": "none",
                "fill": "toself",
                "fillcolor": colours.translucent(self.colour, self.opacity),
                "hoverinfo": "skip",
                "showlegend": self.in_legend,
            }
        )

    def columns(self) -> dict[str, pd.Series]:
        return {f"{self.name}, low": self.low, f"{self.name}, high": self.high}


@dataclass(frozen=True)
class Bars(Mark):
    """Side by side with other bars, or stacked if the chart says so."""

    name: str
    values: pd.Series
    colour: str

    def draw(self, drawing: Drawing) -> None:
        x, y = plotted(self.values.index), plotted(self.values)
        bar = {
            "type": "bar",
            "name": literal(self.name),
            "marker": {"color": self.colour},
            "showlegend": True,
        }
        drawing.traces.append(bar | {"x": x, "y": y})

    def columns(self) -> dict[str, pd.Series]:
        return {self.name: self.values}


@dataclass(frozen=True)
class Heat(Mark):
    """A heat map: the index runs along x and the columns along y. A `signed` one is centred on zero."""

    name: str
    values: pd.DataFrame
    signed: bool = False
    top: float | None = None

    def draw(self, drawing: Drawing) -> None:
        top = self.top or float(self.values.abs().max(axis=None)) or 1.0
        scale = (
            [colours.SERIES[0], "#f7f7f7", colours.ADJUSTED]
            if self.signed
            else ["#f7f7f2", "#58a99a", "#12303f"]
        )
        drawing.traces.append(
            {
                "type": "heatmap",
                "name": "",
                "x": plotted(self.values.index),
                "y": plotted(self.values.columns),
                "z": [plotted(row) for row in self.values.to_numpy(dtype=float).T],
                "zmin": -top if self.signed else 0,
                "zmax": top,
                "colorscale": list(zip((0, 0.5, 1), scale, strict=True)),
                "colorbar": {"title": {"text": literal(self.name), "side": "right"}, "thickness": 12},
                "hovertemplate": "%{x}, %{y}: %{z:.3f}",
                "hoverongaps": False,
            }
        )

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

    def draw(self, drawing: Drawing) -> None:
        placing = {
            "above": {"yanchor": "bottom", "yshift": 6},
            "below": {"yanchor": "top", "yshift": -6},
            "left": {"xanchor": "right", "xshift": -8},
            "right": {"xanchor": "left", "xshift": 8},
        }[self.side]
        x, y = plotted([self.x, self.y])
        drawing.annotations.append(label(x, y, self.text, self.colour, **placing))
        if self.dot:
            marker = {"color": self.colour, "size": 10, "line": {"color": "white", "width": 1.5}}
            dot = {"type": "scatter", "mode": "markers", "hoverinfo": "skip", "showlegend": False}
            drawing.traces.append(dot | {"x": [x], "y": [y], "marker": marker})


@dataclass(frozen=True)
class Level(Mark):
    """A horizontal line across the chart, named over or `under` its right end."""

    y: float
    text: str
    under: bool = False

    def draw(self, drawing: Drawing) -> None:
        line = {"color": colours.MUTED, "width": 1, "dash": "dot"}
        across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "layer": "between", "line": line}
        drawing.shapes.append(across | {"y0": self.y, "y1": self.y})
        drawing.annotations.append(
            label(
                1, self.y, self.text, xref="paper", xanchor="right", yanchor="top" if self.under else "bottom"
            )
        )


@dataclass(frozen=True)
class Span(Mark):
    """A shaded stretch of the x axis, named at the top; a vertical line if it has no width."""

    start: float
    end: float
    text: str = ""

    def draw(self, drawing: Drawing) -> None:
        upright = {"yref": "paper", "y0": 0, "y1": 1, "x0": self.start, "x1": self.end}
        if self.start == self.end:
            drawing.shapes.append(upright | {"type": "line", "line": {"color": colours.MUTED, "width": 1}})
        else:
            shade = {"fillcolor": colours.translucent(colours.MUTED, 0.09), "line": {"width": 0}}
            drawing.shapes.append(upright | shade | {"type": "rect", "layer": "below"})
        if self.text:
            drawing.annotations.append(
                label(self.start, 1, self.text, yref="paper", xanchor="left", yanchor="top")
            )
