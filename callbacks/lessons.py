"""Lessons."""

from collections.abc import Iterator
from typing import Any

from dash import html

from fertsim.teaching.lessons.catalogue import catalogue, find_lesson
from fertsim.teaching.lessons.glossary import FirstMentions
from fertsim.teaching.lessons.lesson import Lesson
from fertsim.teaching.lessons.runs import LESSON_WOMEN
from fertsim.teaching.lessons.worked_lesson import StepResult, WorkedLesson
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import lesson_step, lessons
from fertsim_web.layouts.components.lesson_prose import paragraphs

PAGE = lessons.PAGE


def worked_lesson(question: Question) -> WorkedLesson:
    return WorkedLesson(find_lesson(question[lessons.LESSON]), question.sampling(LESSON_WOMEN))


def _following(lesson: Lesson) -> Lesson | None:
    offered = catalogue().lessons
    return dict(zip(offered, list(offered.values())[1:], strict=False)).get(lesson.name)


def _explanation(worked: WorkedLesson, number: int, outcome: StepResult, mentions: FirstMentions) -> Any:
    lesson = worked.lesson
    told = paragraphs(outcome.explanation, mentions)
    task = lesson_step.try_it(outcome.try_it, worked.to_try(number), worked.step(number).see, mentions)
    if number + 1 in worked.numbers:
        onward = lesson_step.next_step(lesson, number)
    else:
        onward = lesson_step.ending(worked.closing().takeaway, _following(lesson), mentions)
    return html.Div([*told, task, onward], key=str(number))


def answer(question: Question) -> Iterator[Answer]:
    """Nothing of the outcome reaches the browser before the prediction is made."""
    if not question[lessons.LESSON]:
        yield {}
        return
    number, guess = question[lessons.STEP], question[lessons.GUESS]
    worked = worked_lesson(question)
    steps = {"steps": lesson_step.steps(worked.lesson, number)}
    if number not in worked.numbers:
        yield steps  # a way on, beside the refusal that follows
    prompt, mentions = worked.prompt(number), FirstMentions(worked.lesson.terms)
    outcome = worked.outcome(number) if guess else None
    yield {
        **steps,
        "situation": lesson_step.situation(prompt, number, mentions),
        "prediction": lesson_step.prediction(prompt, mentions, guess, outcome),
        "verdict": outcome and lesson_step.verdict(prompt, guess, outcome),
        "result": worked.chart(number, given=not guess),
        "explanation": outcome and _explanation(worked, number, outcome, mentions),
    }
    # While the class reads and argues, so that nobody waits after choosing.
    worked.prepare(number)
