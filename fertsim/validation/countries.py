"""The countries: what they were never fitted to, and then how well they meet what they were fitted to."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fertsim.data import published, surveys
from fertsim.data.countries import LAST_OBSERVED_YEAR, group_rates, short_name
from fertsim.methods.natural_fertility.waiting import chance_of_conceiving
from fertsim.populations import blind_test
from fertsim.populations.countries.history import FIRST_JUDGED_YEAR
from fertsim.populations.countries.inputs import ASSUMED
from fertsim.populations.countries.shipped import country_fit, simulated_codes
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort, simulate_cohorts
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion, Role
from fertsim.validation.known_gaps import explained
from fertsim.validation.outside import LERIDON

_AIM = "The aim, set before the countries were estimated"
_TARGET: Role = "calibration target"

_RIVALS = {
    "median": "the median TFR of the other surveys",
    "bongaarts": "Bongaarts' formula",
    "bongaarts_refitted": "Bongaarts' formula with its level fitted to the other surveys",
    "line": "a straight line on ideal family size, fitted to the other surveys",
}

# Two rules that hold for every country were chosen with the DHS figures of these in view.
SEEN = ("AFG", "BGD", "BRA", "COL", "ETH", "GHA", "IND", "NGA", "PER", "TJK")
# The miss: the survey's column, words for it, and the aim.
_UNFITTED = {
    "birth_interval": ("median_birth_interval_months", "Median birth interval: mean miss in months", 5),
    "first_birth": ("median_age_first_birth", "Median age at first birth: mean miss in years", 0.9),
}

# Per cent of the women born about 1973.
_CHILDLESS = {"SWE": 12, "USA": 11, "JPN": 28}

# Few deaths; many boys; both in between; many deaths.
_REPLACED = ("JPN", "CHN", "IND", "NER", "NGA")
_WORST_LISTED = 10
_SHARP_TURNS = (
    "Not looked into country by country. Most inputs run straight for five years or more, so they cannot follow "
    "a record that turns sharply"
)


def _blind_test(sampling: Sampling) -> Iterator[Check]:
    told = blind_test.predictions(sampling)
    errors = told.sub(told["observed"], axis=0).abs().mean()
    source = f"{published.WPP_2024}, in the years of {len(told)} DHS surveys that chose none of our values"
    figure = "Blind test: our mean error in TFR"
    yield Criterion(source, 0.7, _AIM).check(figure, 0, errors["ours"])
    for rival, words in _RIVALS.items():
        as_good = Criterion(
            source, round(errors[rival], 2), "That method's own mean error on the same surveys"
        )
        yield as_good.check(f"{figure}, against {words}", 0, errors["ours"])


def _never_fitted(misses: pd.DataFrame) -> Iterator[Check]:
    for name, (column, figure, aim) in _UNFITTED.items():
        surveyed = surveys.dhs().set_index("iso3")[column].dropna()
        # A survey that the simulation has no figure for must not drop out unseen.
        every = misses[name].reindex(surveyed.index).abs()
        others = every.drop(list(SEEN), errors="ignore")
        for sizes, words in (
            (every, "all countries"),
            (others, "those not in view when the rules were chosen"),
        ):
            own = surveyed[sizes.index]
            guess = f"{_AIM}. Guessing the surveys' own median would miss by {(own - own.median()).abs().mean():.1f}"
            criterion = Criterion(f"The DHS Program, {len(sizes)} surveys", aim, guess)
            yield criterion.check(f"{figure}, {words}", 0, sizes.mean(skipna=False))


def _childless(sampling: Sampling) -> Iterator[Check]:
    criterion = Criterion(
        "A round figure, second-hand. Never fitted, but in view while the rules were built", 5, _AIM
    )
    cohorts = simulate_cohorts([country_fit(code).inputs.conditions(1973) for code in _CHILDLESS], sampling)
    for (code, theirs), cohort in zip(_CHILDLESS.items(), cohorts, strict=True):
        yield criterion.check(
            f"Per cent childless, born 1973: {short_name(code)}", theirs, 100 * cohort.childless
        )


def _leridon() -> Iterator[Check]:
    rules = {name: ASSUMED[name] for name in ("fecundability_variation", "later_sterility")}
    couples = preset("hutterite").with_values(rules)
    criterion = Criterion(
        "Leridon (2004), itself a simulation. Our table of sterility follows a later paper of his",
        5,
        "Another model, of another population",
    )
    for (age, years), theirs in LERIDON.items():
        span = "a year" if years == 1 else "four years"
        yield criterion.check(
            f"Present-day rules: per cent who conceive a live birth within {span}, from age {age}",
            theirs,
            100 * chance_of_conceiving(couples, age, 12 * years, ending_in_birth=True),
        )


def replacement_by_the_un(code: str) -> float:
    """(1 + boys per girl) ÷ a girl's chance of living to the age of a birth, straight from the UN's groups."""
    period = LAST_OBSERVED_YEAR // 5 * 5
    deaths = (
        published.of_country("wpp2024_death_rates", code).set_index(["sex", "year_from"]).loc["F", period]
    )
    edges = deaths.index.astype(int).to_numpy()
    births = group_rates(code).loc[LAST_OBSERVED_YEAR]
    hazard = np.interp(
        births.index + 2.5, edges, np.r_[0, np.cumsum(deaths.to_numpy()[:-1] * np.diff(edges))]
    )
    boys = published.of_country("wpp2024_sex_ratio", code).set_index("year")["srb"][period + 2]
    return float((1 + boys) / np.average(np.exp(-hazard), weights=births))


def _replacement(sampling: Sampling) -> Iterator[Check]:
    criterion = Criterion(
        "Worked out apart from the UN's death rates, sex ratio and births by age; it tests the code",
        0.02,
        "The simulated mothers' ages are not quite the UN's",
    )
    for index, code in enumerate(_REPLACED):
        ours = simulate_cohort(preset(code), sampling.part(index, len(_REPLACED))).replacement_tfr
        figure = f"Replacement TFR, {LAST_OBSERVED_YEAR}: {short_name(code)}"
        yield criterion.check(figure, round(replacement_by_the_un(code), 3), ours)


def _fitted(misses: pd.DataFrame) -> Iterator[Check]:
    def row(figure: str, source: str, sizes: pd.Series, aim: float, share: float | None = None) -> Check:
        """The mean of the misses, or the one that this share of countries stay within."""
        sizes = sizes.dropna().abs()
        ours = sizes.mean() if share is None else np.quantile(sizes, share, method="inverted_cdf")
        return Criterion(f"{source}; {len(sizes)} countries", aim, _AIM, _TARGET).check(figure, 0, ours)

    percent, un = 100 * misses, published.WPP_2024
    thousands = published.table("countries/wpp2024_population_2023").set_index("iso3")["thousands"]
    rms = f"Five-year TFR, {FIRST_JUDGED_YEAR}–{LAST_OBSERVED_YEAR}: RMS miss in per cent"
    yield row(f"{rms}, the median country", un, percent["tfr_rms"], 2, 0.5)
    yield row(f"{rms}, nine in ten over a million people", un, percent["tfr_rms"][thousands > 1000], 4, 0.9)
    yield row(f"TFR of {LAST_OBSERVED_YEAR}: miss in per cent, nine in ten", un, percent["last_tfr"], 5, 0.9)
    yield row(
        "Contraceptive prevalence: mean miss in points", surveys.CONTRACEPTION, percent["prevalence"], 5
    )
    yield row(
        "Intended family size: mean miss", "Each country's latest survey", misses["intended_children"], 0.25
    )
    yield row(
        "Abortion rate: miss in per cent, four in five", surveys.ABORTION, percent["abortion_rate"], 33.3, 0.8
    )
    worst = Criterion(un, 4, "Beyond this, a country is said to fit poorly wherever it is shown", _TARGET)
    for place, (code, miss) in enumerate(percent["tfr_rms"].nlargest(_WORST_LISTED).items(), 1):
        figure = f"Worst fit {place}, {short_name(str(code))}: RMS miss of five-year TFR, in per cent"
        yield worst.check(figure, 0, miss, _SHARP_TURNS)


def checks(sampling: Sampling) -> list[Check]:
    """Rows over all countries read the misses that ship with each estimate. The rest are simulated now."""
    misses = pd.DataFrame.from_dict(
        {code: country_fit(code).misses for code in simulated_codes()}, orient="index"
    )
    return explained(
        *_blind_test(sampling.part(0, 3)),
        *_never_fitted(misses),
        *_childless(sampling.part(1, 3)),
        *_leridon(),
        *_replacement(sampling.part(2, 3)),
        *_fitted(misses),
    )
