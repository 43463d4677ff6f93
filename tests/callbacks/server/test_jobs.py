import threading
import time
from itertools import cycle

import pytest

from fertsim.errors import InputError
from fertsim_web.callbacks.server import board, jobs, turns
from fertsim_web.callbacks.server.answers import Load
from fertsim_web.callbacks.server.board import SharedBoard
from fertsim_web.callbacks.server.jobs import Jobs
from fertsim_web.callbacks.server.turns import Turns

LONG_WAIT = 30


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    for name in ("FIRST_WAIT_SECONDS", "LATER_WAIT_SECONDS", "_TICK_SECONDS"):
        monkeypatch.setattr(jobs, name, 0.02)
    for name in ("_HEAD_START_SECONDS", "_SLICE_SECONDS"):
        monkeypatch.setattr(turns, name, 0.01)


@pytest.fixture(params=["one process", "two processes"])
def worker(request, tmp_path):
    """Gives the one that takes the next request. Two have only a folder in common."""
    one = request.param == "one process"
    return cycle([Jobs()] if one else [Jobs(SharedBoard(tmp_path)) for _ in range(2)]).__next__


def quick(progress, load):
    yield {"slots": {"a": "1"}}


class Endless:
    """Until it is told to `finish`."""

    def __init__(self):
        self.begun, self.stopped, self.finish = 0, threading.Event(), threading.Event()

    def __call__(self, progress, load):
        self.begun += 1
        try:
            while not self.finish.wait(0.002):
                progress(0.5)
            yield {"slots": {"a": "found"}}
        finally:
            self.stopped.set()


def until(worker, tab, heard, holds=lambda news: news.done):
    job, news = heard
    ends = time.monotonic() + LONG_WAIT
    while not holds(news):
        assert time.monotonic() < ends
        news = worker().follow(tab, 1, job, news.answers).news
    return news


def test_refinement_waits_until_it_is_asked_for(worker, monkeypatch):
    monkeypatch.setattr(jobs, "FIRST_WAIT_SECONDS", LONG_WAIT)
    refined = threading.Event()

    def work(progress, load):
        yield {"slots": {"a": "draft", "b": "stays"}}
        progress(0.1)
        refined.set()
        yield {"slots": {"a": "full"}}

    first = worker().start("tab", 1, "q", work)
    assert first.news.slots["a"] == "draft"
    assert not refined.wait(0.2)
    assert until(worker, "tab", first).slots == {"a": "full", "b": "stays"}


def test_long_jobs_do_not_keep_a_slider_waiting_and_a_newer_question_stops_one(worker):
    long = {str(tab): Endless() for tab in range(3)}
    for tab, work in long.items():
        until(worker, tab, worker().start(tab, 1, tab, work), lambda news: news.progress == 0.5)
    assert until(worker, "slider", worker().start("slider", 1, "q", quick)).slots == {"a": "1"}
    assert not any(work.stopped.is_set() for work in long.values())
    for tab, work in long.items():
        worker().start(tab, 2, "newer", quick)
        assert work.stopped.wait(LONG_WAIT)


def test_equal_questions_share_a_job_which_goes_on_until_the_last_tab_cancels(worker):
    work = Endless()
    assert worker().start("one", 1, "q", work).job == worker().start("other", 1, "q", work).job
    worker().leave("one", 2)
    assert not work.stopped.wait(0.2)
    worker().leave("other", 2)
    assert work.stopped.wait(LONG_WAIT)
    assert work.begun == 1


def test_a_request_that_was_overtaken_does_not_undo_a_cancel(worker):
    work = Endless()
    heard = worker().start("tab", 1, "q", work)
    until(worker, "tab", heard, lambda news: news.progress)
    worker().leave("tab", 2)
    worker().follow("tab", 1, heard.job, 0)
    assert work.stopped.wait(LONG_WAIT)


def test_an_unknown_job_is_lost(worker):
    assert worker().follow("tab", 1, "guessed", 0).news is None


