import json

import numpy as np
import pytest

from fertsim.data import surveys
from fertsim.populations.countries import estimation, unions
from fertsim.populations.countries.evidence import Evidence
from fertsim.populations.countries.presets import country_history
from fertsim.populations.countries.shipped import country_fit


def test_a_country_is_rebuilt_as_shipped_and_a_second_run_resumes(cli, tmp_path):
    first = cli("estimate", "usa", "-o", tmp_path / "fitted.json", "--threads", 1, "--json").json
    shipped = country_fit("USA")
    assert first["misses"]["USA"]["tfr_rms"] == pytest.approx(shipped.misses["tfr_rms"], abs=0.005)
    written = json.loads((tmp_path / "fitted.json").read_bytes())["countries"]
    assert list(written["USA"]["knots"]["intended_children"].values()) == pytest.approx(
        list(shipped.inputs.knots["intended_children"].values()), rel=0.1
    )
    assert written["KEN"]["misses"] == country_fit("KEN").misses

    (part,) = estimation._parts_folder().iterdir()
    finished_at = part.stat().st_mtime_ns
    assert cli("estimate", "US", "-o", tmp_path / "again.json", "--json").json["misses"] == first["misses"]
    assert part.stat().st_mtime_ns == finished_at


def test_the_three_states_of_unions_give_what_the_simulation_does():
    years, knots = [1975, 2020], country_fit("SWE").inputs.knots
    married = country_history("SWE").generations.by_year("married").loc[years].to_numpy()
    expected = unions.shares_in_union(knots, unions._widowhood("SWE"), years)
    assert married.reshape(2, 7, 5).mean(axis=2) == pytest.approx(expected, abs=0.012)


def test_births_before_15_and_after_49_stay_in_the_total_that_is_fitted():
    evidence = Evidence("NER")
    assert list(evidence.rates) == list(range(15, 50, 5))
    assert evidence.tfr.loc[:2023].to_numpy() == pytest.approx(
        country_history("NER", 100).observed_tfr.to_numpy()
    )


def test_a_country_borrows_only_what_it_lacks_and_says_from_whom():
    assert Evidence("NGA").family_size[1] == ""
    assert Evidence("NGA").family_size[0][2018] == pytest.approx(6.1)
    assert Evidence("SWE").family_size[1] == "Northern Europe"
    assert Evidence("XKX").unions[1] == "Southern Europe"
    assert np.isfinite(Evidence("XKX").unions[0]).all(axis=None)


def test_europe_s_intended_size_is_preferred_to_its_ideal():
    (row,) = surveys.family_sizes().query("iso3 == 'DEU'").itertuples()
    assert (row.year, row.children) == (2021, pytest.approx((1.98 + 1.85) / 2))
