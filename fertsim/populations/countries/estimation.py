"""A country's estimation from end to end, and the run over many, in parts that can resume."""

import hashlib
import json
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from itertools import chain
from pathlib import Path

from fertsim.data.countries import LAST_OBSERVED_YEAR
from fertsim.data.files import write_whole
from fertsim.errors import InputError
from fertsim.populations.countries.behaviour import fit_future, fit_past
from fertsim.populations.countries.evidence import Evidence
from fertsim.populations.countries.history import COUNTRY_WOMEN, run_country
from fertsim.populations.countries.inputs import CountryInputs
from fertsim.populations.countries.shipped import CountryFit, engine_check
from fertsim.populations.countries.unions import fit_unions
from fertsim.simulation.cache import cache_folder
from fertsim.simulation.sampling import Sampling

_MOST_PROCESSES_ON_WINDOWS = 61


def estimate(code: str) -> CountryFit:
    """Breastfeeding as given, then unions, then the rest of the past, then the UN's medium path."""
    evidence = Evidence(code)
    unions = fit_unions(code, evidence.unions[0])
    given = {name: knots for name, (knots, _) in evidence.breastfeeding.items()}
    inputs = CountryInputs(code, given | unions.knots)
    past = fit_past(evidence, inputs)
    inputs = inputs.with_knots(past.knots)
    inputs = inputs.with_knots(fit_future(evidence, inputs).knots)
    run = run_country(inputs, Sampling(women=COUNTRY_WOMEN, cache=False, threads=1), LAST_OBSERVED_YEAR)
    return CountryFit(
        inputs, evidence.origins(), unions.at_bounds | past.at_bounds, run.misses(), engine_check(inputs)
    )


def _parts_folder() -> Path:
    """Named for all that an estimate depends on, so that a run resumes only what it would have found itself."""
    library, digest = Path(__file__).parents[2], hashlib.sha256()
    for pattern in ("simulation/*.py", "populations/solver.py", "populations/countries/*.py", "data/**/*.gz"):
        for file in sorted(library.glob(pattern)):
            digest.update(file.read_bytes())
    return cache_folder() / "countries" / digest.hexdigest()[:12]


def _estimate_into(part: Path) -> Path:
    write_whole(part, json.dumps(estimate(part.stem).document()).encode())
    return part


def _pool(processes: int) -> ProcessPoolExecutor:
    """Ctrl+C ends its workers, or they would go on to the next country. On Windows only their end wakes us."""
    if sys.platform == "win32":
        processes = min(processes, _MOST_PROCESSES_ON_WINDOWS)
    spawn = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(processes, spawn, signal.signal, (signal.SIGINT, signal.SIG_DFL))


def estimate_all(codes: Sequence[str], processes: int, resume: bool = True) -> Iterator[CountryFit]:
    """Each country as it is finished, starting with those that an interrupted run left."""
    folder = _parts_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot keep finished countries in {folder}: {error.strerror}.") from None
    parts = [folder / f"{code}.json" for code in codes]
    finished = [part for part in parts if resume and part.exists()]
    # Each process has one core, and the matrices are too small to gain from more.
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):  # the second is for macOS
        os.environ.setdefault(variable, "1")
    pool = _pool(processes)
    try:
        jobs = [pool.submit(_estimate_into, part) for part in parts if part not in finished]
        for part in chain(finished, (job.result() for job in as_completed(jobs))):
            yield CountryFit.from_document(part.stem, json.loads(part.read_bytes()))
    finally:
        pool.shutdown(cancel_futures=True)
