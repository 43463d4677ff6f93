"""Complete a population's unfinished cohorts, by an extrapolation of its rates or by log-gamma fits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.data.completion import errors
from fertsim.data.completion.carry import carry_forward, with_order_note
from fertsim.data.completion.result import BAND, DEFAULT_METHOD, DRAWN_AT_AGE, METHODS, Completion
from fertsim.data.dataset import FertilityData
from fertsim.data.projected_years import observed_part
from fertsim.demography import lexis
from fertsim.demography.extrapolation import EXTRAPOLATIONS
from fertsim.errors import checked, unknown_name
from fertsim.methods.schedules.events import rates_by_event
from fertsim.methods.schedules.fit import FitError
from fertsim.methods.schedules.restrained import fit_restrained
from fertsim.methods.schedules.schedule import ALL_BIRTHS, BIRTH_ORDERS
from fertsim.populations.observed import Data, as_data
from fertsim.words import spans


def by_event(completion: Completion) -> dict[str, pd.DataFrame]:
    """Year × age for orders 1, 2, 3 and 4+ where there are those, and otherwise for all births."""
    data = FertilityData.from_rates(completion.name, "period", completion.rates, by_order=completion.by_order)
    return rates_by_event(data)


def extrapolated(
    data: FertilityData, method: str = DEFAULT_METHOD, until_year: int | None = None
) -> Completion:
    """As `carry_forward`, for a source that may hold projected years."""
    observed, notes = observed_part(data, until_year)
    completion = carry_forward(observed, method, until_year)
    return replace(completion, notes=(*notes, *completion.notes))


def _by_log_gamma(frozen: Completion, strength: float) -> Completion:
    """Fitted schedules take the place of frozen rates, for each cohort and event that has one."""
    last_year, events, failed = frozen.last_year, by_event(frozen), set()
    if any(
        rates.loc[last_year + 1].count() < frozen.rates.loc[last_year + 1].count()
        for rates in events.values()
    ):
        events = {ALL_BIRTHS: frozen.rates}
    fitted = {}
    for event, rates in events.items():
        cohorts = lexis.years_to_cohorts(rates)
        for born in frozen.unfinished.index.intersection(cohorts.dropna().index):
            seen = cohorts.loc[born].where(last_year - born >= AGES)
            try:
                cohorts.loc[born] = fit_restrained(seen, rates.loc[last_year + 1], event, strength).completed
            except FitError:
                failed.add(born)
        fitted[event] = lexis.cohorts_to_years(cohorts).loc[rates.index]
    total = frozen.rates + np.nan_to_num(sum(fitted[event] - events[event] for event in events))
    orders = {order: fitted[event] for order, event in enumerate(BIRTH_ORDERS, 1) if event in fitted}
    note = f"Frozen rates stand in for the cohorts {spans(failed)}, where too little is seen or the fit runs away."
    return replace(
        frozen,
        method="glg",
        rates=total.clip(lower=0),
        by_order=orders,
        last_order_open=True,
        notes=(*frozen.notes, *([note] if failed else [])),
    )


@checked
def complete_cohorts(
    data: Data, method: str = DEFAULT_METHOD, until_year: int | None = None, strength: float = 1.0
) -> Completion:
    """How many children each cohort seen to age 25 will have; with birth orders, also its family sizes.

    Args:
        data: A FertilityData, a country's name, or a path or DataFrame for read_rates.
        method: The word "damped" (a trend that fades), "trend" (five years of it), "frozen" or "glg" (log gamma).
        until_year: The last calendar year to use; by default the latest that serves.
        strength: A multiple (0–2) of the empirical correction for Japan, for "glg" by birth order.

    >>> fertsim.complete_cohorts("Sweden")
    <Completion: Sweden: women born in 1993 are on course for 1... children>
    """
    if method not in METHODS:
        raise unknown_name("method", method, METHODS)
    data = as_data(data)
    if method in EXTRAPOLATIONS:
        completion = extrapolated(data, method, until_year)
    else:
        completion = _by_log_gamma(extrapolated(data, "frozen", until_year), strength)
    if data.grouped:
        completion = replace(
            completion, notes=(*completion.notes, "Single ages are estimated from age groups.")
        )
    return with_order_note(completion)


def track_record(data: FertilityData, method: str) -> str:
    """How an extrapolation did on this source's own finished cohorts, in a sentence."""
    if method not in EXTRAPOLATIONS:
        return ""
    cases = errors.past_completions(observed_part(data)[0], [DRAWN_AT_AGE])
    if cases.empty:
        return "No cohort here has finished, so the method cannot be tested on these rates."
    misses = cases[list(EXTRAPOLATIONS)].sub(cases["actual"], axis=0).abs().mean()
    beside = "" if method == "frozen" else f" (frozen rates: {misses['frozen']:.3f})"
    return (
        f"On this population’s finished cohorts, cut at {DRAWN_AT_AGE}, the method missed by {misses[method]:.3f} "
        f"children on average{beside}, and its {BAND} held {errors.within_band(cases, method).sum()} "
        f"of {len(cases)}."
    )
