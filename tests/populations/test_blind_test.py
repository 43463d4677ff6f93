from dataclasses import replace

import pytest

from fertsim import Sampling
from fertsim.data import published
from fertsim.populations import blind_test
from fertsim.populations.blind_test import COMMON_VALUES, Survey, halves
from fertsim.populations.countries import shipped
from fertsim.simulation.cohort import simulate_cohort

FEW = Sampling(women=2000)


def test_the_surveys_go_to_the_halves_by_turns():
    tuning, judged = ([survey.code for survey in half] for half in halves())
    assert (len(tuning), len(judged)) == (36, 35)
    assert (tuning[:2], judged[:2]) == (["AFG", "ALB"], ["AGO", "ARM"])


def test_a_survey_is_simulated_as_measured_and_without_any_birth_rate(monkeypatch):
    read = published._read

    def without_births(name):
        assert "asfr" not in name
        return read(name)

    survey = replace(next(each for each in halves()[1] if each.code == "KEN"))
    monkeypatch.setattr(published, "_read", without_births)
    monkeypatch.delattr(shipped, "_fit_of")
    parameters = survey.parameters(COMMON_VALUES, FEW)
    cohort = simulate_cohort(parameters, Sampling(20_000))
    assert parameters.intended_children == 3.7
    assert cohort.contraceptive_prevalence == pytest.approx(0.625, abs=0.02)
    assert cohort.column("married").reshape(7, 5).mean(axis=1) == pytest.approx(survey.in_union, abs=0.04)


def test_the_common_values_are_chosen_without_the_judging_half(monkeypatch):
    monkeypatch.setattr(blind_test, "halves", lambda: (halves()[0][:1], None))
    assert set(blind_test.choose_common_values(Sampling(women=100))) == set(COMMON_VALUES)


def test_bongaarts_formula_by_hand():
    survey = Survey("KEN", 2022, 3.7, insusceptible_months=6.5, prevalence=0.5)
    vars(survey).update(in_union=[0.6] * 7, modern_share=1.0)
    indices, aborted = survey.bongaarts_terms()
    assert indices == pytest.approx(0.6 * (1 - 1.08 * 0.5 * 0.9) * 0.8)
    assert aborted == pytest.approx(0.4 * 1.5 * 35 * 0.0427)
