"""The first step of a projection: fit the cohorts that are far enough along.

This is the slow step, and it does not depend on the assumptions. Do it once and project it many times.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE, Floats
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import cohort_line, period_line, with_gaps
from fertsim.data.completion.result import DRAWN_AT_AGE
from fertsim.data.countries import country_code
from fertsim.data.projected_years import observed_part
from fertsim.demography import lexis
from fertsim.errors import InputError, checked
from fertsim.methods.schedules.events import rates_by_event
from fertsim.methods.schedules.fit import FitError, fit_schedule
from fertsim.methods.schedules.restrained import fit_restrained
from fertsim.methods.schedules.schedule import EVENT_LABELS, GlgSchedule
from fertsim.populations.observed import Data, as_data
from fertsim.simulation.sampling import Progress, no_progress
from fertsim.words import spans

METHOD = "After the IPSS projection of December 2006"
REPORT_YEAR = 2005
# A cohort is far enough along once it has been followed from 15 to this birthday.
FITTED_FROM_AGE = 35


@dataclass(frozen=True, eq=False, repr=False)
class History(Displayed):
    """Rates up to `last_year`, and the schedules fitted to them.

    `observed` maps each event (the birth orders, or all births) to year × age, and `schedules` maps it to
    its fitted cohorts. `later_tfr` is what the data say of the years after `last_year`.
    """

    name: str
    last_year: int
    observed: dict[str, pd.DataFrame]
    schedules: dict[str, dict[int, GlgSchedule]]
    later_tfr: pd.Series
    notes: tuple[str, ...]
    credit: str = METHOD

    @property
    def finished_cohort(self) -> int:
        """The last cohort to have reached 50: 1955 for rates up to 2005."""
        return self.last_year - END_AGE

    @property
    def reference_cohort(self) -> int:
        """The cohort aged 15 in the last year: 1990."""
        return self.last_year - FIRST_AGE

    @property
    def latest_totals(self) -> Floats:
        """Completed fertility of the last fitted cohort, for each event."""
        return np.array([fitted[max(fitted)].rates().sum() for fitted in self.schedules.values()])

    @property
    def final_cohort(self) -> int:
        """The cohort born in the last year, after which nothing changes: 2005."""
        return self.last_year

    def chart(self) -> Chart:
        totals = [
            {born: each.rates().sum() for born, each in fits.items()} for fits in self.schedules.values()
        ]
        fitted = pd.DataFrame(totals).sum(skipna=False).sort_index().rename(lambda born: born + DRAWN_AT_AGE)
        period = lexis.total_fertility(sum(self.observed.values())).dropna()
        return Chart(
            f"{self.name}: the yearly rate was {period[self.last_year]:.2f} in {self.last_year}, "
            f"and the last fitted cohort comes to {self.latest_totals.sum():.2f} children",
            Axis(f"Year (cohorts at age {DRAWN_AT_AGE})", format="d"),
            Axis("Children per woman"),
            [period_line(with_gaps(period)), cohort_line(fitted, "Fitted cohorts (cohort TFR)")],
            source=self.credit,
            note=" ".join(self.notes),
        )


def as_in_the_report(name: str, last_year: int | None) -> bool:
    return last_year == REPORT_YEAR and country_code(name) == "JPN"


def _last_year(name: str, rates: pd.DataFrame, until_year: int | None) -> int:
    """The year asked for, or else the latest, that is complete and ends a cohort's 20 years of rates."""
    followed = lexis.years_to_cohorts(rates).loc[:, : FITTED_FROM_AGE - 1].dropna().index
    possible = rates.dropna().index.intersection(followed + FITTED_FROM_AGE - 1)
    if possible.empty:
        raise InputError(
            f"A projection needs rates at ages {FIRST_AGE}–{END_AGE - 1} that follow a cohort to age "
            f"{FITTED_FROM_AGE}, which takes {FITTED_FROM_AGE - FIRST_AGE} years in a row; "
            f"{name} has too few."
        )
    if until_year is not None and until_year not in possible:
        raise InputError(f"A projection of {name} can start from {spans(possible)}, not from {until_year}.")
    return int(possible.max()) if until_year is None else until_year


@checked
def fit_history(
    data: Data,
    until_year: int | None = None,
    strength: float = 1.0,
    progress: Progress = no_progress,
) -> History:
    """Fit each cohort aged 35 to 50 in the last year, by birth order where the data have orders.

    The fits are restrained by the last year's rates, except for Japan up to 2005, which is done as IPSS did it.

    Args:
        data: A FertilityData, a country's name, or a path or DataFrame for read_rates.
        until_year: The last calendar year to use; by default the latest that serves.
        strength: A multiple (0–2) of the empirical correction for Japan; 0 turns it off.
        progress: A function that is called with the share (0–1) of the work that is done.

    >>> fertsim.fit_history("Japan", until_year=2005).reference_cohort
    1990
    """
    data, notes = observed_part(as_data(data), until_year)
    period = data.as_kind("period")
    events = rates_by_event(period)
    last_year = _last_year(data.name, sum(events.values()), until_year)
    later_tfr = period.tfr.loc[last_year + 1 :]
    if until_year is None and not later_tfr.empty:
        notes.append(
            f"The years {spans(later_tfr.index)} follow no cohort from {FIRST_AGE} to {FITTED_FROM_AGE}, "
            f"so the projection starts from {last_year}."
        )
    if data.by_order and len(events) == 1:
        notes.append("Projecting by order needs orders 1, 2, 3 and 4+, so all births are taken together.")
    if data.grouped:
        notes.append("Single ages are estimated from age groups, so the fits are approximate.")
    observed = {event: rates.loc[:last_year] for event, rates in events.items()}
    schedules: dict[str, dict[int, GlgSchedule]] = {}
    for event, rates in observed.items():
        progress(len(schedules) / len(observed))
        by_cohort = lexis.years_to_cohorts(rates).loc[last_year - END_AGE :]
        schedules[event], failed = {}, {}
        for cohort in by_cohort.loc[:, : FITTED_FROM_AGE - 1].dropna().index:
            try:
                seen = by_cohort.loc[cohort]
                if as_in_the_report(data.name, last_year):
                    fit = fit_schedule(seen, event, strength=strength)
                else:
                    fit = fit_restrained(seen, rates.loc[last_year], event, strength)
                schedules[event][cohort] = fit.schedule
            except FitError as error:
                failed[cohort] = error
        label = EVENT_LABELS[event].lower()
        if not schedules[event]:
            raise FitError(f"No cohort of {data.name} can be fitted for {label}. {failed[min(failed)]}")
        if failed:
            notes.append(
                f"No schedule fits {label} of the cohorts {spans(failed)}; their neighbours stand in."
            )
    credit = f"{METHOD}. Rates: {data.credit}"
    return History(data.name, last_year, observed, schedules, later_tfr, tuple(notes), credit)
