"""A flight simulator for birth rates. The names in `__all__` are the public API; docs/python.md shows their use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fertsim.version import __version__ as __version__

if TYPE_CHECKING:
    from fertsim.briefing.comparison_file import load_comparison as load_comparison
    from fertsim.briefing.compose import write_briefing as write_briefing
    from fertsim.data.countries import country_data as country_data
    from fertsim.data.tempo import adjust_tempo as adjust_tempo
    from fertsim.demography.fecundability import estimate_fecundability as estimate_fecundability
    from fertsim.errors import InputError as InputError
    from fertsim.experiments.changes import Change as Change
    from fertsim.experiments.experiment import simulate as simulate
    from fertsim.experiments.scenario import Scenario as Scenario
    from fertsim.experiments.scenario_file import load_scenario as load_scenario
    from fertsim.experiments.scenario_file import save_scenario as save_scenario
    from fertsim.methods.fertility_tables.sources import fertility_table as fertility_table
    from fertsim.methods.fertility_tables.table import table_from_rates as table_from_rates
    from fertsim.methods.marriage_model.inputs import paper_model as paper_model
    from fertsim.methods.marriage_model.model import MarriageModel as MarriageModel
    from fertsim.methods.marriage_model.population import run_population as run_population
    from fertsim.methods.marriage_model.shift import LinearFormulas as LinearFormulas
    from fertsim.methods.marriage_model.shift import shift_marriage as shift_marriage
    from fertsim.methods.projection.backtest import backtest as backtest
    from fertsim.methods.projection.cohorts import project as project
    from fertsim.methods.projection.factors import ipss_assumptions as ipss_assumptions
    from fertsim.methods.projection.history import fit_history as fit_history
    from fertsim.methods.schedules.competing import fit_competing_risks as fit_competing_risks
    from fertsim.methods.schedules.fit import fit_schedule as fit_schedule
    from fertsim.populations.fitting.fit import fit_rates as fit_rates
    from fertsim.populations.japan.history import japan_history as japan_history
    from fertsim.populations.japan.runs import Freeze as Freeze
    from fertsim.populations.presets import preset as preset
    from fertsim.reader import read_rates as read_rates
    from fertsim.simulation.age_tables import AgeTables as AgeTables
    from fertsim.simulation.cohort import simulate_cohort as simulate_cohort
    from fertsim.simulation.parameters import Parameters as Parameters
    from fertsim.simulation.sampling import Sampling as Sampling

# Imported on first use, so that `fertsim --help` does not wait for pandas and numba.
_HOME_OF = {
    "AgeTables": "simulation.age_tables",
    "Change": "experiments.changes",
    "Freeze": "populations.japan.runs",
    "InputError": "errors",
    "LinearFormulas": "methods.marriage_model.shift",
    "MarriageModel": "methods.marriage_model.model",
    "Parameters": "simulation.parameters",
    "Sampling": "simulation.sampling",
    "Scenario": "experiments.scenario",
    "adjust_tempo": "data.tempo",
    "backtest": "methods.projection.backtest",
    "country_data": "data.countries",
    "estimate_fecundability": "demography.fecundability",
    "fertility_table": "methods.fertility_tables.sources",
    "fit_competing_risks": "methods.schedules.competing",
    "fit_history": "methods.projection.history",
    "fit_rates": "populations.fitting.fit",
    "fit_schedule": "methods.schedules.fit",
    "ipss_assumptions": "methods.projection.factors",
    "japan_history": "populations.japan.history",
    "load_comparison": "briefing.comparison_file",
    "load_scenario": "experiments.scenario_file",
    "paper_model": "methods.marriage_model.inputs",
    "preset": "populations.presets",
    "project": "methods.projection.cohorts",
    "read_rates": "reader",
    "run_population": "methods.marriage_model.population",
    "save_scenario": "experiments.scenario_file",
    "shift_marriage": "methods.marriage_model.shift",
    "simulate": "experiments.experiment",
    "simulate_cohort": "simulation.cohort",
    "table_from_rates": "methods.fertility_tables.table",
    "write_briefing": "briefing.compose",
}
__all__ = [*_HOME_OF]


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'fertsim' has no attribute {name!r}")
    return getattr(import_module(f"fertsim.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
