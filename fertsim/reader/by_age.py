"""Figures by age as rates per woman at single ages."""

import re
from dataclasses import dataclass
from functools import partial, reduce
from operator import add

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.demography.lexis import EARLIEST_LAST_AGE, complete_rows
from fertsim.demography.ungroup import ungroup, ungroup_rates
from fertsim.errors import InputError
from fertsim.reader.ages import END, YOUNGEST, close_ages, single_ages
from fertsim.reader.conditional import births_from_conditional
from fertsim.reader.corrections import ChoiceNeeded, NotRates
from fertsim.reader.figures import UNKNOWN_AGE, Figures
from fertsim.reader.labels import ALL_BIRTHS, CAUSES, OPEN, UNKNOWN_ORDER
from fertsim.reader.units import HIGHEST_TFR, LOWEST_TFR, check_shape, choose_unit, stated_units
from fertsim.reader.words import Word, fold
from fertsim.words import spans

NEEDS_WOMEN = (
    "Rates need the number of women of each age as well: add it as a column 'women', or as a second file."
)


@dataclass
class Rates:
    """Years × single ages for each part of all births."""

    parts: dict[int, pd.DataFrame]
    grouped: bool
    content: str = "rates by age"
    unit: int | None = 1
    women: pd.DataFrame | None = None

    @property
    def orders(self) -> list[int]:
        return orders_among(list(self.parts))

    @property
    def total(self) -> pd.DataFrame:
        if ALL_BIRTHS in self.parts:
            return self.parts[ALL_BIRTHS]
        summed = reduce(
            add, (self.parts[part] for part in self.orders or self.parts if part != UNKNOWN_ORDER)
        )
        return summed + self.parts[UNKNOWN_ORDER].fillna(0.0) if UNKNOWN_ORDER in self.parts else summed


def orders_among(parts: list[int]) -> list[int]:
    """Orders that do not overlap: the exact ones below the highest open one, and then that."""
    exact = sorted(part for part in parts if 0 < part < OPEN)
    opened = [
        part for part in parts if part > OPEN and all(order in exact for order in range(1, part - OPEN))
    ]
    return [*range(1, max(opened) - OPEN), max(opened)] if opened else exact


def words_of(frame: pd.DataFrame) -> Word:
    return Word(int(np.bitwise_or.reduce(frame["words"].to_numpy())))


def _by_span(figures: Figures, frame: pd.DataFrame, births: bool = True) -> dict[int, pd.DataFrame]:
    """Years × spans of age, for each part."""
    frame = frame[frame["age"] > 0]
    if len(negative := frame[frame["value"] < 0]):
        first = negative.iloc[0]
        raise InputError(
            f"There is a negative figure, {first['value']:g}, on {figures.where(first)}. Leave unknown cells empty."
        )
    # An age that the table lists without a figure is missing; an age that it does not list lies outside it.
    listed = {code for number in frame["table"].unique() for code in figures.ages_listed[number]}
    ages = {code: figures.ages[code] for code in frame["age"].unique().tolist()}
    unfilled = {code: figures.ages[code] for code in listed - {*ages} if code > 0}
    span_of, notes = close_ages(ages | {code: age for code, age in unfilled.items() if age.first in AGES})
    span_of = {code: (max(first, YOUNGEST), min(end, END)) for code, (first, end) in span_of.items()}
    inside = frame["age"].isin([code for code, (first, end) in span_of.items() if first < end])
    if not inside.any() or (births and frame["value"][~inside].sum() > 0.02 * frame["value"].sum()):
        raise NotRates(
            f"{figures.source} does not hold fertility: its figures lie outside the ages of childbearing."
        )
    figures.notes += notes if births else []
    wide = frame[inside].pivot(index=["part", "year"], columns="age", values="value")
    wide = wide.reindex(columns=[code for code, (first, end) in span_of.items() if first < end])
    wide.columns = pd.Index([span_of[code] for code in wide.columns], tupleize_cols=False)
    if wide.columns.has_duplicates:
        # "40+" beside "40–44" is a subtotal, and the closed group comes first.
        wide = wide.T.groupby(level=0).first().T
    years = pd.Index(np.unique(frame["year"]).astype(int), name="year")
    return {part: wide.loc[part].reindex(years) for part in frame["part"][inside].unique().tolist()}


