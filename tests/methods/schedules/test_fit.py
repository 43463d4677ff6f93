import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.arrays import AGES
from fertsim.methods.schedules.fit import fit_schedule
from fertsim.methods.schedules.schedule import GlgSchedule

TRUTHS = [
    GlgSchedule(0.94, 23.5, 2.8, -0.9, "first_marriage"),
    GlgSchedule(0.85, 26.0, 3.2, -0.7, "order_1", rho=2.5),
    GlgSchedule(0.70, 28.5, 3.4, -0.5, "order_2"),
    GlgSchedule(0.22, 31.0, 3.6, -0.3, "order_3"),
    GlgSchedule(0.05, 32.5, 4.0, -0.2, "order_4plus"),
    GlgSchedule(5.50, 28.0, 6.0, 0.0),
    GlgSchedule(1.50, 31.0, 5.0, 0.4),
]
PLAIN = GlgSchedule(0.8, 26, 3.2, -0.6, "order_2", strength=0)


def rates_of(schedule):
    return pd.Series(schedule.rates(), index=AGES)


@pytest.mark.parametrize("until_age", [None, 35])
@pytest.mark.parametrize("truth", TRUTHS, ids=lambda truth: truth.event)
def test_parameters_are_recovered_whole_and_cut_at_35(truth, until_age):
    fit = fit_schedule(rates_of(truth), truth.event, until_age=until_age)
    for name in fit.standard_errors:
        assert getattr(fit.schedule, name) == pytest.approx(getattr(truth, name), abs=2e-3)
    assert fit.completed.to_numpy() == pytest.approx(truth.rates(), abs=1e-5)


@pytest.mark.parametrize("until_age", [None, 35])
def test_standard_errors_match_the_scatter_of_repeated_samples(until_age):
    chances, women = PLAIN.rates(), 5000
    draws = np.random.default_rng(5).multinomial(women, [*chances, 1 - chances.sum()], size=80)[:, :-1]
    fits = [
        fit_schedule(pd.Series(draw / women, AGES), "order_2", strength=0, until_age=until_age, women=women)
        for draw in draws
    ]
    for name in fits[0].standard_errors:
        estimates = [getattr(fit.schedule, name) for fit in fits]
        error = np.mean([fit.standard_errors[name] for fit in fits])
        assert np.std(estimates) == pytest.approx(error, rel=0.25)
        assert np.mean(estimates) == pytest.approx(getattr(PLAIN, name), abs=error / 2)


def test_the_level_of_a_finished_cohort_is_binomial_and_of_a_year_poisson():
    cohort, year = (
        fit_schedule(rates_of(PLAIN), "order_2", strength=0, women=400, period=period)
        for period in (False, True)
    )
    assert cohort.standard_errors["level"] == pytest.approx(np.sqrt(0.8 * 0.2 / 400), rel=0.01)
    assert year.standard_errors["level"] == pytest.approx(np.sqrt(0.8 / 400), rel=0.01)


def test_the_note_says_what_is_assumed():
    assert fit_schedule(rates_of(PLAIN)).note == (
        "No number of women was given, so standard errors assume 10,000; four times as many would halve them."
    )
    assert fit_schedule(rates_of(PLAIN), women=2500).note == "Standard errors are for 2,500 women."


def test_rho_can_be_held():
    fit = fit_schedule(rates_of(TRUTHS[1]), "order_1", rho=1.0)
    assert fit.schedule.rho == 1.0 and "rho" not in fit.standard_errors and fit.deviance > 1e-4


def test_a_young_cohort_says_so():
    with refused("The cohort is too young to fit: its rates stop at age 27, and a fit needs them up to 30."):
        fit_schedule(rates_of(PLAIN), until_age=27)
    with refused(
        "The cohort is too young to fit: "
        "the ages observed hold under half of the events that the fit expects."
    ):
        fit_schedule(rates_of(GlgSchedule(1.4, 32, 5, -0.1)), until_age=30)


def test_failed_fits_say_so():
    with refused("The fit failed: these rates do not rise and fall with age as a GLG schedule does."):
        fit_schedule(pd.Series(0.02, AGES))
    with refused("A fit needs rates above 0 at 8 or more single ages."):
        fit_schedule(pd.Series(0.0, AGES))
    with refused("The fit failed: it gives more than one such event per woman, which cannot be."):
        fit_schedule(rates_of(GlgSchedule(1.2, 28, 4, -0.5, "order_2")), "order_2", until_age=32)


def test_rates_per_thousand_are_refused():
    with refused("A rate per woman must be between 0 and 1, not 50."):
        fit_schedule(pd.Series(50.0, AGES))
