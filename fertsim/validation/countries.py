"""The countries: the blind test, and how well they meet what they were fitted to or chosen with in view."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fertsim.data import published, surveys
from fertsim.data.countries import LAST_OBSERVED_YEAR, group_rates, short_name
from fertsim.populations import blind_test
from fertsim.populations.countries.history import FIRST_JUDGED_YEAR
from fertsim.populations.countries.shipped import country_fit, simulated_codes
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort, simulate_cohorts
from fertsim.simulation.sampling import Sampling
from fertsim.validation import countries_observed
from fertsim.validation.check import Check, Criterion
from fertsim.validation.countries_observed import DHS, SURVEYED, mean_miss, survey_criterion, surveyed_pairs
from fertsim.validation.known_gaps import explained

_AIM = "The aim, set before the countries were estimated"
_TFR_ERROR = 0.2

_RIVALS = {
    "median": "the median TFR of the other surveys",
    "bongaarts": "Bongaarts' formula",
    "bongaarts_refitted": "Bongaarts' formula with its level fitted to the other surveys",
    "line": "a straight line on ideal family size, fitted to the other surveys",
}

# By the name of a shipped miss.
_SURVEYED_AIMS = {"birth_interval": 5, "first_birth": 0.9}

# Per cent of the women born about 1973.
_CHILDLESS = {"SWE": 12, "USA": 11, "JPN": 28}

# Few deaths; many boys; both in between; many deaths.
_REPLACED = ("JPN", "CHN", "IND", "NER", "NGA")
_WORST_LISTED = 10


def _blind_test(sampling: Sampling) -> Iterator[Check]:
    told = blind_test.predictions(sampling)
    errors = told.sub(told["observed"], axis=0).abs().mean()
    source = f"{published.WPP_2024}, in the years of {len(told)} DHS surveys that chose none of our values"
    figure = "Blind test: our mean error in TFR"
    yield survey_criterion(source, _TFR_ERROR).check(figure, 0, errors["ours"])
    for rival, words in _RIVALS.items():
        reason = "That method's own mean error on the same surveys"
        as_good = Criterion("code", source, round(errors[rival], 2), reason)
        yield as_good.check(f"{figure}, against {words}", 0, errors["ours"])


def _in_view() -> Iterator[Check]:
    for name, (_, figure, _) in SURVEYED.items():
        pairs = surveyed_pairs(name, seen=True)
        source = f"{DHS}, {len(pairs)} surveys. Never fitted, but two rules were chosen with them in view"
        criterion = Criterion("calibration", source, _SURVEYED_AIMS[name], _AIM)
        yield criterion.check(f"{figure}, those in view when the rules were chosen", 0, mean_miss(pairs))


def _childless(sampling: Sampling) -> Iterator[Check]:
    source = "A round figure, second-hand. Never fitted, but the rules were built with it in view, so it is no test"
    criterion = Criterion("calibration", source, 5, _AIM)
    cohorts = simulate_cohorts([country_fit(code).inputs.conditions(1973) for code in _CHILDLESS], sampling)
    for (code, theirs), cohort in zip(_CHILDLESS.items(), cohorts, strict=True):
        yield criterion.check(
            f"Per cent childless, born 1973: {short_name(code)}", theirs, 100 * cohort.childless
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
        "code",
        "Worked out separately from the UN's death rates, sex ratio and births by age",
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
        return Criterion("calibration", f"{source}; {len(sizes)} countries", aim, _AIM).check(figure, 0, ours)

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
    worst = Criterion(
        "calibration", un, 4, "Beyond this, a country is said to fit poorly wherever it is shown"
    )
    for place, (code, miss) in enumerate(percent["tfr_rms"].nlargest(_WORST_LISTED).items(), 1):
        figure = f"Worst fit {place}, {short_name(str(code))}: RMS miss of five-year TFR, in per cent"
        yield worst.check(figure, 0, miss)


def checks(sampling: Sampling) -> list[Check]:
    """Rows over all countries read the misses that ship with each estimate. The rest are simulated now."""
    misses = pd.DataFrame.from_dict(
        {code: country_fit(code).misses for code in simulated_codes()}, orient="index"
    )
    return explained(
        *_blind_test(sampling.part(0, 4)),
        *countries_observed.checks(sampling.part(1, 4)),
        *_in_view(),
        *_childless(sampling.part(2, 4)),
        *_replacement(sampling.part(3, 4)),
        *_fitted(misses),
    )
