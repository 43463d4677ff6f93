"""A briefing as a PowerPoint deck. Nothing shrinks text to fit when a file is opened, so long parts run on."""

import io
import json
import math
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

import pptx
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Pt

from fertsim.briefing import words
from fertsim.briefing.document import Briefing, Paragraph, PrintedTable, Section
from fertsim.briefing.export.slide_charts import add_chart, rgb
from fertsim.charts import colours
from fertsim.charts.chart import Chart

# In points, on a slide of 16:9.
_WIDTH, _HEIGHT, _MARGIN = 960, 540, 40
_INSIDE = _WIDTH - 2 * _MARGIN
_BULLET_WIDTH = _INSIDE - 30
_TITLE_TOP, _BODY_TOP, _BODY_HEIGHT, _FOOT_TOP = 34, 104, 396, 490
_TEXT_SIZE, _BESIDE_SIZE, _BESIDE_WIDTH, _CELL_SIZE = 17, 13, 320, 14
_TEXT_LAYOUT, _TITLE_ONLY_LAYOUT = 1, 5


def _box(*points: float) -> tuple[int, ...]:
    return tuple(Pt(each) for each in points)


def _height(text: str, size: float, width: float) -> float:
    """A generous guess at the room that wrapped text takes."""
    return 1.2 * size * max(1, math.ceil(0.54 * size * words.width(text) / (width - 15)))


def _pages(heights: Sequence[float], room: float) -> Iterator[range]:
    """Items dealt onto as few slides as hold them, about evenly."""
    even = min(room, sum(heights) / max(math.ceil(sum(heights) / room), 1) + max(heights, default=0))
    first, used = 0, 0.0
    for place, height in enumerate(heights):
        if used + height > even and place > first:
            yield range(first, place)
            first, used = place, 0.0
        used += height
    if heights:
        yield range(first, len(heights))


def _heights(paragraphs: Sequence[Paragraph], size: float, width: float) -> list[float]:
    return [_height(str(paragraph), size, width) + size * 0.6 for paragraph in paragraphs]


def _write(frame: Any, paragraphs: Sequence[Paragraph], size: float, colour: str = colours.OBSERVED) -> None:
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    for place, paragraph in enumerate(paragraphs):
        written = frame.add_paragraph() if place else frame.paragraphs[0]
        written.space_before = Pt(size * 0.6 if place else 0)
        for text, bold in ((paragraph.lead, True), (str(paragraph).removeprefix(paragraph.lead), False)):
            if text:
                run = written.add_run()
                run.text, run.font.bold, run.font.size, run.font.color.rgb = text, bold, Pt(size), rgb(colour)


