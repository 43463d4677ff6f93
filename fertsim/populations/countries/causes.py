"""Why a country's birth rate moved: its history with some things held as they were, and each one's share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.data import surveys
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR
from fertsim.errors import unknown_name
from fertsim.populations.countries.inputs import CountryInputs
from fertsim.quantity import Quantity
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.sampling import Sampling
from fertsim.words import listed

# What can be held: its words, and the parameters that it stands for.
FACTORS: Mapping[str, tuple[str, tuple[str, ...]]] = {
    "unions": ("unions", ("age_at_marriage", "marriage_spread", "never_married", "separation")),
    "intended_children": ("intended family size", ("intended_children",)),
    "contraception": ("contraception", ("contraceptive_use", "contraceptive_efficacy")),
    "abortion": ("abortion", ("abortion_level",)),
    "breastfeeding": ("breastfeeding", ("breastfeeding_months",)),
    "timing": ("planned waits", ("spacing_months", "first_wait")),
    "outside_unions": ("exposure outside unions", ("exposure_outside_unions",)),
    "deaths": ("deaths", ()),
}
_OTHER_NAMES = {"intended_size": "intended_children", "marriage": "unions"}
HELD_FROM = Quantity(
    "As it was in",
    "",
    FIRST_YEAR,
    LAST_OBSERVED_YEAR - 1,
    1,
    "Whatever is held stays as in this year.",
    whole=True,
)
DEFAULT_HELD_FROM = 1970
# Every combination of causes is run, and differences between runs of the same women need few of them.
CAUSE_WOMEN = 3_000
# Only every so many cohorts are simulated, and those between them interpolated.
_COHORT_STEP = 2
_WHAT_CONTRACEPTION_IS = (
    "Contraception here is the readiness to use it, and its efficacy: use that spreads because couples want fewer "
    "children counts under intended family size."
)
# A survey speaks for the years this near to it.
_NEAR_YEARS = 7


def factor_named(name: str) -> str:
    """A factor goes by the name of any of its parameters too."""
    known = {
        each: factor for factor, (_, names) in FACTORS.items() for each in (factor, *names)
    } | _OTHER_NAMES
    if name not in known:
        raise unknown_name("factor", name, FACTORS)
    return known[name]


def words_for(factors: Iterable[str]) -> str:
    return listed([FACTORS[factor][0] for factor in factors])


def hold(inputs: CountryInputs, factors: Sequence[str], year: int) -> CountryInputs:
    """The same country, with these factors staying from that year on as they were in it."""
    year, factors = (
        int(HELD_FROM.check("The year to hold from", year)),
        [factor_named(each) for each in factors],
    )
    held = inputs.held([name for factor in factors for name in FACTORS[factor][1]], year)
    return replace(held, deaths_until=year) if "deaths" in factors else held


def measured_since(inputs: CountryInputs, year: int) -> list[str]:
    """The factors whose change from that year to the last observed one rests on the country's own figures."""

    def spanned(years: pd.Series) -> bool:
        return bool(
            years.nunique() > 1 and years.min() <= year + _NEAR_YEARS and years.max() > year + _NEAR_YEARS
        )

    def own(rows: pd.DataFrame) -> pd.Series:
        return rows.loc[rows["iso3"] == inputs.code, "year"]

    known = {
        "unions": year >= surveys.in_union(inputs.code).index.min(),
        "intended_children": spanned(own(surveys.family_sizes())),
        "contraception": spanned(own(surveys.contraception())),
        # It moves only between its surveys.
        "breastfeeding": not stands_still(inputs, "breastfeeding", year),
        "deaths": True,
    }
    return [factor for factor, measured in known.items() if measured]


def stands_still(inputs: CountryInputs, factor: str, year: int) -> bool:
    paths = [inputs.path(name).loc[year:LAST_OBSERVED_YEAR] for name in FACTORS[factor][1]]
    return bool(paths) and all(path.nunique() == 1 for path in paths)


def doubt_about(inputs: CountryInputs, factors: Sequence[str], year: int) -> str:
    """What to say beside a run that holds these factors, if the data do not bear on their change."""
    factors = list(dict.fromkeys(map(factor_named, factors)))
    still = [factor for factor in factors if stands_still(inputs, factor, year)]
    guessed = [factor for factor in factors if factor not in [*measured_since(inputs, year), *still]]
    sentences = [
        f"No survey follows {words_for(still)} since {year}, so the model assumes no change." if still else "",
        f"No survey follows {words_for(guessed)} since {year}: that change is what the fit was left with, "
        "and other causes could have done the same." if guessed else "",
    ]  # fmt: skip
    return " ".join(filter(None, sentences))