def _split(tables: dict[int, pd.DataFrame]) -> Rates:
    singles = {part: single_ages(table, ungroup_rates) for part, table in tables.items()}
    return Rates({part: pair[0] for part, pair in singles.items()}, any(pair[1] for pair in singles.values()))


def _per_year_of_age(tables: dict[int, pd.DataFrame]) -> dict[int, pd.DataFrame]:
    return {part: table / [end - first for first, end in table.columns] for part, table in tables.items()}


def _groups_are_sums(
    figures: Figures, tables: dict[int, pd.DataFrame], said: Word, totals: pd.Series
) -> bool:
    """Some offices give each age group's share of TFR, which is five times its yearly rate."""
    if figures.corrections.values:
        return figures.corrections.values == "group-sums"
    sums = complete_rows(_split(_per_year_of_age(tables)).total).sum(axis=1)
    # Years that have single ages read the same either way, and so are no evidence.
    sums = sums[_split(tables).total.sum(axis=1)[sums.index] > 2 * sums]
    stated = stated_units(said)
    level = sums.median() / int(
        figures.corrections.unit or (stated or [1 if sums.median() < HIGHEST_TFR else 1000])[0]
    )
    ratio = (totals / sums).median()
    add_up = abs(ratio - 1) < 0.02
    if not level > LOWEST_TFR or not (
        add_up or (np.isnan(ratio) and said & Word.TFR and sums.median() < HIGHEST_TFR)
    ):
        return False
    # A plain "Total" may be no more than a spreadsheet's sum of the column.
    if said & Word.TFR and (add_up or level > HIGHEST_TFR / 5):
        return True
    cause = f"The age groups in {figures.source} could hold yearly rates, or parts that add up to total fertility."
    raise ChoiceNeeded(cause, "values", ("rates", "group-sums"))


def _check_levels(figures: Figures, frame: pd.DataFrame, rates: Rates, divisor: float | None) -> None:
    """One figure or one year in another unit is a slip that would pass unseen in a sum."""
    if divisor and len(high := frame[(frame["value"] > divisor) & (frame["age"] > 0)]):
        first = high.iloc[0]
        raise InputError(
            f"The rate {first['value']:g} on {figures.where(first)} is more than one birth per woman a year."
        )
    totals = complete_rows(rates.total).sum(axis=1)
    if len(odd := totals[(totals > HIGHEST_TFR) | ((totals > 0) & (totals < totals.max() / 50))]):
        raise InputError(
            f"{figures.source} gives {odd.iloc[0]:.4g} births per woman in {odd.index[0]}, which cannot be right. "
            "Check that all its figures are in one unit."
        )


def _is_plain(figures: Figures, frame: pd.DataFrame) -> bool:
    """The plain layout's headings leave no doubt, so its rates may have any shape, as in an exercise."""
    return all(
        re.fullmatch(r"asfr|order \d+\+?|premarital|other", fold(heading))
        for number in frame["table"].unique()
        for heading in [text for axis in figures.tables[number].across for text in axis.texts] or [""]
    )


def from_rates(figures: Figures, frame: pd.DataFrame, totals: pd.Series, named: bool) -> Rates:
    tables, said, corrections = _by_span(figures, frame), words_of(frame), figures.corrections
    rates = _split(tables)
    summed = rates.grouped and _groups_are_sums(figures, tables, said, totals)
    if summed:
        rates = _split(_per_year_of_age(tables))
        figures.notes.append(
            "The figures of the age groups add up to total fertility, so they were not multiplied by five."
        )
    if not (rates.total > 0).any(axis=None):
        raise InputError(f"{figures.source} has no rate above zero.")
    plain = _is_plain(figures, frame)
    if not plain:
        check_shape(figures.source, rates.total)
    stated = [10000] if said & Word.TABLE_BIRTHS and frame["value"].max() > 700 else stated_units(said)
    vouched = stated or corrections.unit or corrections.values or (named and not said & Word.BIRTHS)
    if not vouched and (frame["value"] % 1 == 0).all():
        raise NotRates(
            f"{figures.source} has whole numbers and no unit, so they may be counts of births. {NEEDS_WOMEN} "
            "If they are rates, give their unit."
        )
    all_births = ALL_BIRTHS in rates.parts or len(rates.orders) > 2
    unit = int(
        corrections.unit
        or (plain and not stated and frame["value"].max() <= 1)
        or choose_unit(figures.source, rates.total, stated, named=named, all_births=all_births)
    )
    if not corrections.unit and unit not in stated and unit > 1:
        figures.notes.append("The unit was judged from the size of the rates.")
    rates.parts, rates.unit = {part: table / unit for part, table in rates.parts.items()}, unit
    _check_levels(figures, frame, rates, unit * (5 if summed else 1))
    return rates


