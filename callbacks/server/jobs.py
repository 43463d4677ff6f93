"""Works out what tabs ask for, in threads that outlive the request. Equal questions share one job."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from fertsim.errors import InputError
from fertsim.simulation.sampling import Progress
from fertsim_web.callbacks.server.answers import Load
from fertsim_web.callbacks.server.board import Board, LocalBoard, News
from fertsim_web.callbacks.server.turns import Place, Turns, Unseated, Unwanted

# Yields {"slots": {name: JSON}}, or any other outcome.
Work = Callable[[Progress, Load], Iterator[dict[str, Any]]]

MOST_JOBS = 1000
FIRST_WAIT_SECONDS = 0.9
LATER_WAIT_SECONDS = 0.4
# In a queue there is no progress to report, and asking after it would only add to the load.
_QUEUED_WAIT_SECONDS = 4.0
_TICK_SECONDS = 0.1
_BEAT_SECONDS = 1.0
_POLL_SECONDS = 0.04
_CROWD_SECONDS = 3.0
# Each load begins at so many tabs asking within _CROWD_SECONDS, or so many fresh jobs waiting.
_LOADS = {Load.CRUSH: (150, 24), Load.CROWD: (50, 8), Load.BUSY: (15, 4)}

_log = logging.getLogger(__name__)


class Heard(NamedTuple):
    """Without `news` the job is lost, or there was no room for it: the tab should ask again."""

    job: str
    news: News | None


class _Job:
    def __init__(self, urgent: bool) -> None:
        self.name = secrets.token_urlsafe(16)
        self.place = Place(urgent)
        self.news = self.posted = News()
        self.changed = threading.Condition()

    def tell(self, **changes: Any) -> None:
        with self.changed:
            self.news = replace(self.news, **changes)
            if changes.keys() & {"answers", "done"}:
                self.changed.notify_all()


class Jobs:
    """A tab waits for one job at a time. A job stops when no tab waits for it."""

    def __init__(self, board: Board | None = None, turns: Turns | None = None) -> None:
        self._board, self._turns = board or LocalBoard(), turns or Turns()
        self._lock = threading.Lock()
        self._own: dict[str, _Job] = {}
        self._asked_at: dict[str, float] = {}
        self._last_place: dict[str, Place] = {}
        self._keeper: threading.Thread | None = None

    @property
    def load(self) -> Load:
        crowd, waiting = len(self._asked_at), self._turns.fresh_waiting
        reached = (load for load, (tabs, jobs) in _LOADS.items() if crowd >= tabs or waiting >= jobs)
        return next(reached, Load.CALM)

    def start(self, tab: str, serial: int, key: str, work: Work, urgent: bool = True) -> Heard:
        """The first answer to the question with this `key`, or after a while its progress.

        Work that is not `urgent` has no head start, and waits for spare time.
        """
        if len(self._own) >= MOST_JOBS:
            self.leave(tab, serial)
            return Heard("", None)
        job = _Job(urgent)
        # Wanted and known here before it is on the board, where another request may find it at once.
        self._board.attend(tab, serial, job.name, eager=False)
        with self._lock:
            # One who moves again before an answer has come does not go to the back of the queue.
            if (last := self._last_place.get(tab)) and last.waits_to_begin:
                job.place.asked_at = last.asked_at
            self._last_place[tab] = job.place
            if urgent:  # or a tab would count once for each of its channels
                self._asked_at[tab] = time.monotonic()
            self._own[job.name] = job
        self._keep_house()
        if (name := self._board.open(key, job.name)) == job.name:
            threading.Thread(target=self._run, args=(job, work), name="fertsim-job", daemon=True).start()
        else:
            self._board.attend(tab, serial, name, eager=False)
        if job.place.cancelled:  # a later request has overtaken this one
            self._board.close(job.name)
        return self._hear(tab, serial, name, 0, FIRST_WAIT_SECONDS)

    def follow(self, tab: str, serial: int, name: str, seen: int) -> Heard:
        """The job's news once it has more answers than the tab has `seen`, or after a while its progress."""
        self._board.attend(tab, serial, name, eager=seen > 0)
        if seen and (job := self._own.get(name)):
            self._turns.urge(job.place)
        return self._hear(tab, serial, name, seen, LATER_WAIT_SECONDS)

    def leave(self, tab: str, serial: int) -> None:
        self._board.attend(tab, serial, "", eager=False)

    def _hear(self, tab: str, serial: int, name: str, seen: int, seconds: float) -> Heard:
        def is_new(news: News) -> bool:
            return news.done or news.answers > seen

        if job := self._own.get(name):
            with job.changed:
                job.changed.wait_for(lambda: is_new(job.news), seconds)
                if job.place.waits_to_begin:
                    job.changed.wait_for(lambda: is_new(job.news), _QUEUED_WAIT_SECONDS)
            news = None if job.place.cancelled else job.news
        else:
            ends = time.monotonic() + seconds
            while (news := self._board.read(name)) and not is_new(news) and time.monotonic() < ends:
                time.sleep(_POLL_SECONDS)
        if news and news.done:
            self.leave(tab, serial)
        return Heard(name, news)

    def _run(self, job: _Job, work: Work) -> None:
        outcome: dict[str, Any] = {}
        try:
            while not self._attempt(job, work):
                pass
        except Unwanted:
            return
        except InputError as error:
            outcome = {"error": str(error)}
        except Exception:
            _log.exception("A page could not be worked out")
            outcome = {"error": "fertsim could not work this out. The terminal that runs it has the details."}
        finally:
            self._turns.end(job.place)
        with job.changed:  # nobody may hear of the end, ask afresh, and still find this job on the board
            job.tell(outcome={**job.news.outcome, **outcome}, done=True)
            self._post(job)

    def _attempt(self, job: _Job, work: Work) -> bool:
        def progress(share: float) -> None:
            if not job.place.fresh:
                job.tell(progress=float(share))
            self._turns.give_way(job.place, crowded=self.load > Load.CALM)

        self._turns.begin(job.place)
        try:
            for found in work(progress, self.load):
                if "slots" in found:
                    job.place.answered = True
                    job.tell(
                        answers=job.news.answers + 1, slots={**job.news.slots, **found["slots"]}, progress=0.0
                    )
                else:
                    job.tell(outcome=found)
        except Unseated:
            return False
        return True

    def _post(self, job: _Job) -> None:
        with job.changed:
            if job.news is not job.posted:
                self._board.post(job.name, job.news)
                job.posted = job.news

    def _keep_house(self) -> None:
        """Begun by a request, because a thread would not survive the fork that makes a worker."""
        with self._lock:
            if self._keeper is None:
                self._keeper = threading.Thread(target=self._keep, name="fertsim-jobs", daemon=True)
                self._keeper.start()

    def _keep(self) -> None:
        beat_at = 0.0
        while True:
            time.sleep(_TICK_SECONDS)
            now = time.monotonic()
            with self._lock:
                self._asked_at = {tab: at for tab, at in self._asked_at.items() if now - at < _CROWD_SECONDS}
                self._last_place = {
                    tab: place for tab, place in self._last_place.items() if place.waits_to_begin
                }
                jobs = dict(self._own)
                if idle := not jobs and not self._asked_at:
                    self._keeper = None
            self._turns.tick()
            try:
                self._review(jobs)
                if idle or now - beat_at > _BEAT_SECONDS:
                    beat_at = now
                    self._board.beat(jobs)
            except Exception:
                _log.exception("The list of jobs could not be kept")
            if idle:
                return

    def _review(self, jobs: dict[str, _Job]) -> None:
        wanted, queue = self._board.wanted(), self._turns.slow_queue()
        for name, job in jobs.items():
            if name not in wanted:
                self._turns.cancel(job.place)
                self._board.close(name)
                with self._lock:
                    del self._own[name]
                job.tell(done=True)
                continue
            if wanted[name] and not job.place.eager:
                self._turns.urge(job.place)
            if (ahead := queue.get(job.place, 0)) != job.news.ahead:
                job.tell(ahead=ahead)
            self._post(job)