def what_if(
    inputs: CountryInputs, factors: Sequence[str], year: int, held: pd.Series, actual: pd.Series
) -> str:
    """What a run that held these factors gave in the last observed year, and the doubt about it."""
    then, now = (round(rate[LAST_OBSERVED_YEAR], 2) for rate in (held, actual))
    outcome = f"be {then:.2f}, not {now:.2f}" if then != now else f"still be {now:.2f}"
    finding = (
        f"With {words_for(factors)} as in {year}, the simulated rate of {LAST_OBSERVED_YEAR} would {outcome}."
    )
    return f"{finding} {doubt_about(inputs, factors, year)}".strip()


@dataclass(frozen=True)
class Cause:
    """Several `factors` are one cause where the data cannot tell them apart. `effect` is in children per woman."""

    factors: tuple[str, ...]
    measured: bool
    effect: float

    @property
    def words(self) -> str:
        return words_for(self.factors)


@dataclass(frozen=True)
class Attribution:
    """The simulated TFR's way from `before`, in `year`, to `after`, in the last observed year.

    The causes' effects and `under_way`, which would have come had all stayed as it was, add up to the change.
    """

    year: int
    before: float
    after: float
    causes: tuple[Cause, ...]
    under_way: float
    unmoved: tuple[str, ...]

    @property
    def notes(self) -> list[str]:
        (rest,) = (cause for cause in self.causes if not cause.measured)
        notes = [
            f"The data cannot tell {rest.words} apart since {self.year}, so they are shown as one: "
            "it is what the measured causes leave over.",
            "Each share is the mean over every order in which the causes could have come. These are the immediate "
            "causes within the model, not the reasons why people's behaviour changed.",
        ]
        if any(cause.factors == ("contraception",) for cause in self.causes):
            notes.insert(1, _WHAT_CONTRACEPTION_IS)
        if self.unmoved:
            notes.insert(
                1, f"No survey follows {words_for(self.unmoved)} over these years, so it is given no share."
            )
        return notes


def _period_tfr(inputs: CountryInputs, year: int, sampling: Sampling) -> float:
    ages = AGES[::_COHORT_STEP]
    cohorts = simulate_cohorts([inputs.life(year - age) for age in ages.tolist()], sampling)
    by_age = np.transpose([cohort.column("asfr") for cohort in cohorts])
    return float(sum(np.interp(age, ages, rates) for age, rates in zip(AGES, by_age, strict=True)))


def attribute(inputs: CountryInputs, year: int, sampling: Sampling) -> Attribution:
    """Share the change among its causes by their Shapley values, which do not depend on an order."""
    year = int(HELD_FROM.check("The year to hold from", year))
    measured = measured_since(inputs, year)
    unmoved = tuple(factor for factor in ("breastfeeding",) if factor not in measured)
    rest = tuple(factor for factor in FACTORS if factor not in (*measured, *unmoved))
    groups = [*((factor,) for factor in measured), rest]
    subsets = [frozenset(each) for size in range(len(groups) + 1) for each in combinations(groups, size)]
    # A thousand cohorts that nothing else asks for would only push others out of the cache.
    sampling, runs = replace(sampling, cache=False), len(subsets) + 1
    tfr = {
        held: _period_tfr(hold(inputs, sum(held, ()), year), LAST_OBSERVED_YEAR, sampling.part(index, runs))
        for index, held in enumerate(subsets)
    }
    before = _period_tfr(inputs, year, sampling.part(runs - 1, runs))

    def effect(group: tuple[str, ...]) -> float:
        without = [held for held in subsets if group not in held]
        weights = [1 / (len(groups) * math.comb(len(groups) - 1, len(held))) for held in without]
        return sum(
            weight * (tfr[held] - tfr[held | {group}]) for weight, held in zip(weights, without, strict=True)
        )

    causes = sorted(
        (Cause(group, group != rest, effect(group)) for group in groups), key=lambda c: -abs(c.effect)
    )
    return Attribution(year, before, tfr[subsets[0]], tuple(causes), tfr[subsets[-1]] - before, unmoved)
