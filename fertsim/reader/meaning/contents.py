"""Decide what a file's figures amount to, and build the result from the richest of them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import ROW_NAME, Kind, Reading
from fertsim.demography.lexis import EARLIEST_LAST_AGE, complete_rows
from fertsim.errors import InputError, shown
from fertsim.reader.corrections import ANSWERS, ChoiceNeeded, EntryNeeded, NotRates, OtherRates
from fertsim.reader.language.labels import ALL_BIRTHS, OPEN
from fertsim.reader.language.words import PER_MANY, Word, words_in
from fertsim.reader.layout.tables import empty_column_of_rates
from fertsim.reader.meaning import by_age
from fertsim.reader.meaning.by_age import NEEDS_WOMEN, Rates, words_of
from fertsim.reader.meaning.checks import by_year, check_totals, totals_beside
from fertsim.reader.meaning.figures import NO_AGE, Figures, year_axis
from fertsim.reader.meaning.measures import SUBJECT_NAMES, Measure
from fertsim.reader.meaning.series import Chooser
from fertsim.reader.meaning.totals import from_totals
from fertsim.words import spans

_BY_SHAPE = "No heading was recognised as fertility: the figures were taken as such by their shape."
_BY_PARITY = (
    "Its rates are per woman at the previous parity, so births per woman were taken from the fertility table. "
    "Their total is the parity-adjusted TFR."
)


def _subject(frame: pd.DataFrame) -> str | None:
    """What the headings of figures that are not fertility call them."""
    said = words_of(frame[frame["measure"] == frame["measure"].mode().iloc[0]])
    return next((name for word, name in SUBJECT_NAMES.items() if said & word), None)


def _rates(figures: Figures, chooser: Chooser) -> Rates | None:
    frame, forced = figures.frame, figures.corrections.values
    if forced in ("tfr", "mean-age"):
        return None
    aged = frame[frame["age"] != NO_AGE]

    def of(*measures: Measure) -> pd.DataFrame:
        found = aged[aged["measure"].isin(measures)]
        return found if (found["age"] > 0).any() else found.iloc[:0]

    def as_rates(found: pd.DataFrame, named: bool) -> Rates:
        found = chooser.one_series(found)
        return by_age.from_rates(figures, found, by_year(totals_beside(figures, found)), named)

    def as_shares(found: pd.DataFrame) -> Rates:
        found = chooser.one_series(found)
        totals = totals_beside(figures, found, anywhere=True)
        rates = by_age.from_shares(
            figures, found, by_year(totals := totals[totals["measure"] == Measure.TFR])
        )
        chooser.used.append(frame[(frame["measure"] == Measure.TFR) & frame["label"].isin(totals["label"])])
        return rates

    if forced == "shares" and len(aged := aged[aged["age"] > 0]):
        return as_shares(
            next(each for each in (of(Measure.SHARE), of(Measure.RATE, Measure.UNNAMED), aged) if len(each))
        )
    if len(found := of(Measure.TABLE_BIRTHS)):
        return replace(as_rates(found, named=True), content="a fertility table")
    if len(found := of(Measure.CONDITIONAL)):
        return replace(
            by_age.from_conditional(figures, chooser.one_series(found)), content="a fertility table"
        )
    births, women = of(Measure.BIRTHS), of(Measure.WOMEN)
    rates, unnamed = of(Measure.RATE), of(Measure.UNNAMED)
    counted = len(births) and (len(women) or len(of(Measure.POPULATION))) and not forced
    if len(rates) and (rates["named"].any() or not (counted and births["named"].any())):
        # The first table of a sheet may have no title, and a lesser one below it may.
        first = figures.tables[rates["table"].iloc[0]]
        above = [
            number for number in range(rates["table"].iloc[0]) if figures.tables[number].grid is first.grid
        ]
        untitled = unnamed[unnamed["table"].isin(above)]
        # A heading such as "Fertility rate: 15–19" may name the measure for the first age alone.
        continued = unnamed[unnamed["table"].isin(rates["table"]) & ~unnamed["age"].isin(rates["age"])]
        rates = pd.concat([rates, continued]) if rates["age"][rates["age"] > 0].nunique() == 1 else rates
        rates = pd.concat([untitled, rates]) if (untitled["value"] % 1).any() else rates
        return as_rates(rates, named=True)
    if counted:
        if women.empty:
            women = of(Measure.POPULATION)
            figures.notes.append(
                "The population was taken to be women only. If it includes men, the rates are halved."
            )
        return by_age.from_counts(figures, chooser.one_series(births), chooser.one_series(women))
    if forced and len(found := unnamed if len(unnamed) else of(*Measure)):
        return as_rates(found, named=True)
    if len(shares := of(Measure.SHARE)) and not (unnamed["value"] % 1).any():
        try:
            return as_shares(shares)
        except OtherRates:  # percentages of something else
            chooser.used.clear()
    # With no births to divide, "Women" beside fractions or a TFR says whose rates they are.
    beside_tfr = women["table"].isin(frame["table"][frame["measure"] == Measure.TFR]).any()
    if (
        unnamed.empty
        and births.empty
        and (beside_tfr or (women["value"] % 1).any())
        and not words_of(women) & (Word.POPULATION | Word.THOUSANDS)
    ):
        unnamed = women
    marked = figures.corrections.marked and (figures.corrections.unit or (aged["value"] % 1).any())
    if marked and unnamed.empty and len(found := of(*Measure)):
        subject = _subject(found) or "counts"
        figures.notes.append(
            f"The headings speak of {subject}, but the marked cells were read as birth rates."
        )
        return as_rates(found, named=False)
    if len(unnamed) and (births.empty or (unnamed["value"] % 1).any()):
        if not (unnamed["part"] != ALL_BIRTHS).any():
            figures.notes.append(_BY_SHAPE)
        return as_rates(unnamed, named=bool((unnamed["part"] != ALL_BIRTHS).any()))
    return None


def _unreached(rates: pd.DataFrame) -> pd.DataFrame:
    """Cells after the last age with births, in rows that break off in the prime ages."""
    positive = rates.fillna(0.0) > 0
    after = ~positive.iloc[:, ::-1].cummax(axis=1).iloc[:, ::-1]
    last_age = after.columns.min() + (~after).sum(axis=1) - 1
    last_rate = rates.where(positive).ffill(axis=1).iloc[:, -1]
    last_year = last_age + last_age.index
    # Older cohorts whose zeros begin in the same calendar year were cut off too.
    cut_off = last_year.isin(last_year[(last_rate > 0.01) & (last_age < 40)])
    return after & cut_off.to_numpy()[:, None]


def _kind(figures: Figures, used: pd.DataFrame, rates: pd.DataFrame | None) -> Kind:
    if figures.corrections.kind:
        return "cohort" if figures.corrections.kind == "cohort" else "period"
    table = figures.tables[used["table"].iloc[0]]
    axis = year_axis(table, None)
    heading = words_in(axis.heading if axis else "")
    if axis in table.across:
        heading |= Word(
            int(np.bitwise_or.reduce([words_in(text) for top in table.across for text in top.sample[:5]]))
        )
    if heading & Word.COHORT:
        return "cohort"
    # Only cohorts break off one age earlier with each later year.
    ages_known = pd.Series() if rates is None else rates.notna().sum(axis=1).iloc[-4:]
    stepped = len(ages_known) > 2 and bool((ages_known.diff().iloc[1:] < 0).all())
    titled = (table.title.words | words_of(used)) & Word.COHORT and not table.title.words & Word.YEAR
    if heading & Word.YEAR and (titled or stepped) and not (titled and stepped):
        raise ChoiceNeeded(
            f"The years in {figures.source} could be calendar years or mothers' years of birth.", "kind"
        )
    if stepped and not titled:
        figures.notes.append(
            "The years were taken as cohorts, because each later one ends at an earlier age."
        )
    return "cohort" if titled or stepped else "period"


def _blank_placeholders(figures: Figures, rates: Rates, kind: Kind) -> None:
    """Zeros that stand for a year without data, or for ages that a cohort has not reached."""
    total = rates.total
    empty = total.index.isin(complete_rows(total).index) & (total.sum(axis=1) == 0).to_numpy()
    blank = (_unreached(total) if kind == "cohort" else total < 0) | empty[:, None]
    if (zeros := (blank & total.notna()).loc[:, :49].any(axis=1)).any():
        figures.left_out.append(f"Zeros that stand for missing figures, in {spans(total.index[zeros])}.")
        blank &= zeros.to_numpy()[:, None]
        rates.parts = {part: table.mask(blank) for part, table in rates.parts.items()}


def _from_ages(figures: Figures, chooser: Chooser, rates: Rates, name: str) -> FertilityData:
    used = chooser.used[0]
    kind = _kind(figures, used, rates.total)
    if rates.content == "a fertility table" and kind == "period":
        by_age.close_period_table(figures, rates)
        figures.notes.append(_BY_PARITY)
    _blank_placeholders(figures, rates, kind)
    orders = rates.orders
    if ALL_BIRTHS not in rates.parts and orders and orders[-1] < OPEN:
        figures.notes.append(
            f"Totals are the sum of birth order{'s' * (len(orders) > 1)} {spans(orders)}, as there are no others."
        )
    table = figures.tables[used["table"].iloc[0]]
    about = (*table.title.lines, *(axis.heading for axis in table.down))
    if words_of(used) & Word.AGE_REACHED or any(words_in(text) & Word.AGE_REACHED for text in about):
        figures.notes.append("Ages are those reached during the year, so mean ages are half a year too high.")
    if EARLIEST_LAST_AGE <= (oldest := rates.total.columns.max()) < AGES[-1]:
        figures.notes.append(f"The table ends at age {oldest}, so totals leave out any later births.")
    if rates.grouped:
        figures.notes.append(
            "Single ages are estimated from age groups, so all but the total is approximate."
        )
    rates.parts = {part: table.rename_axis(index=ROW_NAME[kind]) for part, table in rates.parts.items()}
    total = rates.total
    data = FertilityData.from_rates(
        name,
        kind,
        total,
        by_order={part % OPEN: rates.parts[part] for part in orders},
        last_order_open=bool(orders) and orders[-1] > OPEN,
        by_cause=by_age.causes_of(rates),
        women=None if rates.women is None else rates.women.rename_axis(index=ROW_NAME[kind]),
        grouped=rates.grouped,
        reading=Reading(
            content=rates.content
            + (
                f", birth orders {spans(part % OPEN for part in orders)}{'+' * (orders[-1] > OPEN)}"
                if orders
                else ""
            ),
            unit=ANSWERS["unit"][str(rates.unit)]
            if rates.unit
            else "shares times total fertility"
            if rates.women is None
            else "births divided by women",
            ages=f"{total.columns.min()}–{total.columns.max()}, {'in groups' if rates.grouped else 'single years'}",
        ),
    )
    if rates.unit:
        data = check_totals(figures, data, used, rates.unit, sure=chooser.selected is None)
    if (
        figures.totals_agree
        and _BY_SHAPE in figures.notes
        and (figures.frame["measure"] == Measure.TFR).any()
    ):
        figures.notes.remove(_BY_SHAPE)
    if len(partial := total.dropna(how="all").index.difference(data.tfr.index)):
        why = (
            "these cohorts are not followed through all ages" if kind == "cohort" else "some ages are missing"
        )
        figures.left_out.append(f"No total for {spans(partial)}: {why}.")
    return data


def _with_orders(figures: Figures, chooser: Chooser, data: FertilityData) -> FertilityData:
    """Rates for all births by age must not hide the totals and mean ages by birth order that come with them."""
    ordered = replace(figures, frame=figures.frame[figures.frame["part"] > 0])
    apart = replace(chooser, used=[])
    try:
        totals = None if figures.corrections.unit else from_totals(ordered, apart, data.name)
        if totals is None or totals.tempo_adjusted or _kind(figures, apart.used[0], None) == "cohort":
            return data
    except InputError:
        return data
    chooser.used += apart.used
    return replace(
        data,
        tfr_by_order=totals.tfr_by_order,
        mean_age_by_order=totals.mean_age_by_order,
        last_order_open=totals.last_order_open,
        reading=replace(data.reading, content=f"{data.reading.content}; {totals.reading.content}"),
    )


def _refusal(figures: Figures) -> InputError:
    frame, source = figures.frame, figures.source
    if column := next(
        filter(None, (empty_column_of_rates(table.grid) for table in figures.tables[:1])), None
    ):
        return InputError(f"{source} has no figures in its column {shown(column)}.")
    if frame.empty:
        if len(figures.all):
            return EntryNeeded(
                f"{source} has figures, but none with both a year and an age that could be read.",
                "value_cells",
            )
        return InputError(f"{source} has no figures for this country or table.")
    if (figures.measures_listed - set(frame["measure"])) & {Measure.TFR, Measure.RATE}:
        return InputError(f"{source} has headings for fertility, but no figures under them.")
    if ((frame["measure"] == Measure.BIRTHS) & (frame["age"] > 0)).any():
        return NotRates(f"{source} holds counts of births, not rates. {NEEDS_WOMEN}")
    if len(aged := frame[frame["age"] > 0]):
        are_rates = (aged["value"] % 1).any() or words_of(aged) & (Word.RATE | PER_MANY)
        subject = _subject(aged)
        holds = f"holds figures for {subject}" if subject else "holds figures other than birth rates"
        return (OtherRates if are_rates else NotRates)(
            f"{source} {holds}, going by its headings. If they are all women's birth rates by age, "
            "correct its values to 'rates'."
        )
    if (frame["measure"] == Measure.FATHERS).all():
        return NotRates(f"{source} holds figures for fathers or men, and fertsim needs those of mothers.")
    unnamed = frame["value"][(frame["measure"] == Measure.UNNAMED) | figures.corrections.marked]
    if len(unnamed) and 0.5 < unnamed.median() < 40:
        cause = f"{source} has figures by year, but no ages and no heading that says what they are."
        return ChoiceNeeded(cause, "values", ("tfr", "mean-age"))
    return NotRates(
        f"{source} does not hold fertility data: it has no birth rates by age and no total fertility rate."
    )


def build(figures: Figures, chooser: Chooser, name: str) -> FertilityData:
    if rates := _rates(figures, chooser):
        aged = _from_ages(figures, chooser, rates, name)
        return aged if aged.by_order or aged.kind == "cohort" else _with_orders(figures, chooser, aged)
    if data := from_totals(figures, chooser, name):
        return replace(data, kind=_kind(figures, chooser.used[0], None))
    raise _refusal(figures)
