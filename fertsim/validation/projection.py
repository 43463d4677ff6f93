"""The IPSS report's figures, and what the GLG fits recover from data of known origin."""

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.demography import glg
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.cohorts import project
from fertsim.methods.projection.factors import VARIANTS, dissolution_effect, ipss_assumptions
from fertsim.methods.schedules import competing
from fertsim.methods.schedules.fit import ScheduleFit, fit_schedule
from fertsim.methods.schedules.schedule import FIRST_MARRIAGE, GlgSchedule
from fertsim.validation.check import Check, Criterion
from fertsim.validation.known_gaps import explained

_REPORT = "IPSS, fertility assumptions of the December 2006 projection"
_SYNTHETIC = "Synthetic cohort; method of Yoda, Beppu, Iwasawa and Ishii"
_SYMBOLS = {"level": "C", "u": "u", "b": "b", "lam": "λ"}
_REFERENCE_CTFR = {"medium": 1.20, "high": 1.47, "low": 1.02}
_WOMEN = 500_000


def _glg_values() -> list[Check]:
    shape = (23, 2.5, -0.9123)
    values = (
        ("G(20)", 0.040723, glg.distribution(20, *shape)),
        ("G(25)", 0.652539, glg.distribution(25, *shape)),
        ("G(30)", 0.950064, glg.distribution(30, *shape)),
        ("g(25)", 0.115588, glg.density(25, *shape)),
    )
    criterion = Criterion("code", "Reference values of the IPSS report's formulas", 5e-7, "Six decimals")
    return [
        criterion.check(f"GLG {name} for u = 23, b = 2.5, λ = −0.9123", known, float(ours))
        for name, known, ours in values
    ]


def _recovered(figure: str, source: str, truth: GlgSchedule, fit: ScheduleFit) -> Check:
    """The parameter that lies the most standard errors from the truth."""
    errors, true, ours = fit.standard_errors, vars(truth), fit.parameters
    name = max(errors, key=lambda name: abs(ours[name] - true[name]) / errors[name])
    criterion = Criterion("code", source, 3 * errors[name], f"Three standard errors, with {_WOMEN:,} women")
    return criterion.check(f"{figure}: furthest parameter ({_SYMBOLS[name]})", true[name], ours[name])


def _fits() -> list[Check]:
    truth = GlgSchedule(0.94, 23, 2.5, -0.9123, FIRST_MARRIAGE)
    chances = truth.rates()
    drawn = np.random.default_rng(2006).multinomial(_WOMEN, [*chances, 1 - chances.sum()])[:-1]
    rates = pd.Series(drawn / _WOMEN, index=AGES)
    rows, source = [], "First marriages generated from a known schedule"
    for label, until_age in (("whole cohort", None), ("cut at 35", 35)):
        fit = fit_schedule(rates, FIRST_MARRIAGE, until_age=until_age, women=_WOMEN)
        rows.append(_recovered(f"GLG fit, {label}", source, truth, fit))
    return rows


def _factors() -> list[Check]:
    criterion = Criterion(
        "replication", f"{_REPORT}, equation 6", 0.005, "Precision: printed to two decimals"
    )
    rows = []
    for variant, printed in _REFERENCE_CTFR.items():
        ours = ipss_assumptions(variant).reference.completed_fertility
        rows.append(criterion.check(f"Completed fertility of the reference cohort, {variant}", printed, ours))
    rounded = Criterion(
        "replication", f"{_REPORT}, table 1", 0.002, "Precision: its shares and ratios are printed rounded"
    )
    delta = "Effect of divorce, widowhood and remarriage (δ), women born in 1955"
    return [*rows, rounded.check(delta, 0.952, dissolution_effect())]


def _period_rates() -> list[Check]:
    reason = "Precision: the factors whose product it is are printed rounded"
    criterion = Criterion("replication", f"{_REPORT}, table 3", 0.005, reason)
    rows = []
    for variant in VARIANTS:
        ours = project(ipss_report.japan_history(), ipss_assumptions(variant)).period_tfr
        for year, printed in ipss_report.report_tfr(variant).items():
            figure = f"Projected period TFR of Japanese women in {year}, {variant}"
            rows.append(criterion.check(figure, printed, ours[year]))
    return rows


def _competing_risks() -> list[Check]:
    cohort = competing.synthetic_cohort(_WOMEN)
    fit = competing.fit_competing_risks(cohort, women=_WOMEN)
    change = (competing.recombine(competing.split(cohort)) - cohort).abs().max(axis=None)
    misfit = fit.deviance / fit.single.deviance if fit.single else np.nan
    algebra = Criterion("code", _SYNTHETIC, 1e-12, "Rounding in the arithmetic")
    better = Criterion("code", _SYNTHETIC, 0.1, "Clearly better means a tenth or less")
    return [
        algebra.check("Competing risks: largest change in a rate after splitting and recombining", 0, change),
        *(
            _recovered(f"Competing risks, cause '{cause}'", _SYNTHETIC, truth, fit.causes[cause])
            for cause, truth in competing.SYNTHETIC_CAUSES.items()
        ),
        better.check("Competing risks: misfit (deviance) as a share of one GLG's", 0, misfit),
    ]


def checks() -> list[Check]:
    return explained(*_glg_values(), *_fits(), *_factors(), *_period_rates(), *_competing_risks())
