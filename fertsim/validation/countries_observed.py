"""The countries against what was measured in the world, and entered no fit or choice of ours.

Each function of pairs returns a frame with the columns `observed` and `ours`, which rows and charts both read.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, FIRST_AGE, Floats
from fertsim.data import published, surveys
from fertsim.data.countries import observed_tfr, short_name
from fertsim.demography import lexis
from fertsim.methods.fertility_tables.sources import ISHIKAWA, PAPER_COHORT, paper_cohort, paper_family_sizes
from fertsim.populations.countries.history import CountryHistory
from fertsim.populations.countries.inputs import cohorts_behind
from fertsim.populations.countries.shipped import country_fit
from fertsim.populations.japan import record
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion

DHS, EUROSTAT = "The DHS Program", "Eurostat"
OFFICES = {
    "ONS": "Office for National Statistics, birth registrations of England and Wales",
    "ABS": "Australian Bureau of Statistics, censuses",
    "CPS": "US Census Bureau, Current Population Survey",
}
# Two rules that hold for every country were chosen with the DHS figures of these in view.
SEEN = ("AFG", "BGD", "BRA", "COL", "ETH", "GHA", "IND", "NGA", "PER", "TJK")
_NO_SAMPLE_SIZES = "by our estimate, since our copy gives no sample sizes"
# A shipped miss: the survey's column, words for it, and its sampling error.
SURVEYED = {
    "birth_interval": ("median_birth_interval_months", "Median birth interval: mean miss in months", 1),
    "first_birth": ("median_age_first_birth", "Median age at first birth: mean miss in years", 0.2),
}
# A figure by year needs 35 cohorts. With this many women, chance is far smaller than the misses.
_MOST_WOMEN_BY_YEAR = 5_000
_TEMPO_YEARS, _ABORTION_YEARS = (1970, 1981), (1955, 1970, 1990)
_ISHIKAWA_AGE, _ISHIKAWA_SIZES = 37, 4


def mean_miss(pairs: pd.DataFrame) -> float:
    """A figure that the simulation lacks must not drop out unseen."""
    return float((pairs["ours"] - pairs["observed"]).abs().mean(skipna=False))


def survey_criterion(source: str, error: float) -> Criterion:
    return Criterion("observation", source, error, f"Sampling error of a DHS (95 %), {_NO_SAMPLE_SIZES}")


def surveyed_pairs(name: str, seen: bool = False) -> pd.DataFrame:
    """From the misses that ship with each estimate, for the countries that were `seen` or for the others."""
    observed = surveys.dhs().set_index("iso3")[SURVEYED[name][0]].dropna()
    observed = observed[observed.index.isin(SEEN) == seen]
    misses = [country_fit(code).misses.get(name, np.nan) for code in observed.index]
    return pd.DataFrame({"observed": observed, "ours": observed + misses}).rename(short_name)


def _simulated(code: str, born: Iterable[int], sampling: Sampling) -> Generations:
    inputs = country_fit(code).inputs
    return simulate_generations({year: inputs.conditions(year) for year in born}, sampling)


def _behind(code: str, first: int, last: int, sampling: Sampling) -> Generations:
    few = replace(sampling, women=min(sampling.women, _MOST_WOMEN_BY_YEAR))
    return _simulated(code, cohorts_behind(range(first, last + 1)), few)


def _per_cent_with(reached: Floats, fewest: int, most: float) -> float:
    """`reached` is the share who have had a first birth, a second, and so on. A `most` of NaN is no limit."""
    at_least = np.r_[1, reached, np.zeros(fewest + 1)]
    return float(100 * (at_least[fewest] - (0 if np.isnan(most) else at_least[int(most) + 1])))


def _family_words(fewest: int, most: float) -> str:
    if np.isnan(most):
        return f"with {fewest} or more children"
    return ("childless", "with 1 child")[fewest] if fewest < 2 else f"with {fewest} children"


def family_size_pairs(sampling: Sampling) -> pd.DataFrame:
    """Per cent of women by their number of children, with the `source` of each."""
    found, printed = {}, published.table("observed_family_sizes")
    counts = printed.groupby(["publisher", "iso3", "year", "youngest", "oldest"], sort=False)
    for index, ((office, code, year, youngest, oldest), rows) in enumerate(counts):
        ages, part = range(youngest, oldest + 1), sampling.part(index, len(counts) + 1)
        cohorts = _simulated(code, [year - age for age in ages], part).cohorts
        # On the day of a count, women are on average halfway through their year of age.
        reached = pd.DataFrame(
            cohorts[year - age].by_order.mul((age + 0.5 - AGES).clip(0, 1), axis=0).sum() for age in ages
        )
        aged = f"{youngest}–{oldest}" if oldest > youngest else youngest
        for row in rows.itertuples():
            name = (
                f"{short_name(code)}, aged {aged} in {year}: per cent {_family_words(row.fewest, row.most)}"
            )
            ours = _per_cent_with(reached.fillna(0).mean().to_numpy(), row.fewest, row.most)
            found[name] = (row.per_cent, ours, OFFICES[office])
    japan = _simulated("JPN", [PAPER_COHORT], sampling.part(len(counts), len(counts) + 1))
    ours_reached = japan.cohorts[PAPER_COHORT].by_order.iloc[: _ISHIKAWA_AGE - FIRST_AGE].sum().to_numpy()
    theirs = np.array([rates.sum(axis=None) for rates in paper_cohort().by_order.values()])
    for size in range(_ISHIKAWA_SIZES):
        name = f"Japan, born {PAPER_COHORT}, at {_ISHIKAWA_AGE}: per cent {_family_words(size, size)}"
        observed, ours = (_per_cent_with(each, size, size) for each in (theirs, ours_reached))
        found[name] = (round(observed, 1), ours, f"{published.MHLW}, in {ISHIKAWA}")
    return pd.DataFrame.from_dict(found, orient="index", columns=["observed", "ours", "source"])


def first_birth_pairs(sampling: Sampling) -> pd.DataFrame:
    """Mean age at first birth in Europe, from a year's rates."""
    found, printed = {}, published.table("eurostat_mean_age_first_birth")
    for index, (code, year, age) in enumerate(printed.itertuples(index=False)):
        run = _behind(code, year, year, sampling.part(index, len(printed)))
        found[f"{short_name(code)}, {year}"] = (age, lexis.mean_age(run.by_year_and_order()[1])[year])
    return pd.DataFrame.from_dict(found, orient="index", columns=["observed", "ours"])


