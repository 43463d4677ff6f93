"""Simulated cohorts, kept in memory and on disk. Any trouble with the disk is a miss, never an error."""

import contextlib
import hashlib
import os
import sqlite3
import threading
import zlib
from collections import OrderedDict
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import diskcache
import numpy as np
import platformdirs

from fertsim.simulation.counts import Integers, empty_counts
from fertsim.simulation.inputs import EventProbabilities

DISK_LIMIT_BYTES = 256 * 2**20
COHORTS_IN_MEMORY = 1500


@cache
def engine_version() -> str:
    """A digest of the engine's source, so that no edit can leave stale results behind."""
    source = b"".join(Path(__file__).with_name(name).read_bytes() for name in ("kernel.py", "counts.py"))
    return hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()[:12]


def cohort_key(probabilities: EventProbabilities, women: int, seed: int, stratified: bool) -> str:
    """Keyed by the tables themselves, so cohorts are shared however a scenario arrived at them."""
    # In one piece: after each, a thread would have to win back Python's lock.
    heading = f"{engine_version()} {women} {seed} {stratified}".encode()
    return hashlib.sha256(b"".join([heading, *(table.tobytes() for table in probabilities)])).hexdigest()


class _BytesOnly(diskcache.Disk):
    """diskcache unpickles what it finds (CVE-2025-69872) and follows file names in its rows. This does neither."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, sqlite3.Binary]:
        return 0, diskcache.core.MODE_RAW, None, sqlite3.Binary(value)

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> bytes:
        return value if isinstance(value, bytes) else b""

    def remove(self, file_path: str) -> None:
        pass


class _Closer:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def __del__(self) -> None:
        with contextlib.suppress(sqlite3.Error):
            self.connection.close()


class _ClosingCache(diskcache.Cache):
    """diskcache leaves its files open for the garbage collector. macOS allows few, and Windows cannot delete them."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        try:
            super().__init__(*arguments, **settings)
        except sqlite3.Error:
            self.close()
            raise

    @property
    def _con(self) -> sqlite3.Connection:
        """Each thread has its own, which now ends with it."""
        connection = super()._con
        if not hasattr(self._local, "closer") or self._local.closer.connection is not connection:
            self._local.closer = _Closer(connection)
        return connection


def _seal(key: str, packed: bytes) -> bytes:
    return hashlib.sha256(key.encode() + packed).digest()


def _is_damage(error: Exception) -> bool:
    """Locked, full and read-only are OperationalErrors; a broken file raises their bare parent."""
    return type(error) is sqlite3.DatabaseError


class CohortCache:
    def __init__(self, folder: Path, size_limit: int = DISK_LIMIT_BYTES) -> None:
        self._folder, self._size_limit = folder, size_limit
        self._memory: OrderedDict[str, Integers] = OrderedDict()
        self._lock = threading.Lock()
        self._disk = self._open()

    def get(self, key: str, on_disk: bool = True) -> Integers | None:
        with self._lock:
            flat_counts = self._memory.get(key)
        if flat_counts is None and on_disk:
            flat_counts = self._read(key)
        if flat_counts is not None:
            self._remember(key, flat_counts)
        return flat_counts

    def put(self, key: str, flat_counts: Integers, on_disk: bool = True) -> None:
        self._remember(key, flat_counts)
        if on_disk and (disk := self._disk) is not None:
            packed = zlib.compress(flat_counts.astype("<i8").tobytes(), level=1)
            try:
                disk.set(key, _seal(key, packed) + packed)
            except Exception as error:
                self._recover(error)

    def _remember(self, key: str, flat_counts: Integers) -> None:
        flat_counts.flags.writeable = False
        with self._lock:
            self._memory[key] = flat_counts
            self._memory.move_to_end(key)
            if len(self._memory) > COHORTS_IN_MEMORY:
                self._memory.popitem(last=False)

    def _read(self, key: str) -> Integers | None:
        if (disk := self._disk) is None:
            return None
        try:
            stored = disk.get(key, b"")
            if stored[:32] == _seal(key, stored[32:]):
                return np.frombuffer(zlib.decompress(stored[32:]), "<i8").reshape(empty_counts().shape)
        except Exception as error:
            self._recover(error)
        return None

    def _open(self, may_rebuild: bool = True) -> diskcache.Cache | None:
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            return _ClosingCache(str(self._folder), timeout=0.2, disk=_BytesOnly, size_limit=self._size_limit)
        except Exception as error:
            return self._rebuild() if may_rebuild and _is_damage(error) else None

    def _rebuild(self) -> diskcache.Cache | None:
        for ending in ("", "-wal", "-shm"):
            with contextlib.suppress(OSError):
                (self._folder / (diskcache.core.DBNAME + ending)).unlink()
        return self._open(may_rebuild=False)

    def _recover(self, error: Exception) -> None:
        if _is_damage(error) and (disk := self._disk) is not None:
            disk.close()
            self._disk = self._rebuild()


@lru_cache(maxsize=1)
def _cache_in(folder: Path) -> CohortCache:
    return CohortCache(folder)


def cache_folder() -> Path:
    """FERTSIM_CACHE_DIR, or else the user's cache folder."""
    return Path(os.environ.get("FERTSIM_CACHE_DIR") or platformdirs.user_cache_dir("fertsim"))


def shared_cache() -> CohortCache:
    # A folder of our own inside it, because the user's may hold other files and other permissions.
    return _cache_in(cache_folder() / "cohorts")
