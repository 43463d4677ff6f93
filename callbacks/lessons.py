"""Lessons."""

from collections.abc import Iterator
from typing import Any

from dash import html

from fertsim.lessons.catalogue import catalogue, find_lesson
from fertsim.lessons.glossary import FirstMentions
from fertsim.lessons.lesson import Lesson
from fertsim.lessons.runs import LESSON_WOMEN
from fertsim.lessons.working import Outcome, Working
from fertsim_web.callbacks.answers import Answer, Question
from fertsim_web.layouts import lesson_step, lessons
from fertsim_web.layouts.lesson_prose import paragraphs

PAGE = lessons.PAGE


def working_for(question: Question) -> Working:
    return Working(find_lesson(question.values[lessons.LESSON.key]), question.sampling(LESSON_WOMEN))


def _following(lesson: Lesson) -> Lesson | None:
    offered = catalogue().lessons
    return dict(zip(offered, list(offered.values())[1:], strict=False)).get(lesson.name)


def _explanation(working: Working, number: int, outcome: Outcome, mentions: FirstMentions) -> Any:
    lesson = working.lesson
    told = paragraphs(outcome.explanation, mentions)
    task = lesson_step.try_it(outcome.try_it, working.to_try(number), working.step(number).see, mentions)
    if number + 1 in working.numbers:
        onward = lesson_step.next_step(lesson, number)
    else:
        onward = lesson_step.ending(working.closing().takeaway, _following(lesson), mentions)
    return html.Div([*told, task, onward], key=str(number))


def answer(question: Question) -> Iterator[Answer]:
    """Nothing of the outcome reaches the browser before the prediction is made."""
    if not question.values[lessons.LESSON.key]:
        yield {}
        return
    number, guess = (question.values[control.key] for control in (lessons.STEP, lessons.GUESS))
    working = working_for(question)
    steps = {"steps": lesson_step.steps(working.lesson, number)}
    if number not in working.numbers:
        yield steps  # a way on, beside the refusal that follows
    prompt, mentions = working.prompt(number), FirstMentions(working.lesson.terms)
    outcome = working.outcome(number) if guess else None
    yield {
        **steps,
        "situation": lesson_step.situation(prompt, number, mentions),
        "prediction": lesson_step.prediction(prompt, mentions, guess, outcome),
        "verdict": outcome and lesson_step.verdict(prompt, guess, outcome),
        "result": working.chart(number, given=not guess),
        "explanation": outcome and _explanation(working, number, outcome, mentions),
    }
    # While the class reads and argues, so that nobody waits after choosing.
    working.prepare(number)
