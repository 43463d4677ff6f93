"""What fills a lesson's frame at one step, before and after the prediction."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from fertsim.teaching.lessons.glossary import FirstMentions
from fertsim.teaching.lessons.lesson import MECHANISMS, Lesson
from fertsim.teaching.lessons.runs import JapanRun, Plan
from fertsim.teaching.lessons.worked_lesson import Prompt, StepResult
from fertsim_web.layouts import explore, japan
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import labelled, tagged
from fertsim_web.layouts.components.lesson_prose import paragraphs, sentence
from fertsim_web.layouts.lessons import GUESS, NO_GUESS, PAGE, step_link


def _to_step(words: str, lesson: Lesson, number: int, **properties: Any) -> Component:
    return html.A(words, href=step_link(lesson, number), **tagged(to_step=number), **properties)


def steps(lesson: Lesson, current: int) -> Component:
    def link(number: int, title: str) -> Component:
        marked = {"aria-current": "step"} if number == current else {}
        return _to_step(str(number), lesson, number, **marked, **labelled(f"Step {number}: {title}"))

    links = [link(number, step.title) for number, step in enumerate(lesson.outline.steps, 1)]
    return html.Nav([html.Span("Step"), *links], **labelled("Steps"))


def situation(prompt: Prompt, number: int, mentions: FirstMentions) -> Component:
    heading = html.H2(prompt.title, tabIndex=-1, **tagged(step=number))
    return html.Div([heading, *paragraphs(prompt.text, mentions)], key=str(number))


def _choice(letter: str, words: str) -> list[Any]:
    return [html.Span(letter, className="letter"), " ", html.Span(sentence(words))]


def prediction(prompt: Prompt, mentions: FirstMentions, guess: str, outcome: StepResult | None) -> Component:
    question = html.P(sentence(prompt.question, mentions), className="question")
    if outcome is None:
        buttons = [parts.setter(_choice(*each), {GUESS: each[0]}) for each in prompt.choices.items()]
        hint: list[Any] = [
            "Choose, and the model runs. ",
            parts.setter("Run with no guess", {GUESS: NO_GUESS}),
        ]
        inside = [html.Div(buttons, className="choices"), html.P(hint, className="note")]
        return html.Div([question, *inside], key=prompt.question)

    def judged(letter: str, words: str) -> Component:
        right, chosen = letter in outcome.right, letter == guess
        tags = " · ".join(["Your prediction"] * chosen + ["✓ The model's answer"] * right)
        return html.Li(
            [*_choice(letter, words), html.Small(tags) if tags else None],
            className="right" if right else "chosen" if chosen else "",
        )

    choices = [judged(*each) for each in prompt.choices.items()]
    return html.Div([question, html.Ul(choices, className="choices")], key=prompt.question)


def verdict(prompt: Prompt, guess: str, outcome: StepResult) -> list[Component]:
    happened = " and ".join(outcome.right) or "none of these"
    if guess in outcome.right:
        words = f"Yes: the model gives {happened}."
    else:
        words = f"You said {guess}, but the" if guess in prompt.choices else "The"
        words += f" model gives {happened}."
    return [html.P(words, className="verdict", tabIndex=-1), *warnings(outcome)]


def warnings(outcome: StepResult) -> list[Component]:
    faults = " ".join(outcome.faults)
    return [html.P(f"{faults} Trust the chart over the words.", className="warning")] if faults else []


def _own_run(plan: Plan) -> tuple[str, str]:
    if not isinstance(plan, JapanRun):
        return "in Explore", explore.link_to(plan)
    values: dict[str, Any] = {japan.RUN.key: plan.name}
    if plan.freeze:
        values |= {japan.FROZEN[factor].key: True for factor in plan.freeze.factors}
        values[japan.BORN.key] = plan.freeze.born
    return "on the Japan page", japan.PAGE.link(values)


def try_it(task: str, plan: Plan, see: list[str], mentions: FirstMentions) -> Component:
    """The links open beside the lesson, so that a student keeps their place in it."""
    where, address = _own_run(plan)
    links = [html.A(f"Try it yourself {where} ↗", href=address, target="_blank")]
    links += [html.A(f"{MECHANISMS[each]} ↗", href=f"{PAGE.path}/{each}", target="_blank") for each in see]
    return html.Div([*paragraphs(task, mentions), html.P(links, className="links")], className="try-it")


def next_step(lesson: Lesson, number: int) -> Component:
    title = lesson.outline.steps[number].title
    return _to_step(f"Next: {title}", lesson, number + 1, className="button primary")


def ending(takeaway: str, following: Lesson | None, mentions: FirstMentions) -> Component:
    onward = [html.A("All lessons", href=PAGE.path, className="button")]
    if following:
        words = f"Next lesson: {following.outline.title}"
        onward.insert(0, html.A(words, href=step_link(following), className="button primary"))
    kept = html.Div([html.H3("To take away"), *paragraphs(takeaway, mentions)], className="takeaway")
    return html.Div([kept if takeaway else None, parts.row(*onward)])
