"""Lessons: the list of them, and the frame of one."""

from dataclasses import dataclass
from functools import lru_cache

import segno
from dash import html
from dash.development.base_component import Component

from fertsim.quantity import Quantity
from fertsim.teaching.lessons.catalogue import catalogue, find_lesson
from fertsim.teaching.lessons.lesson import LETTERS, MOST_STEPS, Lesson
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Number, Text, Values, labelled
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.sharing import shared_address

NO_GUESS = "none"


@dataclass(frozen=True)
class _LessonName(Text):
    """Empty for the list of lessons."""

    def parse(self, text: str) -> str:
        name = super().parse(text)
        return name and find_lesson(name).name


LESSON = _LessonName("lesson", longest=255)
STEP = Number("step", Quantity("Step", "", 1, MOST_STEPS, 1, whole=True), 1)
# Empty until the student has predicted.
GUESS = Choice("guess", "Prediction", {each: each for each in ("", *LETTERS, NO_GUESS)}, "")


def step_link(lesson: Lesson, number: int = 1) -> str:
    return PAGE.link({LESSON.key: lesson.name, STEP.key: number})


def sheet_link(lesson: Lesson) -> str:
    return PAGE.link({LESSON.key: lesson.name}).replace(PAGE.path, f"{PAGE.path}/sheet", 1)


@lru_cache(maxsize=128)
def _qr_code(address: str) -> str:
    return segno.make(address, micro=False).svg_data_uri(scale=8, light="white")


def _on_phones(link: str) -> Component:
    """The projector's own address is often 127.0.0.1, which is of no use to a phone."""
    shared = shared_address()
    if not shared:
        command = html.Code("fertsim serve --host 0.0.0.0")
        return html.P(
            ["Only this computer can reach fertsim now. Start it with ", command, " for a QR code."]
        )
    address = shared.rstrip("/") + link
    typed = html.Strong(shared.rstrip("/") + PAGE.path)
    return html.Div(
        [
            html.A(html.Img(src=_qr_code(address), alt=f"QR code of {address}"), href=address),
            html.P(["Join the same network. Scan the code, or open ", typed, "."]),
        ]
    )


def _fold(*inside: Component) -> Component:
    return html.Details([html.Summary("Open on phones"), html.Div(list(inside))], className="fold on-phones")


def _card(number: int, lesson: Lesson, own: bool) -> Component:
    outline = lesson.outline
    steps = f"{len(outline.steps)} step{'s' * (len(outline.steps) > 1)}"
    title = html.H2(html.A(f"{number}. {outline.title}", href=step_link(lesson)))
    facts = f"{'Added by your teacher · ' * own}{steps} · about {outline.minutes} min · "
    sheet = html.A(
        "Teacher's sheet", href=sheet_link(lesson), **labelled(f"Teacher's sheet: {outline.title}")
    )
    return html.Li([title, html.P(outline.summary), html.P([facts, sheet], className="note")])


def list_of_lessons() -> list[Component]:
    found = catalogue()
    cards = [_card(at, each, name in found.own) for at, (name, each) in enumerate(found.lessons.items(), 1)]
    return [
        html.P(
            "At each step you predict, the model runs, and its numbers explain what happened. "
            "Nothing needs preparing: choose a lesson.",
            className="lead",
        ),
        *(html.Div(problem, className="warning") for problem in found.problems),
        html.Ol(cards, className="lesson-cards"),
        _fold(_on_phones(PAGE.path)),
        html.P(
            [
                "To teach a lesson of your own, download one from its teacher's sheet, edit it, and start with ",
                html.Code("fertsim serve --lessons FOLDER"),
                ". The format is in docs/lessons.md.",
            ],
            className="note",
        ),
    ]


def _body(values: Values) -> list[Component]:
    if not values[LESSON.key]:
        return list_of_lessons()
    lesson = find_lesson(values[LESSON.key])
    links = {number: step_link(lesson, number) for number in range(1, len(lesson.outline.steps) + 1)}
    asking = [parts.slot("situation"), parts.slot("prediction"), parts.slot("verdict")]
    showing = [parts.chart_slot("result", main=True), parts.slot("explanation")]
    return [
        html.Div(
            [
                html.Div([html.P(lesson.outline.title), parts.slot("steps")], className="lesson-bar"),
                html.Div(asking, className="asking"),
                html.Div(showing, className="showing"),
            ],
            className="lesson",
        ),
        _fold(*(parts.shown_when(STEP, [number], _on_phones(link)) for number, link in links.items())),
        parts.row(
            *(
                parts.shown_when(STEP, [number], html.A("Link to this step", href=link))
                for number, link in links.items()
            ),
            html.A("Teacher's sheet", href=sheet_link(lesson)),
        ),
    ]


PAGE = Page("/lessons", "How do I teach this tomorrow?", [LESSON, STEP, GUESS], _body)
