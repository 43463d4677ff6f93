"""A briefing as a workbook: its words, a sheet of numbers for each chart, and every series."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from fertsim.briefing.document import Briefing, NumberFormat, PrintedTable, Pyramid, Section
from fertsim.briefing.words import width
from fertsim.charts.chart import Chart

# In characters.
_FIRST_COLUMN, _COLUMN, _COLUMNS_OF_TEXT = 36, 17, 7
_LINE_POINTS = 15


def _lines(text: str, room: float) -> int:
    """A spreadsheet does not make room for merged or newly wrapped cells by itself."""
    return math.ceil(1.1 * width(text) / room) or 1


class _Sheet:
    def __init__(self, book: Workbook, name: str, column: int = _COLUMN) -> None:
        self.cells, self.row, self.column = book.create_sheet(name), 1, column
        self.cells.sheet_view.showGridLines = False
        page = self.cells.page_setup
        page.orientation, page.paperSize, page.fitToHeight = "landscape", self.cells.PAPERSIZE_A4, 0
        self.cells.sheet_properties.pageSetUpPr.fitToPage = True
        self.across = 1 + (_COLUMNS_OF_TEXT - 1) * _COLUMN // column
        self._widen(self.across)

    def _widen(self, columns: int) -> None:
        for place in range(1, columns + 1):
            self.cells.column_dimensions[get_column_letter(place)].width = self._width(place)

    def _width(self, place: int) -> int:
        return self.column if place > 1 else _FIRST_COLUMN

    def put(self, place: int, value: Any, side: str = "left") -> Any:
        cell = self.cells.cell(self.row, place, None if pd.isna(value) else value)
        cell.alignment = Alignment(horizontal=side if place > 1 else "left", vertical="top", wrap_text=True)
        if isinstance(value, str):
            # Text stays text: when the file is read, and when someone edits the cell.
            cell.data_type, cell.quotePrefix = "s", True
        return cell

    def text(self, words: str, size: int = 11, bold: bool = False) -> None:
        self.put(1, words).font = Font(name="Calibri", size=size, bold=bold)
        self.cells.merge_cells(start_row=self.row, end_row=self.row, start_column=1, end_column=self.across)
        room = sum(map(self._width, range(1, self.across + 1))) * 11 / size
        self.cells.row_dimensions[self.row].height = _lines(words, room) * _LINE_POINTS * size / 11 + 3
        self.row += 1

    def _cells(self, values: Sequence[Any], side: str) -> list[Any]:
        cells = [self.put(place, value, side) for place, value in enumerate(values, 1)]
        texts = [cell for cell in cells if isinstance(cell.value, str)]
        lines = max((_lines(cell.value, self._width(cell.column)) for cell in texts), default=1)
        self.cells.row_dimensions[self.row].height = _LINE_POINTS * lines
        self.row += 1
        return cells

    def table(self, table: PrintedTable) -> None:
        self.row += 1
        if table.caption:
            self.text(table.caption, bold=True)
        side = "right" if table.figures else "left"
        self._widen(len(table.headings))
        for cell in self._cells(table.headings, side):
            cell.font, cell.fill = Font(name="Calibri", bold=True), PatternFill("solid", fgColor="F3F5F8")
        for row in table.frame.itertuples():
            for cell, name in zip(self._cells(row, side), table.headings, strict=True):
                if figures := table.figures.get(name):
                    plain = f"#,##0.{'0' * figures.digits}".rstrip(".")
                    cell.number_format = f"+{plain};-{plain};{plain}" if figures.with_sign else plain

    def section(self, section: Section) -> None:
        self.text(section.heading, 13, bold=True)
        for paragraph in section.all_paragraphs:
            self.text(str(paragraph))
        for table in section.tables:
            self.table(table)
        self.row += 1


def _numbers_sheet(book: Workbook, name: str, title: str, source: str, table: PrintedTable) -> None:
    sheet = _Sheet(book, name)
    sheet.text(title, 13, bold=True)
    sheet.text(source)
    sheet.table(replace(table, caption=""))
    heading = sheet.row - len(table.frame) - 1
    sheet.cells.freeze_panes, sheet.cells.print_title_rows = f"A{heading + 1}", f"{heading}:{heading}"


def _chart_sheet(book: Workbook, name: str, chart: Chart) -> None:
    numbers, is_pyramid = chart.table(), isinstance(chart, Pyramid)
    table = PrintedTable("", numbers, dict.fromkeys(numbers.columns, NumberFormat(0 if is_pyramid else 3)))
    unit = "People of each age" if is_pyramid else chart.y.title
    _numbers_sheet(book, name, chart.title, f"{unit}. {chart.note} Source: {chart.source}.", table)


def _sheet_name(number: int, section: Section, chart: Chart) -> str:
    """From our own words alone, within the 31 characters that Excel allows."""
    several = len({each.y.title for each in section.charts}) > 1
    words = re.sub(r" \(.*|[?]", "", chart.y.title if several else section.heading)
    return f"{number} {words.removeprefix('How sure ').partition(',')[0]}"[:31]


def export(briefing: Briefing) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.title, book.properties.creator = briefing.title, "fertsim"
    first, summary = _Sheet(book, "Briefing"), briefing.summary
    first.text(briefing.title, 12)
    lead = [*summary.all_paragraphs, briefing.caveat]
    with_charts = [section for section in briefing.appendix if section.charts]
    for section in (Section(briefing.headline, lead, tables=summary.tables), *briefing.answers, *with_charts):
        first.section(section)
    charts = [(section, chart) for section in briefing.sections for chart in section.charts]
    for number, (section, chart) in enumerate(charts, start=1):
        _chart_sheet(book, _sheet_name(number, section, chart), chart)
    for table in briefing.numbers:
        _numbers_sheet(book, table.caption, table.caption, f"Source: {summary.charts[0].source}.", table)
    for section in (each for each in briefing.appendix if not each.charts):
        _Sheet(book, section.heading.split()[0], column=2 * _COLUMN).section(section)
    last = _Sheet(book, "Reproduce")
    last.section(briefing.reproduction)
    # A cell holds 32,767 characters, and a copied column of lines pastes as the file.
    for line in briefing.scenario_file.splitlines():
        last.put(1, line).alignment = Alignment(wrap_text=False)
        last.row += 1
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
