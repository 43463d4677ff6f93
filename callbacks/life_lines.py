"""Life lines."""

from collections.abc import Iterator

from fertsim.teaching.mechanism.life_lines import life_lines
from fertsim.teaching.mechanism.life_lines_charts import life_lines_chart
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.layouts import life_lines as layout
from fertsim_web.layouts.components.scenario_controls import SEED_USED, WOMEN_EACH

PAGE = layout.PAGE


def _women(question: Question) -> range:
    first = question[layout.FIRST]
    return range(first, first + int(question[layout.SHOWN]))


def answer(question: Question) -> Iterator[Answer]:
    youngest, oldest = map(int, question[layout.AGES].split("-"))
    sampling = question.sampling(question[WOMEN_EACH], question[SEED_USED])
    for result in explore.runs(question):
        lines = life_lines(result, _women(question), sampling)
        yield {"lives": life_lines_chart(lines, (youngest, oldest)), "story": lines.text}


def _others(question: Question) -> SetControls:
    shown = _women(question)
    enough_left = shown[-1] + len(shown) <= question[WOMEN_EACH]
    return SetControls({layout.FIRST.key: shown.stop if enough_left else 1})


ACTIONS = {**explore.ACTIONS, "others": _others}
