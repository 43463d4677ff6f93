import threading

from fertsim.errors import InputError
from fertsim_web.callbacks.server import jobs
from fertsim_web.callbacks.server.jobs import BUSY, Jobs

LONG_WAIT = 30


def quick(progress):
    yield {"slots": {"a": 1}}


def endless(stopped):
    def work(progress):
        try:
            while not threading.Event().wait(0.002):
                progress(0.5)
            yield {}
        finally:
            stopped.set()

    return work


def to_the_end(runner, owner, news):
    heard = [news]
    while not heard[-1]["done"]:
        heard.append(runner.follow(owner, 1, LONG_WAIT))
    return heard


def test_refinement_waits_until_it_is_asked_for():
    refined = threading.Event()

    def work(progress):
        yield {"slots": {"a": "draft"}}
        progress(0.1)
        refined.set()
        yield {"slots": {"a": "full"}}

    runner = Jobs()
    first = runner.start("tab", 1, work, LONG_WAIT)
    assert first["slots"] == {"a": "draft"}
    assert not refined.wait(0.5)
    assert [news["slots"] for news in to_the_end(runner, "tab", first) if "slots" in news][-1] == {
        "a": "full"
    }


def test_long_jobs_do_not_keep_a_slider_waiting():
    runner, stopped = Jobs(), [threading.Event() for _ in range(5)]
    for owner, event in enumerate(stopped):
        assert runner.start(str(owner), 1, endless(event), 0.05)["done"] is False
    assert runner.start("slider", 1, quick, LONG_WAIT)["slots"] == {"a": 1}
    assert not any(event.is_set() for event in stopped)
    for owner, event in enumerate(stopped):
        runner.start(str(owner), 2, quick, LONG_WAIT)
        assert event.wait(LONG_WAIT), "a newer question stops the older one"


def test_nobody_hears_of_another_owners_job():
    runner = Jobs()
    runner.start("mine", 1, quick, 0)
    assert runner.follow("yours", 1, 0) == {"lost": True}


def test_a_full_queue_answers_busy_and_an_abandoned_job_frees_it(monkeypatch):
    runner, stopped = Jobs(most_jobs=1), threading.Event()
    runner.start("first", 1, endless(stopped), 0.1)
    assert runner.start("second", 1, quick, LONG_WAIT) == {"busy": BUSY}
    monkeypatch.setattr(jobs, "ABANDONED_AFTER_SECONDS", 0)
    assert stopped.wait(LONG_WAIT)


def test_too_many_long_jobs_answer_busy():
    runner = Jobs(most_slow=0)
    assert runner.start("tab", 1, endless(threading.Event()), LONG_WAIT)["busy"] == BUSY


def test_work_is_bounded(monkeypatch):
    monkeypatch.setattr(jobs, "LONGEST_WORK_SECONDS", 0.01)
    news = Jobs().start("tab", 1, endless(threading.Event()), LONG_WAIT)
    assert news["error"] == "This is more work than a page may ask for. Use fewer women, or the terminal."


def test_only_input_errors_are_shown_in_their_own_words():
    def failing(error):
        def work(progress):
            raise error

        return Jobs().start("tab", 1, work, LONG_WAIT)["error"]

    assert failing(InputError("No such year.")) == "No such year."
    assert failing(KeyError("secret")).startswith("fertsim could not work this out.")
