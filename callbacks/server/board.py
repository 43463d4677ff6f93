"""Which tab waits for which job, and what each job has found: in one process, or between several."""

import json
import threading
import time
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from fertsim_web.callbacks.server.database import Database

ABANDONED_AFTER_SECONDS = 20.0
# A job whose process has given no sign of life for this long is taken for dead.
SILENT_SECONDS = 10.0


@dataclass(frozen=True)
class News:
    """`slots` holds the JSON of each, as all `answers` so far left it. `outcome` is an error, or an action's result."""

    answers: int = 0
    slots: Mapping[str, str] = field(default_factory=dict)
    outcome: Mapping[str, Any] = field(default_factory=dict)
    progress: float = 0.0
    ahead: int = 0
    done: bool = False


class Board(Protocol):
    def open(self, key: str, job: str) -> str:
        """The unfinished job that works on the question with this key; or else `job`, which now does."""

    def attend(self, tab: str, serial: int, job: str, eager: bool) -> None:
        """Note what a tab waits for, if anything. A request that a later one has overtaken is passed over."""

    def wanted(self) -> dict[str, bool]:
        """The jobs that tabs wait for, and whether any is eager for more than the first answer."""

    def post(self, job: str, news: News) -> None: ...

    def read(self, job: str) -> News | None:
        """The news of another process's job, unless it is lost."""

    def close(self, job: str) -> None:
        """Forget a job."""

    def beat(self, jobs: Collection[str]) -> None:
        """Vouch for this process's jobs, and clear away what is stale."""


class _Attending(NamedTuple):
    serial: int
    job: str
    eager: bool
    heard_at: float


class LocalBoard:
    """For a server of one process, which has its jobs' news at hand."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._tabs: dict[str, _Attending] = {}
        self._job_by_key: dict[str, str] = {}
        self._key_by_job: dict[str, str] = {}

    def open(self, key: str, job: str) -> str:
        with self._lock:
            job = self._job_by_key.setdefault(key, job)
            self._key_by_job[job] = key
            return job

    def attend(self, tab: str, serial: int, job: str, eager: bool) -> None:
        with self._lock:
            if tab not in self._tabs or self._tabs[tab].serial <= serial:
                self._tabs[tab] = _Attending(serial, job, eager, time.monotonic())

    def wanted(self) -> dict[str, bool]:
        too_old = time.monotonic() - ABANDONED_AFTER_SECONDS
        with self._lock:
            self._tabs = {tab: each for tab, each in self._tabs.items() if each.heard_at > too_old}
            eager = {each.job for each in self._tabs.values() if each.eager}
            return {each.job: each.job in eager for each in self._tabs.values()}

    def post(self, job: str, news: News) -> None:
        if news.done:
            self.close(job)

    def read(self, job: str) -> News | None:
        return None

    def close(self, job: str) -> None:
        with self._lock:
            self._job_by_key.pop(self._key_by_job.pop(job, ""), None)

    def beat(self, jobs: Collection[str]) -> None:
        pass


class SharedBoard:
    """For several processes on one machine. A job runs in the one that was asked first, and any can report on it."""

    def __init__(self, folder: Path) -> None:
        self._run = Database(
            folder / "jobs-1.sqlite",
            "CREATE TABLE IF NOT EXISTS jobs (job TEXT PRIMARY KEY, key TEXT UNIQUE, beat REAL)",
            "CREATE TABLE IF NOT EXISTS news (job TEXT PRIMARY KEY, news TEXT)",
            "CREATE TABLE IF NOT EXISTS tabs (tab TEXT PRIMARY KEY, serial INT, job TEXT, eager INT, heard REAL)",
        ).run

    def open(self, key: str, job: str) -> str:
        now = time.time()
        self._run(
            "INSERT INTO jobs VALUES (?, ?, ?) "
            "ON CONFLICT (key) DO UPDATE SET job = excluded.job, beat = excluded.beat WHERE beat < ?",
            job, key, now, now - SILENT_SECONDS,
        )  # fmt: skip
        found = self._run("SELECT job FROM jobs WHERE key = ?", key)
        return found[0][0] if found else self.open(key, job)  # the other has just finished

    def attend(self, tab: str, serial: int, job: str, eager: bool) -> None:
        self._run(
            "INSERT INTO tabs VALUES (?, ?, ?, ?, ?) ON CONFLICT (tab) DO UPDATE SET serial = excluded.serial, "
            "job = excluded.job, eager = excluded.eager, heard = excluded.heard WHERE serial <= excluded.serial",
            tab, serial, job, eager, time.time(),
        )  # fmt: skip

    def wanted(self) -> dict[str, bool]:
        too_old = time.time() - ABANDONED_AFTER_SECONDS
        return dict(self._run("SELECT job, max(eager) FROM tabs WHERE heard > ? GROUP BY job", too_old))

    def post(self, job: str, news: News) -> None:
        self._run("REPLACE INTO news VALUES (?, ?)", job, json.dumps(vars(news)))
        if news.done:
            self._run("UPDATE jobs SET key = NULL WHERE job = ?", job)

    def read(self, job: str) -> News | None:
        found = self._run(
            "SELECT news FROM jobs LEFT JOIN news USING (job) WHERE job = ? AND beat > ?",
            job, time.time() - SILENT_SECONDS,
        )  # fmt: skip
        return News(**json.loads(found[0][0] or "{}")) if found else None

    def close(self, job: str) -> None:
        self._run("DELETE FROM jobs WHERE job = ?", job)

    def beat(self, jobs: Collection[str]) -> None:
        now = time.time()
        self._run(
            "UPDATE jobs SET beat = ? WHERE job IN (SELECT value FROM json_each(?))", now, json.dumps([*jobs])
        )
        self._run("DELETE FROM jobs WHERE beat < ?", now - SILENT_SECONDS)
        self._run("DELETE FROM news WHERE job NOT IN (SELECT job FROM jobs)")
        self._run("DELETE FROM tabs WHERE heard < ?", now - ABANDONED_AFTER_SECONDS)
