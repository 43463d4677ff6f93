"""Uploaded files, held in memory: private to a browser, bounded, and forgotten when left unused."""

import secrets
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from copy import copy
from dataclasses import dataclass, field, replace

from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader import File
from fertsim.reader.attempt import Attempt
from fertsim.reader.corrections import Corrections
from fertsim.reader.formats.archives import GZIP, ZIP
from fertsim.reader.formats.sources import Opened, open_file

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

Earlier = tuple[str, dict[str, str]]


@dataclass(frozen=True)
class Outcome:
    """`read` is empty where there is `trouble`. `attempt` is that of the first file, if it could be opened."""

    read: Sequence[FertilityData] = ()
    trouble: InputError | None = None
    attempt: Attempt | None = None


def _taking_turns(files: Sequence[File]) -> AbstractContextManager[object]:
    packed = any(file.content.startswith((*ZIP, GZIP)) for file in files)
    return (
        _large_reading if packed or sum(len(file.content) for file in files) > _LARGE_BYTES else nullcontext()
    )


def open_files(files: Sequence[File], encoding: str | None = None) -> list[Opened]:
    with _taking_turns(files):
        return [open_file(file, encoding) for file in files]


@dataclass(eq=False)
class Stored:
    """`earlier` is the token and the corrections of the upload that this one replaced, while this cannot be read."""

    browser: str
    files: Sequence[File]
    used_at: float
    earlier: Earlier | None = None
    # The cells, by the encoding that they were read in. Each mark on the sheet reads them again.
    _opened: dict[str | None, list[Opened]] = field(default_factory=dict)
    _readings: dict[object, Outcome] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def size(self) -> int:
        return sum(len(file.content) for file in self.files)

    @property
    def cell_bytes(self) -> int:
        """Roughly what the opened cells and their ledgers take."""
        grids = [grid for opened in list(self._opened.values()) for each in opened for grid in each.grids]
        return sum(12 * grid.codes.size + 70 * len(grid.texts) for grid in grids)

    def close(self) -> None:
        self._opened, self._readings = {}, {}

    def read(self, corrections: dict[str, str], apart: bool = False) -> Outcome:
        """The last few readings are kept, since every move of a control asks again."""
        apart &= len(self.files) > 1
        key = (apart, *corrections.items())
        with self._lock:
            outcome = self._readings.get(key) or self._read_afresh(corrections, apart)
            others = [pair for pair in self._readings.items() if pair[0] != key]
            self._readings = dict([*others[1 - _READINGS_KEPT :], (key, outcome)])
            return outcome

    def _read_afresh(self, given: dict[str, str], apart: bool) -> Outcome:
        first = None
        try:
            encoding = given.get("encoding")
            if (opened := self._opened.get(encoding)) is None:
                opened = open_files(self.files, encoding)
                self._opened, self._readings = {encoding: opened}, {}
            first = Attempt(opened[:1] if apart else opened, Corrections())
            first.corrections = Corrections(**given)
            unmarked = replace(
                first.corrections, ages=None, age_cells=None, year_cells=None, value_cells=None
            )
            attempts = [first, *(Attempt([each], unmarked) for each in opened[1:] if apart)]
            with _taking_turns(self.files):
                return Outcome([attempt.run() for attempt in attempts], attempt=first)
        except InputError as error:
            return Outcome(trouble=copy(error), attempt=first)  # without the traceback and all that it holds


def to_drop(oldest_first: Sequence[tuple[str, str, int]], browser: str) -> list[str]:
    """Of uploads given as (token, browser, size), those that must make room for the newest, which is `browser`'s."""
    dropped = [token for token, owner, _ in oldest_first if owner == browser][:-MOST_PER_BROWSER]
    sizes = {token: size for token, _, size in oldest_first if token not in dropped}
    while len(sizes) > 1 and (len(sizes) > MOST_UPLOADS or sum(sizes.values()) > MOST_BYTES):
        dropped.append(next(iter(sizes)))
        del sizes[dropped[-1]]
    return dropped


class Uploads:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._by_token: dict[str, Stored] = {}
        self._sweeper: threading.Timer | None = None

    def add(self, browser: str, files: Sequence[File], opened: list[Opened] | None = None) -> str:
        """Keep files, making room by dropping those unused for longest, and return their token."""
        token = secrets.token_urlsafe(9)
        self._hold(token, Stored(browser, files, self._clock(), _opened={None: opened} if opened else {}))
        return token

    def _hold(self, token: str, stored: Stored) -> None:
        with self._lock:
            self._by_token[token] = stored
            oldest_first = sorted(self._by_token.items(), key=lambda pair: pair[1].used_at)
            for each in to_drop(
                [(key, held.browser, held.size) for key, held in oldest_first], stored.browser
            ):
                del self._by_token[each]
            self._sweep_later()

    def set_earlier(self, token: str, earlier: Earlier | None) -> None:
        if stored := self._by_token.get(token):
            stored.earlier = earlier

    def get(self, browser: str, token: str) -> Stored | None:
        with self._lock:
            self._drop_expired()
            stored = self._by_token.get(token)
            if stored is None or stored.browser != browser:
                return None
            stored.used_at = self._clock()
            self._close_oldest(stored)
            return stored

    def forget(self, browser: str, token: str) -> None:
        if self.get(browser, token):
            with self._lock:
                self._by_token.pop(token, None)

    def _close_oldest(self, in_use: Stored) -> None:
        """Cells take several times a file's size, and can be had from it again."""
        held = 0
        for stored in sorted(self._by_token.values(), key=lambda stored: -stored.used_at):
            held += stored.cell_bytes
            if held > MOST_BYTES and stored is not in_use:
                stored.close()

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
