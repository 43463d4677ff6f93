"""The controls that describe a comparison, and the way from their values to it and back."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from fertsim.briefing.baseline import (
    JAPAN,
    JAPAN_TITLE,
    Baseline,
    fitted_baseline,
)
from fertsim.briefing.comparison import (
    COMPARISON_WOMEN,
    GOAL_LEVERS,
    MIGRATION,
    POPULATIONS,
    TARGET_TFR,
    UNTIL,
    Comparison,
    Option,
    TfrGoal,
)
from fertsim.briefing.comparison_file import (
    baseline_from_document,
    baseline_to_document,
    option_to_document,
    options_from_document,
)
from fertsim.briefing.dated_changes import MOVABLE
from fertsim.briefing.examples import examples, first_examples_without_lag
from fertsim.briefing.official import HELD, PATHS, UN_MEDIUM, OfficialBaseline
from fertsim.briefing.own_rates import OwnRates
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR
from fertsim.errors import InputError, within
from fertsim.experiments.scenario import LONGEST_NAME
from fertsim.experiments.scenario_file import parse_json
from fertsim.populations.presets import PRESET_NAMES, describe_preset
from fertsim.quantity import Quantity
from fertsim.simulation.sampling import DEFAULT_SEED, SEED, WOMEN, Progress, Sampling
from fertsim_web.layouts.components.controls import Choice, Control, Number, Text, Values
from fertsim_web.layouts.components.data_source import COUNTRY, FILE_CONTROLS, UPLOAD

FITTED, FROM_FILE, AUTOMATIC = "country", "file", "auto"
TIMING_LABELS = {
    "start": "From year",
    "over": "Years to phase in",
    "lasting": "Years it lasts",
    "lag": "Mean years until it reaches a woman",
}


def compact(document: object) -> str:
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False)


BASELINE = Choice(
    "baseline",
    "Baseline",
    {
        UN_MEDIUM: "The record, then the UN’s medium projection",
        HELD: "The record, then behaviour held as it is",
        JAPAN: JAPAN_TITLE,
        **{name: f"{describe_preset(name).title}, held steady" for name in PRESET_NAMES},
        FITTED: "One year of a country’s rates, held steady",
        FROM_FILE: "The values of the opened file",
    },
    UN_MEDIUM,
)
FITTED_YEAR = Number(
    "year", Quantity("Year", "", FIRST_YEAR, LAST_OBSERVED_YEAR, 1, whole=True), LAST_OBSERVED_YEAR
)
# These two hold parts of the comparison file as they stand. assets/briefing.js edits the scenarios.
OWN_BASELINE = Text("own_baseline", longest=25_000)
SCENARIOS = Text(
    "scenarios", default=compact([*map(option_to_document, examples(unions=True)[:2])]), longest=30_000
)
TITLE = Text("name", "Title of the briefing", longest=LONGEST_NAME)
LAST_YEAR = Number("until", UNTIL, None, optional=True)
POPULATION = Choice(
    "population", "Start from", {AUTOMATIC: "Whichever suits the baseline", **POPULATIONS}, AUTOMATIC
)
MIGRANTS = Number("migration", MIGRATION, 1)
TARGET = Number("target", TARGET_TFR, None, optional=True)
LEVER = Choice("lever", "By this lever", {name: MOVABLE[name].label for name in GOAL_LEVERS}, TfrGoal.lever)
WOMEN_EACH = Number("women", WOMEN, COMPARISON_WOMEN)
SEED_USED = Number("seed", SEED, DEFAULT_SEED)

COMPARISON_CONTROLS: tuple[Control, ...] = (
    BASELINE, COUNTRY, FITTED_YEAR, OWN_BASELINE, SCENARIOS, TITLE, LAST_YEAR, POPULATION, TARGET, LEVER,
    WOMEN_EACH, SEED_USED, MIGRANTS, *FILE_CONTROLS,
)  # fmt: skip

# A fit takes seconds, and every edit of a scenario asks for it again. Progress is no part of the key.
_fitted = lru_cache(maxsize=64)(fitted_baseline)


def left_out_of_link(given: Values) -> Values:
    """A short link keeps the meaning that it had in version 1, where the page opened on Japan's study."""
    if given.get(BASELINE.key, JAPAN if SCENARIOS.key in given else UN_MEDIUM) in PATHS:
        return {}
    return {
        BASELINE.key: JAPAN,
        SCENARIOS.key: compact([*map(option_to_document, first_examples_without_lag())]),
    }


