"""Figures without ages: total fertility and mean age at birth."""

import pandas as pd

from fertsim.data.dataset import FertilityData
from fertsim.data.rates import Reading
from fertsim.errors import InputError
from fertsim.reader.corrections import ANSWERS
from fertsim.reader.language.labels import ALL_BIRTHS, OPEN
from fertsim.reader.language.words import Word, words_in
from fertsim.reader.layout.axes import Role
from fertsim.reader.meaning.by_age import orders_among
from fertsim.reader.meaning.figures import NO_AGE, Figures
from fertsim.reader.meaning.measures import Measure
from fertsim.reader.meaning.series import Chooser
from fertsim.reader.meaning.units import HIGHEST_TFR, LOWEST_TFR
from fertsim.words import spans


def _looks_like_tfr(figures: Figures, unnamed: pd.DataFrame) -> bool:
    """A bare table of places by years says nothing of its figures; the file's name or their size may."""
    if unnamed.empty or len(unnamed) < len(figures.frame) or not unnamed["value"].between(0.7, 9).all():
        return False
    tables = [figures.tables[number] for number in unnamed["table"].unique()]
    if all(words_in(table.grid.file) & (Word.TFR | Word.FERTILITY) for table in tables):
        return True
    bare = not any(table.title.lines for table in tables) and not any(
        figures.labels[n] for n in unnamed["label"].unique()
    )
    steps = unnamed.sort_values("year")["value"].pct_change().abs().dropna()
    return (
        bare and all(table.axes(Role.PLACE) for table in tables) and len(steps) > 1 and 0 < steps.max() < 0.3
    )


def _by_part(figures: Figures, frame: pd.DataFrame, what: str, lowest: float, highest: float) -> pd.DataFrame:
    """Years × parts. No population has a total or a mean age of 0, so that stands for missing."""
    zeros = (frame["value"] == 0) & ((frame["part"] == ALL_BIRTHS) | (lowest > 0))
    if zeros.any():
        figures.left_out.append(f"Zeros that stand for missing figures, in {spans(frame['year'][zeros])}.")
    frame = frame[~zeros]
    if len(odd := frame[~frame["value"].between(lowest, highest)]):
        first = odd.iloc[0]
        raise InputError(f"The figure {first['value']:g} on {figures.where(first)} cannot be a {what}.")
    table = frame.pivot(index="year", columns="part", values="value")
    return table.set_axis(table.index.astype(int)).sort_index()


def _whole_and_orders(table: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame | None]:
    orders = orders_among(table.columns.tolist())
    by_order = table[orders].set_axis([part % OPEN for part in orders], axis=1) if orders else None
    whole = (
        table[ALL_BIRTHS].dropna() if ALL_BIRTHS in table else pd.Series(dtype=float, index=table.index[:0])
    )
    return whole.rename(None), by_order


def from_totals(figures: Figures, chooser: Chooser, name: str) -> FertilityData | None:
    frame, forced = figures.frame[figures.frame["age"] == NO_AGE], figures.corrections.values

    if not forced and _looks_like_tfr(figures, frame[frame["measure"] == Measure.UNNAMED]):
        forced = "tfr"
        figures.notes.append(
            "No heading says what the figures are: they were taken as total fertility by their size."
        )

    def of(measure: Measure, correction: str) -> pd.DataFrame:
        found = frame[frame["measure"] == measure]
        if forced in ("tfr", "mean-age") and (forced != correction or found.empty):
            unnamed = frame[frame["measure"] == Measure.UNNAMED]
            return frame.iloc[:0] if forced != correction else unnamed if len(unnamed) else frame
        return found

    totals, adjusted = of(Measure.TFR, "tfr"), frame[frame["measure"] == Measure.ADJUSTED_TFR]
    is_adjusted = len(adjusted) > 0 and (
        totals.empty or (adjusted["named"].any() and not totals["named"].any())
    )
    totals = chooser.one_series(adjusted if is_adjusted else totals)
    means = chooser.one_series(of(Measure.MEAN_AGE, "mean-age"))
    if totals.empty and means.empty:
        return None
    per_thousand = LOWEST_TFR < totals["value"].max() / 1000 < HIGHEST_TFR and totals["value"].median() > 50
    per_hundred = totals["value"].median() > 50 and (totals["words"] & Word.PER_100.value).all()
    unit = figures.corrections.unit or ("100" if per_hundred else "1000" if per_thousand else "1")
    totals = totals.assign(value=totals["value"] / int(unit))
    total_table = _by_part(figures, totals, "total fertility rate", 0, HIGHEST_TFR)
    mean_table = _by_part(figures, means, "mean age at birth", 12, 55)
    tfr, tfr_by_order = _whole_and_orders(total_table)
    mean_age, mean_age_by_order = _whole_and_orders(mean_table)
    if tfr.empty and tfr_by_order is not None and len(tfr_by_order.columns) > 2:
        tfr = tfr_by_order.sum(axis=1, skipna=False).dropna()
    if total_table.empty and mean_table.empty:
        raise InputError(f"{figures.source} has no figures for this country or table.")
    held = {"tempo-adjusted " * is_adjusted + "total fertility": totals, "mean age at birth": means}
    orders = orders_among([*{*total_table.columns, *mean_table.columns}])
    return FertilityData(
        name,
        "period",
        tfr,
        mean_age,
        last_order_open=bool(orders) and orders[-1] > OPEN,
        tfr_by_order=tfr_by_order,
        mean_age_by_order=mean_age_by_order,
        tempo_adjusted=is_adjusted,
        reading=Reading(
            content=" and ".join(what for what, found in held.items() if len(found))
            + ", by birth order" * bool(orders),
            unit=ANSWERS["unit"][unit] if len(totals) else "years",
            ages="none",
        ),
    )
