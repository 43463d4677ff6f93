"""A chart as SVG, which needs no script and prints sharp. It is built as a tree, so text cannot become markup."""

from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd

from fertsim.briefing.document import Pyramid
from fertsim.briefing.export.scales import Scale, bars_of, x_scale, y_scale
from fertsim.charts import colours
from fertsim.charts.chart import Chart
from fertsim.charts.marks import Band, Bars, Level, Line, Point

_WIDTH, _HEIGHT = 720, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 700, 10, 222
_LINE_HEIGHT = 14
_DASHES = {"solid": "none", "dash": "8 5", "dot": "2 4", "dashdot": "9 4 2 4", "longdash": "16 5"}
# Across, down, and the end of the text that lies there.
_SIDES = {
    "above": (0, -10, "middle"),
    "below": (0, 20, "middle"),
    "left": (-9, 4, "end"),
    "right": (9, 4, "start"),
}


def _add(parent: Element, tag: str, text: str | None = None, **attributes: float | str) -> None:
    spelt = {
        name.replace("_", "-"): value if isinstance(value, str) else f"{value:.2f}".rstrip("0").rstrip(".")
        for name, value in attributes.items()
    }
    SubElement(parent, tag, spelt).text = text


@dataclass(frozen=True)
class _Canvas:
    chart: Chart
    root: Element

    @cached_property
    def _x_scale(self) -> Scale:
        return x_scale(self.chart)

    @cached_property
    def _y_scale(self) -> Scale:
        return y_scale(self.chart)

    def x(self, value: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * self._x_scale.share(value)

    def y(self, value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * self._y_scale.share(value)

    def places(self, values: pd.Series) -> list[tuple[float, float]]:
        return [(self.x(x), self.y(y)) for x, y in values.dropna().items()]

    def outline(self, values: pd.Series) -> str:
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in self.places(values))

    def text(self, x: float, y: float, words: str, anchor: str = "middle", **style: str) -> None:
        _add(self.root, "text", words, x=x, y=y, text_anchor=anchor, **style)

    def across(self, value: float, colour: str, dash: str = "none") -> None:
        y = self.y(value)
        _add(self.root, "line", x1=_LEFT, x2=_RIGHT, y1=y, y2=y, stroke=colour, stroke_dasharray=dash)

    def axes(self) -> None:
        scale = y_scale(self.chart)
        for tick in scale.ticks:
            self.across(tick, colours.GRID)
            self.text(_LEFT - 7, self.y(tick) + 4, f"{tick:,.{scale.digits}f}".replace("-", "−"), "end")
        self.text(-(_TOP + _BOTTOM) / 2, 13, self.chart.y.title, transform="rotate(-90)")
        if not bars_of(self.chart):
            self.across(scale.low, colours.MUTED)
            for tick in (along := x_scale(self.chart)).ticks:
                self.text(
                    self.x(tick),
                    _BOTTOM + 18,
                    f"{abs(tick) if isinstance(self.chart, Pyramid) else tick:.{along.digits}f}",
                )
            self.text((_LEFT + _RIGHT) / 2, _BOTTOM + 38, self.chart.x.title)

    def bars(self, series: list[Bars]) -> None:
        names, stacked = series[0].values.index, self.chart.stacked
        room = (_RIGHT - _LEFT) / len(names)
        width = min(0.6 * room / (1 if stacked else len(series)), 70)
        for place, name in enumerate(names):
            middle, ends = _LEFT + room * (place + 0.5), {True: 0.0, False: 0.0}
            for number, bars in enumerate(series):
                value = bars.values[name]
                foot = ends[value > 0] if stacked else 0.0
                ends[value > 0] = foot + value
                left = middle + width * (-0.5 if stacked else number - len(series) / 2)
                top, bottom = sorted((self.y(foot), self.y(foot + value)))
                _add(self.root, "rect", x=left, y=top, width=width, height=bottom - top, fill=bars.colour)
            for row, words in enumerate(name.split("\n")):
                self.text(middle, _BOTTOM + 16 + row * _LINE_HEIGHT, words)

    def mark(self, mark: object) -> None:
        match mark:
            case Line(width=0):
                for x, y in self.places(mark.values):
                    _add(self.root, "circle", cx=x, cy=y, r=2.5, fill=mark.colour)
            case Line():
                _add(self.root, "polyline", points=self.outline(mark.values), fill="none", **_stroke(mark))
            case Band():
                outline = self.outline(pd.concat([mark.low, mark.high.iloc[::-1]]))
                _add(self.root, "polygon", points=outline, fill=mark.colour, opacity=mark.opacity)
            case Level():
                self.across(mark.y, colours.MUTED, "2 3")
                self.text(_RIGHT, self.y(mark.y) - 5, mark.text, "end")
            case Point():
                x, y, (across, down, anchor) = self.x(mark.x), self.y(mark.y), _SIDES[mark.side]
                if mark.dot:
                    _add(self.root, "circle", cx=x, cy=y, r=4.5, fill=mark.colour)
                halo = {"stroke": "white", "stroke_width": "4", "paint_order": "stroke"}
                self.text(x + across, y + down, mark.text, anchor, fill=mark.colour, **halo)


def _stroke(line: Line) -> dict[str, str]:
    return {"stroke": line.colour, "stroke_width": f"{line.width:g}", "stroke_dasharray": _DASHES[line.dash]}


def drawing(chart: Chart) -> str:
    rows = max((name.count("\n") for bars in bars_of(chart) for name in bars.values.index), default=0)
    box = f"0 0 {_WIDTH} {_HEIGHT + _LINE_HEIGHT * max(rows - 2, 0)}"
    frame = {"viewBox": box, "role": "img", "aria-label": f"Chart: {chart.title}", "fill": colours.OBSERVED}
    canvas = _Canvas(chart, Element("svg", frame))
    canvas.axes()
    if series := bars_of(chart):
        canvas.bars(series)
    for mark in chart.marks:
        canvas.mark(mark)
    return tostring(canvas.root, encoding="unicode")


def legend(chart: Chart) -> list[tuple[str, str]]:
    """Each series' name, and a sample of it as SVG."""
    entries = []
    for mark in chart.marks:
        sample = Element("svg", {"viewBox": "0 0 30 10", "aria-hidden": "true"})
        if isinstance(mark, Bars):
            _add(sample, "rect", x=10, width=20, height=10, fill=mark.colour)
        elif isinstance(mark, Band) and mark.in_legend:
            _add(sample, "rect", x=10, width=20, height=10, fill=mark.colour, opacity=mark.opacity)
        elif isinstance(mark, Line) and mark.in_legend:
            _add(sample, "line", x1=0, x2=30, y1=5, y2=5, **_stroke(mark))
        else:
            continue
        entries.append((mark.name, tostring(sample, encoding="unicode")))
    return entries
