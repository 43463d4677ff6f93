"""Seeded sweeps over everything that can be set: the library, its charts, the file and the link."""

import json
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fertsim import Change, InputError, Sampling, Scenario, preset, simulate
from fertsim.experiments import detail_charts as details
from fertsim.experiments.scenario_file import scenario_from_json, scenario_to_json
from fertsim.populations.presets import PRESET_NAMES
from fertsim.simulation.parameters import BY_PERIOD, LEVERS, QUANTITIES
from fertsim_web.layouts.components.scenario_controls import scenario_of
from fertsim_web.layouts.explore import PAGE, link_to

NOT_A_NUMBER = re.compile(r"\b(nan|inf)\b")
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=60)


def values_for(names):
    def within(quantity):
        return st.sampled_from([quantity.low, quantity.high]) | st.floats(quantity.low, quantity.high)

    return st.fixed_dictionaries({}, optional={name: within(QUANTITIES[name]) for name in names})


@st.composite
def scenarios(draw):
    name, by = draw(st.sampled_from(PRESET_NAMES)), draw(st.sampled_from(["cohort", "period"]))
    start = preset(name).with_values(draw(values_for(QUANTITIES)))
    to = draw(values_for(BY_PERIOD if by == "period" else QUANTITIES))
    change = Change(
        {key: value for key, value in to.items() if value != getattr(start, key)},
        by=by,
        over=draw(st.integers(0, 60)),
        start=draw(st.integers(1, 40)),
        lasting=draw(st.none() | st.integers(1, 100)),
    )
    title, seed = draw(st.text(max_size=120)), draw(st.integers(0, 2**32 - 1))
    return Scenario(start, [change], name=title, preset=name, women=200, seed=seed)


def assert_sound(result):
    story, period = result.story, result.generations.period_tfr
    assert np.isfinite(result.tfr.to_numpy()).all()
    assert period.iloc[[0, -1]].tolist() == pytest.approx([story.before, story.after])
    assert not NOT_A_NUMBER.search(f"{story.text} {story.headline}")
    for belly in story.bellies:
        assert belly.tfr == (period.min() if belly.is_dip else period.max())
        assert not min(story.before, story.after) <= belly.tfr <= max(story.before, story.after)
    main = result.chart(at_mean_age=True, tempo_adjusted=True)
    assert main.y.range[0] <= period.min() <= period.max() <= main.y.range[1]
    others = (details.rates_by_age_chart, details.family_size_chart, details.pregnancies_chart)
    for chart in (main, details.heat_chart(result, as_change=True), *(make(result) for make in others)):
        assert not NOT_A_NUMBER.search(f"{chart.title} {chart.note}")
        assert json.dumps(chart.figure(), allow_nan=False)
        assert not chart.table().empty


@pytest.mark.parametrize("end", ["low", "high"])
@pytest.mark.parametrize("lever", LEVERS)
@pytest.mark.parametrize("name", PRESET_NAMES)
def test_every_slider_at_both_ends_under_every_preset(name, lever, end):
    change = Change({lever: getattr(QUANTITIES[lever], end)})
    assert_sound(simulate(Scenario(preset(name), [change], preset=name), Sampling(women=1_000)))


@settings(SEEDED, max_examples=30)
@given(scenarios())
def test_any_scenario_runs_and_draws(scenario):
    assert_sound(simulate(scenario))


@SEEDED
@given(scenarios())
def test_any_scenario_survives_its_file_and_its_link(scenario):
    assert scenario_from_json(scenario_to_json(scenario), "s.json") == scenario
    values, problems = PAGE.open_link(link_to(scenario).removeprefix("/"))
    assert (scenario_of(values), problems) == (scenario, [])


@SEEDED
@given(st.data())
def test_a_mangled_file_or_link_is_read_or_refused_but_never_crashes(data):
    def mangled(text):
        at = data.draw(st.integers(0, len(text)))
        return text[:at] + data.draw(st.text(max_size=4)) + text[at + data.draw(st.integers(0, 30)) :]

    scenario = data.draw(scenarios())
    with suppress(InputError):
        assert isinstance(
            scenario_from_json(mangled(scenario_to_json(scenario).decode()).encode(), "s"), Scenario
        )
    values, _ = PAGE.open_link(mangled(link_to(scenario).removeprefix("/")))
    assert set(values) == {control.key for control in PAGE.controls}
    with suppress(InputError):
        assert isinstance(scenario_of(values), Scenario)
