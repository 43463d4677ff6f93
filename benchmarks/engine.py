"""The simulation's speed, scaling and sampling error."""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numba
import numpy as np
import pandas as pd

from benchmarks.harness import Row
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.counts import as_counts, empty_counts
from fertsim.simulation.inputs import Conditions, event_probabilities
from fertsim.simulation.monthly import live_monthly
from fertsim.simulation.sampling import Sampling

_WOMEN = 2_000_000
_MONTHLY_WOMEN = 50_000
_FPSIM_PYTHON = Path(".venv-fpsim/bin/python")
_RELEASE = "658cea2"
_COUNTRIES = ("JPN", "SWE", "BRA", "NGA")
# Run in the folder of the code that it is to measure.
_BEST_TIME = """
import sys, time, fertsim
def seconds():
    began = time.process_time()
    fertsim.simulate_cohort(fertsim.preset(), fertsim.Sampling(women=1_000_000, threads=1, cache=False))
    return time.process_time() - began
print(min(seconds() for _ in range(6)))
"""
_PEAK_MEMORY = """
import psutil, sys, fertsim
seen = []
watch = lambda share: seen.append(psutil.Process().memory_info().rss)
fertsim.simulate_cohort(fertsim.preset(), fertsim.Sampling(women=int(sys.argv[1]), cache=False, progress=watch))
print(max(seen) / 1e6)
"""


def _seconds(
    work: Callable[[], object], clock: Callable[[], float] = time.perf_counter, runs: int = 5
) -> float:
    """The median of so many runs."""
    times = []
    for _ in range(runs):
        began = clock()
        work()
        times.append(clock() - began)
    return float(np.median(times))


def _cohort(women: int, threads: int, name: str = "japan-1950") -> Callable[[], object]:
    return lambda: simulate_cohort(preset(name), Sampling(women=women, threads=threads, cache=False))


def _against_the_release() -> Row:
    measure = f"Lives per CPU second, against release {_RELEASE}"
    archive = subprocess.run(["git", "archive", _RELEASE, "fertsim"], capture_output=True)
    if archive.returncode:
        return Row(measure, "not measured: this clone lacks that commit")
    with tempfile.TemporaryDirectory() as then, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(then, filter="data")
        times = [
            [
                float(subprocess.check_output([sys.executable, "-c", _BEST_TIME], cwd=each))
                for each in (then, ".")
            ]
            for _ in range(2)
        ]
    theirs, ours = np.min(times, axis=0)
    return Row(measure, f"{theirs / ours:.2f} times")


def _cost(code: str) -> float:
    """In that of `japan-1950`. Each in turn, because the machine's speed drifts; the best times count."""
    works = [_cohort(100_000, 1, name) for name in ("japan-1950", code)]
    usual, its = np.min([[_seconds(work, time.process_time, 1) for work in works] for _ in range(3)], axis=0)
    return float(its / usual)


def _countries() -> Row:
    costs = pd.Series({code: _cost(code) for code in simulated_codes()})
    named = ", ".join(f"{code} {costs[code]:.1f}" for code in (*_COUNTRIES, costs.idxmax()))
    return Row(
        "A country's cost, in that of `japan-1950`",
        f"median {costs.median():.1f}, and {(costs <= 1.5).sum()} of {len(costs)} within 1.5; {named} (the most)",
    )


def _against_fpsim(ours: float) -> Row:
    measure = "The same, against FPsim (which models far more)"
    if not _FPSIM_PYTHON.exists():
        return Row(measure, "not measured: run `make bench-fpsim` once")
    printed = subprocess.check_output([_FPSIM_PYTHON, Path(__file__).with_name("fpsim_rate.py")], text=True)
    theirs = float(printed.split()[-1])
    return Row(measure, f"{ours / theirs:,.0f} times its {theirs:,.0f}")


def rows() -> Iterator[Row]:
    settled = simulate_cohort(preset(), Sampling(cache=False))
    months_each = 12 * settled.by_age["alive"].sum()
    lives = _WOMEN / _seconds(_cohort(_WOMEN, 1), time.process_time)
    yield Row(
        "Woman-months per CPU second",
        f"{lives * months_each / 1e6:,.0f} million ({lives / 1e6:.2f} million lives)",
    )
    yield _against_fpsim(lives * months_each)
    yield _against_the_release()
    yield _countries()

    monthly, tables = numba.njit(live_monthly), event_probabilities(Conditions(preset()))
    slow = _MONTHLY_WOMEN / _seconds(
        lambda: monthly(tables, _MONTHLY_WOMEN, np.random.default_rng(1), as_counts(empty_counts())),
        time.process_time,
    )
    yield Row("The same, against the month-by-month version under numba", f"{lives / slow:.0f} times")

    gain = _seconds(_cohort(_WOMEN, 1)) / _seconds(_cohort(_WOMEN, 2))
    yield Row("Two threads against one", f"{gain:.2f} times")

    sizes = (500_000, 5_000_000)
    small, large = (_seconds(_cohort(women, 2)) for women in sizes)
    memory = [
        float(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, str(women)])) for women in sizes
    ]
    yield Row(
        "Ten times the women",
        f"{large / small:.1f} times the time; {memory[0]:.0f} MB, then {memory[1]:.0f} MB",
    )
    yield Row("Standard error of the settled TFR", f"{settled.tfr_se:.4f}")
