"""What a source of fertility rates was understood to hold, whether a user's file or the UN's figures."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Self

import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import cohort_line, period_line
from fertsim.demography import lexis
from fertsim.demography.lexis import LATEST_FIRST_AGE, totals_and_mean_ages
from fertsim.errors import InputError, checked, unknown_name
from fertsim.words import spans

Kind = Literal["period", "cohort"]

ROW_NAME: dict[Kind, str] = {"period": "year", "cohort": "cohort"}


@dataclass(frozen=True)
class Reading:
    """How a source was read, for the user to check. Texts may quote the file: show them as plain text."""

    content: str = ""
    unit: str = ""
    ages: str = ""
    layout: str = ""
    encoding: str = ""
    decimal: str = ""
    country: str | None = None
    sheet: str | None = None
    countries: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    # Where the file holds several series for one country: the one read, and all that `select` can name.
    selected: str | None = None
    selections: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    # Where the source is an archive of several files: the one read, and all that `member` can name.
    member: str | None = None
    members: tuple[str, ...] = ()
    # Every number on the sheets that were read is `used`, or counted here under the reason why it was not.
    used: str = ""
    set_aside: dict[str, int] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, eq=False, repr=False)
class Schedule(Displayed):
    """One year's or one cohort's rates per woman, indexed by single age. NaN is an age that is not known."""

    kind: Kind
    year: int
    rates: pd.Series
    by_order: pd.DataFrame | None
    last_order_open: bool
    by_cause: pd.DataFrame | None
    complete: bool
    credit: str = ""

    @property
    def label(self) -> str:
        return f"{ROW_NAME[self.kind]} {self.year}"

    def chart(self) -> Chart:
        so_far = "" if self.complete else " at the ages known"
        return Chart(
            f"The {self.label}: {self.rates.sum():.2f} births per woman{so_far}",
            Axis("Age"),
            Axis("Births per woman a year (ASFR)"),
            [(period_line if self.kind == "period" else cohort_line)(self.rates, "Birth rate")],
            source=self.credit,
        )


@dataclass(frozen=True, eq=False, repr=False)
class Rates:
    """The figures of a `FertilityData`, which explains them, and their arithmetic. Charts are drawn from these."""

    name: str
    kind: Kind
    tfr: pd.Series
    mean_age: pd.Series
    rates: pd.DataFrame | None = None
    by_order: Mapping[int, pd.DataFrame] = field(default_factory=dict)
    last_order_open: bool = False
    by_cause: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    women: pd.DataFrame | None = None
    tfr_by_order: pd.DataFrame | None = None
    mean_age_by_order: pd.DataFrame | None = None
    grouped: bool = False
    tempo_adjusted: bool = False
    reading: Reading = field(default_factory=Reading)
    publisher: str = ""

    @classmethod
    def from_rates(
        cls,
        name: str,
        kind: Kind,
        rates: pd.DataFrame,
        *,
        by_order: Mapping[int, pd.DataFrame] | None = None,
        last_order_open: bool = False,
        by_cause: Mapping[str, pd.DataFrame] | None = None,
        women: pd.DataFrame | None = None,
        grouped: bool = False,
        reading: Reading | None = None,
        publisher: str = "",
    ) -> Self:
        """Derive the totals and mean ages from rates by age."""
        tfr, mean_age = totals_and_mean_ages(rates)
        orders = {order: totals_and_mean_ages(frame) for order, frame in (by_order or {}).items()}
        totals, means = (
            pd.DataFrame({order: pair[part] for order, pair in orders.items()}) if orders else None
            for part in (0, 1)
        )
        return cls(
            name,
            kind,
            tfr,
            mean_age,
            rates,
            by_order=by_order or {},
            last_order_open=last_order_open,
            by_cause=by_cause or {},
            women=women,
            tfr_by_order=totals,
            mean_age_by_order=means,
            grouped=grouped,
            reading=reading or Reading(),
            publisher=publisher,
        )

    @property
    def credit(self) -> str:
        """For the source line of a chart."""
        return self.publisher or self.name

    @property
    def years(self) -> list[int]:
        """The years or cohorts of which anything is known."""
        known = self.tfr.index.union(self.mean_age.index)
        for frame in (self.rates, self.tfr_by_order, self.mean_age_by_order):
            if frame is not None:
                known = known.union(frame.dropna(how="all").index)
        return [int(year) for year in known]

    def understood(self) -> dict[str, str]:
        """What the source was taken to hold, a line for each matter that a user should check."""
        reading = self.reading
        facts = {
            "Holds": reading.content,
            "Kind": "period (calendar years)"
            if self.kind == "period"
            else "cohort (mothers' years of birth)",
            "Unit": reading.unit,
            "Ages": reading.ages,
            f"{ROW_NAME[self.kind].capitalize()}s": spans(self.years),
            "File": reading.member,
            "Sheet": reading.sheet,
            "Series": reading.selected,
            "Layout": reading.layout,
            "Used": reading.used,
            "Set aside": ", ".join(f"{reason} ({count:,})" for reason, count in reading.set_aside.items()),
            "Format": reading.encoding + ", decimal comma" * (reading.decimal == "comma"),
        }
        return {name: text for name, text in facts.items() if text}

    def rates_by_age(self) -> pd.DataFrame:
        """`rates`, or the error that says they are needed."""
        if self.rates is None:
            raise InputError(f"{self.name} has totals only, and this needs rates by age of mother.")
        return self.rates

    def as_kind(self, kind: Kind) -> Self:
        """The same rates by calendar year or by cohort, where cohort = year − age."""
        if kind not in ROW_NAME:
            raise unknown_name("kind", kind, ROW_NAME)
        if kind == self.kind:
            return self
        shear = lexis.years_to_cohorts if kind == "cohort" else lexis.cohorts_to_years
        return self.from_rates(
            self.name,
            kind,
            shear(self.rates_by_age()),
            by_order={order: shear(frame) for order, frame in self.by_order.items()},
            last_order_open=self.last_order_open,
            by_cause={cause: shear(frame) for cause, frame in self.by_cause.items()},
            women=None if self.women is None else shear(self.women),
            grouped=self.grouped,
            reading=self.reading,
            publisher=self.publisher,
        )

    def cohort_fertility(self) -> pd.DataFrame:
        """Per cohort followed from its first births: `births` per woman so far, `last_age` and `finished`."""
        cohorts = self.as_kind("cohort")
        rates = cohorts.rates_by_age()
        adult = rates.loc[:, FIRST_AGE:]
        unbroken = adult.notna().cummin(axis=1)
        so_far = rates.loc[:, : FIRST_AGE - 1].sum(axis=1) + adult.where(unbroken).sum(axis=1)
        followed = unbroken.sum(axis=1)
        table = pd.DataFrame(
            {
                "births": so_far,
                "last_age": adult.columns.min() + followed - 1,
                "finished": rates.index.isin(cohorts.tfr.index),
            }
        )
        return table[(followed > 0) & (rates.columns.min() <= LATEST_FIRST_AGE)]

    @checked
    def schedule(self, *, year: int | None = None, cohort: int | None = None) -> Schedule:
        """One year's or one cohort's rates, rearranged from the other kind where need be."""
        wanted = cohort if year is None else year
        if wanted is None or (year is not None and cohort is not None):
            raise InputError("Give either a year or a cohort.")
        data = self.as_kind("cohort" if year is None else "period")
        rates = data.rates_by_age()
        known = rates.dropna(how="all").index
        if wanted not in known:
            row = ROW_NAME[data.kind]
            raise InputError(f"{self.name} has no rates for the {row} {wanted}; it has {spans(known)}.")

        def one_row(frames: Mapping) -> pd.DataFrame | None:
            rows = {key: frame.reindex([wanted]).iloc[0] for key, frame in frames.items()}
            table = pd.DataFrame(rows)
            return table if table.notna().any(axis=None) else None

        return Schedule(
            data.kind,
            wanted,
            rates.loc[wanted],
            one_row(data.by_order),
            data.last_order_open,
            one_row(data.by_cause),
            complete=wanted in data.tfr.index,
            credit=self.credit,
        )
