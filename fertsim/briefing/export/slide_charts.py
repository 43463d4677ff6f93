"""A chart as PowerPoint's own, with its numbers in the workbook behind it."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
)
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from fertsim.briefing.document import Pyramid
from fertsim.briefing.export.scales import Scale, bars_of, x_scale, y_scale
from fertsim.charts import colours
from fertsim.charts.chart import Chart
from fertsim.charts.marks import Band, Level, Line, Point

_DASHES = {
    "solid": MSO_LINE.SOLID,
    "dash": MSO_LINE.DASH,
    "dot": MSO_LINE.SQUARE_DOT,
    "dashdot": MSO_LINE.DASH_DOT,
    "longdash": MSO_LINE.LONG_DASH,
}


def rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour[1:].upper())


def _as_lines(chart: Chart) -> Iterator[tuple[Line, Point | None]]:
    """A native chart holds only series, so bands become their edges, and words the label of a one-point series."""
    for mark in chart.marks:
        match mark:
            case Line():
                yield mark, None
            case Band() if not isinstance(chart, Pyramid):
                for name, edge in mark.columns().items():
                    yield Line(name, edge, mark.colour, width=0.5, in_legend=mark.in_legend), None
            case Level():
                along = x_scale(chart)
                ends = pd.Series(mark.y, [along.low, along.high])
                name = mark.text or "Zero"
                yield Line(name, ends, colours.MUTED, "dot", 1, in_legend=bool(mark.text)), None
            case Point():
                spot = pd.Series([mark.y], [mark.x])
                yield Line(mark.text, spot, mark.colour, width=0, dots=mark.dot, in_legend=False), mark


def _style_line(series: Any, line: Line, words: Point | None) -> None:
    series.smooth = False
    if line.width:
        series.format.line.color.rgb = rgb(line.colour)
        series.format.line.width = Pt(line.width)
        series.format.line.dash_style = _DASHES[line.dash]
    else:
        series.format.line.fill.background()
    series.marker.style = XL_MARKER_STYLE.CIRCLE if line.dots else XL_MARKER_STYLE.NONE
    if line.dots:
        series.marker.size = 9 if words else 5
        series.marker.format.fill.solid()
        series.marker.format.fill.fore_color.rgb = rgb(line.colour)
        series.marker.format.line.fill.background()
    if words:
        label = series.points[0].data_label
        label.text_frame.text = words.text
        label.text_frame.word_wrap = False
        font = label.text_frame.paragraphs[0].runs[0].font
        font.size, font.color.rgb = Pt(12), rgb(words.colour)
        label.position = getattr(XL_LABEL_POSITION, words.side.upper())


def _add_lines(shapes: Any, chart: Chart, box: tuple[int, ...]) -> Any:
    # LibreOffice loses a series that comes before a longer one.
    lines, data = sorted(_as_lines(chart), key=lambda each: -each[0].values.count()), XyChartData()
    for line, _ in lines:
        series = data.add_series(line.name)
        for x, y in line.values.dropna().items():
            series.add_data_point(float(x), round(float(y), 6))
    frame = shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES_NO_MARKERS, *box, data)
    native = frame.chart
    native.has_legend = True
    native.legend.position = XL_LEGEND_POSITION.BOTTOM
    last = native.legend._element.legendPos
    for place, (series, (line, words)) in enumerate(zip(native.series, lines, strict=True)):
        _style_line(series, line, words)
        if not line.in_legend:
            # python-pptx has no call that hides one entry of a legend.
            entry = f'<c:legendEntry {nsdecls("c")}><c:idx val="{place}"/><c:delete val="1"/></c:legendEntry>'
            last.addnext(last := parse_xml(entry))
    _set_scale(native.category_axis, x_scale(chart), "0")
    if isinstance(chart, Pyramid):
        labels = native.category_axis.tick_labels
        labels.number_format = f"{labels.number_format};{labels.number_format}"
        native.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    return frame


def _add_bars(shapes: Any, chart: Chart, box: tuple[int, ...]) -> Any:
    all_bars, data = bars_of(chart), CategoryChartData()
    data.categories = [name.replace("\n", " ") for name in all_bars[0].values.index]
    for bars in all_bars:
        data.add_series(bars.name, bars.values.round(6).tolist())
    kind = XL_CHART_TYPE.COLUMN_STACKED if chart.stacked else XL_CHART_TYPE.COLUMN_CLUSTERED
    frame = shapes.add_chart(kind, *box, data)
    frame.chart.has_legend = True
    frame.chart.legend.position = XL_LEGEND_POSITION.BOTTOM
    # Left to itself, a long name is set aslant and squeezes the bars.
    frame.chart.category_axis._element.get_or_add_txPr()[0].set("rot", "0")
    for series, bars in zip(frame.chart.series, all_bars, strict=True):
        series.invert_if_negative = False
        series.format.fill.solid()
        series.format.fill.fore_color.rgb = rgb(bars.colour)
    return frame


def _set_scale(axis: Any, scale: Scale, whole_part: str) -> None:
    axis.minimum_scale, axis.maximum_scale, axis.major_unit = scale.low, scale.high, scale.step
    axis.tick_labels.number_format = f"{whole_part}.{'0' * scale.digits}".rstrip(".")
    axis.tick_labels.number_format_is_linked = False


def add_chart(shapes: Any, chart: Chart, box: tuple[int, ...]) -> None:
    """`box` is left, top, width and height. No series' name starts with a user's text, so none is a formula."""
    frame = (_add_bars if bars_of(chart) else _add_lines)(shapes, chart, box)
    frame._element.xpath(".//p:cNvPr")[0].set("descr", f"Chart: {chart.title}")
    native = frame.chart
    native.has_title = native.legend.include_in_layout = False
    native.font.size, native.font.color.rgb = Pt(12), rgb(colours.OBSERVED)
    across, up = native.category_axis, native.value_axis
    _set_scale(up, y_scale(chart), "#,##0")
    across.has_major_gridlines, up.has_major_gridlines = False, True
    across.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    across.format.line.color.rgb = rgb(colours.MUTED)
    up.format.line.fill.background()
    up.major_gridlines.format.line.color.rgb = rgb(colours.GRID)
    for axis, title in ((across, chart.x.title), (up, chart.y.title)):
        if title:
            axis.axis_title.text_frame.text = title
            font = axis.axis_title.text_frame.paragraphs[0].runs[0].font
            font.size, font.bold = Pt(12), False
