"""A country's cohorts simulated, and read by year and by year of birth beside the record."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Line, Mark, Span, cohort_line, period_line
from fertsim.data import published, surveys
from fertsim.data.completion.carry import carry_forward
from fertsim.data.completion.result import DRAWN_AT_AGE, Completion
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, country_data, observed_tfr, short_name
from fertsim.populations.countries.inputs import CountryInputs, cohorts_behind, vital_record
from fertsim.simulation import outcomes
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.sampling import Sampling

FIRST_JUDGED_YEAR = 1970
# A period TFR then has a standard error of about half a per cent.
COUNTRY_WOMEN = 10_000
# A survey's birth intervals are those that ended in the five years before it.
_INTERVAL_YEARS = 5
LAST_FINISHED_COHORT = LAST_OBSERVED_YEAR - int(AGES[-1])
LAST_DRAWN_COHORT = LAST_OBSERVED_YEAR - DRAWN_AT_AGE
# For a chart whose lines have names short enough to stand beside them on a narrow screen too.
LABELS_ON_A_PHONE = {"meta": {"labelsWhenNarrow": True}}


@dataclass(frozen=True, eq=False, repr=False)
class CountryHistory(Displayed):
    """Series by year start in 1950, and those by year of birth with the women who were 15 then."""

    inputs: CountryInputs
    generations: Generations

    @property
    def name(self) -> str:
        return short_name(self.inputs.code)

    @property
    def period_tfr(self) -> pd.Series:
        return self.generations.period_tfr

    @cached_property
    def observed_tfr(self) -> pd.Series:
        return observed_tfr(self.inputs.code)

    @property
    def cohort_tfr(self) -> pd.Series:
        return self._by_cohort("tfr")

    @property
    def childless(self) -> pd.Series:
        return self._by_cohort("childless")

    @property
    def median_age_first_birth(self) -> pd.Series:
        return self._by_cohort("median_age_first_birth")

    @property
    def contraceptive_prevalence(self) -> pd.Series:
        return self._share("using", "married")

    @property
    def abortion_rate(self) -> pd.Series:
        return 1000 * self._share("abortion_rate")

    @property
    def births_outside_unions(self) -> pd.Series:
        return self._share("asfr_outside_unions", "asfr")

    @cached_property
    def median_birth_interval(self) -> pd.Series:
        """In months, of the intervals that ended in each year."""
        years, cohorts = self.generations.years, self.generations.cohorts
        rates = {born: cohort.interval_rates for born, cohort in cohorts.items()}
        medians = [
            outcomes.median_birth_interval(
                np.array([rates[year - age][age - FIRST_AGE] for age in AGES]), weights
            )
            for year, weights in zip(years, self._weights, strict=True)
        ]
        return pd.Series(medians, years)

    @cached_property
    def _weights(self) -> np.ndarray:
        women = vital_record(self.inputs.code).women.reindex(self.generations.years, method="nearest")
        return outcomes.age_weights(women.to_numpy())

    def _share(self, part: str, whole: str = "", asked: np.ndarray | float = 1.0) -> pd.Series:
        run = self.generations
        base = run.by_year(whole).to_numpy() if whole else 1.0
        return pd.Series(
            outcomes.weighted_share(run.by_year(part).to_numpy(), base, self._weights * asked), run.years
        )

    def _by_cohort(self, outcome: str) -> pd.Series:
        cohorts = self.generations.cohorts
        born = self.generations.born[self.generations.born >= FIRST_YEAR - FIRST_AGE]
        return pd.Series([getattr(cohorts[year], outcome) for year in born], born)

    @cached_property
    def completion(self) -> Completion:
        """The record's own cohorts, in which the simulation has no part."""
        return carry_forward(country_data(self.inputs.code))

    def _cohort_marks(self) -> tuple[list[Mark], list[Line], str]:
        """Bands, lines and their note: the record's cohorts, or the simulated ones of a run into the future."""
        last = self.period_tfr.index[-1]
        if last <= LAST_OBSERVED_YEAR:
            band, *lines = self.completion.marks(DRAWN_AT_AGE)
            note = f"Cohorts are the record’s, at the year they were {DRAWN_AT_AGE}. {self.completion.legend}"
            return [band], lines, note
        cohort = self.cohort_tfr.rename(lambda born: born + DRAWN_AT_AGE).loc[:last]
        finished = LAST_FINISHED_COHORT + DRAWN_AT_AGE
        lines = [
            replace(cohort_line(cohort.loc[:finished]), in_legend=False),
            Line(
                "Children per woman (cohort TFR), partly projected",
                cohort.loc[finished:],
                colours.COHORT,
                "dot",
            ),
        ]
        note = (
            f"Simulated cohorts stand at the year they were {DRAWN_AT_AGE}. Dotted: born after "
            f"{LAST_FINISHED_COHORT}, so their births after {LAST_OBSERVED_YEAR} are projected."
        )
        return [], lines, note

    def chart(self, held: tuple[str, pd.Series] | None = None, adjusted: pd.Series | None = None) -> Chart:
        """The record and the simulation, with each cohort at the year in which it was 30.

        `held` is the name and the rate of a run that held something still; `adjusted` is the record's tempo adjustment.
        """
        period, observed = self.period_tfr, self.observed_tfr
        first, last = observed.index[0], observed.index[-1]
        bands, cohorts, note = self._cohort_marks()
        lines = [
            period_line(period, "Simulated yearly rate (period TFR)"),
            Line("UN record", observed, colours.OBSERVED, width=1.3),
            *cohorts,
            *([Line(*held, colours.SERIES[0], "dashdot")] if held else []),
        ]
        top = 1.08 * max(line.values.max() for line in lines)
        if adjusted is not None:
            lines.insert(0, Line("Record, adjusted for tempo (crude)", adjusted, colours.ADJUSTED, width=1.3))
            # One wild year of the adjustment must not flatten everything else.
            top = min(max(top, 1.05 * adjusted.max()), 1.4 * top)
        projected = [Span(last, period.index[-1], "Projected")] if period.index[-1] > last else []
        return Chart(
            f"{self.name}: the yearly rate went from {observed[first]:.2f} in {first} "
            f"to {observed[last]:.2f} in {last}",
            Axis("Year", format="d"),
            Axis("Children per woman", (0, top)),
            [*bands, *lines, *projected],
            source=f"{published.WPP_2024}; {SIMULATED}, fitted to it",
            note=note,
            direct_labels=True,
            layout=LABELS_ON_A_PHONE,
        )

    @property
    def story(self) -> str:
        """The last finished cohort beside the yearly rate of its time, today's 30-year-olds, and the fit."""
        year = LAST_FINISHED_COHORT + DRAWN_AT_AGE
        return (
            f"Women born in {LAST_FINISHED_COHORT}, the last to have finished, had "
            f"{self.completion.cohort_tfr[LAST_FINISHED_COHORT]:.2f} children. When they were {DRAWN_AT_AGE}, "
            f"in {year}, the yearly rate was {self.observed_tfr[year]:.2f}. {self.completion.story} "
            f"The simulation is fitted to the record, and since {FIRST_JUDGED_YEAR} its five-year means are "
            f"typically {self._tfr_misses['tfr_rms']:.1%} from it."
        )

    def _own(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["iso3"] == self.inputs.code]

    @property
    def _tfr_misses(self) -> dict[str, float]:
        both = (
            pd.DataFrame({"ours": self.period_tfr, "record": self.observed_tfr})
            .dropna()
            .loc[FIRST_JUDGED_YEAR:]
        )
        means = both.groupby(both.index // 5).mean()
        return {
            "tfr_rms": np.sqrt(((means["ours"] / means["record"] - 1) ** 2).mean()),
            "last_tfr": both["ours"].iloc[-1] / both["record"].iloc[-1] - 1,
        }

    def misses(self) -> dict[str, float]:
        """Ours against the record, for as much as the country has. docs/countries.md defines each."""
        found = self._tfr_misses
        if len(shares := surveys.in_union(self.inputs.code)):
            married = self.generations.by_year("married").loc[shares.index]
            found["unions_rms"] = np.sqrt(
                ((married.T.groupby(AGES // 5 * 5).mean().T - shares) ** 2).mean(axis=None)
            )
        if len(rows := self._own(surveys.contraception())):
            spans = set(zip(rows["youngest"], rows["oldest"], strict=True))
            ours = {
                span: self._share("using", "married", np.isin(AGES, range(span[0], span[1] + 1)))
                for span in spans
            }
            found["prevalence"] = np.mean(
                [abs(ours[row.youngest, row.oldest][row.year] - row.any) for row in rows.itertuples()]
            )
        for row in self._own(surveys.family_sizes()).tail(1).itertuples():
            intended = self.inputs.path("intended_children")[min(row.year, LAST_OBSERVED_YEAR)]
            found["intended_children"] = intended - row.children
        for row in self._own(surveys.abortion_rates()).itertuples():
            found["abortion_rate"] = self.abortion_rate[surveys.ABORTION_YEARS].mean() / row.rate - 1
        for row in self._own(surveys.dhs()).itertuples():
            interval = self.median_birth_interval.loc[row.year - _INTERVAL_YEARS + 1 : row.year].mean()
            found["birth_interval"] = interval - row.median_birth_interval_months
            found["first_birth"] = self._first_birth_as_surveyed(row.year) - row.median_age_first_birth
        return {name: round(float(miss), 4) for name, miss in found.items() if np.isfinite(miss)}

    def _first_birth_as_surveyed(self, year: int) -> float:
        """The median of the women aged 25–49 in that year."""
        asked, weights = AGES >= 25, self._weights[year - self.generations.years[0]]
        first_births = [self.generations.cohorts[year - age].by_order[1] for age in AGES[asked]]
        return outcomes.median_age_first_birth(np.average(first_births, axis=0, weights=weights[asked]))


def run_country(
    inputs: CountryInputs, sampling: Sampling, last_year: int = LAST_OBSERVED_YEAR
) -> CountryHistory:
    born = cohorts_behind(range(FIRST_YEAR, last_year + 1))
    return CountryHistory(
        inputs, simulate_generations({year: inputs.conditions(year) for year in born}, sampling)
    )
