"""The Hutterite figures of Kono et al. (1984), its three experiments and its equations."""

from dataclasses import replace
from itertools import chain

import numpy as np

from fertsim.data.published import KONO
from fertsim.demography.fecundability import WHOLE_LOSS_MONTHS, marital_fertility, postpartum_months
from fertsim.methods.natural_fertility import rates
from fertsim.methods.natural_fertility.estimates import SteadyState, on_a_cohort
from fertsim.methods.natural_fertility.experiments import DESIGNS, PAPER_MARRIAGE_TFR, run_experiment
from fertsim.methods.natural_fertility.population import tables_in_use
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import Cohort, simulate_cohort
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion
from fertsim.validation.known_gaps import explained

_OBSERVED = f"{rates.EATON_AND_MAYER}, in table 2 of {KONO}"
_PAPER_RUN = f"{KONO}, table 2"
_EQUATIONS = f"{KONO}, equations 6–11"
_PAPER_NOISE = "Sampling error of the paper's 3,000 women (95 %)"
_TWO_RUNS = "Sampling error of the difference of two of the paper's runs of 3,000 women (95 %)"
# From the scatter of sixty such runs, rounded up.
_TOTAL_NOISE, _DIFFERENCE_NOISE = 0.15, 0.2
_RATE_NOISE = dict.fromkeys(range(20, 45, 5), 0.01) | {15: 0.004, 45: 0.004}
_STEPS = 2 + len(DESIGNS)
_NAMES: dict[rates.Rate, tuple[str, str]] = {
    "asfr": ("birth rate", "cohort TFR"),
    "marital_rate": ("marital rate", "total marital fertility at 20–49"),
}


def _hutterite_rates(cohort: Cohort, rate: rates.Rate, against: str) -> list[Check]:
    """The total and each age group, against the `paper` or the `observed` record.

    The record is a calibration target, though not ours: the paper drew marriage and fecundability from it.
    """
    table = rates.beside_the_hutterites(cohort, rate)
    total, (name, total_name) = rates.totals(table), _NAMES[rate]
    if against == "paper":
        label = "Hutterites, the paper's run"
        in_total = Criterion("replication", _PAPER_RUN, _TOTAL_NOISE, _PAPER_NOISE)
        by_age = {age: replace(in_total, tolerance=noise) for age, noise in _RATE_NOISE.items()}
    else:
        label, reason = "Hutterites, observed", "The paper's own run was this far from the record"
        miss = round(float(abs(total["paper"] - total["observed"])), 4)
        worst = round(float((table["paper"] - table["observed"]).abs().max()), 4)
        in_total = Criterion("calibration", _OBSERVED, miss, reason)
        in_group = replace(in_total, tolerance=worst, reason=f"{reason} in its worst age group")
        by_age = dict.fromkeys(table.index, in_group)
    rows = [in_total.check(f"{label}: {total_name}", total[against], total["ours"])]
    for age, row in table.iterrows():
        figure = f"{label}: {name} at {rates.group_name(age)}"
        rows.append(by_age[age].check(figure, row[against], row["ours"]))
    return rows


def _from_the_printed_inputs(cohort: Cohort) -> list[Check]:
    parameters = preset("hutterite")
    tables, ours = tables_in_use(parameters), rates.five_year_rates(cohort, "marital_rate")

    def equation_8(first_age: int) -> float:
        conceived_at = first_age + (np.arange(60) + 0.5 - 9) / 12
        during = tables.loc[conceived_at.astype(int)]
        by_month = marital_fertility(
            during["fecundability"],
            sterile=np.interp(conceived_at, tables.index, tables["sterility"]),
            miscarriage=during["miscarriage"],
            childless=0,
            postpartum=postpartum_months(parameters.breastfeeding_months),
        )
        return float(by_month.mean())

    programs = f"Two separate programs run on table 1 of {KONO}; not a published figure"
    total = Criterion(
        "code", programs, 0.1, "Room for what the paper does not print, such as the lengths of breastfeeding"
    )
    by_age = Criterion(
        "code",
        f"{KONO}, with the inputs of table 1 read nine months before each birth",
        0.02,
        "The equation assumes a steady state, and leaves out the months of a lost pregnancy",
    )
    rows = [total.check("Hutterites: cohort TFR that the printed inputs give", 8.46, cohort.tfr)]
    for age in (30, 40):
        figure = f"Hutterites: marital rate at {rates.group_name(age)} by the paper's equation 8"
        rows.append(by_age.check(figure, round(equation_8(age), 4), ours[age]))
    return rows


