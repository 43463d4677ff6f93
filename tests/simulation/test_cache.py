import os
import pickle
import sqlite3
import stat
import threading
from concurrent.futures import ThreadPoolExecutor

import diskcache
import numpy as np
import pytest

from fertsim import Change, Sampling, Scenario, preset, simulate, simulate_cohort
from fertsim.simulation import cache, compiled, runner
from fertsim.simulation.cache import CohortCache, cohort_key
from fertsim.simulation.counts import empty_counts
from fertsim.simulation.inputs import Conditions, event_probabilities


def flat_counts(seed=0):
    return np.random.default_rng(seed).integers(0, 10**6, empty_counts().shape)


def alter(folder, statement, *values):
    with sqlite3.connect(folder / diskcache.core.DBNAME) as database:
        database.execute(statement, values)
    database.close()


def test_a_cohort_outlives_the_process_in_a_private_folder(tmp_path):
    CohortCache(tmp_path / "new").put("key", flat_counts())
    assert (CohortCache(tmp_path / "new").get("key") == flat_counts()).all()
    assert os.name == "nt" or stat.S_IMODE((tmp_path / "new").stat().st_mode) == 0o700


def test_the_key_holds_inputs_women_seed_and_engine(monkeypatch):
    tables = event_probabilities(Conditions(preset()))
    other = event_probabilities(Conditions(preset().with_values({"spacing_months": 19})))
    keys = {
        cohort_key(*arguments)
        for arguments in [
            (tables, 500, 1, True),
            (other, 500, 1, True),
            (tables, 501, 1, True),
            (tables, 500, 2, True),
        ]
    }
    monkeypatch.setattr(cache, "engine_version", lambda: "another")
    assert len({*keys, cohort_key(tables, 500, 1, True)}) == 5


def test_scenarios_share_cohorts(monkeypatch):
    sampling = Sampling(women=1_234)
    simulate(Scenario(preset(), [Change({"breastfeeding_months": 9.5}, over=4)]), sampling)
    monkeypatch.setattr(runner, "_simulate", lambda *_: pytest.fail("a cached cohort was simulated again"))
    assert (
        simulate(Scenario(preset(), [Change({"breastfeeding_months": 7.5}, over=2)]), sampling).after.tfr > 0
    )


def test_runs_that_start_together_share_their_work(monkeypatch):
    live, calls, both_have_missed = compiled.live(), [], threading.Barrier(2)

    def counted_kernel():
        both_have_missed.wait(60)
        return lambda *arguments: calls.append(live(*arguments))

    monkeypatch.setattr(compiled, "live", counted_kernel)
    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(simulate_cohort, [preset()] * 2, [Sampling(women=4_321)] * 2)
    assert one.tfr == other.tfr > 0
    assert len(calls) == 1


def test_a_planted_pickle_is_never_run(tmp_path):
    class Trap:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "sprung"),)

    CohortCache(tmp_path).put("key", flat_counts())
    alter(tmp_path, "UPDATE Cache SET mode = ?, value = ?", diskcache.core.MODE_PICKLE, pickle.dumps(Trap()))
    assert CohortCache(tmp_path).get("key") is None
    assert not (tmp_path / "sprung").exists()


def test_a_value_under_the_wrong_key_is_a_miss(tmp_path):
    CohortCache(tmp_path).put("key", flat_counts())
    alter(tmp_path, "UPDATE Cache SET key = 'other'")
    assert CohortCache(tmp_path).get("other") is None


def test_a_ruined_database_is_rebuilt(tmp_path):
    (tmp_path / diskcache.core.DBNAME).write_bytes(b"not a database" * 500)
    CohortCache(tmp_path).put("key", flat_counts())
    assert (CohortCache(tmp_path).get("key") == flat_counts()).all()


def test_a_full_disk_costs_only_time(tmp_path, monkeypatch):
    def full(*_):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(diskcache.Cache, "set", full)
    kept = CohortCache(tmp_path)
    kept.put("key", flat_counts())
    assert (kept.get("key") == flat_counts()).all()
    assert CohortCache(tmp_path).get("key") is None


def test_a_folder_that_cannot_be_made_costs_only_time(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FERTSIM_CACHE_DIR", str(tmp_path / "file"))
    uncached = simulate_cohort(preset(), Sampling(women=2_000, cache=False))
    assert simulate_cohort(preset(), Sampling(women=2_000)).tfr == uncached.tfr


def test_the_disk_is_bounded(tmp_path):
    kept = CohortCache(tmp_path, size_limit=400_000)
    for number in range(150):
        kept.put(str(number), flat_counts(number))
    reopened = CohortCache(tmp_path)
    assert reopened.get("0") is None
    assert 0 < sum(reopened.get(str(number)) is not None for number in range(150)) < 40
