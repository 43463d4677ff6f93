"""The teacher's sheet: a whole lesson for printing, or without its answers as a worksheet."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from fertsim.lessons.catalogue import find_lesson
from fertsim.lessons.glossary import Term
from fertsim.lessons.lesson import Lesson
from fertsim.lessons.working import Closing, Outcome, Prompt
from fertsim_web.layouts import lesson_step, parts
from fertsim_web.layouts.controls import Switch, Values, tagged
from fertsim_web.layouts.lesson_prose import definitions, paragraphs, sentence
from fertsim_web.layouts.lessons import LESSON, list_of_lessons, step_link
from fertsim_web.layouts.page import Page

ANSWERS = Switch("answers", "With answers (untick for a students' worksheet)", default=True)

_HOW_TO_TEACH = (
    "Read each step aloud, take a show of hands, and let neighbours argue for half a minute before anyone taps. "
    "A wrong prediction is the useful kind. For phones, start with “fertsim serve --host 0.0.0.0” and unfold "
    "“Open on phones” under the lesson. Predictions are not recorded."
)


def _step(lesson: Lesson, number: int, title: str) -> Component:
    heading = html.H3(html.A(f"Step {number}. {title}", href=step_link(lesson, number)))
    asked = html.Div([heading, parts.slot(f"asked-{number}")], className="together")
    return html.Section([asked, parts.chart_slot(f"chart-{number}"), parts.slot(f"answered-{number}")])


def _body(values: Values) -> list[Component]:
    if not values[LESSON.key]:
        return list_of_lessons()
    lesson = find_lesson(values[LESSON.key])
    tools = parts.row(
        html.Button("Print", className="primary", **tagged(print="1")),
        html.A("Open the lesson", href=step_link(lesson), className="button"),
        parts.button("Download the lesson file", "download"),
        ANSWERS.checkbox(values),
    )
    sheet = [
        html.H2(lesson.outline.title),
        parts.slot("opening"),
        *(_step(lesson, number, step.title) for number, step in enumerate(lesson.outline.steps, 1)),
        parts.slot("closing"),
    ]
    return [html.Div(tools, className="sheet-tools"), html.Article(sheet, className="sheet")]


def opening(lesson: Lesson, answers: bool) -> list[Component]:
    outline = lesson.outline
    if not answers:
        return [html.P(outline.summary), html.P("Name: " + "_" * 30)]
    aims = [html.P(html.Strong("Afterwards, students can:")), html.Ul([html.Li(aim) for aim in outline.aims])]
    return [
        html.P(f"Teacher's sheet · about {outline.minutes} minutes · {outline.summary}".rstrip(" ·")),
        *(aims if outline.aims else []),
        *paragraphs(_HOW_TO_TEACH, lead="In the room."),
    ]


def asked(prompt: Prompt, outcome: Outcome | None) -> list[Component]:
    choices = [
        html.Li(
            html.Strong([*sentence(words), " ✓"]) if outcome and letter in outcome.right else sentence(words)
        )
        for letter, words in prompt.choices.items()
    ]
    return [
        *paragraphs(prompt.text),
        *paragraphs(prompt.question, lead="Predict."),
        html.Ol(choices, type="A"),
    ]


def answered(outcome: Outcome | None) -> list[Component]:
    if outcome is None:
        return [html.P("What happened, and why?", className="to-fill")]
    return [
        *lesson_step.warnings(outcome),
        *paragraphs(outcome.explanation, lead=f"Answer: {' and '.join(outcome.right) or 'none'}."),
        *paragraphs(outcome.try_it, lead="If there is time."),
        html.Div(paragraphs(outcome.teacher, lead="For the teacher."), className="aside"),
    ]


def closing(ending: Closing, terms: Iterable[Term], answers: bool, provenance: str) -> list[Component | None]:
    def part(heading: str, inside: list[Component]) -> Component | None:
        return html.Section([html.H3(heading), *inside]) if inside else None

    def discussed(question: str, answer: str) -> Component:
        reply = paragraphs(answer, lead="Answer.") if answers else [html.P(className="to-fill")]
        return html.Div([*paragraphs(question, lead="Question."), *reply], className="together")

    return [
        part("To take away", paragraphs(ending.takeaway) if answers else []),
        part("To discuss", [discussed(*each) for each in ending.discussion]),
        part("Terms", [definitions(terms)] if terms else []),
        html.P(provenance, className="note"),
    ]


PAGE = Page("/lessons/sheet", "What do I ask, and what are the answers?", [LESSON, ANSWERS], _body)
