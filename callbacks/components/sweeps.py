"""A sweep of one of the scenario's sliders, as assets/sweeps.js reads it."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from fertsim.experiments.charts import HEADINGS
from fertsim.experiments.sweep import Sweep, can_sweep, sweeps
from fertsim_web.callbacks.server.answers import Load, Question
from fertsim_web.layouts.components.scenario_controls import scenario_of


def packed_sweep(sweep: Sweep, at_mean_age: bool = False) -> dict[str, Any]:
    """Each curve names the column of the chart's table that holds its exact values."""
    curves = {
        "period": sweep.period,
        "cohort": sweep.cohort,
        "adjusted": sweep.adjusted,
        "drawn_at": sweep.year_at_mean_age if at_mean_age else None,
    }
    return {
        "values": sweep.values.tolist(),
        "firstYear": sweep.first_year,
        "lastYear": sweep.last_year,
        "replacement": sweep.replacement.round(4).tolist(),
        "curves": {
            name: {"heading": HEADINGS[name], "rows": np.round(rows, 3).tolist()}
            for name, rows in curves.items()
            if rows is not None
        },
    }


def slider_sweeps(
    question: Question, at_mean_age: bool = False, tempo: bool = False
) -> Iterator[dict[str, Any]]:
    """For the slider whose key is the question's argument."""
    scenario, slider = scenario_of(question.values), question.argument.removeprefix("to.")
    if can_sweep(scenario, slider):
        found = sweeps(scenario, slider, question.sampling(scenario.women, scenario.seed), tempo)
        # A busy server gives only the quickest, which saves it the drafts of a whole drag.
        for fineness, sweep in enumerate(found if question.load is Load.CALM else islice(found, 1)):
            yield packed_sweep(sweep, at_mean_age) | {"fineness": fineness}
