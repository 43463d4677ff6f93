"""How far the preview lies from the exact curves. The server's sweeps are read by the page's own script."""

import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import orjson
from playwright.sync_api import Browser, Page

from benchmarks.harness import Row
from fertsim import Change, Sampling, Scenario, preset, simulate
from fertsim.experiments.charts import HEADINGS
from fertsim.experiments.sweep import sweeps
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim_web.callbacks.components.sweeps import packed_sweep

_PRESETS = ("japan-1950", "hutterite", "japan-today", "NER", "NGA", "PAK", "IND", "BRA", "FRA", "KOR")
_SEED = 2
_READ = "([sweep, value]) => (curves = fertsim.curvesAt(JSON.parse(sweep), value), [curves, fertsim.tfrRange(curves)])"


class _Gap(NamedTuple):
    """The widest, over both curves and all years, as a multiple of what is allowed: 0.03, or 1 % of the TFR."""

    finest: float
    quickest: float
    same_axis: bool


def _drawn(quantity: Quantity, share: float) -> float:
    steps = round(share * (quantity.high - quantity.low) / quantity.step)
    return round(quantity.low + steps * quantity.step, 9)


def _gaps(page: Page, scenario: Scenario, lever: str, chance: random.Random) -> Iterator[_Gap]:
    """At a value in each half of the slider's range."""
    found = [orjson.dumps(packed_sweep(sweep)).decode() for sweep in sweeps(scenario, lever, Sampling())]
    for half in (0, 1):
        value, (change,) = _drawn(QUANTITIES[lever], (half + chance.random()) / 2), scenario.changes
        chart = simulate(replace(scenario, changes=[replace(change, to={**change.to, lever: value})])).chart()
        (finest, axis), (quickest, _) = (page.evaluate(_READ, [found[which], value]) for which in (-1, 0))
        exact = chart.table().loc[finest["years"], [HEADINGS["period"], HEADINGS["cohort"]]].to_numpy().T
        previews = np.array([[each["period"], each["cohort"]] for each in (finest, quickest)])
        fine, quick = (abs(previews - exact) / np.maximum(0.03, 0.01 * exact)).max(axis=(1, 2))
        yield _Gap(fine, quick, tuple(axis) == chart.y.range)


def _cases(chance: random.Random) -> dict[str, list[tuple[Scenario, str]]]:
    def other_moved(lever: str) -> dict[str, Any]:
        other = chance.choice([each for each in LEVERS if each != lever])
        return {other: _drawn(QUANTITIES[other], chance.random())}

    in_turn = list(zip(_PRESETS, 2 * LEVERS, strict=True))
    return {
        "five levers, ten presets": [
            (Scenario(preset(name), [Change({})]), lever) for name in _PRESETS for lever in LEVERS
        ],
        "with another lever moved": [
            (Scenario(preset(name), [Change(other_moved(lever))]), lever) for name, lever in in_turn
        ],
        "by period": [(Scenario(preset(name), [Change({}, by="period")]), lever) for name, lever in in_turn],
    }


def accuracy_rows(browser: Browser) -> Iterator[Row]:
    page, chance = browser.new_page(), random.Random(_SEED)
    page.evaluate("() => { window.fertsim = { channel() {} } }")
    for script in ("preview.js", "sweeps.js"):
        page.add_script_tag(path=Path(__file__).parents[1] / "assets" / script)
    for kind, cases in _cases(chance).items():
        finest, quickest, same_axis = np.array(
            [gap for case in cases for gap in _gaps(page, *case, chance)]
        ).T
        yield Row(
            f"Preview against the exact curves, {kind}",
            f"{(finest <= 1).sum()} of {len(finest)} within 0.03 or 1 %, the worst at {finest.max():.2f} of that; "
            f"{same_axis.sum():.0f} on the same axis. The first, quick sweep: {(quickest <= 1).sum()}, "
            f"the worst at {quickest.max():.1f}",
        )
    page.close()
