"""A source's rates carried forward, and the cohorts that they complete."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Band, Line, Mark, Point, cohort_line, period_line, with_gaps
from fertsim.data.completion import errors
from fertsim.demography import lexis
from fertsim.demography.extrapolation import EXTRAPOLATIONS, YOUNGEST_COMPLETED

METHODS = {
    "damped": "Damped trend",
    "trend": "Five-year trend",
    "frozen": "Frozen rates",
    "glg": "Log-gamma fit",
}
DEFAULT_METHOD = "damped"
# Cohorts are drawn at the year they turn this age, which is about when they have their children.
DRAWN_AT_AGE = 30
BAND = f"{errors.COVERAGE:.0%} band"
_LARGEST_FAMILY = 4
# Rounded rates may put a share this far below zero.
_ROUNDING = 0.002


@dataclass(frozen=True, eq=False, repr=False)
class Completion(Displayed):
    """Completed fertility of every cohort that has been followed from 15 to 25 or more.

    `cohorts` has a row per year of birth, with `last_age` seen, births per woman `so_far` and in all (`tfr`), and the
    `low` and `high` ends of an 80% band. `rates` and the frames in `by_order` are year × age, and projected after
    `last_year`. `observed_tfr` is the source's own period TFR, which may run on after that year.
    """

    name: str
    method: str
    last_year: int
    rates: pd.DataFrame
    by_order: dict[int, pd.DataFrame]
    last_order_open: bool
    observed_tfr: pd.Series
    notes: tuple[str, ...]
    credit: str

    @cached_property
    def cohorts(self) -> pd.DataFrame:
        rates = lexis.years_to_cohorts(self.rates).dropna().loc[: self.last_year - YOUNGEST_COMPLETED + 1]
        last_age = np.minimum(self.last_year - rates.index.to_numpy(), END_AGE - 1)
        seen = last_age[:, None] >= AGES
        so_far = rates.where(seen, 0.0).sum(axis=1)
        total = so_far + rates.mask(seen, 0.0).sum(axis=1)
        low = high = total.where(last_age == END_AGE - 1)
        if self.method in EXTRAPOLATIONS:
            latest = self.rates.loc[: self.last_year].ffill().iloc[-1].sum()
            low, high = errors.band(self.method, so_far, total, last_age + 1, latest)
        return pd.DataFrame({"last_age": last_age, "so_far": so_far, "tfr": total, "low": low, "high": high})

    @property
    def cohort_tfr(self) -> pd.Series:
        return self.cohorts["tfr"]

    @property
    def period_tfr(self) -> pd.Series:
        """The source's own years, and then the projected ones."""
        projected = lexis.total_fertility(self.rates.loc[self.last_year + 1 :]).dropna()
        return pd.concat([self.observed_tfr.loc[: self.last_year], projected])

    @property
    def unfinished(self) -> pd.DataFrame:
        return self.cohorts[self.cohorts["last_age"] < END_AGE - 1]

    @cached_property
    def family_sizes(self) -> pd.DataFrame:
        """Cohort × children ("0", "1" … "4+"): shares of women. Empty without birth orders.

        A cohort is left out if it would have more births of one order than of the order before.
        """
        top = min(len(self.by_order) - self.last_order_open, _LARGEST_FAMILY)
        if top < 1:
            return pd.DataFrame()
        reached = {
            order: lexis.total_fertility(lexis.years_to_cohorts(self.by_order[order]))
            for order in range(1, top + 1)
        }
        at_least = pd.DataFrame({0: 1.0, **reached}).reindex(self.cohorts.index).dropna()
        shares = at_least - at_least.shift(-1, axis=1, fill_value=0.0)
        shares = shares[(shares > -_ROUNDING).all(axis=1)].clip(lower=0)
        return shares.div(shares.sum(axis=1), axis=0).set_axis([*map(str, range(top)), f"{top}+"], axis=1)

    @property
    def featured_cohort(self) -> int:
        """The cohort aged 30 in the last year, or else the nearest."""
        born = self.cohorts.index
        return int(born[np.abs(born - (self.last_year - DRAWN_AT_AGE)).argmin()])

    @property
    def story(self) -> str:
        born = self.featured_cohort
        cohort = self.cohorts.loc[born]
        if born not in self.unfinished.index:
            return f"Women born in {born} had {cohort['tfr']:.2f} children."
        ends = f"{cohort['low']:.2f}–{cohort['high']:.2f}"
        return (
            f"Women aged {cohort['last_age']:.0f} in {self.last_year} had had {cohort['so_far']:.2f} children, and "
            f"were on course for {cohort['tfr']:.2f}{f' ({BAND}: {ends})' if cohort.notna().all() else ''}."
        )

    def marks(self, shift: int = 0) -> tuple[Band, Line, Line]:
        """The band, the finished cohorts and the completed ones, each `shift` years after its birth."""
        cohorts = self.cohorts.set_axis(self.cohorts.index + shift)
        finished = cohorts[cohorts["last_age"] == END_AGE - 1]
        # The completed line sets out from the last finished cohort, so that the two join.
        completed = cohorts.loc[self.last_year - END_AGE + 1 + shift :]
        if self.unfinished.empty:
            completed = completed.iloc[:0]
        return (
            Band(BAND, completed["low"], completed["high"], colours.COHORT),
            cohort_line(with_gaps(finished["tfr"])),
            Line("Completed by estimate", with_gaps(completed["tfr"]), colours.COHORT, "dot"),
        )

    @property
    def legend(self) -> str:
        """What the dotted line and its band are, for a chart's note."""
        if self.unfinished.empty:
            return ""
        words = f"Dotted: births after {self.last_year} are estimated ({METHODS[self.method].lower()})."
        if self.method not in EXTRAPOLATIONS:
            return f"{words} This method has no band."
        return f"{words} Shaded: across countries, four in five past estimates came this close."

    def chart(self, source: str = "") -> Chart:
        band, finished, completed = self.marks()
        born, cohorts = self.featured_cohort, self.cohorts
        children = cohorts.at[born, "tfr"]
        period = self.observed_tfr.rename(lambda year: year - DRAWN_AT_AGE)
        period = with_gaps(period.loc[cohorts.index[0] : cohorts.index[-1]])
        so_far = with_gaps(cohorts["so_far"].reindex(completed.values.index))
        lines = [
            period_line(period, f"Yearly rate when they were {DRAWN_AT_AGE} (period TFR)"),
            finished,
            completed,
            Line("Children so far", so_far, colours.COHORT, width=1.2),
        ]
        lines = [line for line in lines if line.values.count()]
        marks: list[Mark] = [replace(band, in_legend=True)] if len(band.low.dropna()) > 1 else []
        verb = "are on course for" if born in self.unfinished.index else "had"
        highest = max(cohorts["high"].fillna(0).max(), *(line.values.max() for line in lines))
        return Chart(
            f"{self.name}: women born in {born} {verb} {children:.2f} children",
            Axis("Year of birth", format="d"),
            Axis("Children per woman", (0, max(np.ceil(2.1 * highest) / 2, 2.5))),
            [*marks, *lines, Point(born, children, f"Born {born}", colours.COHORT)],
            source=source or self.credit,
            note=self.legend,
        )

    def _table(self) -> pd.DataFrame:
        return self.cohorts
