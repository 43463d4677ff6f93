"""Chance."""

from collections.abc import Iterator
from dataclasses import replace

from dash.development.base_component import Component

from fertsim.simulation.generations import Generations
from fertsim.simulation.sampling import DEFAULT_WOMEN, SEED
from fertsim.teaching.mechanism.chance import Replicates, draw_afresh
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.layouts import chance as layout
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.scenario_controls import WOMEN_EACH

PAGE = layout.PAGE


def _seed(question: Question, run: int) -> int:
    return (question[layout.FIRST_SEED] + run) % (int(SEED.high) + 1)


def _by_run(chance: Replicates) -> Component:
    extremes = chance.extremes.set_axis(["Its low or high", "In year"], axis=1)
    table = extremes.assign(**{"Furthest from the steady curve": chance.period.gaps.max()})
    return parts.table(table.rename_axis("Seed"), "The yearly rate (period TFR) in each run", digits=2)


def answer(question: Question) -> Iterator[Answer]:
    count = question[layout.RUNS]
    # The steady curve is the yardstick, so it never has few women itself.
    many = {**question.values, WOMEN_EACH.key: max(question[WOMEN_EACH], DEFAULT_WOMEN)}
    reruns: dict[int, Generations] = {}
    for steady in explore.runs(replace(question, values=many)):
        for run in range(len(reruns), count):
            sampling = question.sampling(question[layout.SAMPLE], _seed(question, run)).part(run, count)
            reruns[sampling.seed] = draw_afresh(steady.scenario, sampling, steady.first_year_shown)
        chance = Replicates(steady, reruns, question[layout.SAMPLE])
        period, cohort = chance.charts()
        yield {
            "period": period,
            "story": chance.text,
            **({"cohort": cohort} if question[layout.BY_COHORT] else {}),
            **({"by-run": _by_run(chance)} if question[layout.BY_RUN] else {}),
        }


def _again(question: Question) -> SetControls:
    return SetControls({layout.FIRST_SEED.key: _seed(question, question[layout.RUNS])})


ACTIONS = {**explore.ACTIONS, "again": _again}
