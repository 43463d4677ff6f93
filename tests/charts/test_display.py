"""Every result, as a notebook shows it."""

import pandas as pd
import plotly.graph_objects as go
import pytest

import fertsim
from fertsim.methods.projection.ipss_report import japan_history as fitted_japan
from fertsim.methods.schedules.competing import synthetic_cohort
from fertsim.populations.fitting.fit import Fit
from fertsim.populations.fitting.target import choose_target

FEW = fertsim.Sampling(women=500)
UN, SIMULATED = "World Population Prospects", "microsimulation"


def japan():
    return fertsim.country_data("Japan")


def cohort():
    return fertsim.simulate_cohort(fertsim.preset(), FEW)


def later():
    return fertsim.simulate(fertsim.Scenario(changes=[fertsim.Change({"age_at_marriage": 28})]), FEW)


def population():
    model = fertsim.paper_model()
    return fertsim.run_population(model, model.stable_population(), 20)


# How to make it, its headline number, and whom its chart credits.
RESULTS = {
    "Cohort": (cohort, lambda it: f"{it.tfr:.2f}", SIMULATED),
    "Experiment": (later, lambda it: f"{it.after.tfr:.2f}", SIMULATED),
    "JapanHistory": (
        lambda: fertsim.japan_history("sm1", FEW),
        lambda it: f"{it.period_tfr[2024]:.2f}",
        "Vital",
    ),
    "FertilityData": (japan, lambda it: f"{it.tfr[2023]:.2f}", UN),
    "Schedule": (lambda: japan().schedule(year=2000), lambda it: f"{it.rates.sum():.2f}", UN),
    "Tempo": (
        lambda: fertsim.adjust_tempo(japan()),
        lambda it: f"{it.adjusted_tfr.loc[2018:2022].mean():.2f}",
        UN,
    ),
    "Fit": (
        lambda: Fit(choose_target(japan(), year=2000), {"age_at_marriage": 25}, cohort(), UN),
        lambda it: f"{it.observed_tfr:.2f}",
        UN,
    ),
    "FertilityTable": (
        lambda: fertsim.table_from_rates(cohort().by_order),
        lambda it: f"{it.family_sizes['0']:.0%}",
        "The rates given",
    ),
    "ShiftResult": (
        lambda: fertsim.shift_marriage(fertsim.paper_model()),
        lambda it: f"{it.periods.at[1990, 'tfr']:.2f}",
        "Inaba",
    ),
    "PopulationRun": (population, lambda it: f"{100 * it.totals.at[20, 'women']:.0f}", "Inaba"),
    "ScheduleFit": (
        lambda: fertsim.fit_schedule(japan().schedule(cohort=1960)),
        lambda it: f"{it.schedule.level:.2f}",
        UN,
    ),
    "CompetingFit": (
        lambda: fertsim.fit_competing_risks(synthetic_cohort()),
        lambda it: f"{it.deviance / it.single.deviance:.1%}",
        "Yoda",
    ),
    "History": (fitted_japan, lambda it: f"{it.latest_totals.sum():.2f}", UN),
    "Projection": (
        lambda: fertsim.project(fitted_japan(), fertsim.ipss_assumptions()),
        lambda it: f"{it.reference_ctfr:.2f}",
        UN,
    ),
    "Backtest": (
        lambda: fertsim.backtest(japan(), [40]),
        lambda it: f"{it.summary.at[40, 'glg_error']:.3f}",
        UN,
    ),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_prints_plots_and_is_a_table(name):
    make, headline, credit = RESULTS[name]
    result = make()
    assert repr(result).startswith(f"<{name}: ")
    assert headline(result) in repr(result)
    assert len(repr(result)) < 160
    figure = result.plot()
    assert isinstance(figure, go.Figure)
    assert figure.data
    assert headline(result) in figure.layout.title.text
    assert credit in figure.layout.annotations[-1].text.replace("<br>", " ")
    assert "<td>" in result._repr_html_()


def test_plot_takes_the_options_of_the_page():
    result = later()
    assert len(result.plot(tempo_adjusted=True).data) == len(result.plot().data) + 1


def test_a_frozen_history_does_not_pass_for_the_fit():
    frozen = fertsim.japan_history("today", FEW, freeze=fertsim.Freeze("age_at_marriage"))
    assert frozen.chart().title.startswith("With age at marriage as for women born in 1950: ")


def test_users_text_stays_text():
    table = fertsim.table_from_rates(pd.DataFrame({1: [0.2, 0.3]}, [20, 21]), label="<i>Ours</i>")
    for text in (table._repr_html_(), table.plot().layout.title.text):
        assert "&lt;i&gt;Ours" in text
        assert "<i>" not in text


def test_inputs_print_briefly():
    hutterite = fertsim.preset("hutterite")
    assert repr(hutterite).startswith("<Parameters from hutterite: age_at_marriage=")
    for held in (fertsim.Scenario(hutterite), fertsim.paper_model(), fertsim.ipss_assumptions()):
        assert len(repr(held)) < 260