def from_japans_rates(source: str, size: float) -> Criterion:
    """For a figure of this size that is added up from Japan's birth rates."""
    apart = float((observed_tfr("JPN") / record.tfr() - 1).abs().mean())
    reason = (
        f"Precision: Japan's birth rates, as the ministry and the UN give them, differ by {100 * apart:.1f} %"
    )
    return Criterion("observation", source, float(f"{apart * size:.2g}"), reason)


def _family_sizes(sampling: Sampling) -> Iterator[Check]:
    for name, observed, ours, source in family_size_pairs(sampling).itertuples():
        if source in OFFICES.values():
            criterion = Criterion("observation", source, 0.5, "Precision: published to the whole per cent")
        else:
            # The childless are what is left of those who had a first birth.
            criterion = from_japans_rates(source, 100 - observed if "childless" in name else observed)
        yield criterion.check(name, observed, ours)


def _japan_by_year(sampling: Sampling) -> Iterator[Check]:
    run = _behind("JPN", _ABORTION_YEARS[0], _ABORTION_YEARS[-1], sampling)
    first_births = run.by_year_and_order()[1].sum(axis=1)
    for year in _TEMPO_YEARS:
        observed = round(100 * paper_family_sizes().at[year, "0"], 1)
        criterion = from_japans_rates(f"{published.MHLW}, in {ISHIKAWA}", 100 - observed)
        figure = f"Japan: per cent left childless by the rates of {year}"
        yield criterion.check(figure, observed, 100 * (1 - first_births[year]))
    reported = published.table("japan_induced_abortions").set_index("year")["per_1000_women_15_49"]
    ours = CountryHistory(country_fit("JPN").inputs, run).abortion_rate
    source = "Ministry of Health, Labour and Welfare, reported abortions"
    criterion = Criterion("observation", source, 0.05, "Precision: a count of reports, to one decimal")
    for year in _ABORTION_YEARS:
        yield criterion.check(f"Japan: abortions per 1,000 women in {year}", reported[year], ours[year])


def checks(sampling: Sampling) -> Iterator[Check]:
    for name, (_, figure, error) in SURVEYED.items():
        pairs = surveyed_pairs(name)
        criterion = survey_criterion(f"{DHS}, {len(pairs)} surveys", error)
        yield criterion.check(f"{figure}, those not in view when the rules were chosen", 0, mean_miss(pairs))
    yield from _family_sizes(sampling.part(0, 3))
    registers = Criterion("observation", EUROSTAT, 0.05, "Precision: a full count, published to one decimal")
    for name, observed, ours in first_birth_pairs(sampling.part(1, 3)).itertuples():
        yield registers.check(f"{name}: mean age at first birth", observed, ours)
    yield from _japan_by_year(sampling.part(2, 3))
