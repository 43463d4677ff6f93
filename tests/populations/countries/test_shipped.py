import json

import pytest

from fertsim.populations.countries.evidence import Evidence
from fertsim.populations.countries.history import COUNTRY_WOMEN
from fertsim.populations.countries.presets import country_history
from fertsim.populations.countries.shipped import FITTED_FILE, country_fit, engine_check, simulated_codes
from fertsim.simulation.parameters import QUANTITIES

REBUILD = "the engine or its figures have changed: run `fertsim estimate`"


def test_every_country_is_shipped_and_still_belongs_to_the_engine():
    assert sorted(json.loads(FITTED_FILE.read_bytes())["countries"]) == sorted(simulated_codes())
    assert len(simulated_codes()) == 235
    for fit in map(country_fit, simulated_codes()):
        # Another machine's last digits may move one woman's birth or two.
        assert engine_check(fit.inputs) == pytest.approx(fit.engine_check, abs=0.005), REBUILD


def test_every_value_of_every_year_lies_within_its_slider():
    for fit in map(country_fit, simulated_codes()):
        for name, knots in fit.inputs.knots.items():
            assert QUANTITIES[name].low <= min(knots.values()) <= max(knots.values()) <= QUANTITIES[name].high
        assert set(fit.origins) == set(QUANTITIES)
        kinds = {origin.partition(":")[0] for origin in fit.origins.values()}
        assert kinds <= {"measured", "borrowed", "fitted", "assumed"}


@pytest.mark.parametrize("code", ["NGA", "SWE"])
def test_the_shipped_misses_and_origins_are_those_of_a_run_today(code):
    fit = country_fit(code)
    assert country_history(code, COUNTRY_WOMEN).misses() == pytest.approx(fit.misses, rel=0.02, abs=0.001), (
        REBUILD
    )
    assert Evidence(code).origins() == fit.origins
