"""The controls that describe a comparison, and the way from their values to it and back."""

import json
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
    POPULATIONS,
    TARGET_TFR,
    UNTIL,
    Comparison,
    TfrGoal,
)
from fertsim.briefing.comparison_file import (
    baseline_from_document,
    baseline_to_document,
    option_to_document,
    options_from_document,
)
from fertsim.briefing.examples import examples
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, country_code, country_names
from fertsim.errors import within
from fertsim.experiments.scenario import LONGEST_NAME
from fertsim.experiments.scenario_file import parse_json
from fertsim.populations.presets import PRESET_NAMES, describe_preset
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES
from fertsim.simulation.sampling import DEFAULT_SEED, SEED, WOMEN, Progress, Sampling
from fertsim_web.layouts.components.controls import Choice, Control, Number, Text, Values

FITTED, FROM_FILE, AUTOMATIC = "country", "file", "auto"


def compact(document: object) -> str:
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False)


BASELINE = Choice(
    "baseline",
    "Baseline",
    {
        JAPAN: JAPAN_TITLE,
        **{name: f"{describe_preset(name).title}, held steady" for name in PRESET_NAMES},
        FITTED: "A country, fitted to the UN’s rates",
        FROM_FILE: "The values of the opened file",
    },
    JAPAN,
)
COUNTRY = Choice("country", "Country", {str(country_code(name)): name for name in country_names()}, "JPN")
FITTED_YEAR = Number(
    "year", Quantity("Year", "", FIRST_YEAR, LAST_OBSERVED_YEAR, 1, whole=True), LAST_OBSERVED_YEAR
)
# These two hold parts of the comparison file as they stand. assets/briefing.js edits the scenarios.
OWN_BASELINE = Text("own_baseline", longest=8_000)
SCENARIOS = Text("scenarios", default=compact([*map(option_to_document, examples()[:3])]), longest=30_000)
TITLE = Text("name", "Title of the briefing", longest=LONGEST_NAME)
LAST_YEAR = Number("until", UNTIL, None, optional=True)
POPULATION = Choice(
    "population", "Start from", {AUTOMATIC: "Whichever suits the baseline", **POPULATIONS}, AUTOMATIC
)
TARGET = Number("target", TARGET_TFR, None, optional=True)
LEVER = Choice("lever", "By this lever", {name: QUANTITIES[name].label for name in BY_PERIOD}, TfrGoal.lever)
WOMEN_EACH = Number("women", WOMEN, COMPARISON_WOMEN)
SEED_USED = Number("seed", SEED, DEFAULT_SEED)

COMPARISON_CONTROLS: tuple[Control, ...] = (
    BASELINE, COUNTRY, FITTED_YEAR, OWN_BASELINE, SCENARIOS, TITLE, LAST_YEAR, POPULATION, TARGET, LEVER,
    WOMEN_EACH, SEED_USED,
)  # fmt: skip

# A fit takes seconds, and every edit of a scenario asks for it again. Progress is no part of the key.
_fitted = lru_cache(maxsize=64)(fitted_baseline)


def _baseline_of(values: Values, progress: Progress) -> Baseline:
    if values[BASELINE.key] == FITTED:
        return _fitted(values[COUNTRY.key], values[FITTED_YEAR.key], Sampling(progress=progress))
    if values[BASELINE.key] == FROM_FILE:
        with within("The opened file’s baseline"):
            return baseline_from_document(parse_json(values[OWN_BASELINE.key]))
    return Baseline(values[BASELINE.key])


def comparison_of(values: Values, progress: Progress) -> Comparison:
    with within(SCENARIOS.key):
        listed = parse_json(values[SCENARIOS.key])
    return Comparison(
        options_from_document(listed),
        _baseline_of(values, progress),
        name=values[TITLE.key],
        until=values[LAST_YEAR.key],
        population=None if values[POPULATION.key] == AUTOMATIC else values[POPULATION.key],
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
    is_named = baseline.preset in BASELINE.options and baseline == Baseline(baseline.preset)
    return {
        BASELINE.key: baseline.preset if is_named else FROM_FILE,
        OWN_BASELINE.key: "" if is_named else compact(baseline_to_document(baseline)),
        **scenarios_of(comparison),
        TITLE.key: comparison.name,
        LAST_YEAR.key: comparison.until,
        POPULATION.key: comparison.population or AUTOMATIC,
        TARGET.key: target and target.tfr,
        LEVER.key: (target or TfrGoal).lever,
        WOMEN_EACH.key: comparison.women,
        SEED_USED.key: comparison.seed,
    }
