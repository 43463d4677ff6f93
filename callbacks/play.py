"""Play the years. One answer holds every frame."""

from collections.abc import Iterator

from fertsim.teaching.mechanism.play_charts import play_charts
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.components.sweeps import slider_sweeps
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import play

PAGE = play.PAGE
ACTIONS = explore.ACTIONS


def sweep(question: Question) -> Iterator[Answer]:
    for found in slider_sweeps(question):
        yield found | {"slot": "sweep", "isPlayed": True}


def answer(question: Question) -> Iterator[Answer]:
    for result in explore.runs(question):
        sweep, lexis, column = play_charts(result)
        yield {"sweep": sweep, "lexis": lexis, "column": column, "story": result.story.text}
