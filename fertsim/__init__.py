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
    "Parameters": "parameters",
    "Sampling": "sampling",
    "Scenario": "scenario",
    "adjust_tempo": "demography.tempo",
    "country_data": "data.countries",
    "fertility_table": "demography.fertility_tables.sources",
    "fit_rates": "fitting.fit",
    "japan_history": "japan.history",
    "load_scenario": "scenario_file",
    "preset": "presets",
    "read_rates": "data.reader",
    "save_scenario": "scenario_file",
    "simulate": "experiment",
    "simulate_cohort": "simulation.cohort",
    "table_from_rates": "demography.fertility_tables.table",
}
__all__ = [*_HOME_OF]


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'fertsim' has no attribute {name!r}")
    return getattr(import_module(f"fertsim.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
