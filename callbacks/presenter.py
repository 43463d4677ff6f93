"""The presenter view."""

from collections.abc import Iterator

from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import presenter

PAGE = presenter.PAGE
ACTIONS = explore.ACTIONS
sweep = explore.sweep


def answer(question: Question) -> Iterator[Answer]:
    for result in explore.runs(question):
        yield {"tfr": explore.main_chart(result, question)}
