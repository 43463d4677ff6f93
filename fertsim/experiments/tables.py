"""An experiment in two short tables of text: what a survey would find, and where the inputs come from."""

import math

import pandas as pd

from fertsim.experiments.experiment import Experiment
from fertsim.experiments.scenario import Scenario
from fertsim.populations.presets import describe_preset, is_country, quantities_for

# A Cohort's attribute: its words, its format, and what it means if there is no figure.
_OUTCOMES = {
    "contraceptive_prevalence": ("Using contraception, of women in a union (prevalence)", ".0%", "no unions"),
    "abortion_rate": ("Abortions a year per 1,000 women aged 15–49", ".1f", "no women"),
    "childless": ("Childless at 50", ".1%", "none live to 50"),
    "median_age_first_birth": ("Median age at first birth, of all women", ".1f", "half never have one"),
    "median_birth_interval": ("Median months between births", ".0f", "too few, or too far apart"),
    "births_outside_unions": (
        "Births to women neither married nor living with a partner",
        ".0%",
        "no births",
    ),
    "replacement_tfr": ("Children per woman that replace a generation", ".2f", "no births"),
}
_TABLE_WORDS = {"female_deaths": "women's deaths", "male_deaths": "men's deaths", "women": "women's ages"}


def outcomes_table(result: Experiment) -> pd.DataFrame:
    cohorts = {"Before the change": result.before, "After": result.after}
    rows = {
        words: [
            format(value, spec) if math.isfinite(value := getattr(cohort, name)) else absent
            for cohort in cohorts.values()
        ]
        for name, (words, spec, absent) in _OUTCOMES.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=list(cohorts)).rename_axis("Outcome")


def origins_table(scenario: Scenario) -> pd.DataFrame:
    """Each starting value, unrounded, with its origin."""
    described, parameters = describe_preset(scenario.preset), scenario.parameters
    quantities, origins = quantities_for(scenario.preset), described.origins_of(parameters)
    rows = {
        quantities[name].label: (quantities[name].amount(value), origins[name])
        for name, value in parameters.values().items()
    }
    tables = ", ".join(_TABLE_WORDS.get(name, name) for name in parameters.tables.given())
    if parameters.tables != described.parameters.tables:
        rows["Tables by age"] = (tables, "the scenario’s own")
    elif is_country(scenario.preset):
        rows["Tables by age"] = (tables, described.origins["life_expectancy"])
    return pd.DataFrame.from_dict(rows, orient="index", columns=["Value", "Origin"]).rename_axis("Input")
