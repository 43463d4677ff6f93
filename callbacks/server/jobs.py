"""Runs every browser's work in turns, so that one person's long job never stalls another's slider.

A job is a thread that pauses whenever it reports progress. Fresh jobs go first. Those that have used up their
head start, or only refine an answer already given, share what is left, one step at a time.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from fertsim.errors import InputError
from fertsim.simulation.sampling import Progress

Work = Callable[[Progress], Iterator[dict[str, Any]]]

MOST_JOBS = 96
MOST_SLOW_JOBS = 40
LONGEST_WORK_SECONDS = 180.0
ABANDONED_AFTER_SECONDS = 20.0
_HEAD_START_SECONDS = 0.4
# A step that runs longer than this no longer keeps others waiting.
_LONGEST_TURN_SECONDS = 0.3
_REFINEMENT_HANDICAP_SECONDS = 0.1
_FRESH_AT_ONCE = 2

BUSY = "The server is busy. Trying again…"

_log = logging.getLogger(__name__)


class _Unwanted(BaseException):
    """Not an Exception, so that no handler inside the work can swallow it."""


class Job:
    def __init__(self, serial: int) -> None:
        self.serial = serial
        self.heard_at = self.waiting_since = time.monotonic()
        self.turn_began: float | None = None
        self.worked = self.progress = 0.0
        self.answered = self.followed = self.cancelled = self.done = False
        self.news: dict[str, Any] = {}
        self.has_news = threading.Event()
        self.has_turn = threading.Event()

    @property
    def fresh(self) -> bool:
        return not self.answered and self.worked < _HEAD_START_SECONDS

    @property
    def rank(self) -> tuple[bool, float]:
        return not self.fresh, self.waiting_since + self.answered * _REFINEMENT_HANDICAP_SECONDS


class Jobs:
    """One job for each owner (a browser tab). A newer one replaces it."""

    def __init__(self, most_jobs: int = MOST_JOBS, most_slow: int = MOST_SLOW_JOBS) -> None:
        self._most_jobs, self._most_slow = most_jobs, most_slow
        self._lock = threading.RLock()
        self._by_owner: dict[str, Job] = {}
        self._alive: set[Job] = set()

    def start(self, owner: str, serial: int, work: Work, wait: float) -> dict[str, Any]:
        """Start a job, and return its first answer or, after `wait` seconds, its progress."""
        job = Job(serial)
        with self._lock:
            if previous := self._by_owner.pop(owner, None):
                self._cancel(previous)
            self._forget_abandoned()
            if len(self._alive) >= self._most_jobs:
                return {"busy": BUSY}
            self._by_owner[owner] = job
            self._alive.add(job)
        threading.Thread(target=self._run, args=(job, work), name="fertsim-job", daemon=True).start()
        return self._collect(owner, job, wait)

    def follow(self, owner: str, serial: int, wait: float) -> dict[str, Any]:
        """What a job has come up with since it was last asked."""
        with self._lock:
            job = self._by_owner.get(owner)
            if job is None or job.serial != serial:
                return {"lost": True}
            job.followed, job.heard_at = True, time.monotonic()
            self._hand_out_turns()
        return self._collect(owner, job, wait)

    def _collect(self, owner: str, job: Job, wait: float) -> dict[str, Any]:
        job.has_news.wait(wait)
        with self._lock:
            if job.cancelled:
                return {"lost": True}
            news, job.news, job.heard_at = job.news, {}, time.monotonic()
            job.has_news.clear()
            if job.done and self._by_owner.get(owner) is job:
                del self._by_owner[owner]
            return {**news, "done": job.done, "progress": job.progress}

    def _run(self, job: Job, work: Work) -> None:
        def progress(share: float) -> None:
            job.progress = share
            self._await_turn(job)

        last_word = {}
        try:
            self._await_turn(job)
            for answer in work(progress):
                with self._lock:
                    slots = job.news.get("slots", {}) | answer.get("slots", {})
                    job.news |= answer | {"slots": slots}
                    job.answered, job.progress = True, 0.0
                    job.has_news.set()
        except _Unwanted:
            last_word = {"busy": BUSY}
        except InputError as error:
            last_word = {"error": str(error)}
        except Exception:
            _log.exception("A page could not be worked out")
            last_word = {
                "error": "fertsim could not work this out. The terminal that runs it has the details."
            }
        with self._lock:
            job.news |= last_word
            job.done = True
            job.has_news.set()
            self._alive.discard(job)
            self._hand_out_turns()

    def _await_turn(self, job: Job) -> None:
        with self._lock:
            was_fresh, now = job.fresh, time.monotonic()
            if job.turn_began is not None:
                job.worked += now - job.turn_began
            # A fresh job keeps its place in the queue, and so is finished before later ones are begun.
            if not job.fresh:
                job.waiting_since = now
            job.turn_began = None
            job.has_turn.clear()
            if was_fresh and not job.fresh and self._slow_jobs() > self._most_slow:
                raise _Unwanted
            self._hand_out_turns()
        if job.worked > LONGEST_WORK_SECONDS:
            raise InputError("This is more work than a page may ask for. Use fewer women, or the terminal.")
        while not job.cancelled and not job.has_turn.wait(_LONGEST_TURN_SECONDS):
            with self._lock:
                self._hand_out_turns()
        if job.cancelled:
            raise _Unwanted

    def _slow_jobs(self) -> int:
        return sum(not job.fresh and not job.answered for job in self._alive)

    def _hand_out_turns(self) -> None:
        self._forget_abandoned()
        now = time.monotonic()
        running = [
            job for job in self._alive if job.turn_began and now - job.turn_began < _LONGEST_TURN_SECONDS
        ]
        # Refinement waits until its browser asks for it, which in the middle of a drag it never does.
        waiting = [
            job for job in self._alive if job.turn_began is None and (job.followed or not job.answered)
        ]
        for job in sorted(waiting, key=lambda job: job.rank):
            if sum(other.fresh for other in running) >= _FRESH_AT_ONCE or (running and not job.fresh):
                break
            job.turn_began = now
            job.has_turn.set()
            running.append(job)

    def _forget_abandoned(self) -> None:
        too_old = time.monotonic() - ABANDONED_AFTER_SECONDS
        for owner in [owner for owner, job in self._by_owner.items() if job.heard_at < too_old]:
            self._cancel(self._by_owner.pop(owner))

    def _cancel(self, job: Job) -> None:
        job.cancelled = True
        job.has_turn.set()
        job.has_news.set()
