"""The teacher's sheet: a whole lesson with its answers, for printing."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from fertsim.teaching.lessons.catalogue import find_lesson
from fertsim.teaching.lessons.glossary import Term
from fertsim.teaching.lessons.lesson import Lesson, Outline
from fertsim.teaching.lessons.worked_lesson import Closing, Prompt, StepResult
from fertsim_web.layouts import lesson_step
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Values, tagged
from fertsim_web.layouts.components.lesson_prose import definitions, paragraphs, sentence
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.lessons import LESSON, list_of_lessons, step_link

_HOW_TO_TEACH = (
    "Read each step aloud, take a show of hands, and let neighbours argue for half a minute before anyone taps. "
    "A wrong prediction is the useful kind. For phones, start with “fertsim serve --host 0.0.0.0” and unfold "
    "“Open on phones” under the lesson. Predictions are not recorded."
)


def _opening(outline: Outline) -> list[Component]:
    aims = [html.P(html.Strong("Afterwards, students can:")), html.Ul([html.Li(aim) for aim in outline.aims])]
    return [
        html.H2(outline.title),
        html.P(f"Teacher's sheet · about {outline.minutes} minutes · {outline.summary}".rstrip(" ·")),
        *(aims if outline.aims else []),
        *paragraphs(_HOW_TO_TEACH, lead="In the room."),
    ]


def _step(lesson: Lesson, number: int, title: str) -> Component:
    def beside(words: str, chart: str) -> Component:
        return html.Div(
            [parts.slot(f"{words}-{number}"), parts.chart_slot(f"{chart}-{number}")], className="beside"
        )

    heading = html.H3(html.A(f"Step {number}. {title}", href=step_link(lesson, number)))
    before = html.Div([heading, beside("asked", "given")], className="together")
    return html.Section([before, beside("answered", "result")])


def _body(values: Values) -> list[Component]:
    if not values[LESSON.key]:
        return list_of_lessons()
    lesson = find_lesson(values[LESSON.key])
    tools = parts.row(
        html.Button("Print", className="primary", **tagged(print="1")),
        html.A("Open the lesson", href=step_link(lesson), className="button"),
        parts.button("Download the lesson file", "download"),
    )
    steps = [_step(lesson, number, step.title) for number, step in enumerate(lesson.outline.steps, 1)]
    sheet = html.Article([*_opening(lesson.outline), *steps, parts.slot("closing")], className="handout")
    return [html.Div(tools, className="handout-tools"), sheet]


def asked(prompt: Prompt, outcome: StepResult) -> list[Component]:
    choices = [
        html.Li(html.Strong([*sentence(words), " ✓"]) if letter in outcome.right else sentence(words))
        for letter, words in prompt.choices.items()
    ]
    return [
        *paragraphs(prompt.text),
        *paragraphs(prompt.question, lead="Predict."),
        html.Ol(choices, type="A"),
    ]


def answered(outcome: StepResult) -> list[Component]:
    return [
        *lesson_step.warnings(outcome),
        *paragraphs(outcome.explanation, lead=f"Answer: {' and '.join(outcome.right) or 'none'}."),
        *paragraphs(outcome.try_it, lead="If there is time."),
        html.Div(paragraphs(outcome.teacher, lead="For the teacher."), className="aside"),
    ]


def closing(ending: Closing, terms: Sequence[Term], provenance: str) -> list[Component | None]:
    def part(heading: str, inside: list[Component]) -> Component | None:
        return html.Section([html.H3(heading), *inside], className="together") if inside else None

    discussed = [
        paragraph
        for question, answer in ending.discussion
        for paragraph in (*paragraphs(question, lead="Question."), *paragraphs(answer, lead="Answer."))
    ]
    return [
        part("To take away", paragraphs(ending.takeaway)),
        part("To discuss", discussed),
        part("Terms", [definitions(terms)] if terms else []),
        html.P(provenance, className="note"),
    ]


PAGE = Page("/lessons/sheet", "What do I ask, and what are the answers?", [LESSON], _body)
