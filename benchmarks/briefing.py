"""The Briefing's waits, and how its baselines and answers stand beside the UN's figures and Bongaarts' formula."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.harness import CHROMIUM, Row, serving
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import PREVALENCE, DatedChange
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.outcomes import compare
from fertsim.briefing.prevalence import bongaarts_ratio
from fertsim.data.countries import GROUP_EDGES, short_name
from fertsim.data.outlook import components, medium_rates, outlook
from fertsim.demography.cohort_component import project
from fertsim.demography.ungroup import ungroup_rates
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.sampling import Sampling

_LOW_FERTILITY = ("JPN", "KOR", "ITA", "POL", "DEU")
_HIGH_FERTILITY = ("NER", "NGA", "COD", "ETH", "TZA", "UGA", "MLI", "AGO", "AFG", "PAK")
_SAMPLING = Sampling(women=20_000)


def _waits() -> Iterator[Row]:
    with serving() as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(**CHROMIUM).new_page()
        page.set_default_timeout(300_000)
        page.goto(f"{server.address}/briefing")
        page.wait_for_selector("#finding:has-text('range')")
        began = time.perf_counter()
        page.evaluate("fertsim.set({country: 'BRA'})")
        page.wait_for_selector("#finding:has-text('Brazil')")
        first = time.perf_counter() - began
        yield Row("From choosing a country to the first answer", f"{first:.1f} s")
        page.wait_for_selector("#finding:has-text('range')")
        yield Row("The same, to its ranges", f"{time.perf_counter() - began:.1f} s")
        page.evaluate("fertsim.keep({country: 'IND'})")
        began = time.perf_counter()
        with page.expect_download():
            page.get_by_role("button", name="PowerPoint").click()
        export = time.perf_counter() - began
        yield Row("A deck, for a country not yet simulated", f"{export:.1f} s")


def _people() -> Row:
    misses = []
    for code in simulated_codes():
        if (un := outlook(code)["population"])[2025] > 1e6:
            given, rates = (
                components(code),
                ungroup_rates(medium_rates(code).loc[2025:2070].to_numpy(), GROUP_EDGES),
            )
            asfr = np.pad(rates, ((0, 0), (GROUP_EDGES[0], given.people.shape[1] - GROUP_EDGES[-1])))
            people = project(given.people, asfr, given.person_years, given.boys_per_girl, given.migrants)
            misses.append(abs(people[-1].sum() / un[2070] - 1))
    median, worst = float(np.median(misses)), max(misses)
    return Row(
        f"People in 2070 against the UN's, {len(misses)} countries over a million",
        f"median {median:.2%}, worst {worst:.2%}",
    )


def _peak(code: str) -> Row:
    wish = Option(changes=[DatedChange(add={"intended_children": 0.3}, over=1, lag=4, by="period")])
    total = compare(Comparison([wish], OfficialBaseline(code)), _SAMPLING).outcomes[0].total
    peak = total.period.max()
    result = f"peak {peak:.2f}, lasting {total.lasting:.2f}: {peak / total.lasting:.2f} times"
    return Row(f"0.3 more intended, lag 4: {short_name(code)}", result)


def _prevalence(code: str) -> Row:
    """On the behaviour of 2023, held steady. Then again, with non-users at full risk, as the formula has them."""
    more = Option(changes=[DatedChange(add={PREVALENCE: 0.15}, by="period")])

    def falls(**values: float) -> tuple[float, float]:
        comparison = Comparison(baseline=Baseline(code, preset(code).with_values(values)))
        lives = [replace(comparison, scenarios=[more]).lasting_conditions(each) for each in (Option(), more)]
        before, after = simulate_cohorts(lives, _SAMPLING)
        prevalences = before.contraceptive_prevalence, after.contraceptive_prevalence
        return after.tfr / before.tfr - 1, bongaarts_ratio(
            *prevalences, preset(code).contraceptive_efficacy
        ) - 1

    (ours, formula), careless = falls(), falls(non_user_risk=1)
    result = f"{ours:+.0%}; formula {formula:+.0%}; with non-users at full risk {careless[0]:+.0%}"
    return Row(f"15 more points of prevalence: {short_name(code)}", result)


def rows() -> Iterator[Row]:
    yield from map(_prevalence, _HIGH_FERTILITY)
    yield _people()
    yield from map(_peak, _LOW_FERTILITY)
    yield from _waits()
