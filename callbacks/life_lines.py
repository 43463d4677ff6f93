"""Life lines."""

from collections.abc import Iterator

from fertsim.teaching.mechanism.life_lines import life_lines
from fertsim.teaching.mechanism.life_lines_charts import life_lines_chart
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.layouts import life_lines as layout
from fertsim_web.layouts.components.controls import Values
from fertsim_web.layouts.components.scenario_controls import SEED_USED, WOMEN_EACH

PAGE = layout.PAGE


def _women(values: Values) -> range:
    first = values[layout.FIRST.key]
    return range(first, first + int(values[layout.SHOWN.key]))


def answer(question: Question) -> Iterator[Answer]:
    values = question.values
    youngest, oldest = map(int, values[layout.AGES.key].split("-"))
    sampling = question.sampling(values[WOMEN_EACH.key], values[SEED_USED.key])
    for result in explore.runs(question):
        lines = life_lines(result, _women(values), sampling)
        yield {"lives": life_lines_chart(lines, (youngest, oldest)), "story": lines.text}


def _others(question: Question) -> SetControls:
    shown = _women(question.values)
    enough_left = shown[-1] + len(shown) <= question.values[WOMEN_EACH.key]
    return SetControls({layout.FIRST.key: shown.stop if enough_left else 1})


ACTIONS = {**explore.ACTIONS, "others": _others}
