"""The porpoise map."""

from collections.abc import Iterator
from dataclasses import replace

from fertsim.simulation.sampling import DEFAULT_WOMEN
from fertsim.teaching.mechanism.porpoise_map import porpoise_map
from fertsim.teaching.mechanism.porpoise_map_charts import cell_chart, map_charts
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import porpoise_map as layout
from fertsim_web.layouts.components.scenario_controls import scenario_of
from fertsim_web.layouts.explore import link_to

PAGE = layout.PAGE
ACTIONS = explore.ACTIONS

# With fewer, the shallow dips of slow changes are lost in chance.
_DRAFT_WOMEN = 5_000


def answer(question: Question) -> Iterator[Answer]:
    population = scenario_of(question.values)
    # A map has some fifteen times the cohorts of one run. Its links hold the same number, and so its figures.
    population = replace(population, women=min(population.women, DEFAULT_WOMEN))
    chosen = int(question[layout.DELAY]), int(question[layout.PACE])
    for women in sorted({min(_DRAFT_WOMEN, population.women), population.women}):
        found = porpoise_map(population, question.sampling(women, population.seed))
        simulated, formula = map_charts(found, link_to)
        cell = found.cells.get(chosen) if question[layout.CURVES] else None
        yield {
            "simulated": simulated,
            "formula": formula,
            "story": found.text,
            "cell": cell and cell_chart(cell),
        }
