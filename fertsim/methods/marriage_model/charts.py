"""The charts of Inaba's marriage model."""

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import (
    Drawing,
    Level,
    Line,
    Mark,
    cohort_line,
    dots,
    period_line,
    series_lines,
    trace,
)
from fertsim.methods.marriage_model.inputs import PAPER_YEAR
from fertsim.methods.marriage_model.linear import FIRST_COHORT, PAPER_SHIFT, LinearFormulas, printed_tfr
from fertsim.methods.marriage_model.model import STATES, MarriageModel

SOURCE = "After Inaba, A Dynamical Model for Populations Reproduced by First Marriage"
_STATE_LABELS = dict(zip(STATES, ("Never married", "In a first marriage", "Formerly married"), strict=True))


def _pyramid(shares: pd.DataFrame, outline: pd.Series) -> Drawing:
    """Shares by age and STATES, stacked sideways, and the outline of another population."""
    ages, bars = shares.index, []
    for (state, name), colour in zip(_STATE_LABELS.items(), colours.SERIES, strict=False):
        marker = {"color": colours.translucent(colour, 0.75), "line": {"width": 0}}
        bars.append(trace(name, shares[state], ages, type="bar", orientation="h", width=1, marker=marker))
    return Drawing(
        [*bars, trace(outline.name, outline, ages, mode="lines", line={"color": colours.OBSERVED})]
    )


def _by_formula(name: str, values: pd.Series, colour: str) -> Line:
    return Line(name, values, colour, dash="dot", width=1.5)


def _placed(cohorts: pd.Series, ages: pd.Series) -> pd.Series:
    """Cohorts at the calendar year in which they reach these ages. Those before the first are all like it."""
    years = cohorts.index + ages
    placed = pd.Series(np.append(cohorts.iloc[0], cohorts), np.append(FIRST_COHORT, years).round(2))
    return placed[placed.index <= cohorts.index[-1] + 1]


def _printed(periods: pd.DataFrame) -> list[Line]:
    """The paper's own table, where the settings are the paper's."""
    for never_married, values in printed_tfr("period").items():
        expected = LinearFormulas(never_married).period_tfr(PAPER_SHIFT, values.index - FIRST_COHORT)
        if np.allclose(periods.loc[values.index, "tfr_linear"], expected, rtol=0, atol=1e-6):
            return [dots("Printed in the paper", values)]
    return []


def shift_chart(
    model: MarriageModel, linear: LinearFormulas, periods: pd.DataFrame, cohorts: pd.DataFrame
) -> Chart:
    at_birth = cohorts["age_at_marriage"] + linear.wait
    cohort, cohort_linear = (_placed(cohorts[name], at_birth) for name in ("tfr", "tfr_linear"))
    now, mothers = periods.at[PAPER_YEAR, "tfr"], np.interp(PAPER_YEAR, cohort.index, cohort)
    size = f"family size {'stays at' if abs(mothers - model.tfr) < 0.005 else 'to'} {mothers:.2f}"
    title = f"By {PAPER_YEAR} the yearly rate goes from {model.tfr:.2f} to {now:.2f}, and {size}"
    if cohorts["age_at_marriage"].nunique() == 1:
        title = f"With no delay, the yearly rate and family size both stay at {model.tfr:.2f}"
    printed = _printed(periods)
    marks: list[Mark] = [
        period_line(periods["tfr"], "Yearly rate (period TFR), exact"),
        _by_formula("Period, linear formula", periods["tfr_linear"], colours.PERIOD),
        cohort_line(cohort, "Family size (cohort TFR), exact"),
        _by_formula("Cohort, linear formula", cohort_linear, colours.COHORT),
        *printed,
    ]
    drawn = pd.concat([periods["tfr"], periods["tfr_linear"], cohort])
    low, high = (1.0, 2.25) if drawn.min() > 1 and drawn.max() < 2.2 else (0.0, steady_top(drawn.max()))
    if low < model.replacement_tfr < high:
        marks.append(Level(model.replacement_tfr, f"Replacement {model.replacement_tfr:.2f}"))
    numbers = {
        "Period TFR, exact": periods["tfr"],
        "Period TFR, linear": periods["tfr_linear"],
        **{line.name: line.values for line in printed},
        "Cohort TFR, exact": cohorts["tfr"],
        "Cohort TFR, linear": cohorts["tfr_linear"],
        "Year at which that cohort is drawn": cohorts.index + at_birth,
    }
    return Chart(
        title,
        Axis("Year (cohorts at their mean age at birth)", (FIRST_COHORT, periods.index[-1]), "d"),
        Axis("Children per woman", (low, high)),
        marks,
        source=SOURCE,
        note="The paper’s period formula holds only from 45 years after the delay starts or stops.",
        numbers=pd.DataFrame(numbers).rename_axis("Year, or year of birth"),
    )


def story(model: MarriageModel, cohorts: pd.DataFrame) -> str:
    """What the main chart shows, and what the rates before the shift mean for the population."""
    ages = cohorts["age_at_marriage"]
    step = ages.diff().iloc[1]
    why = ""
    if step:
        how = "later, which spreads births over more" if step > 0 else "sooner, which packs births into fewer"
        why = f"Each cohort marries {how} years: the yearly rate runs {'below' if step > 0 else 'above'} family size. "
        if ages.iloc[-1] == ages.iloc[-2]:
            why += f"Once the delay has stopped, both settle at {cohorts['tfr'].iloc[-1]:.2f}. "
    growth = f"{100 * model.growth_rate:+.2f}".replace("-", "−")
    return (
        f"{why}Before any delay, a newborn girl has {model.nrr:.3f} daughters (NRR), replacement takes "
        f"{model.replacement_tfr:.2f} children, and growth tends to {growth}% a year."
    )


