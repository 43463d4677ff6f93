"""Uploads for a server of several processes: the files lie on disk, and each process opens those that it needs."""

import hashlib
import json
import time
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from fertsim.reader import File
from fertsim.reader.formats.sources import Opened
from fertsim_web.callbacks.server import uploads
from fertsim_web.callbacks.server.database import Database
from fertsim_web.callbacks.server.uploads import Earlier, Stored, Uploads


def _owner(browser: str) -> str:
    return hashlib.sha256(browser.encode()).hexdigest()


class SharedUploads(Uploads):
    def __init__(self, folder: Path, clock: Callable[[], float] = time.time) -> None:
        super().__init__(clock)
        self._run = Database(
            folder / "uploads-1.sqlite",
            "CREATE TABLE IF NOT EXISTS uploads (token TEXT PRIMARY KEY, owner TEXT, size INT, used REAL, earlier)",
            "CREATE TABLE IF NOT EXISTS files (token TEXT, name TEXT, content BLOB)",
        ).run
        self._clear_away()

    def add(self, browser: str, files: Sequence[File], opened: list[Opened] | None = None) -> str:
        token = super().add(browser, files, opened)
        size = sum(len(file.content) for file in files)
        self._run(
            "INSERT INTO uploads VALUES (?, ?, ?, ?, 'null')", token, _owner(browser), size, self._clock()
        )
        for file in files:
            self._run("INSERT INTO files VALUES (?, ?, ?)", token, file.name, file.content)
        held = self._run("SELECT token, owner, size FROM uploads ORDER BY used, rowid")
        self._clear_away(*uploads.to_drop(held, _owner(browser)))
        return token

    def get(self, browser: str, token: str) -> Stored | None:
        now = self._clock()
        own, values = (
            "token = ? AND owner = ? AND used > ?",
            (token, _owner(browser), now - uploads.KEPT_SECONDS),
        )
        self._run(f"UPDATE uploads SET used = ? WHERE {own}", now, *values)
        if not (found := self._run(f"SELECT earlier FROM uploads WHERE {own}", *values)):
            return None
        if not (stored := super().get(browser, token)):
            files = self._run("SELECT name, content FROM files WHERE token = ? ORDER BY rowid", token)
            self._hold(token, stored := Stored(browser, [File(*file) for file in files], now))
        earlier = json.loads(found[0][0])
        stored.earlier = earlier and tuple(earlier)
        return stored

    def set_earlier(self, token: str, earlier: Earlier | None) -> None:
        self._run("UPDATE uploads SET earlier = ? WHERE token = ?", json.dumps(earlier), token)

    def forget(self, browser: str, token: str) -> None:
        if self._run("SELECT 1 FROM uploads WHERE token = ? AND owner = ?", token, _owner(browser)):
            self._clear_away(token)

    def _sweep(self) -> None:
        self._clear_away()
        super()._sweep()

    def _clear_away(self, *tokens: str) -> None:
        """These and the expired; and from memory, also those that another process has removed."""
        self._run(
            "DELETE FROM uploads WHERE used <= ? OR token IN (SELECT value FROM json_each(?))",
            self._clock() - uploads.KEPT_SECONDS, json.dumps(tokens),
        )  # fmt: skip
        self._run("DELETE FROM files WHERE token NOT IN (SELECT token FROM uploads)")
        self._run("PRAGMA wal_checkpoint(TRUNCATE)")  # or the log would keep a copy
        kept = {token for (token,) in self._run("SELECT token FROM uploads")}
        with self._lock:
            self._by_token = {token: stored for token, stored in self._by_token.items() if token in kept}


_in_memory = Uploads()
_in_folder = cache(SharedUploads)


def uploads_in(shared_folder: Path | None) -> Uploads:
    """A server of one process has no such folder, and writes no upload to disk."""
    return _in_folder(shared_folder) if shared_folder else _in_memory
