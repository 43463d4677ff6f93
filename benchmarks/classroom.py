"""Thirty browsers on loopback, each making a new slider move every three seconds for a minute."""

import json
import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks.harness import Row, serving
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim_web.layouts.explore import PAGE

_CLIENTS, _EVERY_SECONDS, _MOVES = 30, 3.0, 20
_CALM_SECONDS = 0.15


class _Student:
    """Asks as assets/requests.js does: one question, then for its refinement until the next move."""

    def __init__(self, address: str, number: int) -> None:
        self._connection = HTTPConnection(address.removeprefix("http://"), timeout=60)
        self._number, self._serial = number, 0
        self.values = PAGE.spell(PAGE.open_link("")[0])

    def _post(self, **question: Any) -> dict[str, Any]:
        body = urlencode({"question": json.dumps({"tab": "bench", "serial": self._serial, **question})})
        headers = {
            "X-Fertsim": "1",
            "Cookie": f"fertsim=student-{self._number}",
            "Content-Type": "application/x-www-form-urlencoded",
        }
        self._connection.request("POST", "/_fertsim/ask", body, headers)
        response = self._connection.getresponse()
        content = response.read()
        return json.loads(content) if response.status == 200 else {"error": response.status}

    def ask(self, refine_until: float) -> float:
        """Seconds until new curves came; NaN for an error or "busy"."""
        self._serial += 1
        began, answered = time.perf_counter(), None
        news = self._post(path="/", values=self.values)
        while not news.keys() & {"error", "busy", "lost"}:
            if answered is None and "slots" in news:
                answered = time.perf_counter() - began
                time.sleep(_CALM_SECONDS)
            if answered is not None and (news["done"] or time.perf_counter() > refine_until):
                return answered
            news = self._post()
        return float("nan")


def _lesson(address: str, begins: float, number: int) -> list[float]:
    student, chance, waits = _Student(address, number), random.Random(number), []
    begins += chance.uniform(0, _EVERY_SECONDS)
    for move in range(_MOVES):
        due = begins + move * _EVERY_SECONDS
        time.sleep(max(0, due - time.perf_counter()))
        # Off the sliders' steps, so that no two moves can share their cohorts.
        lever = chance.choice(LEVERS)
        student.values[f"to.{lever}"] = str(chance.uniform(QUANTITIES[lever].low, QUANTITIES[lever].high))
        waits.append(student.ask(refine_until=due + _EVERY_SECONDS - 0.45))
    return waits


def rows() -> Iterator[Row]:
    with serving() as server, ThreadPoolExecutor(_CLIENTS) as pool:
        _Student(server.address, _CLIENTS).ask(
            refine_until=float("inf")
        )  # the teacher has the page open already
        lesson = partial(_lesson, server.address, time.perf_counter())
        lessons, megabytes = [pool.submit(lesson, number) for number in range(_CLIENTS)], 0.0
        while wait(lessons, timeout=0.5).not_done:
            megabytes = max(megabytes, psutil.Process(server.pid).memory_info().rss / 1e6)
    waits = np.concatenate([each.result() for each in lessons])
    errors, in_time = int(np.isnan(waits).sum()), float((waits <= 1).mean())
    yield Row(
        f"{_CLIENTS} clients, {len(waits)} new moves in a minute",
        f"{errors} errors; {in_time:.1%} within 1 s (median {np.nanmedian(waits):.2f} s, "
        f"95th percentile {np.nanpercentile(waits, 95):.2f} s); {megabytes:.0f} MB",
        "no errors; 95 %; 1 GB",
        not errors and in_time >= 0.95 and megabytes < 1000,
    )