def age_chart(periods: pd.DataFrame, cohorts: pd.DataFrame) -> Chart:
    ages = cohorts["age_at_marriage"]
    start = int(ages.iloc[0])
    return Chart(
        f"The brides of {PAPER_YEAR} are {periods.at[PAPER_YEAR, 'age_at_marriage']:.1f} years old on average",
        Axis("Year (cohorts at their mean age at marriage)", (FIRST_COHORT, periods.index[-1]), "d"),
        Axis("Mean age at first marriage", (start - 5, start + 18)),
        [
            period_line(periods["age_at_marriage"], "A year’s brides (period), exact"),
            _by_formula("Period, linear formula", periods["age_at_marriage_linear"], colours.PERIOD),
            cohort_line(_placed(ages, ages), "Cohort"),
        ],
        source=SOURCE,
    )


def children_chart(model: MarriageModel, linear: LinearFormulas, simulated: bool) -> Chart:
    children = model.children_by_age_at_marriage()
    line = pd.Series(linear.children(children.index + 0.5), children.index)
    return Chart(
        f"Marrying a year later means {abs(linear.v):.3f} {'more' if linear.v > 0 else 'fewer'} children, on average",
        Axis("Age at marriage", (FIRST_AGE, END_AGE - 1)),
        Axis("Children per marriage", (0, steady_top(children["U"].max()))),
        [
            Line("If the marriage lasts (U)", children["U"], colours.SERIES[0], dash="dash"),
            Line("Allowing for divorce and widowhood (T)", children["T"], colours.SERIES[1]),
            Line("And for her own death (S)", children["S"], colours.SERIES[2], dash="dashdot"),
            _by_formula("The formulas’ straight line", line.where(line >= 0), colours.OBSERVED),
        ],
        source=SOURCE,
        note="S ≤ T ≤ U at every age. Where few women die before 50, S lies almost on T."
        + (" Chance makes the curves ragged at ages when few simulated women marry." if simulated else ""),
    )


def rates_chart(model: MarriageModel, simulated: pd.Series | None = None) -> Chart:
    """`simulated` is the birth rate by age of the cohort whose rates the model was fed."""
    rates = model.rates_by_age()
    title = f"Marriages at {model.age_at_marriage:.1f} on average lead to {model.tfr:.2f} children per woman"
    marriages = Line("First marriages (φ)", rates["first_marriages"], colours.SERIES[0])
    marks = [marriages, cohort_line(rates["births"], "Births (ASFR)")]
    if simulated is not None:
        had = simulated.sum()
        title = f"The model gives {model.tfr:.3f} children per woman, and the simulated cohort had {had:.3f}"
        marks.append(dots("Births in the simulation", simulated))
    y = Axis("Per woman a year", (0, steady_top(rates.max(axis=None))))
    return Chart(title, Axis("Age", (FIRST_AGE, END_AGE - 1)), y, marks, source=SOURCE)


def population_chart(totals: pd.DataFrame, source: str) -> Chart:
    totals = 100 * totals / totals["women"].iloc[0]
    states = totals[list(STATES)].rename(columns=_STATE_LABELS)
    numbers = {"All women": totals["women"], **states, "Births of both sexes": totals["births"]}
    everyone = Line("All women", totals["women"], colours.OBSERVED, width=3)
    return Chart(
        f"After {len(totals) - 1} years, 100 women have become {totals['women'].iloc[-1]:,.0f}",
        Axis("Year", (totals.index[0], totals.index[-1]), "d"),
        Axis("Women, per 100 at the start", (0, steady_top(totals["women"].max()))),
        [everyone, *series_lines(states, ("dash", "solid", "dot"))],
        source=source,
        note="With the rates before any delay, and no migration.",
        direct_labels=True,
        numbers=pd.DataFrame(numbers).rename_axis("Year"),
    )


def growth_chart(model: MarriageModel, totals: pd.DataFrame, source: str) -> Chart:
    growth, settled = 100 * totals["growth_rate"], 100 * model.growth_rate
    reach = steady_top(max(growth.abs().max(), abs(settled), 1))
    return Chart(
        f"Whatever the start, growth settles at {settled:+.2f}% a year".replace("-", "−"),
        Axis("Year", (growth.index[0], growth.index[-1]), "d"),
        Axis("Growth, % a year", (-reach, reach)),
        [Line("Growth in the year", growth, colours.OBSERVED), Level(settled, "Intrinsic growth rate")],
        source=source,
    )


def pyramid_chart(model: MarriageModel, pyramid: pd.DataFrame, when: str, source: str) -> Chart:
    stable, reached = model.stable_population(), pyramid.sum(axis=1)
    outline = (reached / reached.sum()).rename(when)
    numbers = stable.rename(columns=_STATE_LABELS).join(outline).rename_axis("Age")
    return Chart(
        f"In the stable population {stable['married'].sum():.0%} of women are in a first marriage, "
        f"and {stable.loc[65:].sum(axis=None):.0%} are 65 or older",
        Axis(
            "Share of all women", (0, steady_top(max(stable.sum(axis=1).max(), outline.max(), 0.02))), ".1%"
        ),
        Axis("Age", (0, 105)),
        [_pyramid(stable, outline)],
        source=source,
        note="Bars: the pyramid that these rates lead to from any start. Line: how far the population has come.",
        stacked=True,
        numbers=numbers,
        layout={"hovermode": "y unified", "bargap": 0},
    )
