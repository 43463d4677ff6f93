"""The tables by age that a population runs on, and a scenario file in which to edit them."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.experiments.scenario import Scenario
from fertsim.experiments.scenario_file import scenario_to_document
from fertsim.populations.presets import preset
from fertsim.simulation import schedules
from fertsim.simulation.age_tables import AgeTables, hutterite_tables
from fertsim.simulation.parameters import QUANTITIES, Parameters

_AGES_A_LINE = 5


def tables_in_use(parameters: Parameters) -> pd.DataFrame:
    """Ages 15–50, with a column for each of the paper's four tables, whether it is the population's own or built in."""
    own = parameters.tables
    married = schedules.married_by_month(parameters.age_at_marriage, parameters.marriage_spread, own.marriage)
    columns = {
        "marriage": 1 - (1 - parameters.never_married) * married[::12],
        "fecundability": own.fecundability or schedules.natural_fecundability(parameters.coital_frequency),
        "sterility": own.sterility or schedules.sterile_shares(parameters.later_sterility),
        "miscarriage": own.miscarriage or hutterite_tables().miscarriage,
    }
    frame = pd.DataFrame({name: pd.Series(np.asarray(values)) for name, values in columns.items()})
    return frame.set_axis(pd.RangeIndex(FIRST_AGE, END_AGE + 1, name="age"))


def with_every_table(parameters: Parameters) -> Parameters:
    """The same population, with the built-in tables written out as its own."""
    built_in = (
        tables_in_use(parameters).drop(columns=list(parameters.tables.given()), errors="ignore").round(6)
    )
    return parameters.with_tables(AgeTables(**{name: built_in[name].dropna() for name in built_in}))


def is_hutterite(parameters: Parameters) -> bool:
    return parameters in (preset("hutterite"), with_every_table(preset("hutterite")))


def _marriage_moved(parameters: Parameters) -> dict[str, float]:
    """The marriage table's own values, for those parameters that are set to something else."""
    implied = parameters.tables.marriage_values()
    return {name: value for name, value in implied.items() if getattr(parameters, name) != value}


def notes(parameters: Parameters) -> Iterator[str]:
    """What someone who has edited the tables might not expect."""
    for name, own in _marriage_moved(parameters).items():
        quantity = QUANTITIES[name]
        yield (
            f"The marriage table is adjusted to “{quantity.label}” of "
            f"{quantity.amount(getattr(parameters, name))}; as it stands it gives {quantity.amount(own)}."
        )
    if (
        parameters.tables.fecundability
        and parameters.coital_frequency != schedules.hutterite_coital_frequency()
    ):
        yield "“Intercourse” does nothing here: this population has its own table of fecundability."
    if parameters.contraceptive_use > 0 or parameters.abortion_level > 0 or parameters.non_user_risk < 1:
        yield "This population uses contraception or abortion, so its fertility is not natural fertility."


def _five_to_a_line(values: Sequence[float]) -> str:
    starts = range(0, len(values), _AGES_A_LINE)
    lines = (json.dumps(values[first : first + _AGES_A_LINE])[1:-1] for first in starts)
    return "[\n      " + ",\n      ".join(lines) + "\n    ]"


def editable_file(scenario: Scenario) -> bytes:
    """A scenario file with the paper's four tables, each line of them a five-year age group, and any others.

    Marriage parameters that only repeat the table are left out, or they would pull an edited table back.
    """
    parameters = with_every_table(scenario.parameters)
    document = scenario_to_document(replace(scenario, parameters=parameters))
    for name in parameters.tables.marriage_values().keys() - _marriage_moved(parameters).keys():
        del document["parameters"][name]
    tables = document.pop("tables")
    listed = ",\n".join(f'    "{name}": {_five_to_a_line(values)}' for name, values in tables.items())
    head = json.dumps(document, indent=2, ensure_ascii=False).removesuffix("\n}")
    return f'{head},\n  "tables": {{\n{listed}\n  }}\n}}\n'.encode()