class _Deck:
    def __init__(self) -> None:
        self.file = pptx.Presentation()
        self.file.slide_width, self.file.slide_height = Pt(_WIDTH), Pt(_HEIGHT)
        # python-pptx starts from a 4:3 template, on which slides that are added later would sit to the left.
        master = self.file.slide_master
        for shape in [*(each for layout in master.slide_layouts for each in layout.shapes), *master.shapes]:
            if shape._element.xpath("./p:spPr/a:xfrm"):
                shape.left, shape.width = shape.left * 4 // 3, shape.width * 4 // 3
        title, body = list(master.placeholders)[:2]
        title.left, title.top, title.width, title.height = _box(_MARGIN, _TITLE_TOP, _INSIDE, 66)
        body.left, body.top, body.width, body.height = _box(_MARGIN, _BODY_TOP, _INSIDE, _BODY_HEIGHT)

    def _note(self, slide: Any, text: str, size: float, *box: float) -> None:
        _write(slide.shapes.add_textbox(*_box(*box)).text_frame, [Paragraph(text)], size, colours.MUTED)

    def slide(self, layout: int, above: str, title: str) -> Any:
        slide = self.file.slides.add_slide(self.file.slide_layouts[layout])
        frame = slide.shapes.title.text_frame
        size = next((size for size in (24, 20) if _height(title, size, _INSIDE) <= 60), 16)
        _write(frame, [Paragraph(title)], size)
        frame.vertical_anchor, frame.paragraphs[0].alignment = MSO_ANCHOR.TOP, PP_ALIGN.LEFT
        frame.paragraphs[0].runs[0].font.bold = True
        self._note(slide, words.shortened(above, 130), 12, _MARGIN, 14, _INSIDE, 24)
        self._note(slide, str(len(self.file.slides)), 10, _WIDTH - _MARGIN, _HEIGHT - 28, _MARGIN, 20)
        return slide

    def text(self, above: str, title: str, paragraphs: Sequence[Paragraph]) -> None:
        fits = sum(_heights(paragraphs, _TEXT_SIZE, _BULLET_WIDTH)) <= _BODY_HEIGHT
        size = _TEXT_SIZE if fits else _TEXT_SIZE - 2
        for page in _pages(_heights(paragraphs, size, _BULLET_WIDTH), _BODY_HEIGHT):
            slide = self.slide(_TEXT_LAYOUT, above, title + " (continued)" * (page.start > 0))
            _write(slide.placeholders[1].text_frame, paragraphs[page.start : page.stop], size)

    def chart(self, above: str, chart: Chart, beside: Sequence[Paragraph] = ()) -> None:
        slide = self.slide(_TITLE_ONLY_LAYOUT, above, chart.title)
        width, height = _INSIDE - _BESIDE_WIDTH * bool(beside), _FOOT_TOP - _BODY_TOP
        add_chart(slide.shapes, chart, _box(_MARGIN, _BODY_TOP, width, height))
        if beside:
            box = slide.shapes.add_textbox(*_box(_MARGIN + width, _BODY_TOP, _BESIDE_WIDTH, height))
            _write(box.text_frame, beside, _BESIDE_SIZE)
        self._note(slide, f"{chart.note} Source: {chart.source}.", 10, _MARGIN, _FOOT_TOP, _INSIDE, 40)

    def table(self, above: str, table: PrintedTable) -> None:
        rows = [list(row) for row in table.spelt().itertuples()]
        count = len(table.headings)
        if table.figures:
            shares = [0.3, *[0.7 / (count - 1)] * (count - 1)]
        else:
            # Columns of words share the room by their longest cell, within bounds.
            shares = [min(max(18, *map(len, cells)), 60) for cells in zip(table.headings, *rows, strict=True)]
        widths = [_INSIDE * share / sum(shares) for share in shares]
        size = _CELL_SIZE if count < 9 else _CELL_SIZE - 2

        def height(cells: Sequence[str]) -> float:
            return 9 + max(_height(cell, size, width) for cell, width in zip(cells, widths, strict=True))

        for page in _pages([height(row) for row in rows], _BODY_HEIGHT - height(table.headings)):
            slide = self.slide(_TITLE_ONLY_LAYOUT, above, table.caption + " (continued)" * (page.start > 0))
            shown = [table.headings, *rows[page.start : page.stop]]
            box = _box(_MARGIN, _BODY_TOP, _INSIDE, sum(map(height, shown)))
            grid = slide.shapes.add_table(len(shown), count, *box).table
            for column, width in zip(grid.columns, widths, strict=True):
                column.width = Pt(width)
            for number, (row, cells) in enumerate(zip(grid.rows, shown, strict=True)):
                row.height = Pt(height(cells))
                ink = colours.OBSERVED if number else "#ffffff"
                ground = ("#f3f5f8", "#ffffff")[number % 2] if number else colours.OBSERVED
                for place, (cell, text) in enumerate(zip(row.cells, cells, strict=True)):
                    _write(cell.text_frame, [Paragraph(text)], size, ink)
                    cell.fill.solid()
                    cell.fill.fore_color.rgb = rgb(ground)
                    if place and table.figures:
                        cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT

    def section(self, title: str, section: Section) -> None:
        room = _FOOT_TOP - _BODY_TOP
        fits = section.charts and sum(_heights(section.paragraphs, _BESIDE_SIZE, _BESIDE_WIDTH)) <= room
        if not fits:
            self.text(title, section.heading, section.paragraphs)
        for place, chart in enumerate(section.charts):
            self.chart(section.heading, chart, section.paragraphs if fits and not place else ())
        for table in section.tables:
            self.table(section.heading, table)

    def reproduction(self, briefing: Briefing) -> None:
        section = briefing.reproduction
        slide = self.slide(_TEXT_LAYOUT, briefing.title, section.heading)
        slide.notes_slide.notes_text_frame.text = briefing.scenario_file
        body, top = slide.placeholders[1], _BODY_TOP + 130
        body.left, body.top, body.width, body.height = _box(_MARGIN, _BODY_TOP, _INSIDE, top - _BODY_TOP)
        where = Paragraph("The scenario file is in this slide’s notes.")
        _write(body.text_frame, [*section.paragraphs, where], _TEXT_SIZE)
        line = json.dumps(json.loads(briefing.scenario_file), ensure_ascii=False)
        if _height(line, 10, _INSIDE) <= _FOOT_TOP - top:
            self._note(slide, line, 10, _MARGIN, top, _INSIDE, _FOOT_TOP - top)


def export(briefing: Briefing) -> bytes:
    deck, finding = _Deck(), briefing.finding
    deck.text(briefing.title, briefing.headline, [*finding.paragraphs, briefing.limits.paragraphs[0]])
    deck.section(briefing.title, Section(finding.heading, (), finding.charts, finding.tables))
    for section in (*briefing.answers, briefing.assumptions, briefing.limits):
        deck.section(briefing.title, section)
    deck.reproduction(briefing)
    about = deck.file.core_properties
    about.title, about.author, about.last_modified_by, about.comments = briefing.title, "", "fertsim", ""
    about.created = about.modified = datetime.now(UTC)
    stream = io.BytesIO()
    deck.file.save(stream)
    return stream.getvalue()
