import base64
import io
import json
import zipfile

import lxml.etree
import lxml.html
import openpyxl
import pptx
import pytest

from fertsim import Sampling
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option, TfrGoal
from fertsim.briefing.comparison_file import comparison_from_json
from fertsim.briefing.compose import compose
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.export import exporter_for
from fertsim.briefing.export.scales import scale_over
from fertsim.briefing.sections.finding import finding
from fertsim.charts.marks import Bars, Line
from fertsim.version import __version__

LIMIT = "The model shows what follows if behaviour changes, not whether a policy would change it."
MADE_WITH = f"Made with fertsim {__version__}, seed 3 and 400 women a cohort."
TITLE = '=HYPERLINK("x") <script>alert(1)</script> {{7*7}}'
NAMES = ["=1+1", "</svg><img src=x onerror=alert(1)>", "@a\x00\x1b\ud800\uffff&amp;", "長" * 120, "#N/A"]
COMPARISON = Comparison(
    [
        Option(name, [DatedChange(add={"intended_children": 0.6, "never_married": 0.05}, over=0)])
        for name in NAMES
    ],
    Baseline("japan-1950"),
    name=TITLE,
    target=TfrGoal(2.5),
    women=400,
    seed=3,
)


@pytest.fixture(scope="module")
def briefing():
    return compose(COMPARISON, Sampling(women=400, seed=3))[1]


@pytest.fixture(scope="module")
def charts(briefing):
    return [chart for section in briefing.sections for chart in section.charts]


def reopened(text):
    return comparison_from_json(text.encode(), "scenario.json")


def test_a_briefing_runs_from_the_finding_to_what_reproduces_it(briefing):
    assert [section.heading for section in briefing.sections] == [
        "Finding",
        "Timing or family size?",
        "Which lever did it?",
        "What would it take?",
        "People, not only rates",
        "Schools, work and old age",
        "How sure? Doubt about the inputs",
        "How sure? Chance",
        "Assumptions and their sources",
        "Limits",
        "What reproduces it",
    ]


def test_the_web_page_needs_nothing_and_runs_nothing(briefing, charts):
    page = lxml.html.fromstring(exporter_for("a.html")(briefing))
    assert page.xpath("//script | //img | //link | //@src | //@*[starts-with(name(), 'on')]") == []
    assert (page.findtext(".//h1"), page.findtext(".//h2")) == (TITLE, briefing.headline)
    assert all(
        words in page.text_content() for words in (LIMIT, MADE_WITH, NAMES[1], NAMES[3], "C. @a &amp;")
    )
    assert page.xpath("//figure/svg/@aria-label") == [f"Chart: {chart.title}" for chart in charts]
    (link,) = page.xpath("//@href")
    saved = base64.b64decode(link.removeprefix("data:application/json;base64,")).decode()
    assert reopened(saved) == reopened(page.findtext(".//pre")) == COMPARISON


def test_the_deck_has_native_charts_of_the_same_numbers_and_no_formula(briefing, charts):
    deck = pptx.Presentation(io.BytesIO(exporter_for("a.PPTX")(briefing)))
    shapes = [shape for slide in deck.slides for shape in slide.shapes]
    texts = "\n".join(shape.text_frame.text for shape in shapes if shape.has_text_frame)
    assert deck.slides[0].shapes.title.text == briefing.headline
    assert all(words in texts for words in (TITLE, LIMIT, MADE_WITH, NAMES[1]))
    assert all(shape.top + shape.height <= deck.slide_height for shape in shapes)
    assert all(shape.left + shape.width <= deck.slide_width for shape in shapes)
    natives = {shape._element.xpath(".//@descr")[0]: shape.chart for shape in shapes if shape.has_chart}
    assert sum(shape.has_chart for shape in shapes) == len(charts)
    for chart in charts:
        native = natives[f"Chart: {chart.title}"]
        drawn = {series.name: series.values for series in native.series}
        for mark in chart.marks:
            if isinstance(mark, Line | Bars):
                assert drawn[mark.name] == pytest.approx(mark.values.tolist(), abs=1e-6)
        if chart.x.range:
            assert round(native.category_axis.minimum_scale / native.category_axis.major_unit, 6) % 1 == 0
        behind = zipfile.ZipFile(io.BytesIO(native.part.chart_workbook.xlsx_part.blob))
        assert b"<f>" not in behind.read("xl/worksheets/sheet1.xml")
    assert reopened(deck.slides[-1].notes_slide.notes_text_frame.text) == COMPARISON


def test_the_first_slide_stands_alone_and_the_appendix_begins_by_the_ninth(briefing):
    slides = list(pptx.Presentation(io.BytesIO(exporter_for("a.pptx")(briefing))).slides)
    first = "\n".join(shape.text_frame.text for shape in slides[0].shapes if shape.has_text_frame)
    assert all(words in first for words in (TITLE, "(range ", LIMIT, MADE_WITH))
    assert sum(shape.has_chart for shape in slides[0].shapes) == 1
    titles = [slide.shapes.title.text for slide in slides]
    assert titles.index("Appendix") <= 8
    assert not [title for title in titles if not title or title.endswith("?")]


def test_the_deck_lists_its_notes_master_where_the_schema_wants_it(briefing):
    package = zipfile.ZipFile(io.BytesIO(exporter_for("a.pptx")(briefing)))
    deck, links = (
        lxml.etree.fromstring(package.read(f"ppt/{name}"))
        for name in ("presentation.xml", "_rels/presentation.xml.rels")
    )
    assert [lxml.etree.QName(each).localname for each in deck][:3] == [
        "sldMasterIdLst",
        "notesMasterIdLst",
        "sldIdLst",
    ]
    (link,) = [each for each in links if each.get("Type").endswith("/notesMaster")]
    assert deck[1][0].values() == [link.get("Id")]
    assert f"ppt/{link.get('Target')}" in package.namelist()


def test_the_workbook_has_the_numbers_drawn_and_no_formula(briefing, charts):
    book = openpyxl.load_workbook(io.BytesIO(exporter_for("a.xlsx")(briefing)))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert [book["Briefing"][place].value for place in ("A1", "A2")] == [TITLE, briefing.headline]
    assert {LIMIT, MADE_WITH, "A. =1+1"} <= {cell.value for cell in cells}
    for sheet, chart in zip(book.worksheets[1:-6], charts, strict=True):
        numbers, (title, _, _, headings, *rows) = chart.table(), sheet.values
        width = 1 + numbers.shape[1]
        assert (title[0], list(headings[1:width])) == (chart.title, list(numbers))
        assert [row[1:width] for row in rows] == pytest.approx(numbers.to_numpy())
    assert book.sheetnames[-6:-3] == ["By year", "By year of birth", "Births per woman by age"]
    lines = [row[0] for row in book["Reproduce"].iter_rows(min_row=5, values_only=True)]
    assert json.loads("\n".join(lines)) == json.loads(briefing.scenario_file)


def test_names_too_wide_for_the_margin_go_in_a_legend(charts, results):
    assert (charts[0].direct_labels, finding(results).charts[0].direct_labels) == (False, True)


def test_axes_end_on_round_numbers_even_where_nothing_moves():
    assert scale_over(-0.13, 0.26).ticks == pytest.approx([step / 20 for step in range(-3, 7)])
    assert scale_over(0, 0).high > 0
