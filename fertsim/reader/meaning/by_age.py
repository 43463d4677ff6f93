"""Figures by age as rates per woman at single ages."""

import re
from dataclasses import dataclass
from functools import partial, reduce
from operator import add

import numpy as np
import pandas as pd

from fertsim.demography.lexis import EARLIEST_LAST_AGE, complete_rows
from fertsim.demography.ungroup import ungroup, ungroup_rates
from fertsim.errors import InputError
from fertsim.reader.corrections import ChoiceNeeded, NotRates, OtherRates
from fertsim.reader.language.labels import ALL_BIRTHS, CAUSES, OPEN, UNKNOWN_ORDER
from fertsim.reader.language.words import DIVISORS, PER_MANY, Word, fold
from fertsim.reader.meaning.ages import plain_sums, single_ages
from fertsim.reader.meaning.checks import add_up_to, check_mothers, check_shape, check_total_births
from fertsim.reader.meaning.conditional import births_from_conditional
from fertsim.reader.meaning.figures import UNKNOWN_AGE, Figures
from fertsim.reader.meaning.spans import by_span
from fertsim.reader.meaning.units import HIGHEST_TFR, LOWEST_TFR, choose_unit, stated_units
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


def _split(tables: dict[int, pd.DataFrame]) -> Rates:
    singles = {part: single_ages(table, ungroup_rates) for part, table in tables.items()}
    return Rates({part: pair[0] for part, pair in singles.items()}, any(pair[1] for pair in singles.values()))


def _per_year_of_age(tables: dict[int, pd.DataFrame]) -> dict[int, pd.DataFrame]:
    return {part: table / [end - first for first, end in table.columns] for part, table in tables.items()}


def _groups_are_sums(
    figures: Figures, tables: dict[int, pd.DataFrame], rates: Rates, said: Word, totals: pd.Series
) -> bool:
    """Some offices give each age group's share of TFR, which is five times its yearly rate."""
    if figures.corrections.values:
        return figures.corrections.values == "group-sums"
    whole = tables[ALL_BIRTHS] if ALL_BIRTHS in tables else Rates(tables, grouped=True).total
    sums = plain_sums(whole)
    # Years that have single ages read the same either way, and so are no evidence.
    sums = sums[rates.total.sum(axis=1)[sums.index] > 2 * sums]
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


def _unit_by_totals(rates: Rates, totals: pd.Series) -> int | None:
    """The unit at which the rates add up to a total that can only be per woman."""
    if totals.empty:
        return None
    ratio = (
        complete_rows(rates.total).sum(axis=1) / totals[totals.between(LOWEST_TFR, HIGHEST_TFR)]
    ).median()
    return next((unit for unit in DIVISORS.values() if abs(ratio / unit - 1) < 0.02), None)


def from_rates(figures: Figures, frame: pd.DataFrame, totals: pd.Series, named: bool) -> Rates:
    tables, said, corrections = by_span(figures, frame), words_of(frame), figures.corrections
    rates, plain = _split(tables), _is_plain(figures, frame)
    whole = None if corrections.values or corrections.unit else add_up_to(tables)
    # One year's rates may come to 1 by chance, and an exercise's by design.
    if (
        whole
        and not (whole == 1 and plain)
        and not (len(totals) and said & Word.FERTILITY and (totals == 1).all())
    ):
        if whole == 100 and not said & PER_MANY:
            return from_shares(figures, frame, totals)
        cause = f"The figures in {figures.source} add up to {whole:,}, so they seem to be shares of total fertility."
        raise ChoiceNeeded(cause, "values", ("shares", "rates"))
    summed = rates.grouped and _groups_are_sums(figures, tables, rates, said, totals)
    if summed:
        rates = _split(_per_year_of_age(tables))
        figures.notes.append(
            "The figures of the age groups add up to total fertility, so they were not multiplied by five."
        )
    if not (rates.total > 0).any(axis=None):
        raise InputError(f"{figures.source} has no rate above zero.")
    if not plain and not (corrections.marked and corrections.values):
        check_shape(figures.source, rates.total)
    stated = [10000] if said & Word.TABLE_BIRTHS and frame["value"].max() > 700 else stated_units(said)
    by_total = None if stated else _unit_by_totals(rates, totals)
    vouched = (
        stated or by_total or corrections.unit or corrections.values or (named and not said & Word.BIRTHS)
    )
    if not vouched and (frame["value"] % 1 == 0).all():
        raise NotRates(
            f"{figures.source} has whole numbers and no unit, so they may be counts of births. {NEEDS_WOMEN} "
            "If they are rates, give their unit."
        )
    all_births = ALL_BIRTHS in rates.parts or len(rates.orders) > 2
    unit = int(
        corrections.unit
        or by_total
        or (plain and not stated and frame["value"].max() <= 1)
        or choose_unit(figures.source, rates.total, stated, named=named, all_births=all_births)
    )
    if not corrections.unit and unit not in stated and unit > 1:
        figures.notes.append(
            f"The unit was judged from {'the total fertility stated' if by_total else 'the size of the rates'}."
        )
    rates.parts, rates.unit = {part: table / unit for part, table in rates.parts.items()}, unit
    _check_levels(figures, frame, rates, unit * (5 if summed else 1))
    if not plain and not corrections.values and all_births:
        check_mothers(figures.source, rates.total)
    return rates


def from_shares(figures: Figures, frame: pd.DataFrame, totals: pd.Series) -> Rates:
    """Each age's share of total fertility, times that total."""
    tables = by_span(figures, frame)
    whole = add_up_to(tables, tolerance=0.01)
    if not whole:
        raise OtherRates(
            f"{figures.source} holds shares or percentages by age, which do not add up to 1 or 100."
        )
    totals = totals[totals.between(LOWEST_TFR, HIGHEST_TFR)]
    if not totals.index.isin(frame["year"]).any() or (whole == 1 and (totals == 1).all()):
        raise NotRates(
            f"{figures.source} holds shares of total fertility by age, which add up to {whole:,}, not rates. "
            "Add each year's total as a column 'tfr', or as a second file."
        )
    parts = {part: table.mul(totals.reindex(table.index) / whole, axis=0) for part, table in tables.items()}
    rates = _split(_per_year_of_age(parts))
    check_shape(figures.source, rates.total)
    rates.content, rates.unit = "shares by age, with their total fertility", None
    return rates


def from_conditional(figures: Figures, frame: pd.DataFrame) -> Rates:
    rates = _split(by_span(figures, frame))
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

    check_total_births(figures, births)
    births, women = people(births), people(women)
    tables = by_span(figures, births)
    spanned = next(iter(by_span(figures, women, births=False).values()))
    # An open group of women may hold every girl or every older woman, who are not those at risk.
    per_age = _per_year_of_age({0: spanned})[0]
    spanned = spanned.mask(per_age.gt(3 * per_age.median(axis=1), axis=0))
    exposure, _ = single_ages(spanned, partial(ungroup, taper=False))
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
