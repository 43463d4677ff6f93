"""A country as users ask for it: its preset, its history, and what to bear in mind about its fit."""

from collections.abc import Iterator, Sequence

from fertsim.data import published, surveys
from fertsim.data.countries import (
    FIRST_YEAR,
    LAST_OBSERVED_YEAR,
    LAST_PROJECTED_YEAR,
    observed_tfr,
    short_name,
)
from fertsim.errors import checked
from fertsim.populations.countries.causes import DEFAULT_HELD_FROM, hold
from fertsim.populations.countries.history import (
    COUNTRY_WOMEN,
    FIRST_JUDGED_YEAR,
    CountryHistory,
    run_country,
)
from fertsim.populations.countries.shipped import CountryFit, country_fit
from fertsim.populations.countries.words import FOR_A_COUNTRY
from fertsim.populations.preset import Preset
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling, as_sampling
from fertsim.words import listed

_UNTIL = Quantity("Last year", "", LAST_OBSERVED_YEAR, LAST_PROJECTED_YEAR, 1, whole=True)
_STEADY = (
    "These women keep the behaviour of {year} all their lives. Their rate can differ from the UN's {rate:.2f} for "
    "that year, since their timing no longer moves, and their childlessness from that of any real generation."
)
_FAR_FROM_THE_SURVEY = 0.15
# A miss beyond this is told, in these words.
_POOR = {
    "tfr_rms": (0.04, f"its birth rates since {FIRST_JUDGED_YEAR} are typically {{size:.0%}} off"),
    "last_tfr": (0.05, f"its birth rate of {LAST_OBSERVED_YEAR} is {{size:.0%}} too {{side}}"),
    "unions_rms": (0.04, "its shares of women in a union are typically {points:.0f} points off"),
    "prevalence": (0.08, "its contraceptive prevalence is typically {points:.0f} points off the surveys"),
    "intended_children": (0.25, "its intended family size is {size:.1f} too {side} for the latest survey"),
    "abortion_rate": (1 / 3, "its abortion rate is {size:.0%} too {side}"),
}


def _last_knot(fit: CountryFit, name: str) -> int:
    return max(year for year in fit.inputs.knots[name] if year <= LAST_OBSERVED_YEAR)


def fit_warnings(fit: CountryFit, since: int = FIRST_YEAR) -> Iterator[str]:
    """A poor fit, values at a bound from that year on, and what rests on no survey, in plain words."""
    poor = [
        words.format(size=abs(miss), points=100 * miss, side="high" if miss > 0 else "low")
        for name, (limit, words) in _POOR.items()
        if abs(miss := fit.misses.get(name, 0)) > limit
    ]
    if poor:
        yield f"The model fits this country poorly: {listed(poor)}."
    pressed = [
        f"{FOR_A_COUNTRY.get(name, QUANTITIES[name]).label.lower()} (around {listed(list(map(str, years)))})"
        for name, every in fit.at_bounds.items()
        # The last knot holds to the end, and is the only one of a value that never moves.
        if (years := [year for year in every if year >= min(since, _last_knot(fit, name))])
    ]
    if pressed:
        yield f"At the end of what the model allows, so not to be quoted: {listed(pressed)}."
    intended = fit.inputs.path("intended_children")[LAST_OBSERVED_YEAR]
    for survey in surveys.family_sizes().query("iso3 == @fit.inputs.code").tail(1).itertuples():
        if abs(intended / survey.children - 1) > _FAR_FROM_THE_SURVEY:
            yield (
                f"Intended family size was {survey.children:.1f} in the survey of {survey.year}. Its {intended:.1f} "
                f"in {LAST_OBSERVED_YEAR} is what the birth rates need, and no survey confirms it."
            )
    surveyed = {
        "age_at_marriage": "unions",
        "intended_children": "intended family size",
        "contraceptive_use": "contraception",
        "abortion_level": "abortion",
    }
    if lacking := [words for name, words in surveyed.items() if fit.origins[name].startswith("borrowed")]:
        yield f"For {listed(lacking)} we have no figures from this country, and lean on similar ones."


def country_preset(name: str) -> Preset:
    """Its behaviour in the last observed year."""
    fit = country_fit(name)
    record = observed_tfr(fit.inputs.code)[LAST_OBSERVED_YEAR]
    return Preset(
        f"{short_name(fit.inputs.code)}, {LAST_OBSERVED_YEAR}",
        f"Fitted to surveys and to {published.WPP_2024}",
        fit.inputs.parameters(),
        fit.origins,
        (_STEADY.format(rate=record, year=LAST_OBSERVED_YEAR), *fit_warnings(fit, LAST_OBSERVED_YEAR)),
    )


@checked
def country_history(
    country: str,
    sampling: Sampling | int | None = None,
    *,
    freeze: Sequence[str] = (),
    since: int = DEFAULT_HELD_FROM,
    until: int = LAST_OBSERVED_YEAR,
) -> CountryHistory:
    """Simulate a country's cohorts from 1950, by the shipped fit.

    Args:
        country: Its English name or ISO code, in any letter case.
        sampling: A Sampling, or a number of women per cohort; by default 10,000.
        freeze: What to hold still: "unions", "intended_children", "contraception", "abortion" or "breastfeeding".
        since: The calendar year as in which they are held.
        until: The last calendar year, up to 2100. Years after 2023 follow the UN's medium projection.

    >>> print(fertsim.country_history("Kenya", 1000).period_tfr[2023].round())
    3.0
    """
    inputs = country_fit(country).inputs
    if freeze:
        inputs = hold(inputs, freeze, since)
    return run_country(inputs, as_sampling(sampling, COUNTRY_WOMEN), int(_UNTIL.check("until", until)))
