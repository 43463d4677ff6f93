"""Runs a process's jobs in turns, so that one person's long job never stalls another's slider.

A job is a thread that pauses whenever it reports progress. Fresh jobs go first. Those that have used up their
head start, or only refine an answer already given, are slow: they share what is left, a slice each in turn.
"""

import threading
import time
from bisect import insort
from collections import deque

from fertsim.errors import InputError

LONGEST_WORK_SECONDS = 180.0
# Slow jobs that may hold their half-done work in memory. The others drop it, and begin again when there is room.
SEATS = 24
_HEAD_START_SECONDS = 0.25
_SLICE_SECONDS = 0.5
# However many fresh jobs wait, the slow ones get a step this often.
_SLOW_STEP_EVERY_SECONDS = 0.2
# A step that runs longer than this no longer keeps others waiting.
_LONGEST_STEP_SECONDS = 0.3
_FRESH_AT_ONCE = 2


# Not Exceptions, so that no handler inside the work can swallow them.
class Unwanted(BaseException):
    """Nobody waits for this job any more."""


class Unseated(BaseException):
    """The job must drop what it holds, and wait for a turn to begin again."""


class Place:
    """One job's place in the queue. Once it has `answered`, it goes on only if some tab is `eager` for more."""

    def __init__(self, urgent: bool) -> None:
        self.fresh, self.asked_at = urgent, time.monotonic()
        self.answered = self.eager = self.cancelled = False
        self.worked = self.slice_ends = self.cpu_at = 0.0
        self.has_turn = threading.Event()

    @property
    def resting(self) -> bool:
        return self.answered and not self.eager

    @property
    def waits_to_begin(self) -> bool:
        return self.fresh and not self.has_turn.is_set()


class Turns:
    def __init__(self, seats: int = SEATS) -> None:
        self._seats = seats
        self._lock = threading.Lock()
        self._fresh: deque[Place] = deque()
        self._slow: deque[Place] = deque()
        self._resting: set[Place] = set()
        self._seated: set[Place] = set()
        self._running_since: dict[Place, float] = {}
        self._slow_step_at = 0.0

    @property
    def fresh_waiting(self) -> int:
        return len(self._fresh)

    def slow_queue(self) -> dict[Place, int]:
        """How many are ahead of each slow job that waits."""
        with self._lock:
            return {place: ahead for ahead, place in enumerate(self._slow, start=1)}

    def begin(self, place: Place) -> None:
        """Wait for a first turn."""
        with self._lock:
            self._queue(place)
        self._wait(place)

    def give_way(self, place: Place, crowded: bool) -> None:
        """Between two steps of the work: let others go first, if it is their turn."""
        if place.cancelled:
            raise Unwanted
        with self._lock:
            now, cpu = time.monotonic(), time.process_time()
            # Time in which other programs had the processor is not held against it.
            place.worked += min(now - self._running_since.get(place, now), cpu - place.cpu_at)
            place.cpu_at = cpu
            if place.worked > LONGEST_WORK_SECONDS:
                raise InputError(
                    "This is more work than a page may ask for. Use fewer women, or the terminal."
                )
            place.fresh &= not place.answered and place.worked < _HEAD_START_SECONDS
            if place.fresh:
                self._running_since[place] = now
                return
            self._running_since.pop(place, None)
            if place not in self._seated and (
                len(self._seated) >= self._seats or (crowded and place.resting)
            ):
                raise Unseated
            self._seated.add(place)
            self._queue(place)
        self._wait(place)

    def end(self, place: Place) -> None:
        with self._lock:
            self._running_since.pop(place, None)
            self._seated.discard(place)
            self._hand_out()

    def urge(self, place: Place) -> None:
        """A tab asks for more than the first answer, which in the middle of a drag none does."""
        with self._lock:
            place.eager = True
            if place in self._resting:
                self._resting.remove(place)
                self._queue(place)

    def cancel(self, place: Place) -> None:
        with self._lock:
            place.cancelled = True
            if place in self._resting:
                self._resting.remove(place)
            elif place in (queue := self._fresh if place.fresh else self._slow):
                queue.remove(place)
            place.has_turn.set()

    def tick(self) -> None:
        """Some turns come with the clock alone, so this must be called several times a second."""
        with self._lock:
            self._hand_out()

    def _wait(self, place: Place) -> None:
        place.has_turn.wait()
        if place.cancelled:
            raise Unwanted

    def _queue(self, place: Place) -> None:
        if place.cancelled:
            return
        place.has_turn.clear()
        if place.fresh:
            insort(self._fresh, place, key=lambda each: each.asked_at)
        elif place.resting:
            self._resting.add(place)
        elif place.worked < place.slice_ends:
            self._slow.appendleft(place)
        else:
            place.slice_ends = place.worked + _SLICE_SECONDS
            self._slow.append(place)
        self._hand_out()

    def _hand_out(self) -> None:
        now = time.monotonic()
        running = [
            place for place, since in self._running_since.items() if now - since < _LONGEST_STEP_SECONDS
        ]
        hurried = sum(place.fresh for place in running)
        chosen = [self._fresh.popleft() for _ in range(min(len(self._fresh), _FRESH_AT_ONCE - hurried))]
        slow_is_due = not (hurried or chosen) or now - self._slow_step_at > _SLOW_STEP_EVERY_SECONDS
        if slow_is_due and hurried == len(running):
            has_room = len(self._seated) < self._seats
            if slow := next((place for place in self._slow if has_room or place in self._seated), None):
                self._slow.remove(slow)
                self._seated.add(slow)
                self._slow_step_at = now
                chosen.append(slow)
        for place in chosen:
            self._running_since[place], place.cpu_at = now, time.process_time()
            place.has_turn.set()
