"""All the tables of one source, year after year or cohort after cohort."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import ROW_NAME, Kind
from fertsim.demography.lexis import LATEST_FIRST_AGE
from fertsim.errors import InputError
from fertsim.experiments.experiment import Experiment
from fertsim.methods.fertility_tables import sources
from fertsim.methods.fertility_tables.table import FertilityTable, shares_from, table_from_rates
from fertsim.words import spans

# A cohort followed through fewer ages than these has hardly begun.
_FEWEST_AGES = range(LATEST_FIRST_AGE, 21)


@dataclass(frozen=True)
class TableSeries:
    """`usual` is the year or cohort to show when none is asked for. `axis` says what the numbers count."""

    years: Sequence[int]
    usual: int
    axis: str
    table: Callable[[int], FertilityTable]
    family_sizes: Callable[[], pd.DataFrame]


def series_of_data(data: FertilityData, kind: Kind) -> TableSeries:
    data = sources.with_orders(data).as_kind(kind)
    first_births = data.by_order[1].reindex(columns=_FEWEST_AGES).dropna()
    if first_births.empty:
        raise InputError(f"{data.name} has no {ROW_NAME[kind]} with birth orders at ages {FIRST_AGE}–20.")
    years = [int(year) for year in first_births.index]
    known_ages = data.by_order[1].loc[years, FIRST_AGE:49].notna().cummin(axis=1).sum(axis=1)
    return TableSeries(
        years,
        int(known_ages.iloc[::-1].idxmax()),
        "Year" if kind == "period" else "Year of birth",
        lambda year: sources.fertility_table(data, **{ROW_NAME[kind]: year}),
        lambda: sources.family_sizes(data, kind),
    )


def series_of_paper() -> TableSeries:
    """The paper prints one cohort's table, and the family sizes of twelve calendar years."""
    series = series_of_data(sources.paper_cohort(), "cohort")
    return replace(series, axis="Year", family_sizes=sources.paper_family_sizes)


def series_of_simulation(result: Experiment, kind: Kind) -> TableSeries:
    """Exact orders. Cohorts are numbered by the year in which they are 15, as on every chart of a scenario."""
    run = result.generations
    years = [int(year) for year in result.tfr.index]
    if kind == "period":
        by_order = run.by_year_and_order()
        rates = {year: pd.DataFrame({i: frame.loc[year] for i, frame in by_order.items()}) for year in years}
        usual = int((result.tfr["period_tfr"] - result.tfr["cohort_tfr"]).abs().idxmax())
        axis, name = "Year", "Simulated year"
    else:
        rates = {year: run.cohorts[year - FIRST_AGE].by_order for year in years}
        usual = min(result.scenario.last_change, years[-1])
        axis, name = "Year in which the women are 15", "Simulated women aged 15 in year"

    def table(year: int) -> FertilityTable:
        if year not in rates:
            raise InputError(f"The simulation has no {ROW_NAME[kind]} {year}; it has {spans(years)}.")
        return table_from_rates(rates[year], label=f"{name} {year}", kind=kind)

    def family_sizes() -> pd.DataFrame:
        return shares_from(pd.DataFrame({year: each.sum() for year, each in rates.items()}).T.fillna(0.0))

    return TableSeries(years, usual, axis, table, family_sizes)
