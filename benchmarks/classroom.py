"""A class on loopback: 30, 100 and 300 students, each making a new slider move every three seconds for a minute.

`python -m benchmarks.classroom STUDENTS MOVES [gunicorn]` runs one class.
"""

import asyncio
import gzip
import math
import random
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import orjson
import psutil

from benchmarks.harness import Row, serving, serving_with_gunicorn
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim_web.layouts.explore import PAGE

_EVERY_SECONDS, _MOVES = 3.0, 20
# Students, and the seconds within which 95 % of their moves should be answered.
_CLASSES = {30: 1, 100: 1, 300: 3}
# As in assets/requests.js.
_CALM_SECONDS, _BUSY_CALM_SECONDS, _PATIENCE_SECONDS = 0.15, 3.5, 15.0
_REPLY = {"id": "answer-reply", "property": "data"}
_CALLBACK = {
    "output": '..answer-reply.data...{"slot":["ALL"]}.children...{"chart":["ALL"]}.data..',
    "outputs": [
        _REPLY,
        [
            {"id": {"slot": name}, "property": "children"}
            for name in ("story", "notes", "outcomes", "sources")
        ],
        [
            {"id": {"chart": name}, "property": "data"}
            for name in ("tfr", "by-age", "heat", "families", "pregnancies")
        ],
    ],
    "changedPropIds": ["answer-request.data"],
}


@dataclass
class _Tally:
    waits: list[float] = field(default_factory=list)
    failures: int = 0
    rough: int = 0


class _Student:
    """Calls back as the page does: one question in flight, the newest settings next, refinement when still."""

    def __init__(self, address: str, number: int, tally: _Tally) -> None:
        self._host, _, self._port = address.removeprefix("http://").partition(":")
        self._tab, self._tally, self._chance = f"student-{number:020}", tally, random.Random(number)
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self._serial, self._reply = 0, None
        self._values = PAGE.spell(PAGE.open_link("")[0])

    async def _exchange(self, request: dict[str, Any]) -> dict[str, Any]:
        asked = {
            "id": "answer-request",
            "property": "data",
            "value": {"tab": self._tab, "serial": self._serial, **request},
        }
        body = orjson.dumps(_CALLBACK | {"inputs": [asked], "state": [_REPLY | {"value": self._reply}]})
        if not self._streams or self._streams[0].at_eof():
            self._streams = await asyncio.open_connection(self._host, self._port)
        reader, writer = self._streams
        writer.write(
            b"POST /_dash-update-component HTTP/1.1\r\nHost: class\r\nAccept-Encoding: gzip\r\n"
            b"Content-Type: application/json\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)
        )
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        content = await reader.readexactly(int(head.split(b"content-length:")[1].split()[0]))
        if head.split()[1] != b"200":
            raise ConnectionError(head)
        response = orjson.loads(gzip.decompress(content) if b"encoding: gzip" in head else content)[
            "response"
        ]
        self._reply = response["answer-reply"]["data"]
        chart = response.get('{"chart":"tfr"}', {}).get("data", {})
        return {**response["answer-reply"]["data"], "rough": "rough" in chart.get("title", "")}

    async def _post(self, **request: Any) -> dict[str, Any]:
        """Unlike the page, it counts a dropped connection as a failure at once."""
        try:
            return await asyncio.wait_for(self._exchange(request), _PATIENCE_SECONDS)
        except (OSError, EOFError) as error:
            self._streams = None
            return {"error": repr(error)}

    async def ask(
        self, moves: Sequence[float] = (), next_move: float = math.inf, refine: bool = True
    ) -> bool:
        """Whether `moves`, made at these times, were answered before the `next_move` took their place."""
        self._serial += 1
        reply = await self._post(path="/", values=self._values)
        while not reply.keys() & {"error", "lost"} and not reply["seen"]:
            if time.perf_counter() > next_move:
                return False
            reply = await self._post(job=reply["job"], seen=0)
        if reply.keys() & {"error", "lost"}:
            self._tally.failures += len(moves)
            return True
        self._tally.waits += [time.perf_counter() - made for made in moves]
        self._tally.rough += reply["rough"] * len(moves)
        refines_at = time.perf_counter() + (_BUSY_CALM_SECONDS if reply["busy"] else _CALM_SECONDS)
        if refine and refines_at < next_move:
            await asyncio.sleep(refines_at - time.perf_counter())
            # The page would drop a request in flight for its next move; this client leaves room for it instead.
            while reply.get("done") is False and time.perf_counter() < next_move - 0.45:
                reply = await self._post(job=reply["job"], seen=reply["seen"])
        return True

    async def attend(self, moves: int) -> None:
        """A wait runs from the move itself, however long the question before it keeps the tab from asking."""
        begins = time.perf_counter() + self._chance.uniform(0, _EVERY_SECONDS)
        due = [begins + move * _EVERY_SECONDS for move in range(moves)]
        unanswered: list[float] = []
        while due:
            await asyncio.sleep(due[0] - time.perf_counter())
            while due and due[0] <= time.perf_counter():
                unanswered.append(due.pop(0))
                # Off the sliders' steps, so that no two moves can share their cohorts.
                quantity = QUANTITIES[lever := self._chance.choice(LEVERS)]
                self._values[f"to.{lever}"] = str(self._chance.uniform(quantity.low, quantity.high))
            if await self.ask(unanswered, due[0] if due else math.inf, refine=bool(due)):
                unanswered = []


def _cpu_seconds(processes: list[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


async def _lesson(address: str, pid: int, students: int, moves: int) -> tuple[_Tally, float, float]:
    """Also the server's CPU seconds, and its most megabytes."""
    await _Student(address, students, _Tally()).ask()  # the teacher has the page open already
    await asyncio.sleep(1)  # until every worker is up
    processes = [server := psutil.Process(pid), *server.children()]
    tally, megabytes, cpu_before = _Tally(), 0.0, _cpu_seconds(processes)
    lesson = asyncio.gather(*(_Student(address, number, tally).attend(moves) for number in range(students)))
    while (await asyncio.wait([lesson], timeout=0.5))[1]:
        megabytes = max(megabytes, sum(process.memory_info().rss for process in processes) / 1e6)
    await lesson
    return tally, _cpu_seconds(processes) - cpu_before, megabytes


def _row(students: int, moves: int = _MOVES, gunicorn: bool = False) -> Row:
    with (serving_with_gunicorn if gunicorn else serving)() as server:
        tally, cpu_seconds, megabytes = asyncio.run(_lesson(*server, students, moves))
    made, seconds = students * moves, _CLASSES.get(students, 3)
    in_time = sum(wait <= seconds for wait in tally.waits) / made
    return Row(
        f"{students} students, {made:,} new moves" + ", gunicorn with two workers" * gunicorn,
        f"{tally.failures} failures; {in_time:.1%} within {seconds} s (median {np.median(tally.waits):.2f} s, "
        f"95th percentile {np.percentile(tally.waits, 95):.2f} s); {tally.rough / made:.0%} rough; "
        f"{1000 * cpu_seconds / made:.0f} ms of the server's CPU a move; {megabytes:.0f} MB",
    )


def rows() -> Iterator[Row]:
    yield from map(_row, _CLASSES)
    if sys.platform != "win32":
        yield _row(max(_CLASSES), gunicorn=True)


if __name__ == "__main__":
    print(*_row(int(sys.argv[1]), int(sys.argv[2]), "gunicorn" in sys.argv), sep=": ")
