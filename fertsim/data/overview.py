"""A country's own rates: the yearly TFR against family size, and what timing does to it."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Level, Line, Mark, cohort_line, period_line, with_gaps
from fertsim.data.completion.result import Completion
from fertsim.data.detail_charts import by_age_chart, mean_age_chart, order_chart
from fertsim.data.rates import ROW_NAME, Rates
from fertsim.data.tempo import tempo_of
from fertsim.demography.tempo import Tempo
from fertsim.errors import InputError

REPLACEMENT = 2.07
# Younger cohorts have had too few of their births to be set beside a TFR.
YOUNGEST_SHOWN = 35
_USUAL_MEAN_AGE = 30
_NOTHING = pd.Series(dtype=float)


@dataclass(frozen=True, eq=False)
class Overview:
    """What one source shows by calendar year and by cohort, as far as it allows either.

    Without a `completion`, unfinished cohorts are shown with their births so far.
    """

    data: Rates
    credit: str
    completion: Completion | None = None

    @cached_property
    def _both_kinds(self) -> dict[str, Rates]:
        kinds = tuple(ROW_NAME) if self.data.rates is not None else (self.data.kind,)
        return {kind: self.data.as_kind(kind) for kind in kinds}

    def tfr(self, kind: str) -> pd.Series:
        if kind == "cohort" and self.completion:
            return self.completion.cohort_tfr.drop(self.completion.unfinished.index)
        return self._both_kinds[kind].tfr if kind in self._both_kinds else _NOTHING

    @cached_property
    def unfinished(self) -> pd.DataFrame:
        """`births` so far and `last_age` of the cohorts that are old enough to show, and cannot be completed."""
        if self.data.rates is None or self.completion:
            return pd.DataFrame(columns=["births", "last_age"], dtype=float)
        cohorts = self._both_kinds["cohort"].cohort_fertility()
        cohorts = cohorts[~cohorts["finished"]]
        old_enough = cohorts[cohorts["last_age"] >= YOUNGEST_SHOWN]
        return cohorts if old_enough.empty and self.tfr("period").empty else old_enough

    @cached_property
    def tempo(self) -> Tempo | InputError:
        try:
            return tempo_of(self.data)
        except InputError as error:
            return copy(error)

    @cached_property
    def cohort_shift(self) -> int:
        """Years from a cohort's birth to its place on the chart: about its mean age at childbearing."""
        means = [data.mean_age.mean() for data in self._both_kinds.values() if len(data.mean_age)]
        return round(means[0]) if means else _USUAL_MEAN_AGE

    def _finding(self) -> str:
        name, period, cohort = self.data.name, self.tfr("period"), self.tfr("cohort")
        rate = "tempo-adjusted rate" if self.data.tempo_adjusted else "yearly rate"
        clauses = [f"the {rate} was {period.iloc[-1]:.2f} in {period.index[-1]}"] if len(period) else []
        if len(cohort):
            clauses.append(f"women born in {cohort.index[-1]} had {cohort.iloc[-1]:.2f} children")
        elif self.completion:
            born = self.completion.featured_cohort
            clauses.append(
                f"women born in {born} are on course for {self.completion.cohort_tfr[born]:.2f} children"
            )
        elif len(self.unfinished):
            oldest = self.unfinished.sort_values("last_age", kind="stable").iloc[-1]
            clauses.append(
                f"women born in {oldest.name} had {oldest['births']:.2f} children by age {oldest['last_age']:.0f}"
            )
        elif len(period) > 1:
            clauses.append(f"it was {period.iloc[0]:.2f} in {period.index[0]}")
        return f"{name}: {'; '.join(clauses)}"

    def chart(self, with_tempo: bool) -> Chart:
        """Where the source gives no total at all, its mean ages or its rates by age."""
        period, cohort, unfinished = self.tfr("period"), self.tfr("cohort"), self.unfinished
        if period.empty and cohort.empty and unfinished.empty and not self.completion:
            other = mean_age_chart(self.data, self.credit) or by_age_chart(self.data, self.credit)
            other = other or order_chart(self.data, self.credit)
            return other or Chart(
                f"{self.data.name} has nothing to draw", Axis(""), Axis(""), [], source=self.credit
            )
        shift = self.cohort_shift if len(period) else 0

        def placed(values: pd.Series) -> pd.Series:
            return with_gaps(values.set_axis(values.index + shift))

        lines = [period_line(with_gaps(period))]
        if self.data.tempo_adjusted:
            lines = [Line("Tempo-adjusted rate", with_gaps(period), colours.ADJUSTED)]
        elif with_tempo and isinstance(self.tempo, Tempo):
            name = "Tempo-adjusted rate" + ("" if self.tempo.by_order else " (crude)")
            lines.insert(0, Line(name, with_gaps(self.tempo.adjusted_tfr), colours.ADJUSTED, width=1.5))
        lines += [
            cohort_line(placed(cohort)),
            Line(
                "Children so far (unfinished cohorts)",
                placed(unfinished["births"]),
                colours.COHORT,
                width=0,
                dots=True,
            ),
        ]
        bands: list[Mark] = []
        notes = []
        if self.completion and len(
            unfinished := self.completion.unfinished.rename(columns={"tfr": "births"})
        ):
            band, _, completed = self.completion.marks(shift)
            bands, lines, notes = [band], [*lines, completed], [self.completion.legend]
        lines = [line for line in lines if line.values.count()]
        columns = {name: values for mark in (*lines, *bands) for name, values in mark.columns().items()}
        numbers = pd.concat(columns, axis=1, sort=True)
        if len(unfinished):
            numbers["Last age known"] = placed(unfinished["last_age"])
        if len(self.unfinished):
            ages = sorted({int(unfinished["last_age"].min()), int(unfinished["last_age"].max())})
            notes.append(
                f"Dots: cohorts followed only to age {'–'.join(map(str, ages))}, so their totals are too low."
            )
        if shift and (len(cohort) or len(unfinished)):
            born = pd.Series(cohort.index.union(unfinished.index))
            numbers["Cohort born"] = born.astype(str).set_axis(born + shift)
            notes.insert(0, f"Each cohort stands at the year when it was {shift}, a usual age to give birth.")
        x_title = "Year" if len(period) else "Mother’s year of birth"
        # One wild year of the adjustment must not flatten everything else.
        observed = max(series.max() for series in (period, cohort, unfinished["births"]) if len(series))
        highest = min(max(line.values.max() for line in lines), 1.5 * observed)
        return Chart(
            self._finding(),
            Axis(x_title, format="d"),
            Axis("Births per woman", (0, max(2.5, 1.05 * highest))),
            [Level(REPLACEMENT, "Replacement, if few die young"), *bands, *lines],
            source=self.credit,
            note=" ".join(notes),
            direct_labels=True,
            numbers=numbers.rename_axis(x_title),
        )

    def story(self) -> str:
        """What the latest years' change of timing does to the yearly rate."""
        if not isinstance(self.tempo, Tempo):
            return ""
        years, observed, adjusted = self.tempo.lately
        when, gap = f"In {years}", adjusted - observed
        if abs(gap) < 0.05:
            return f"{when} the age of mothers hardly moved, so timing did little to the yearly rate of {observed:.2f}."
        if gap < 0 and not self.tempo.by_order:
            return (
                f"{when} the mean age at birth was falling, and the yearly rate averaged {observed:.2f}. "
                "Earlier births would raise that rate, but smaller families lower the mean age too, and "
                "these data cannot tell the two apart."
            )
        about = "about" if self.tempo.by_order else "very roughly"
        moved, effect = ("later", "lowers") if gap > 0 else ("earlier", "raises")
        return (
            f"{when} births were moving to {moved} ages, which {effect} the yearly rate while it lasts. The rate "
            f"averaged {observed:.2f}; with no change of timing it would have been {about} {adjusted:.2f}."
        )

    def notes(self, with_tempo: bool) -> list[str]:
        """What is approximate, and why a line is absent."""
        data, notes = self.data, []
        if data.rates is None:
            other = "cohorts" if data.kind == "period" else "calendar years"
            notes.append(f"Without rates by age of mother, {other} cannot be rebuilt.")
        elif data.grouped:
            notes.append(
                "These are approximations from grouped data: single ages are estimated from age groups."
            )
        if data.rates is not None and data.kind == "period":
            notes.append("Cohorts are rebuilt from the yearly rates, as year less age.")
        notes += self.completion.notes if self.completion else ()
        if with_tempo and not data.tempo_adjusted:
            notes += (
                self.tempo.notes if isinstance(self.tempo, Tempo) else [f"No tempo adjustment. {self.tempo}"]
            )
        return notes
