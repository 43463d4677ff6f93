import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.methods.schedules import competing


@pytest.fixture(scope="module")
def cohort():
    return competing.synthetic_cohort()


def test_split_follows_the_formula():
    alone = competing.split(pd.DataFrame({"a": [0.1, 0.0], "b": [0.3, 0.3]}))
    assert alone["a"].tolist() == pytest.approx([1 - 0.6**0.25, 0])
    assert alone["b"].tolist() == pytest.approx([1 - 0.6**0.75, 0.6**0.75 * 0.5])


def test_splitting_and_recombining_returns_the_input(cohort):
    pd.testing.assert_frame_equal(competing.recombine(competing.split(cohort)), cohort, rtol=0, atol=1e-15)


def test_the_synthetic_cohort_has_a_hump_in_the_early_twenties(cohort):
    total = cohort.sum(axis=1)
    assert total[22] > total[24] < total[29]
    assert cohort["premarital"].sum() / total.sum() == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize("until_age", [None, 35])
def test_both_causes_are_recovered(cohort, until_age):
    fit = competing.fit_competing_risks(cohort, until_age=until_age, women=500_000)
    for cause, truth in competing.SYNTHETIC_CAUSES.items():
        for name, error in fit.causes[cause].standard_errors.items():
            assert getattr(fit.causes[cause].schedule, name) == pytest.approx(
                getattr(truth, name), abs=4 * error
            )
    assert fit.fitted[["premarital", "other"]].to_numpy() == pytest.approx(cohort.to_numpy(), abs=0.001)


def test_two_causes_fit_far_better_than_one_glg(cohort):
    fit = competing.fit_competing_risks(cohort)
    assert fit.deviance < fit.single.deviance / 100
    assert competing.fit_competing_risks(cohort, until_age=35).single is None


def test_premarital_births_become_first_marriages():
    ages = [20, 30]
    marriages = competing.first_marriages_by_cause(
        pd.Series([0.03, 0.05], ages), pd.Series([0.02, 0.01], ages), pd.Series([1.0, 0.8], ages)
    )
    assert marriages.to_numpy() == pytest.approx(np.array([[0.02, 0.01], [0.008, 0.042]]))
    with refused("At age 20 there are more marriages with a premarital pregnancy than first marriages."):
        competing.first_marriages_by_cause(pd.Series([0.01], [20]), pd.Series([0.02], [20]), 0.9)


def test_rates_that_cannot_be_first_events_are_refused(cohort):
    with refused("The rates sum to 1 or more, but a first marriage or first birth comes only once."):
        competing.split(cohort * 2)


def test_a_cause_that_cannot_be_fitted_is_named(cohort):
    with refused("Cause 'premarital': A fit needs rates above 0 at 8 or more single ages."):
        competing.fit_competing_risks(cohort.assign(premarital=0.0))


def test_japans_real_first_births_by_cause():
    by_cause = competing.japan_2009()
    assert by_cause.to_numpy().sum() == pytest.approx(0.6782, abs=0.0002)
    assert by_cause.loc[20:24, "premarital"].sum() == pytest.approx(0.636 * 0.1211)
    fitted = competing.fit_competing_risks(by_cause).fitted
    assert fitted[list(by_cause)].sum().tolist() == pytest.approx(by_cause.sum().tolist(), abs=0.002)