def test_the_job_of_a_process_that_died_is_lost_and_begun_afresh(tmp_path, monkeypatch):
    SharedBoard(tmp_path).open("q", "orphan")
    runner = Jobs(SharedBoard(tmp_path))
    assert runner.start("tab", 1, "q", quick).job == "orphan"
    monkeypatch.setattr(board, "SILENT_SECONDS", 0.01)
    assert runner.follow("tab", 1, "orphan", 0).news is None
    assert until(lambda: runner, "tab", runner.start("tab", 1, "q", quick)).slots == {"a": "1"}


def test_an_abandoned_job_stops(worker, monkeypatch):
    work = Endless()
    until(worker, "tab", worker().start("tab", 1, "q", work), lambda news: news.progress)
    monkeypatch.setattr(board, "ABANDONED_AFTER_SECONDS", 0)
    assert work.stopped.wait(LONG_WAIT)


def test_a_long_job_without_a_seat_drops_its_work_says_that_it_waits_and_is_done_later():
    runner, first, second = Jobs(turns=Turns(seats=1)), Endless(), Endless()
    until(lambda: runner, "one", runner.start("one", 1, "1", first), lambda news: news.progress)
    heard = runner.start("other", 1, "2", second)
    assert second.stopped.wait(LONG_WAIT)
    until(lambda: runner, "other", heard, lambda news: news.ahead)
    for work in (first, second):
        work.finish.set()
    assert until(lambda: runner, "other", heard).slots == {"a": "found"}
    assert (first.begun, second.begun) == (1, 2)


def test_in_a_crowd_work_is_told_so_and_a_refinement_is_dropped_until_it_is_asked_for(monkeypatch):
    monkeypatch.setattr(jobs, "FIRST_WAIT_SECONDS", LONG_WAIT)
    monkeypatch.setattr(jobs, "_CROWD_SECONDS", LONG_WAIT)
    runner, dropped = Jobs(), threading.Event()

    def work(progress, load):
        yield {"slots": {"a": load}}
        try:
            progress(0)
        finally:
            dropped.set()
        yield {"slots": {"b": "full"}}

    for tab in map(str, range(50)):
        runner.start(tab, 1, tab, quick)
    heard = runner.start("tab", 1, "q", work)
    assert heard.news.slots == {"a": Load.CROWD}
    assert dropped.wait(LONG_WAIT)
    assert until(lambda: runner, "tab", heard).slots["b"] == "full"


def test_work_that_is_not_urgent_has_no_head_start():
    queue, order = Turns(), []
    running = [turns.Place(urgent=True) for _ in range(2)]
    for place in running:
        queue.begin(place)
    queue._slow_step_at = float("inf")

    def work(name):
        queue.begin(place := turns.Place(urgent=name == "urgent"))
        order.append(name)
        queue.end(place)

    threads = [threading.Thread(target=work, args=[name]) for name in ("spare", "urgent")]
    for thread in threads:
        thread.start()
    while not (queue.fresh_waiting and queue.slow_queue()):
        time.sleep(0.001)
    for place in running:
        queue.end(place)
    for thread in threads:
        thread.join(LONG_WAIT)
    assert order == ["urgent", "spare"]


def test_a_full_server_asks_the_tab_to_come_again(monkeypatch):
    monkeypatch.setattr(jobs, "MOST_JOBS", 0)
    assert Jobs().start("tab", 1, "q", quick).news is None


def test_work_is_bounded(worker, monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_WORK_SECONDS", 0.01)
    news = until(worker, "tab", worker().start("tab", 1, "q", Endless()))
    assert (
        news.outcome["error"]
        == "This is more work than a page may ask for. Use fewer women, or the terminal."
    )


def test_only_input_errors_are_shown_in_their_own_words(worker):
    def failing(error):
        def work(progress, load):
            raise error

        return until(worker, "tab", worker().start("tab", 1, "q", work)).outcome["error"]

    assert failing(InputError("No such year.")) == "No such year."
    assert failing(KeyError("secret")).startswith("fertsim could not work this out.")
