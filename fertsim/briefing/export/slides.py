"""A briefing as a PowerPoint deck: a slide for the summary and for each answer, and then an appendix.

Nothing shrinks text to fit when a file is opened, so its room is worked out here.
"""

import io
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import pptx
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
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
_TEXT_SIZE, _BESIDE_SIZES, _CELL_SIZE = 17, (16, 14, 13, 12, 11), 14
_BESIDE_WIDTH, _SUMMARY_WIDTH, _CAVEAT_HEIGHT = 330, 400, 46
_TEXT_LAYOUT, _TITLE_ONLY_LAYOUT = 1, 5


def _box(*points: float) -> tuple[int, ...]:
    return tuple(Pt(each) for each in points)


def _height(text: str, size: float, width: float) -> float:
    """A generous guess at the room that wrapped text takes."""
    return 1.2 * size * max(1, math.ceil(0.5 * size * words.width(text) / (width - 15)))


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
        self._note(slide, words.shortened(above, 130), 13, _MARGIN, 12, _INSIDE, 24)
        self._note(slide, str(len(self.file.slides)), 10, _WIDTH - _MARGIN, _HEIGHT - 28, _MARGIN, 20)
        return slide

    def text(self, above: str, title: str, paragraphs: Sequence[Paragraph]) -> None:
        fits = sum(_heights(paragraphs, _TEXT_SIZE, _BULLET_WIDTH)) <= _BODY_HEIGHT
        size = _TEXT_SIZE if fits else _TEXT_SIZE - 2
        for page in _pages(_heights(paragraphs, size, _BULLET_WIDTH), _BODY_HEIGHT):
            slide = self.slide(_TEXT_LAYOUT, above, title + " (continued)" * (page.start > 0))
            _write(slide.placeholders[1].text_frame, paragraphs[page.start : page.stop], size)

    def _chart_slide(
        self, above: str, chart: Chart, width: float, bottom: float = _FOOT_TOP, stamp: str = ""
    ) -> Any:
        slide = self.slide(_TITLE_ONLY_LAYOUT, above, chart.title)
        add_chart(slide.shapes, chart, _box(_MARGIN, _BODY_TOP, width, bottom - _BODY_TOP))
        self._note(
            slide, f"{chart.note} Source: {chart.source}. {stamp}", 10, _MARGIN, _FOOT_TOP, _INSIDE, 40
        )
        return slide

    def _beside(self, slide: Any, paragraphs: Sequence[Paragraph], width: float, bottom: float) -> bool:
        """As much as fits: smaller, then without the later sentences, then the first few. True if that is all."""
        room, short = bottom - _BODY_TOP, [replace(each, more="") for each in paragraphs]
        choices = [(paragraphs, size) for size in _BESIDE_SIZES]
        choices += [(short[:count], _BESIDE_SIZES[-1]) for count in range(len(short), -1, -1)]
        shown, size = next((each, size) for each, size in choices if sum(_heights(each, size, width)) <= room)
        is_all = list(shown) == list(paragraphs)
        box = slide.shapes.add_textbox(*_box(_WIDTH - _MARGIN - width, _BODY_TOP, width, room))
        _write(box.text_frame, shown if is_all else [*shown, Paragraph("More in the appendix.")], size)
        return is_all

    def summary(self, briefing: Briefing) -> Section:
        """One slide that stands alone. Returns what is left for the appendix."""
        summary, bottom = briefing.summary, _FOOT_TOP - _CAVEAT_HEIGHT
        slide = self._chart_slide(
            briefing.title, summary.charts[0], _INSIDE - _SUMMARY_WIDTH, bottom, briefing.stamp
        )
        paragraphs = summary.paragraphs
        if sum(_heights(summary.all_paragraphs, _BESIDE_SIZES[-2], _SUMMARY_WIDTH)) <= bottom - _BODY_TOP:
            paragraphs = summary.all_paragraphs
        is_all = self._beside(slide, paragraphs, _SUMMARY_WIDTH, bottom)
        box = slide.shapes.add_textbox(*_box(_MARGIN, bottom + 4, _INSIDE, _CAVEAT_HEIGHT - 6))
        box.fill.solid()
        box.fill.fore_color.rgb = rgb("#f3f5f8")
        _write(box.text_frame, [briefing.caveat], 12)
        return replace(summary, paragraphs=() if is_all else summary.paragraphs, charts=(), method=())

    def answer(self, section: Section) -> Section:
        """One slide, with the first chart. Returns what is left for the appendix."""
        if not section.charts:
            self.text(section.heading, section.finding, section.paragraphs)
            return replace(section, paragraphs=())
        paragraphs, chart = section.all_paragraphs, section.charts[0]
        slide = self._chart_slide(section.heading, chart, _INSIDE - _BESIDE_WIDTH * bool(paragraphs))
        is_all = not paragraphs or self._beside(slide, paragraphs, _BESIDE_WIDTH, _FOOT_TOP)
        left = () if is_all else paragraphs
        return replace(section, paragraphs=left, charts=section.charts[1:], method=(), finding=chart.title)

    def table(self, above: str, table: PrintedTable) -> None:
        rows = [list(row) for row in table.spelt().itertuples()]
        count = len(table.headings)
        columns = list(zip(table.headings, *rows, strict=True))
        if table.figures:
            # A figure must not wrap, so each column gets room for its longest word.
            shares = [20, *(3 + max(map(len, " ".join(cells).split())) for cells in columns[1:])]
        else:
            # Columns of words share the room by their longest cell, within bounds.
            shares = [min(max(18, *map(len, cells)), 60) for cells in columns]
        widths = [_INSIDE * share / sum(shares) for share in shares]
        size = _CELL_SIZE if len(rows) < 12 else _CELL_SIZE - 3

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

    def appendix(self, section: Section) -> None:
        above = f"Appendix: {section.heading}"
        if section.charts and section.paragraphs and not section.finding:
            section = self.answer(replace(section, heading=above))
        self.text(above, section.finding, section.all_paragraphs)
        for chart in section.charts:
            self._chart_slide(above, chart, _INSIDE)
        for table in section.tables:
            self.table(above, table)

    def list_notes_master(self) -> None:
        """python-pptx links a notes master without listing it, and Keynote is reported to refuse such a file."""
        part = self.file.part
        link = part.relate_to(part.notes_master_part, RELATIONSHIP_TYPE.NOTES_MASTER)
        if not part._element.xpath("./p:notesMasterIdLst"):
            entry = f'<p:notesMasterIdLst {nsdecls("p", "r")}><p:notesMasterId r:id="{link}"/></p:notesMasterIdLst>'
            part._element.sldMasterIdLst.addnext(parse_xml(entry))

    def reproduction(self, briefing: Briefing) -> None:
        section = briefing.reproduction
        slide = self.slide(_TEXT_LAYOUT, f"Appendix: {section.heading}", section.finding)
        slide.notes_slide.notes_text_frame.text = briefing.scenario_file
        body, top = slide.placeholders[1], _BODY_TOP + 130
        body.left, body.top, body.width, body.height = _box(_MARGIN, _BODY_TOP, _INSIDE, top - _BODY_TOP)
        where = Paragraph("The scenario file is in this slide’s notes.")
        _write(body.text_frame, [*section.paragraphs, where], _TEXT_SIZE)
        line = json.dumps(json.loads(briefing.scenario_file), ensure_ascii=False)
        if _height(line, 10, _INSIDE) <= _FOOT_TOP - top:
            self._note(slide, line, 10, _MARGIN, top, _INSIDE, _FOOT_TOP - top)


def export(briefing: Briefing) -> bytes:
    deck = _Deck()
    rest = [deck.summary(briefing), *map(deck.answer, briefing.answers), *briefing.appendix]
    rest = [section for section in rest if section.paragraphs or section.charts or section.tables]
    contents = [Paragraph(section.heading) for section in (*rest, briefing.reproduction)]
    deck.text(briefing.title, "Appendix", contents)
    for section in rest:
        deck.appendix(section)
    deck.reproduction(briefing)
    deck.list_notes_master()
    about = deck.file.core_properties
    about.title, about.author, about.last_modified_by, about.comments = briefing.title, "", "fertsim", ""
    about.created = about.modified = datetime.now(UTC)
    stream = io.BytesIO()
    deck.file.save(stream)
    return stream.getvalue()
