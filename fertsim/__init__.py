"""A flight simulator for birth rates. The names in `__all__` are the public API; docs/python.md shows their use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fertsim.age_tables import AgeTables as AgeTables
    from fertsim.briefing.comparison_file import load_comparison as load_comparison
    from fertsim.briefing.compose import write_briefing as write_briefing
    from fertsim.changes import Change as Change
    from fertsim.data.countries import country_data as country_data
    from fertsim.data.reader import read_rates as read_rates
    from fertsim.demography.fecundability import estimate_fecundability as estimate_fecundability
    from fertsim.demography.fertility_tables.sources import fertility_table as fertility_table
    from fertsim.demography.fertility_tables.table import table_from_rates as table_from_rates
    from fertsim.demography.marriage_model.inputs import paper_model as paper_model
    from fertsim.demography.marriage_model.model import MarriageModel as MarriageModel
    from fertsim.demography.marriage_model.population import run_population as run_population
    from fertsim.demography.marriage_model.shift import LinearFormulas as LinearFormulas
    from fertsim.demography.marriage_model.shift import shift_marriage as shift_marriage
    from fertsim.demography.projection.backtest import backtest as backtest
    from fertsim.demography.projection.cohorts import project as project
    from fertsim.demography.projection.factors import ipss_assumptions as ipss_assumptions
    from fertsim.demography.projection.history import fit_history as fit_history
    from fertsim.demography.schedules.competing import fit_competing_risks as fit_competing_risks
    from fertsim.demography.schedules.fit import fit_schedule as fit_schedule
    from fertsim.demography.tempo import adjust_tempo as adjust_tempo
    from fertsim.errors import InputError as InputError
    from fertsim.experiment import simulate as simulate
    from fertsim.fitting.fit import fit_rates as fit_rates
    from fertsim.japan.history import japan_history as japan_history
    from fertsim.japan.runs import Freeze as Freeze
    from fertsim.parameters import Parameters as Parameters
    from fertsim.presets import preset as preset
    from fertsim.sampling import Sampling as Sampling
    from fertsim.scenario import Scenario as Scenario
    from fertsim.scenario_file import load_scenario as load_scenario
    from fertsim.scenario_file import save_scenario as save_scenario
    from fertsim.simulation.cohort import simulate_cohort as simulate_cohort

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
