"""The runs that a lesson names, and their results, shared by everyone who takes it."""

import threading
from dataclasses import astuple, dataclass, replace

from fertsim.experiments.experiment import Experiment, simulate
from fertsim.experiments.scenario import Scenario
from fertsim.populations.japan.history import HISTORY_WOMEN, JapanHistory, japan_history
from fertsim.populations.japan.runs import Freeze
from fertsim.simulation.sampling import Sampling, no_progress

# As many as on the Japan page, so that a lesson and that page give the same numbers.
LESSON_WOMEN = HISTORY_WOMEN
_MOST_KEPT = 64


@dataclass(frozen=True)
class JapanRun:
    name: str
    freeze: Freeze | None = None


Plan = Scenario | JapanRun
Result = Experiment | JapanHistory


@dataclass(frozen=True)
class Run:
    label: str
    plan: Plan


_kept: dict[tuple[str, int, int], Result] = {}
_simulating = threading.Lock()


def _simulate(plan: Plan, sampling: Sampling) -> Result:
    if isinstance(plan, JapanRun):
        return japan_history(plan.name, sampling, freeze=plan.freeze)
    return simulate(plan, sampling)


def result_of(plan: Plan, sampling: Sampling) -> Result:
    """A class asks for a run at the same moment, before any cache has it: one simulates, and the rest wait."""
    key = (repr(astuple(plan)), sampling.women, sampling.seed)
    if (result := _kept.get(key)) is None:
        sampling.progress(0.0)
        with _simulating:
            if (result := _kept.get(key)) is None:
                # It must not give way to those who wait for it. A lesson's runs are short.
                result = _simulate(plan, replace(sampling, progress=no_progress))
                if len(_kept) >= _MOST_KEPT:
                    del _kept[next(iter(_kept))]
                _kept[key] = result
    return result
