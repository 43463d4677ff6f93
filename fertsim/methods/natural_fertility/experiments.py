"""The paper's three experiments: one input moves, and all the others stay."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

# The ends of the paper's marriage experiment. The ages that gave them stand only in a figure.
PAPER_MARRIAGE_TFR = (10.2, 7.4)


def _with_japanese_marriage(parameters: Parameters) -> Parameters:
    tables = replace(parameters.tables, marriage=None)
    return replace(parameters, tables=tables, marriage_spread=preset("japan-1950").marriage_spread)


def _with_equal_breastfeeding(parameters: Parameters) -> Parameters:
    return parameters.with_values({"breastfeeding_start": 1, "breastfeeding_variation": 0})


@dataclass(frozen=True)
class Design:
    """`prepare` makes the change that the paper made before it moved `parameter`."""

    parameter: str
    values: range
    prepare: Callable[[Parameters], Parameters] = lambda parameters: parameters


DESIGNS: Mapping[str, Design] = {
    "marriage": Design("age_at_marriage", range(18, 27), _with_japanese_marriage),
    "breastfeeding": Design("breastfeeding_months", range(0, 25, 4), _with_equal_breastfeeding),
    "mortality": Design("children_life_expectancy", range(25, 86, 10)),
}


def run_experiment(name: str, parameters: Parameters, sampling: Sampling) -> pd.DataFrame:
    """Birth rates as value × age. A row adds up to that value's cohort TFR."""
    design = DESIGNS[name]
    start = design.prepare(parameters)
    runs = [Conditions(start.with_values({design.parameter: value})) for value in design.values]
    rates = [cohort.by_age["asfr"] for cohort in simulate_cohorts(runs, sampling)]
    return pd.DataFrame(rates, pd.Index(design.values, name=design.parameter))