def from_conditional(figures: Figures, frame: pd.DataFrame) -> Rates:
    rates = _split(_by_span(figures, frame))
    orders = rates.orders
    if [part % OPEN for part in orders] != list(range(1, len(orders) + 1)) or orders[-1] < OPEN:
        raise NotRates(
            f"{figures.source} has rates per woman at the previous parity, but not for every birth order."
        )
    births = births_from_conditional({part % OPEN: rates.parts[part] for part in orders})
    rates.parts = {part: births[part % OPEN] for part in orders}
    _check_levels(figures, frame, rates, None)
    return rates


def close_period_table(figures: Figures, rates: Rates) -> None:
    """A period fertility table ends at the last age with births, and its total is the sum to there."""
    known = rates.total.notna()
    after_end = ~known.iloc[:, ::-1].cummax(axis=1).iloc[:, ::-1]
    ended = after_end & known.loc[:, EARLIEST_LAST_AGE:].any(axis=1).to_numpy()[:, None]
    if ended.loc[:, :49].any(axis=None):
        rates.parts = {part: table.mask(ended, 0.0) for part, table in rates.parts.items()}
        figures.notes.append("A year's table that ends between ages 44 and 49 was taken as complete.")


def from_counts(figures: Figures, births: pd.DataFrame, women: pd.DataFrame) -> Rates:
    def people(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(value=frame["value"] * np.where(frame["words"] & Word.THOUSANDS.value, 1000, 1))

    births, women = people(births), people(women)
    tables = _by_span(figures, births)
    by_span = next(iter(_by_span(figures, women, births=False).values()))
    # An open group of women may hold every girl or every older woman, who are not those at risk.
    per_age = _per_year_of_age({0: by_span})[0]
    by_span = by_span.mask(per_age.gt(3 * per_age.median(axis=1), axis=0))
    exposure, _ = single_ages(by_span, partial(ungroup, taper=False))
    unknown = births[births["age"] == UNKNOWN_AGE]
    for part, table in tables.items():
        if len(extra := unknown[unknown["part"] == part].set_index("year")["value"]):
            known = single_ages(table, ungroup)[0].sum(axis=1)
            table = table.mul(1 + (extra / known).reindex(table.index).fillna(0.0), axis=0)
            figures.notes.append(
                "Births to mothers of unknown age were spread in proportion to the known ones."
            )
        at_risk = [
            exposure.reindex(table.index, columns=range(*span)).sum(axis=1, skipna=False)
            for span in table.columns
        ]
        women_at_risk = np.column_stack(at_risk)
        tables[part] = table / np.where(women_at_risk > 0, women_at_risk, np.nan)
    rates = _split(tables)
    if rates.total.isna().all(axis=None):
        raise InputError(
            f"{figures.source} has births for {spans(births['year'])} and women for {spans(women['year'])}, "
            "but never for the same year and age."
        )
    check_shape(figures.source, rates.total)
    _check_levels(figures, births, rates, None)
    rates.content, rates.unit, rates.women = (
        "births and numbers of women by age",
        None,
        exposure.reindex_like(rates.total),
    )
    return rates


def causes_of(rates: Rates) -> dict[str, pd.DataFrame]:
    return {name: rates.parts[part] for part, name in CAUSES.items() if part in rates.parts}