def _experiments(sampling: Sampling) -> list[Check]:
    """The paper gives these results in words and figures, so each row puts one of its statements as a number."""
    marriage, feeding, mortality = (
        run_experiment(name, preset("hutterite"), sampling.part(index, _STEPS))
        for index, name in enumerate(DESIGNS, start=2)
    )
    by_age_at_marriage, by_months, by_life = (each.sum(axis=1) for each in (marriage, feeding, mortality))
    line = np.polyval(np.polyfit(marriage.index, by_age_at_marriage, 1), marriage.index)
    late = marriage.loc[:, 35:].sum(axis=1)
    groups = feeding.T.groupby(feeding.columns // rates.GROUP_YEARS).sum()
    steps = -by_months.diff().dropna()
    exact = (0, "Precision: the paper's statement, as a count")
    spanned = [by_age_at_marriage.min() <= tfr <= by_age_at_marriage.max() for tfr in PAPER_MARRIAGE_TFR]
    rows = {
        "Later marriage lowers TFR from 10.2 to 7.4: of these two, those reached by marrying at 18–26": (
            2, sum(spanned), 0, "Precision: a count, because the paper's ages stand only in a figure",
        ),
        "Later marriage lowers TFR “almost linearly”: furthest of 18–26 from a line": (
            0, (by_age_at_marriage - line).abs().max(), _TOTAL_NOISE, _PAPER_NOISE,
        ),
        "Later marriage leaves late rates alone: births after 35 lost by marrying at 26 and not 18": (
            0, late[18] - late[26], 0.1, _TWO_RUNS,
        ),
        "Breastfeeding lowers every age: five-year groups that fall between 0 and 24 months": (
            len(groups), (groups[24] < groups[0]).sum(), *exact,
        ),
        "Breastfeeding acts most below 8 months: of the two steepest four-month steps, those below 8": (
            2, (steps.nlargest(2).index <= 8).sum(), *exact,
        ),
        "Infant mortality hardly matters above a life expectancy of 55: fall in TFR from 55 to 75": (
            0, by_life[55] - by_life[75], _DIFFERENCE_NOISE, _TWO_RUNS,
        ),
    }  # fmt: skip
    return [
        Criterion("replication", f"{KONO}, section III-3", tolerance, reason).check(figure, stated, ours)
        for figure, (stated, ours, tolerance, reason) in rows.items()
    ]


def _steady_state(sampling: Sampling) -> list[Check]:
    state = SteadyState()
    rate = state.simulated_rate(sampling)
    closed_form = "The closed form 1 / (p (1 − a)) + 3a / (1 − a) + 9 + I, for p = a = 0.2 and I = 6"
    interval = Criterion("code", closed_form, 0.1, "Chance, with 20,000 women or more")
    estimate = Criterion("code", _EQUATIONS, 0.004, "2 %: chance, with 20,000 women or more")
    figure, true = "Fecundability estimated in a steady state", state.fecundability
    in_full = state.estimate(rate, WHOLE_LOSS_MONTHS)
    return [
        interval.check("Steady state: mean months between births", state.birth_interval, 12 / rate),
        estimate.check(f"{figure}, with all three months of a loss counted", true, in_full),
        estimate.check(f"{figure}, by the equations as printed", true, state.estimate(rate)),
    ]


def _estimate_on_the_cohort(cohort: Cohort) -> list[Check]:
    found = on_a_cohort(preset("hutterite"), cohort)
    algebra = Criterion("code", _EQUATIONS, 1e-12, "Rounding in the arithmetic")
    change = (found["round_trip"] - found["true"]).abs().max()
    rows = [algebra.check("Fecundability to marital rates and back: largest change at any age", 0, change)]
    for age, true in found["true"][[25, 45]].items():
        tenth = Criterion(
            "code", f"{KONO}, table 1 and equations 6–11", round(true / 10, 4), "A tenth of the true value"
        )
        figure = f"Fecundability at {age}, estimated from a whole simulated cohort"
        rows.append(tenth.check(figure, round(true, 4), found["estimate"][age]))
    return rows


def checks(sampling: Sampling) -> list[Check]:
    cohort = simulate_cohort(preset("hutterite"), sampling.part(0, _STEPS))
    tables = [_hutterite_rates(cohort, rate, against) for against in ("observed", "paper") for rate in _NAMES]
    return explained(
        *chain(*tables),
        *_from_the_printed_inputs(cohort),
        *_steady_state(sampling.part(1, _STEPS)),
        *_estimate_on_the_cohort(cohort),
        *_experiments(sampling),
    )