def _baseline_of(
    values: Values, progress: Progress, own_rates: OwnRates | None
) -> Baseline | OfficialBaseline:
    if values[BASELINE.key] in PATHS:
        return OfficialBaseline(values[COUNTRY.key], values[BASELINE.key], own_rates)
    if values[BASELINE.key] == FITTED:
        return _fitted(values[COUNTRY.key], values[FITTED_YEAR.key], Sampling(progress=progress))
    if values[BASELINE.key] == FROM_FILE:
        with within("The opened file’s baseline"):
            return baseline_from_document(parse_json(values[OWN_BASELINE.key]))
    return Baseline(values[BASELINE.key])


def _options_of(values: Values, quantities: Mapping[str, Quantity]) -> list[Option]:
    """An error names a lever or a box as the editor does, and not as a file does."""
    with within(SCENARIOS.key):
        listed = parse_json(values[SCENARIOS.key])
    try:
        return options_from_document(listed)
    except InputError as error:
        labels = {name: quantity.label for name, quantity in quantities.items()} | TIMING_LABELS
        named = rf"\b({'|'.join(labels)})(?= must| can only| is in both| is missing)"
        message = re.sub(named, lambda found: f"“{labels[found[0]]}”", str(error))
        raise InputError(message.partition(" By period: ")[0]) from None


def comparison_of(values: Values, progress: Progress, own_rates: OwnRates | None = None) -> Comparison:
    baseline = _baseline_of(values, progress, own_rates)
    return Comparison(
        _options_of(values, Comparison(baseline=baseline).quantities),
        baseline,
        name=values[TITLE.key],
        until=values[LAST_YEAR.key],
        population=None if values[POPULATION.key] == AUTOMATIC else values[POPULATION.key],
        migration=values[MIGRANTS.key],
        target=None if values[TARGET.key] is None else TfrGoal(values[TARGET.key], values[LEVER.key]),
        women=values[WOMEN_EACH.key],
        seed=values[SEED_USED.key],
    )


def scenarios_of(comparison: Comparison) -> dict[str, str]:
    text = compact([option_to_document(option) for option in comparison.scenarios])
    return {SCENARIOS.key: SCENARIOS.parse(text)}


def values_of(comparison: Comparison) -> dict[str, Any]:
    """The value of every control that a comparison decides."""
    baseline, target = comparison.baseline, comparison.target
    if isinstance(baseline, OfficialBaseline):
        name, is_named = baseline.path, baseline == OfficialBaseline(baseline.country, baseline.path)
    else:
        name, is_named = (
            baseline.preset,
            baseline.preset in BASELINE.options and baseline == Baseline(baseline.preset),
        )
    return {
        BASELINE.key: name if is_named else FROM_FILE,
        OWN_BASELINE.key: "" if is_named else compact(baseline_to_document(baseline)),
        **({COUNTRY.key: comparison.official.country} if comparison.official else {}),
        UPLOAD.key: "",
        MIGRANTS.key: comparison.migration,
        **scenarios_of(comparison),
        TITLE.key: comparison.name,
        LAST_YEAR.key: comparison.until,
        POPULATION.key: comparison.population or AUTOMATIC,
        TARGET.key: target and target.tfr,
        LEVER.key: (target or TfrGoal).lever,
        WOMEN_EACH.key: comparison.women,
        SEED_USED.key: comparison.seed,
    }
