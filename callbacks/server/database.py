"""An SQLite file that the worker processes of one server share."""

import os
import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

_LOCKED_SECONDS = 20.0


class Database:
    """Each statement is a transaction of its own, so no thread holds the file's lock while Python runs another."""

    def __init__(self, file: Path, *tables: str) -> None:
        self._file, self._own = file, threading.local()
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(self._connect()) as connection:
            # Workers that start together may refuse each other this. One of them succeeds, and the file remembers.
            with suppress(sqlite3.OperationalError):
                connection.execute("PRAGMA journal_mode = WAL")
            for table in tables:
                connection.execute(table)

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self._file, _LOCKED_SECONDS, isolation_level=None)
        connection.execute("PRAGMA synchronous = NORMAL")
        connection.execute("PRAGMA secure_delete = ON")
        return connection

    def run(self, statement: str, *values: object) -> list[Any]:
        # A connection may cross neither threads nor a fork.
        if getattr(self._own, "process", None) != os.getpid():
            self._own.connection, self._own.process = self._connect(), os.getpid()
        return self._own.connection.execute(statement, values).fetchall()
