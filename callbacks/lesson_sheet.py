"""The teacher's sheet."""

from collections.abc import Iterator
from typing import Any

from fertsim.teaching.lessons.catalogue import find_lesson
from fertsim.teaching.lessons.glossary import FirstMentions
from fertsim.version import __version__
from fertsim_web.callbacks.lessons import worked_lesson
from fertsim_web.callbacks.server.answers import Answer, Download, Question
from fertsim_web.layouts import lesson_sheet as sheet
from fertsim_web.layouts.lessons import LESSON

PAGE = sheet.PAGE


def answer(question: Question) -> Iterator[Answer]:
    if not question[LESSON]:
        yield {}
        return
    worked = worked_lesson(question)
    slots: dict[str, Any] = {}
    closing = worked.closing()
    texts = [closing.takeaway]
    for number in worked.numbers:
        prompt, outcome = worked.prompt(number), worked.outcome(number)
        texts += [prompt.text, prompt.question, outcome.explanation]
        slots |= {
            f"asked-{number}": sheet.asked(prompt, outcome),
            f"given-{number}": worked.chart(number, given=True),
            f"result-{number}": worked.chart(number),
            f"answered-{number}": sheet.answered(outcome),
        }
    mentions = FirstMentions(worked.lesson.terms)
    terms = [term for text in texts for _, term in mentions.split(text) if term]
    provenance = (
        f"Worked out by fertsim {__version__} with {worked.sampling.women:,} women a cohort and seed "
        f"{worked.sampling.seed}: the same numbers as on the students' screens."
    )
    yield slots | {"closing": sheet.closing(closing, terms, provenance)}


def _download(question: Question) -> Download:
    lesson = find_lesson(question[LESSON])
    return Download(f"{lesson.name}.toml", lesson.source)


ACTIONS = {"download": _download}
