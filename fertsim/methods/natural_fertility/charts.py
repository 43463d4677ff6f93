"""A population with no birth control: its rates beside the Hutterites', and the paper's experiments."""

from typing import NamedTuple

import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.marks import Bars, Level, Line, Mark, cohort_line, series_lines
from fertsim.data.published import KONO
from fertsim.methods.natural_fertility import rates
from fertsim.methods.natural_fertility.experiments import PAPER_MARRIAGE_TFR
from fertsim.methods.natural_fertility.population import is_hutterite, tables_in_use
from fertsim.simulation.cohort import Cohort
from fertsim.simulation.parameters import Parameters

_AGE = Axis("Age", (FIRST_AGE, END_AGE))
_LARGEST_FAMILY_SHOWN = 16


def rates_chart(parameters: Parameters, cohort: Cohort, rate: rates.Rate) -> Chart:
    table = rates.beside_the_hutterites(cohort, rate)
    total, drawn = rates.totals(table), table.set_axis(table.index.map(rates.group_name))
    ours = "The model gives" if is_hutterite(parameters) else "These inputs give"
    whose = "per woman" if rate == "asfr" else "to a wife married from 20 to 50"
    return Chart(
        f"{ours} {total['ours']:.2f} children {whose}; the Hutterites had {total['observed']:.2f}",
        Axis("Age"),
        Axis(
            "Births per woman a year (ASFR)" if rate == "asfr" else "Births per wife a year (marital rate)",
            (0, max(0.6, -(-float(table.max(axis=None)) // 0.3) * 0.3)),
        ),
        [
            Line("Hutterites, observed", drawn["observed"], colours.OBSERVED, dots=True),
            Line("The paper’s run", drawn["paper"], colours.SERIES[2], dash="dot", width=2),
            Line("Simulated here", drawn["ours"], colours.COHORT, dash="dash", width=3, dots=True),
        ],
        source=f"{SIMULATED}; observed rates of {rates.EATON_AND_MAYER}",
        note=f"The paper’s run adds up to {total['paper']:.2f}. Ours has {cohort.women:,} women.",
    )


def rates_story(parameters: Parameters, cohort: Cohort, rate: rates.Rate) -> str:
    table = rates.beside_the_hutterites(cohort, rate)
    gap = table["ours"].fillna(0) - table["observed"]
    furthest = " and ".join(
        f"{abs(gap[age]):.3f} {'above' if gap[age] > 0 else 'below'} it at {rates.group_name(age)}"
        for age in sorted(gap.abs().nlargest(2).index)
    )
    why = (
        "It runs on the inputs printed in the paper of Kono et al. (1984), and the gaps are not tuned away."
        if is_hutterite(parameters)
        else "These inputs are not theirs, so the record is only a yardstick."
    )
    return (
        "The Hutterites of North America used no birth control: their record is one of natural fertility. "
        f"Where it is furthest from that record, the simulation is {furthest}. {why}"
    )


def family_size_chart(cohort: Cohort) -> Chart:
    shares = cohort.parity_at_50
    sizes = pd.RangeIndex(_LARGEST_FAMILY_SHOWN + 1)
    grouped = shares.groupby(shares.index.map(lambda births: min(births, sizes[-1]))).sum()
    named = grouped.reindex(sizes, fill_value=0.0).set_axis([*map(str, sizes[:-1]), f"{sizes[-1]}+"])
    return Chart(
        f"The commonest number of births is {shares.idxmax()}; {shares[0]:.0%} of women have none",
        Axis("Births by age 50 (parity)"),
        Axis("Share of women who live to 50", (0, min(1, steady_top(float(named.max())))), ".0%"),
        [Bars("Share of women", named, colours.COHORT)],
        note="Most of those with none were sterile or never married. "
        "The paper gives the observed sizes only as a figure.",
    )


class _Wording(NamedTuple):
    axis: str
    line: str
    finding: str
    by_age: str
    note: str


_EXPERIMENTS = {
    "marriage": _Wording(
        "Mean age at marriage",
        "Marriage at {}",
        "Marrying at {last} and not {first}",
        "Later marriage takes births from the young ages",
        "As in the paper, marriages follow the Japanese standard schedule. It found an almost straight line.",
    ),
    "breastfeeding": _Wording(
        "Months of breastfeeding",
        "{} months",
        "Breastfeeding for {last} months and not {first}",
        "Breastfeeding lengthens birth intervals at every age",
        "As in the paper, every mother breastfeeds equally long. It found the steepest fall below 8 months.",
    ),
    "mortality": _Wording(
        "Children’s life expectancy at birth",
        "Life expectancy {}",
        "A life expectancy of {last} and not {first}",
        "Infant deaths hardly move the curve",
        "A baby’s death ends breastfeeding. The paper found hardly any effect above 55. In our life tables "
        "infant mortality stalls from 45 to 55 and falls after that, so the effect goes on.",
    ),
}


def experiment_charts(name: str, by_value: pd.DataFrame) -> tuple[Chart, Chart]:
    """TFR against the input, and rates by age for every other value of it."""
    words, tfr = _EXPERIMENTS[name], by_value.sum(axis=1)
    finding = words.finding.format(first=tfr.index[0], last=tfr.index[-1])
    marks: list[Mark] = [Line("Children per woman (cohort TFR)", tfr, colours.COHORT, "dash", dots=True)]
    if name == "marriage":
        marks += [Level(end, f"The paper’s {end}") for end in PAPER_MARRIAGE_TFR]
    curves = by_value.iloc[::2].rename(columns=lambda age: age + 0.5)
    return (
        Chart(
            f"{finding} takes TFR from {tfr.iloc[0]:.2f} to {tfr.iloc[-1]:.2f}",
            Axis(words.axis),
            Axis("Children per woman", (0, max(12, 1.05 * float(tfr.max())))),
            marks,
            note=words.note,
        ),
        Chart(
            words.by_age,
            _AGE,
            Axis("Births per woman a year (ASFR)", (0, max(0.7, 1.05 * float(curves.max(axis=None))))),
            series_lines(curves.rename(words.line.format).T, width=2),
        ),
    )


def estimate_chart(found: pd.DataFrame) -> Chart:
    """From `estimates.on_a_cohort`."""
    ratio = (found["estimate"] / found["true"].where(found["true"] > 0))[[25, 45]].dropna()
    returns = " and ".join(f"{share:.0%} at {age}" for age, share in ratio.items())
    return Chart(
        f"Of the true fecundability, the estimate from a whole cohort returns {returns}"
        if returns
        else "These inputs leave too few births to estimate fecundability from",
        _AGE,
        Axis("Chance of conceiving in a month", (0, steady_top(float(found["true"].max())))),
        [
            Line("True: what the simulation was given", found["true"], colours.OBSERVED),
            cohort_line(found["estimate"], "Estimated from its marital rates"),
        ],
        note="The equations assume a steady state. Young wives are not in one, and births after 40 were "
        "conceived at a more fertile age.",
    )


def tables_chart(parameters: Parameters) -> Chart:
    tables = tables_in_use(parameters)
    own = [name for name in parameters.tables.given() if name in tables]
    names = {
        "marriage": "Never married",
        "fecundability": "Conceive in a month (fecundability)",
        "sterility": "Couples sterile",
        "miscarriage": "Conceptions lost (miscarriage)",
    }
    built_in = [name for name in names if name not in own]
    title = f"Tables of its own: {', '.join(own) or 'none'}"
    title += f". Built in: {', '.join(built_in)}" if built_in else ""
    source = f"These settings; built-in tables after {KONO}"
    if is_hutterite(parameters):
        title, source = "The Hutterite tables by age, as the paper prints them", f"{KONO}, table 1"
    lines = series_lines(tables.rename(columns=names))
    return Chart(title, _AGE, Axis("Share", (0, 1.02), ".0%"), lines, source=source)
