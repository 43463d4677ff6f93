"""Uploaded files, held in memory alone: private to a browser, bounded, and forgotten when left unused."""

import secrets
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from copy import copy
from dataclasses import dataclass, field

from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader import File, read_rates

KEPT_SECONDS = 3600.0
MOST_BYTES = 400_000_000
MOST_UPLOADS = 300
# One for each of a few tabs.
MOST_PER_BROWSER = 4
_READINGS_KEPT = 3
_SWEEP_SECONDS = 60.0
# Reading takes several times a file's size in memory, so files above this take turns.
_LARGE_BYTES = 2_000_000
_large_reading = threading.Lock()


@dataclass(eq=False)
class Stored:
    browser: str
    files: Sequence[File]
    used_at: float
    _readings: dict[object, list[FertilityData] | InputError] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def size(self) -> int:
        return sum(len(file.content) for file in self.files)

    def read(self, corrections: dict[str, str], apart: bool) -> list[FertilityData] | InputError:
        """The last few readings are kept, since every move of a control asks again."""
        key = (apart, *corrections.items())
        with self._lock:
            if key not in self._readings:
                if len(self._readings) == _READINGS_KEPT:
                    del self._readings[next(iter(self._readings))]
                with _large_reading if self.size > _LARGE_BYTES else nullcontext():
                    self._readings[key] = self._read_afresh(corrections, apart)
            return self._readings[key]

    def _read_afresh(self, corrections: dict[str, str], apart: bool) -> list[FertilityData] | InputError:
        try:
            return [read_rates(each, **corrections) for each in (self.files if apart else [self.files])]
        except InputError as error:
            return copy(error)  # without the traceback, which holds every cell of the file


class Uploads:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._by_token: dict[str, Stored] = {}
        self._sweeper: threading.Timer | None = None

    def add(self, browser: str, files: Sequence[File]) -> str:
        """Keep files, making room by dropping those unused for longest, and return their token."""
        token = secrets.token_urlsafe(9)
        with self._lock:
            self._by_token[token] = Stored(browser, files, self._clock())
            oldest_first = sorted(self._by_token, key=lambda each: self._by_token[each].used_at)
            own = [each for each in oldest_first if self._by_token[each].browser == browser]
            for each in own[:-MOST_PER_BROWSER]:
                del self._by_token[each]
            for each in oldest_first[:-1]:
                held = self._by_token.values()
                if len(held) > MOST_UPLOADS or sum(stored.size for stored in held) > MOST_BYTES:
                    self._by_token.pop(each, None)
            self._sweep_later()
        return token

    def get(self, browser: str, token: str) -> Stored | None:
        with self._lock:
            self._drop_expired()
            stored = self._by_token.get(token)
            if stored is None or stored.browser != browser:
                return None
            stored.used_at = self._clock()
            return stored

    def forget(self, browser: str, token: str) -> None:
        if self.get(browser, token):
            with self._lock:
                self._by_token.pop(token, None)

    def _drop_expired(self) -> None:
        too_old = self._clock() - KEPT_SECONDS
        self._by_token = {
            token: stored for token, stored in self._by_token.items() if stored.used_at > too_old
        }

    def _sweep_later(self) -> None:
        """Files must also expire on a server that nobody is using."""
        if self._by_token and self._sweeper is None:
            self._sweeper = threading.Timer(_SWEEP_SECONDS, self._sweep)
            self._sweeper.daemon = True
            self._sweeper.start()

    def _sweep(self) -> None:
        with self._lock:
            self._drop_expired()
            self._sweeper = None
            self._sweep_later()
