"""A flight simulator for birth rates. The names in `__all__` are the public API; docs/python.md shows their use."""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

# Imported on first use, so that `fertsim --help` does not wait for pandas and numba.
_HOME_OF = {
    "AgeTables": "age_tables",
    "Change": "changes",
    "Freeze": "japan.runs",
    "InputError": "errors",
    "LinearFormulas": "demography.marriage_model.shift",
    "MarriageModel": "demography.marriage_model.model",
    "Parameters": "parameters",
    "Sampling": "sampling",
    "Scenario": "scenario",
    "adjust_tempo": "demography.tempo",
    "backtest": "demography.projection.backtest",
    "country_data": "data.countries",
    "estimate_fecundability": "demography.fecundability",
    "fertility_table": "demography.fertility_tables.sources",
    "fit_competing_risks": "demography.schedules.competing",
    "fit_history": "demography.projection.history",
    "fit_rates": "fitting.fit",
    "fit_schedule": "demography.schedules.fit",
    "ipss_assumptions": "demography.projection.factors",
    "japan_history": "japan.history",
    "load_comparison": "briefing.comparison_file",
    "load_scenario": "scenario_file",
    "paper_model": "demography.marriage_model.inputs",
    "preset": "presets",
    "project": "demography.projection.cohorts",
    "read_rates": "data.reader",
    "run_population": "demography.marriage_model.population",
    "save_scenario": "scenario_file",
    "shift_marriage": "demography.marriage_model.shift",
    "simulate": "experiment",
    "simulate_cohort": "simulation.cohort",
    "table_from_rates": "demography.fertility_tables.table",
    "write_briefing": "briefing.compose",
}
__all__ = [*_HOME_OF]


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'fertsim' has no attribute {name!r}")
    return getattr(import_module(f"fertsim.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
