"""Turns cohorts' conditions into counts: from the cache, or from the kernel on several threads."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache, partial

from fertsim.errors import InputError
from fertsim.simulation.cache import cohort_key, shared_cache
from fertsim.simulation.counts import Counts, Integers, as_counts, empty_counts
from fertsim.simulation.inputs import Conditions, EventProbabilities, event_probabilities
from fertsim.simulation.sampling import MOST_LIVES, Sampling

# Some ten milliseconds of work: short enough to give way to others, long enough to hide the handover.
_WOMEN_PER_TASK = 25_000
# Fewer women than this are simulated again in about the time it takes to store them.
_WORTH_THE_DISK = 5_000
# Fewer lives than this are over before other threads would have taken them up.
_WORTH_THE_THREADS = 8_000
_TASKS_SHARED = 128

_recent_tasks: dict[tuple[str, int], Future[Integers]] = {}
_sharing = threading.Lock()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@lru_cache(maxsize=4)
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, thread_name_prefix="fertsim-kernel")


def _fulfil(future: Future[Integers], task: Callable[[], Integers]) -> None:
    try:
        future.set_result(task())
    except BaseException as error:  # raised again for each who reads the result
        future.set_exception(error)


def _submit(
    name: tuple[str, int], task: Callable[[], Integers], sampling: Sampling, here: bool
) -> Future[Integers]:
    """A class asks for the same cohorts at the same moment, before the cache has them: they share the tasks.

    One that is to be done `here` is not handed to another thread.
    """
    future: Future[Integers] = Future()
    if sampling.cache:
        with _sharing:
            if (shared := _recent_tasks.get(name)) and not (shared.done() and shared.exception()):
                return shared
            _recent_tasks[name] = future
            if len(_recent_tasks) > _TASKS_SHARED:
                del _recent_tasks[next(iter(_recent_tasks))]
    if here:
        _fulfil(future, task)
    else:
        _pool(sampling.threads or usable_cores()).submit(_fulfil, future, task)
    return future


def _in_order(submitted: Iterator[Future[Integers]], ahead: int) -> Iterator[Integers]:
    """Run tasks a few ahead of their reader, so that memory stays flat and a paused reader pauses the work."""
    running: deque[Future[Integers]] = deque()
    for future in submitted:
        running.append(future)
        if len(running) > ahead:
            yield running.popleft().result()
    while running:
        yield running.popleft().result()


def _simulate(cohorts: Mapping[str, EventProbabilities], sampling: Sampling) -> Iterator[Integers]:
    from fertsim.simulation import compiled  # numba is slow to import, and a cached run does without it

    live = compiled.live()
    starts = range(0, sampling.women, _WOMEN_PER_TASK)

    def task(cohort: EventProbabilities, first: int) -> Integers:
        flat_counts = empty_counts()
        last = min(first + _WOMEN_PER_TASK, sampling.women)
        live(cohort, sampling.seed, sampling.stratified, first, last, as_counts(flat_counts), None)
        return flat_counts

    threads = sampling.threads or usable_cores()
    here = threads == 1 or len(cohorts) * sampling.women <= _WORTH_THE_THREADS
    submitted = (
        _submit((key, first), partial(task, cohort, first), sampling, here)
        for key, cohort in cohorts.items()
        for first in starts
    )
    parts = _in_order(submitted, ahead=threads)
    for finished in range(len(cohorts)):
        total = empty_counts()
        for step in range(len(starts)):
            total += next(parts)
            sampling.progress((finished + (step + 1) / len(starts)) / len(cohorts))
        yield total


def _key(conditions: Conditions, sampling: Sampling) -> str:
    return cohort_key(event_probabilities(conditions), sampling.women, sampling.seed, sampling.stratified)


def all_cached(cohorts: Iterable[Conditions], sampling: Sampling, on_disk: bool = True) -> bool:
    cache = shared_cache()
    return all(
        cache.get(_key(conditions, sampling), on_disk) is not None for conditions in dict.fromkeys(cohorts)
    )


def count_lives(cohorts: Sequence[Conditions], sampling: Sampling) -> list[Counts]:
    """The counts of each cohort. Cohorts that are alike are simulated once, and share one object."""
    distinct = dict.fromkeys(cohorts)
    if len(distinct) * sampling.women > MOST_LIVES:
        raise InputError(
            f"{len(distinct)} different cohorts of {sampling.women:,} women pass the limit of {MOST_LIVES:,} "
            f"lives in one run: set women to {MOST_LIVES // len(distinct):,} or fewer."
        )
    cache = shared_cache() if sampling.cache else None
    on_disk = sampling.women >= _WORTH_THE_DISK
    keys: dict[Conditions, str] = {}
    by_key: dict[str, Integers] = {}
    missing: dict[str, EventProbabilities] = {}
    for conditions in distinct:
        key = keys[conditions] = _key(conditions, sampling)
        if cache and (flat_counts := cache.get(key, on_disk)) is not None:
            by_key[key] = flat_counts
        else:
            missing[key] = event_probabilities(conditions)
    if missing:
        for key, flat_counts in zip(missing, _simulate(missing, sampling), strict=True):
            by_key[key] = flat_counts
            if cache:
                cache.put(key, flat_counts, on_disk)
    sampling.progress(1.0)
    counts = {key: as_counts(flat_counts) for key, flat_counts in by_key.items()}
    return [counts[keys[conditions]] for conditions in cohorts]
