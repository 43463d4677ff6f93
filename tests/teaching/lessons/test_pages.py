import re
from urllib.parse import urlsplit

import flask
from browsing import PHONE
from refusals import refused

from fertsim.experiments.experiment import simulate
from fertsim.teaching.lessons.catalogue import find_lesson
from fertsim_web.callbacks import lesson_sheet, lessons
from fertsim_web.callbacks.server.answers import Question
from fertsim_web.layouts import explore, japan
from fertsim_web.layouts.components.scenario_controls import scenario_of


def answered(module, **texts):
    return next(module.answer(Question(module.PAGE.parse(texts))))


def within(tree):
    """Every component and piece of text, in reading order."""
    if isinstance(tree, list):
        for each in tree:
            yield from within(each)
    elif tree is not None:
        yield tree
        yield from within(getattr(tree, "children", None))


def words(tree):
    return "".join(each for each in within(tree) if isinstance(each, str))


def links(tree):
    return [each.href for each in within(tree) if hasattr(each, "href")]


def test_the_outcome_waits_for_the_prediction():
    before = answered(lessons, lesson="porpoise", step="2")
    assert (before["verdict"], before["explanation"], before["result"].table().index.max()) == (None, None, 0)
    assert "✓" not in words(before["prediction"])
    verdicts = [
        words(answered(lessons, lesson="porpoise", step="2", guess=each)["verdict"])
        for each in ("A", "C", "none")
    ]
    assert verdicts == ["You said A, but the model gives C.", "Yes: the model gives C.", "The model gives C."]


def test_try_it_yourself_opens_the_very_same_run():
    slots = answered(lessons, lesson="porpoise", step="2", guess="A")
    values, problems = explore.PAGE.open_link(urlsplit(links(slots["explanation"])[0]).query)
    assert (simulate(scenario_of(values)).story.headline, problems) == (slots["result"].title, [])
    link = links(answered(lessons, lesson="japan", step="3", guess="A")["explanation"])[0]
    values, problems = japan.PAGE.open_link(urlsplit(link).query)
    assert (values["freeze.never_married"], values["from"], problems) == (True, 1957, [])


def test_a_mangled_link_says_what_is_wrong():
    values, problems = lessons.PAGE.open_link("lesson=porpois")
    assert values["lesson"] == "" and problems[0].startswith(
        "Unknown lesson 'porpois'. Did you mean 'porpoise'?"
    )
    with refused("This lesson ends at step 5, so it has no step 6."):
        list(lessons.answer(Question(lessons.PAGE.parse({"lesson": "porpoise", "step": "6"}))))


def test_an_own_lesson_is_listed_taught_and_warned_of(own_folder, source):
    (own_folder / "mine.toml").write_text(source.replace("< delay.lowest_cohort", "> 5"), encoding="utf-8")
    assert "/lessons?v=1&lesson=mine&step=1" in links(lessons.PAGE.body(lessons.PAGE.parse({})))
    slots = answered(lessons, lesson="mine", guess="B")
    assert "nuptiality: How often" in words(slots["situation"]) and "<b>Tags</b>" in words(slots["situation"])
    assert "does not bear out the claim delay.low > 5." in words(slots["verdict"])


def test_the_qr_code_holds_the_networks_address_and_the_step():
    app = flask.Flask(__name__)
    app.config["SHARED_ADDRESS"] = "http://classroom.test:8050/"
    with app.app_context():
        body = lessons.PAGE.body(lessons.PAGE.parse({"lesson": "japan"}))
    codes = [each.alt for each in within(body) if hasattr(each, "alt")]
    assert codes[3] == "QR code of http://classroom.test:8050/lessons?v=1&lesson=japan&step=4"


def test_the_sheet_holds_the_students_explanation_and_the_file():
    sheet = answered(lesson_sheet, lesson="porpoise")
    assert words(sheet["answered-2"]).startswith("Answer: C. It sinks to ")
    assert (
        sheet["result-2"].title == answered(lessons, lesson="porpoise", step="2", guess="A")["result"].title
    )
    assert all(part in words(sheet["closing"]) for part in ("To take away", "To discuss", "tempo effect"))
    download = lesson_sheet.ACTIONS["download"](Question({"lesson": "porpoise"}))
    assert (download.name, download.content) == ("porpoise.toml", find_lesson("porpoise").source)


def test_a_student_on_a_phone_takes_a_step_by_keyboard(visitor):
    visit = visitor(PHONE).open("/lessons?lesson=porpoise")
    page = visit.page
    term, meaning = page.locator(".term").first, page.locator(".meaning").first
    term.press("Enter")
    assert meaning.inner_text().startswith("cohort: All the women born")
    term.click()
    assert meaning.is_hidden()

    page.locator(".choices button").first.press("Enter")
    assert page.locator(".verdict:focus").inner_text() == "You said A, but the model gives B."
    visit.settle()
    assert list(visit.lines("result")) == ["Marrying at 22.6", "Marrying at 24.6"]
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    term.click()
    page.get_by_role("link", name="Next:").press("Enter")
    assert page.locator("[data-step='2']:focus").inner_text() == "The birth rate in the news"
    assert "step=2" in page.url and page.locator(".verdict, .meaning:visible").count() == 0
    page.wait_for_url("**guess=")
    page.go_back()
    assert page.locator("[data-step='1']:focus").inner_text() == "Two years later"


def test_the_sheet_prints_without_its_buttons(visit):
    page = visit.open("/lessons/sheet?lesson=porpoise").page
    page.locator("#result-5 .main-svg").first.wait_for()
    page.emulate_media(media="print")
    assert page.locator("button:visible").count() == 0
    # A page for each step, and one or two for the rest.
    assert 5 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 7
