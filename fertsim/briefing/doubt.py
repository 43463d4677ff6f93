"""Doubt about the inputs: a scenario's lasting difference under other inputs, all varied together."""

import threading
from dataclasses import fields, replace

import numpy as np

from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import moved
from fertsim.briefing.official import FrozenKnots, OfficialBaseline, frozen
from fertsim.briefing.outcomes import Results
from fertsim.populations.countries import doubt
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Progress, Sampling, no_progress

# However few the comparison has, so that chance does not pass for doubt.
WOMEN = 20_000
_FITS_REMEMBERED = 64

# Where there is no country's fit to draw from: how far each input may be moved, either way. These are assumptions.
PERTURBATIONS = {
    "age_at_marriage": 1.0,
    "intended_children": 0.15,
    "abortion_level": 0.15,
    "contraceptive_efficacy": 0.02,
    "breastfeeding_months": 2.0,
    "never_married": 0.03,
    "marriage_spread": 0.05,
    "contraceptive_use": 0.1,
    "spacing_months": 6.0,
    "coital_frequency": 2.0,
    "divorce": 0.5,
    "widowhood": 0.5,
    "spouse_age_gap": 2.0,
    "life_expectancy": 2.0,
    "children_life_expectancy": 2.0,
    "breastfeeding_start": 0.15,
    "breastfeeding_variation": 0.5,
    "stopping_gap": 1.0,
    "stopping_age_slope": 0.3,
    "fecundability_variation": 0.2,
    "later_sterility": 0.3,
    "separation": 0.01,
    "new_union": 0.1,
    "exposure_outside_unions": 0.05,
    "lifelong_inclination": 0.3,
    "non_user_risk": 0.05,
    "first_wait": 0.3,
    "irregular_spacing": 0.3,
    "abortion_by_wish": 0.3,
    "breastfeeding_effect": 0.1,
    "boys_per_girl": 0.01,
}

_drawn: dict[tuple[str, FrozenKnots], list[FrozenKnots]] = {}
_remembering = threading.Lock()


def uncertain_inputs(baseline: Baseline) -> list[str]:
    """Those that nobody measured. A rule at its neutral value is no part of the baseline."""
    values = baseline.present.values()
    neutral = {each.name for each in fields(Parameters) if each.default == values.get(each.name)}
    return [
        name
        for name, origin in baseline.origins().items()
        if not origin.startswith(("published", "official", "measured")) and name not in neutral
    ]


def _other_fits(baseline: OfficialBaseline, progress: Progress) -> list[OfficialBaseline]:
    """Drawing takes seconds, and every edit of a scenario asks for the same sets again."""
    key = baseline.country, baseline.knots
    if (sets := _drawn.get(key)) is None:
        sets = [frozen(each.knots) for each in doubt.plausible_inputs(baseline.fitted, progress)]
        with _remembering:
            _drawn[key] = sets
            if len(_drawn) > _FITS_REMEMBERED:
                del _drawn[next(iter(_drawn))]
    return [replace(baseline, knots=knots) for knots in sets]


def _cases(comparison: Comparison, options: list[Option], sampling: Sampling) -> list[list[Conditions]]:
    """For the baseline's own inputs and then each other set: what the lasting cohort meets under each option."""
    baseline, cases = comparison.baseline, [[comparison.lasting_conditions(option) for option in options]]
    if isinstance(baseline, OfficialBaseline):
        others = _other_fits(baseline, sampling.part(0, 2).progress)
        for step, other in enumerate(others, start=1):
            cases.append(
                [replace(comparison, baseline=other).lasting_conditions(option) for option in options]
            )
            sampling.part(1, 2).progress(step / len(others))
        return cases
    names = uncertain_inputs(baseline)
    shares = np.random.default_rng(0).uniform(-1, 1, (doubt.SETS // 2, len(names)))
    for share in (*shares, *-shares):
        shift = {name: round(each * PERTURBATIONS[name], 4) for name, each in zip(names, share, strict=True)}
        cases.append([moved(conditions, shift) for conditions in cases[0]])
    return cases


def with_doubt(results: Results, sampling: Sampling) -> Results:
    """The results, with each scenario's `other_lasting` filled in."""
    if not results.outcomes:
        return results
    options = [Option(), *(outcome.option for outcome in results.outcomes)]
    cases, differences = _cases(results.comparison, options, sampling.part(0, 2)), []
    for step, case in enumerate(cases, start=1):
        unchanged, *changed = simulate_cohorts(case, replace(sampling, women=WOMEN, progress=no_progress))
        usual = results.lasting_tfr(unchanged, unchanged)
        differences.append([results.lasting_tfr(cohort, unchanged) - usual for cohort in changed])
        sampling.part(1, 2).progress(step / len(cases))
    # Only the movements are taken from these runs, so that the range lies around the figure reported.
    movements = (np.array(differences)[1:] - differences[0]).T
    outcomes = [
        replace(outcome, other_lasting=tuple(sorted((outcome.total.lasting + moves).tolist())))
        for outcome, moves in zip(results.outcomes, movements, strict=True)
    ]
    return replace(results, outcomes=outcomes)
