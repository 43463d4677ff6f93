"""The event-driven kernel against the month-by-month rules, and both against closed forms."""

from dataclasses import fields

import numba
import numpy as np
import pytest

from fertsim.experiments.changes import Change, apply_changes
from fertsim.populations.countries.shipped import country_fit
from fertsim.populations.presets import preset
from fertsim.simulation import compiled, kernel
from fertsim.simulation.cohort import Cohort
from fertsim.simulation.counts import as_counts, empty_counts
from fertsim.simulation.inputs import Conditions, event_probabilities
from fertsim.simulation.monthly import live_monthly
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES, Parameters

compiled_monthly = numba.njit(live_monthly)
RUNS, WOMEN = 30, 1_000
WITH_A_NEUTRAL_VALUE = [each.name for each in fields(Parameters) if isinstance(each.default, float)]


def by_kernel(tables, women, seed):
    counts = as_counts(empty_counts())
    compiled.live()(tables, seed, False, 0, women, counts, None)
    return Cohort(counts, preset())


def by_month(tables, women, seed):
    counts = as_counts(empty_counts())
    compiled_monthly(tables, women, np.random.default_rng(seed), counts)
    return Cohort(counts, preset())


def measures(cohort):
    by_age = cohort.by_age[
        ["asfr", "abortion_rate", "married", "never_married", "alive", "using", "asfr_outside_unions"]
    ]
    parity = cohort.parity.reindex(range(36), fill_value=0)
    in_groups = by_age.groupby(by_age.index // 5).mean().to_numpy().ravel()
    intervals = np.add.reduceat(cohort.interval_rates.sum(axis=0), [0, 6, 8, 12, 20, 40])
    return np.r_[cohort.tfr, cohort.per_woman, in_groups, parity[:8], parity[8:].sum(), intervals]


def assert_engines_agree(conditions):
    tables = event_probabilities(conditions)
    fast, slow = (
        np.array([measures(engine(tables, WOMEN, seed)) for seed in range(RUNS)])
        for engine in (by_kernel, by_month)
    )
    error = np.sqrt((fast.var(axis=0, ddof=1) + slow.var(axis=0, ddof=1)) / RUNS)
    # 4.5 standard errors, as some 3,000 figures are compared; and a few women's slack for the rarest events.
    assert (np.abs(fast.mean(axis=0) - slow.mean(axis=0)) <= 4.5 * error + 3 / (RUNS * WOMEN)).all()


def varied_parameters(seed):
    """Even seeds keep to the rules of 1984; odd ones vary every rule that has a neutral value too."""
    ranges = {
        "age_at_marriage": (17, 35),
        "intended_children": (0.5, 8),
        "abortion_level": (0, 1),
        "contraceptive_efficacy": (0.5, 1),
        "breastfeeding_months": (0, 24),
        "never_married": (0, 0.4),
        "contraceptive_use": (0, 1),
        "spacing_months": (0, 48),
        "coital_frequency": (2, 20),
        "divorce": (0, 5),
        "life_expectancy": (20, 90),
        "children_life_expectancy": (20, 90),
        "breastfeeding_start": (0.3, 1),
        "breastfeeding_variation": (0, 1),
    }
    if seed % 2:
        ranges |= {name: (QUANTITIES[name].low, QUANTITIES[name].high) for name in WITH_A_NEUTRAL_VALUE}
    random = np.random.default_rng(seed)
    return preset().with_values({name: random.uniform(*ends) for name, ends in ranges.items()})


@pytest.mark.parametrize("name", ["japan-1950", "hutterite", "Sweden", "Nigeria"])
def test_engines_agree_on_the_presets(name):
    assert_engines_agree(Conditions(preset(name)))


@pytest.mark.parametrize("seed", range(10))
def test_engines_agree_on_varied_inputs(seed):
    assert_engines_agree(Conditions(varied_parameters(seed)))


def test_engines_agree_where_most_children_die():
    harsh = {
        "life_expectancy": 20,
        "children_life_expectancy": 20,
        "age_at_marriage": 18,
        "breastfeeding_months": 24,
    }
    assert_engines_agree(Conditions(preset().with_values(harsh)))


@pytest.mark.parametrize(
    "to",
    [
        {"intended_children": 4},
        {"intended_children": 1, "contraceptive_use": 0.95},
        {"contraceptive_use": 0.05, "abortion_level": 0.1},
        {
            "age_at_marriage": 31,
            "never_married": 0.3,
            "breastfeeding_months": 20,
            "contraceptive_efficacy": 0.6,
        },
    ],
)
@pytest.mark.parametrize(("over", "lasting"), [(0, 4), (8, None)])
def test_engines_agree_when_inputs_change_in_mid_life(to, over, lasting):
    change = Change(to, by="period", over=over, lasting=lasting)
    assert_engines_agree(apply_changes(Conditions(preset()), -24, [change]))


@pytest.mark.parametrize(("code", "born"), [("KOR", 1955), ("NGA", 1950)])
def test_engines_agree_on_a_cohort_that_lived_through_a_countrys_history(code, born):
    assert_engines_agree(country_fit(code).inputs.conditions(born))


@pytest.mark.parametrize("name", [name for name in BY_PERIOD if name not in list(QUANTITIES)[:6]])
def test_engines_agree_when_one_present_day_input_alone_changes_in_mid_life(name):
    """Alone, so that the kernel is not woken for it by another input's change."""
    start, quantity = preset("Sweden"), QUANTITIES[name]
    farther_end = max(quantity.low, quantity.high, key=lambda end: abs(end - getattr(start, name)))
    change = Change({name: farther_end}, by="period", over=0, lasting=6)
    assert_engines_agree(apply_changes(Conditions(start), -24, [change]))


@pytest.mark.parametrize("engine", [by_kernel, by_month])
@pytest.mark.parametrize(("p", "a", "feeding"), [(0.2, 0.25, 8), (0.08, 0, 0), (0.3, 0.4, 5.4)])
def test_birth_interval_meets_its_closed_form(engine, p, a, feeding):
    never = np.zeros(420)
    tables = event_probabilities(
        Conditions(preset("hutterite").with_values({"breastfeeding_months": feeding}))
    )._replace(
        death=never,
        child_death=never[None],
        sterility=never,
        marriage=np.full(420, 0.05),
        conception=np.full((2, 420), p),
        miscarriage=np.full(35, float(a)),
    )
    steady_rate = engine(tables, 40_000, 1).by_age.loc[30:, "asfr"].mean()
    postpartum = 2 + 0.5 * feeding
    assert 12 / steady_rate == pytest.approx(1 / (p * (1 - a)) + 3 * a / (1 - a) + 9 + postpartum, rel=0.003)


def test_the_monthly_rules_are_plain_python_too():
    tables, counts = event_probabilities(Conditions(preset())), as_counts(empty_counts())
    live_monthly(tables, 20, np.random.default_rng(3), counts)
    assert Cohort(counts, preset()).tfr == by_month(tables, 20, 3).tfr > 0


def test_the_kernels_logarithm_is_right_to_eleven_decimals_and_negative_for_every_draw():
    edges = 0.5 + np.arange(256) / 512
    shares = np.r_[
        np.random.default_rng(1).random(2_000), edges, np.nextafter(edges, 0), 2.0**-53, 1 - 2.0**-53
    ]
    logs = np.array([kernel._log(share) for share in shares])
    assert logs == pytest.approx(np.log(shares), abs=1e-11, rel=0) and logs.max() < 0


@pytest.mark.parametrize("shape", ["never", "always", "uneven"])
def test_the_guide_leads_to_the_month_that_a_plain_search_finds(shape):
    random = np.random.default_rng(2)
    uneven = random.random(420) ** 8 * (random.random(420) < 0.3) / 5
    chance = {"never": np.zeros(420), "always": np.ones(420), "uneven": uneven}[shape]
    curve, survival = np.zeros(1, kernel._CURVE)[0], np.cumprod(1 - chance)
    kernel._trace(curve, chance, False)
    thresholds = np.r_[random.random(500), survival, 0]
    found = [kernel._event_month(curve, threshold) for threshold in thresholds]
    assert found == np.searchsorted(-survival, -thresholds).tolist()
