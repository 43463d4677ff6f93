"""How the public surface of a release is observed. fixtures/release-1.0.0/ holds what 1.0.0 itself showed."""

import inspect
import json
import numbers
import shutil
from pathlib import Path

import numpy as np
import pandas as pd

import fertsim

FIXTURES = Path(__file__).with_name("fixtures")


def arguments_of(function):
    """As in a `def`, with `*` before those given by keyword only, and `=…` for a default that is not simple."""
    written = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.VAR_POSITIONAL:
            written.append("*args")
            continue
        if each.kind is each.KEYWORD_ONLY and not {"*", "*args"} & set(written):
            written.append("*")
        if each.default is each.empty:
            written.append(each.name)
        else:
            simple = isinstance(each.default, None | int | float | str | tuple)
            written.append(f"{each.name}={repr(each.default) if simple else '…'}")
    return written


def kind_of(value):
    kinds = {
        "frame": pd.DataFrame,
        "series": pd.Series,
        "array": np.ndarray,
        "text": str,
        "number": numbers.Real,
        "dict": dict,
    }
    return next((name for name, kind in kinds.items() if isinstance(value, kind)), "object")


def evaluate(expression, **names):
    return eval(expression, {name: getattr(fertsim, name) for name in fertsim.__all__} | names)


def json_keys(value, path=""):
    """The path to every figure, with `[]` for a list's items and `#` for a year, an age or an order."""
    if isinstance(value, dict) and value:
        inner = [(f"{path}.{'#' if key.lstrip('-').isdigit() else key}", each) for key, each in value.items()]
    elif isinstance(value, list):
        inner = [(f"{path}[]", each) for each in value or [None]]
    else:
        return [path.removeprefix(".")]
    return list(dict.fromkeys(key for below, each in inner for key in json_keys(each, below)))


def write_inputs(folder):
    """The files that the recorded calls and commands name. Their rates are invented."""
    for name in ("scenario-v1.json", "comparison-v1.json", "lesson-v1.toml"):
        shutil.copy(FIXTURES / name, folder)
    ages = np.arange(15, 50)

    def hump(total, mode, spread):
        score = (ages + 0.5 - mode) / spread
        return (total * np.exp(-score - np.exp(-score)) / spread).round(5)

    orders = {
        "order_1": hump(0.85, 24, 3),
        "order_2": hump(0.65, 27, 3),
        "order_3": hump(0.2, 30, 3),
        "order_4+": hump(0.02, 33, 3),
    }
    by_order = pd.DataFrame({"age": ages, **orders})
    pd.concat(by_order.assign(year=year) for year in range(1970, 2002)).to_csv(
        folder / "years.csv", index=False
    )
    by_order.assign(cohort=1970).to_csv(folder / "cohort.csv", index=False)
    causes = {"cohort": 1980, "age": ages, "premarital": hump(0.2, 21, 2), "other": hump(0.6, 28, 3)}
    pd.DataFrame(causes).to_csv(folder / "causes.csv", index=False)
    (folder / "foreign.csv").write_text(
        "moment,lower,upper,midpoint,slope\ntotal,1,1,0,1\nmean,28,28,0,1\nsd,5,5,0,1\n"
    )
    (folder / "steady.json").write_text(json.dumps({"version": 1, "women": 200}))


def lives_of(cohort):
    """What happened to a cohort's women, in whole numbers."""
    by_age, women = cohort.by_age, cohort.women
    years_lived = by_age["alive"] * women
    counts = {
        "births_by_age": by_age["asfr"] * years_lived,
        "abortions_by_age": by_age["abortion_rate"] * years_lived,
        "women_by_parity": cohort.parity * women,
        "miscarriages": cohort.per_woman["miscarriages"] * women,
        "months_lived": 12 * years_lived.sum(),
        "months_married": 12 * by_age["married"] @ years_lived,
    }
    return {name: np.rint(np.asarray(count)).astype(int).tolist() for name, count in counts.items()}


def cohorts_lived():
    """The presets, and cohorts whom changes meet early, midway and late in life."""
    few = fertsim.Sampling(women=4000, seed=3)
    cohorts = {
        name: fertsim.simulate_cohort(fertsim.preset(name), few)
        for name in ("japan-1950", "japan-today", "hutterite")
    }
    cohorts["not stratified"] = fertsim.simulate_cohort(
        fertsim.preset(), fertsim.Sampling(women=4000, seed=3, stratified=False)
    )
    all_seven = {
        "age_at_marriage": 28,
        "never_married": 0.2,
        "intended_children": 3,
        "contraceptive_use": 0.4,
        "contraceptive_efficacy": 0.8,
        "abortion_level": 0.3,
        "breastfeeding_months": 14,
    }
    change = fertsim.Change(all_seven, by="period", over=5, lasting=12)
    runs = {
        "scenario-v1": (fertsim.load_scenario(FIXTURES / "scenario-v1.json"), (-25, -12, 0)),
        "all seven by period": (fertsim.Scenario(changes=[change], women=3000, seed=5), (-32, -22, -12)),
    }
    for name, (scenario, years_of_birth) in runs.items():
        generations = fertsim.simulate(scenario).generations
        cohorts |= {f"{name}, born in year {born}": generations.cohorts[born] for born in years_of_birth}
    return cohorts
