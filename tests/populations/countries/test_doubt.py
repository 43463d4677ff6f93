from fertsim import Sampling
from fertsim.populations.countries import doubt
from fertsim.populations.countries.history import run_country
from fertsim.populations.countries.shipped import country_fit


def test_drawn_inputs_differ_and_still_fit_the_record(monkeypatch):
    monkeypatch.setattr(doubt, "SETS", 4)
    fit = country_fit("NGA")
    drawn = doubt.plausible_inputs(fit.inputs)
    assert len(drawn) >= 3
    for name in ("new_union", "coital_frequency"):
        assert len({each.path(name)[2023] for each in drawn}) == len(drawn)
    for each in drawn:
        misses = run_country(each, Sampling(women=1500, cache=False)).misses()
        assert misses["tfr_rms"] < fit.misses["tfr_rms"] + 0.03
        assert misses["prevalence"] < fit.misses["prevalence"] + 0.02
        assert abs(misses["intended_children"]) < 0.25
