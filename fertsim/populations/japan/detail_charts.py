"""A run of Japan's history looked at closely: one year by age, marriage, abortion, and its inputs."""

import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Line, cohort_line, dots, period_line
from fertsim.data import published
from fertsim.populations.japan import inputs, paper, record
from fertsim.populations.japan.charts import YEARS
from fertsim.populations.japan.history import JapanHistory

_AGES = Axis("Age", (FIRST_AGE, END_AGE - 1))
_BORN = Axis("Women's year of birth", (inputs.FIRST_COHORT, inputs.LAST_COHORT + 1), "d")
# Below this share, too few are married for a rate among them to be more than chance.
_FEWEST_MARRIED = 0.02
_UNFINISHED = "Women born after 1974 were not yet 50 in 2024, so their values are those that the run assumes."


def rates_chart(history: JapanHistory, year: int) -> Chart:
    simulated, observed = history.by_year().loc[year], record.rates().loc[year]
    note = "The UN gives five-year groups, from which single ages are estimated."
    if year == record.FIRE_HORSE_YEAR:
        note += " 1966, the fire-horse year, is beyond a model of cohorts."
    return Chart(
        f"In {year} mothers were aged {history.mean_age[year]:.1f} on average in the model, "
        f"and {record.mean_age()[year]:.1f} in the record",
        _AGES,
        Axis("Births per woman", (0, 0.35)),
        [
            Line("Observed", observed, colours.OBSERVED, width=1.2, dots=True),
            period_line(simulated, "Simulated"),
        ],
        source=f"{SIMULATED}. Observed: {published.WPP_2022}",
        note=note,
    )


def marital_rates_chart(history: JapanHistory, year: int) -> Chart:
    enough = history.by_year("married").loc[year] >= _FEWEST_MARRIED
    rates = history.by_year("marital_rate").loc[year].where(enough)
    return Chart(
        f"In {year}, {100 * rates[30]:.0f} in 100 simulated wives aged 30 gave birth",
        _AGES,
        Axis("Births per married woman", (0, 0.6)),
        [period_line(rates, "Simulated marital birth rate")],
        note=f"Ages at which fewer than {_FEWEST_MARRIED:.0%} are married are left out.",
    )


def married_chart(history: JapanHistory, year: int) -> Chart:
    married, single = (history.by_year(column).loc[year] for column in ("married", "never_married"))
    return Chart(
        f"In {year}, {married[30]:.0%} of simulated women aged 30 were married",
        _AGES,
        Axis("Share of women", (0, 1.02), ".0%"),
        [period_line(married, "Married"), Line("Never married", single, colours.MUTED, "dot", 2)],
        note="The model has no remarriage, so its married share runs below a census's after 30.",
    )


def never_married_chart(history: JapanHistory) -> Chart:
    simulated, census = history.never_married_at_50, record.never_married_at_50().loc[inputs.FIRST_COHORT :]
    last = int(census.index[-1])
    origin = (
        f"The fit takes the censuses as inputs, so this is no test of it. {_UNFINISHED}"
        if history.run == "today"
        else "The study's last row serves all later cohorts."
    )
    return Chart(
        f"Of women born in {last}, {census[last]:.1%} had never married at 50; this run has {simulated[last]:.1%}",
        _BORN,
        Axis("Never married at 50", (0, 0.3), ".0%"),
        [cohort_line(simulated, "Simulated"), dots("Census", census)],
        source=f"{SIMULATED}. Censuses: {published.IPSS}",
        note=f"{origin} The censuses of 2015 and 2020 impute unknown status.",
    )


def marriage_age_chart(sm1: JapanHistory, today: JapanHistory) -> Chart:
    assumed, fitted = (history.input_by_cohort("age_at_marriage") for history in (sm1, today))
    weddings = record.age_at_weddings()
    # Each year's brides are drawn at their mean year of birth, which is seldom a whole number.
    brides = weddings.set_axis((weddings.index - weddings.to_numpy()).round(1))
    return Chart(
        f"Why: the age at marriage did not stop at {assumed.iloc[-1]:.0f}, and by {weddings.index[-1]} "
        f"brides averaged {weddings.iloc[-1]:.1f}",
        Axis(_BORN.title, (1920, inputs.LAST_COHORT + 1), "d"),
        Axis("Mean age at first marriage", (22, 31)),
        [
            dots("Each year's brides", brides),
            Line("The study's inputs", assumed.loc[1920:], colours.MUTED, "dot"),
            cohort_line(fitted.loc[1920:], "The fit to 2024"),
        ],
        source=f"{published.KONO}; fertsim's fit. Brides: {published.MHLW}",
        note="Each year's brides stand at their mean year of birth; theirs is not a cohort's mean.",
    )


def abortions_chart(history: JapanHistory) -> Chart:
    simulated, reported = history.abortions_per_100_births, record.abortions_per_100_births()
    printed = paper.ABORTIONS_PER_100_BIRTHS.rename(lambda year: year + 2)
    return Chart(
        f"The model has too few abortions: {simulated[1980]:.0f} per 100 births in 1980, "
        f"against {reported[1980]:.0f} reported",
        YEARS,
        Axis("Abortions per 100 births", (0, 100)),
        [
            dots("Reported", reported),
            period_line(simulated, "Simulated"),
            Line("The study's SM1, by five years", printed, colours.MUTED, "dot", 2),
        ],
        source=f"{SIMULATED}. Reported: Ministry of Health, Labour and Welfare",
        note="Abortions were not fitted. The study did not print its abortion tables, "
        "and the reports include single women, who do not conceive in the model.",
    )


def inputs_table(history: JapanHistory) -> pd.DataFrame:
    """What can be frozen, for every tenth cohort."""
    headings = {
        "age_at_marriage": "Age at marriage",
        "never_married": "Never married",
        "intended_children": "Intended children",
        "contraceptive_use": "Contraceptive use at 25",
        "contraceptive_efficacy": "Efficacy",
        "abortion_level": "Abortion level",
    }
    frame = pd.DataFrame({heading: history.input_by_cohort(name) for name, heading in headings.items()})
    return frame.assign(**{"Cohort TFR": history.cohort_tfr}).iloc[::10].rename_axis("Born")
