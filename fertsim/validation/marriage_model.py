"""Inaba's published figures, and the agreement of his model with the microsimulation."""

from collections.abc import Iterator
from dataclasses import replace

from fertsim.methods.marriage_model.inputs import japan_women, paper_model
from fertsim.methods.marriage_model.linear import FIRST_COHORT, PAPER_SHIFT, LinearFormulas, printed_tfr
from fertsim.methods.marriage_model.population import run_population
from fertsim.methods.marriage_model.shift import shift_marriage
from fertsim.methods.marriage_model.simulated import simulated_model
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion
from fertsim.validation.known_gaps import explained

_SOURCE = "Inaba, A Dynamical Model for Populations Reproduced by First Marriage"
_THEORY = "Inaba, the ergodic theorem (equations 2-10 to 2-12)"


def _tables() -> list[Check]:
    """Each table is represented by the cell from which we are furthest."""
    criterion = Criterion(
        "replication", f"{_SOURCE}, tables 4-1 to 4-4", 0.005, "Precision: printed to two decimals"
    )
    rows = []
    for never_married in printed_tfr("period"):
        linear = LinearFormulas(never_married)
        result = shift_marriage(paper_model(linear), linear=linear)
        for kind, table in (("period", result.periods), ("cohort", result.cohorts)):
            printed, ours = printed_tfr(kind)[never_married], table["tfr_linear"]
            worst = (ours - printed).abs().idxmax()
            figure = (
                f"Linear {kind} TFR with {never_married:.0%} never married, furthest of ten values ({worst})"
            )
            rows.append(criterion.check(figure, printed[worst], ours[worst]))
    return rows


def _worked_examples() -> Iterator[Check]:
    linear, model = LinearFormulas(), paper_model()
    criterion = Criterion(
        "replication", f"{_SOURCE}, example 4-1", 0.0005, "Precision: printed to three decimals"
    )
    figure = "Shift per cohort that gives a period mean age at marriage of 26 in 1990"
    yield criterion.check(figure, PAPER_SHIFT, linear.shift_for(26))

    fall = float(1 - linear.period_tfr(PAPER_SHIFT, 45) / linear.cohort_tfr(0))
    criterion = Criterion(
        "replication",
        f"{_SOURCE}, section IV",
        0.5,
        "Precision: the paper divides 1.74 by 2.09, both rounded",
    )
    yield criterion.check("Fall of period TFR by 1990 that the shift explains, in per cent", 16.7, 100 * fall)

    criterion = Criterion(
        "replication", f"{_SOURCE}, equation 3-4", 0.0005, "Precision: printed to three decimals"
    )
    yield criterion.check("Replacement TFR, Japan about 1989", 2.079, model.replacement_tfr)

    moved_age = (linear.age_at_marriage + PAPER_SHIFT * (45 - linear.wait)) / (1 + PAPER_SHIFT)
    closed_form = float((1 - linear.never_married) * linear.children(moved_age) / (1 + PAPER_SHIFT))
    integrated = shift_marriage(model).periods.loc[FIRST_COHORT + 45, "tfr"]
    reason = "Single years of age, and T(a) held at 0 where the line is negative"
    criterion = Criterion("code", "Closed form of Inaba's equation 4-3 for a linear T(a)", 0.002, reason)
    yield criterion.check("Exact period TFR in 1990, by integration", closed_form, integrated)


def _long_run() -> list[Check]:
    model = paper_model(LinearFormulas(never_married=0.2))
    run = run_population(model, japan_women(), years=500)
    pyramid = run.pyramid(500)
    misplaced = (pyramid / pyramid.sum(axis=None) - model.stable_population()).abs().sum(axis=None) / 2
    growth = Criterion("code", _THEORY, 0.01, "What is left of Japan's 1990 pyramid after 500 years")
    lotka, ours = 1000 * model.growth_rate, 1000 * run.totals["growth_rate"].iloc[-1]
    outside = "Women outside the stable pyramid by age and marital state after 500 years, in per cent"
    return [
        growth.check("Growth after 500 years against Lotka's rate, per 1,000 a year", lotka, ours),
        replace(growth, tolerance=0.05).check(outside, 0, 100 * misplaced),
    ]


def _against_the_simulation() -> Check:
    parameters, sampling = preset("japan-1950"), Sampling(women=20_000)
    simulated, ours = simulate_cohort(parameters, sampling).tfr, simulated_model(parameters, sampling).tfr
    reason = "1 %: the model works in years and the simulation in months"
    criterion = Criterion("code", "The microsimulation, Japan's cohort of 1950", 0.01 * simulated, reason)
    return criterion.check("Marriage model fed with a simulated cohort's rates: TFR", simulated, ours)


def checks() -> list[Check]:
    return explained(*_tables(), *_worked_examples(), *_long_run(), _against_the_simulation())
