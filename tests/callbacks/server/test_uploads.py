import json

import pytest
from offices import PLAIN
from refusals import refused

from fertsim.reader import File
from fertsim_web.callbacks import country
from fertsim_web.callbacks.components import data_source
from fertsim_web.callbacks.server import uploads
from fertsim_web.callbacks.server.answers import Question, Upload
from fertsim_web.callbacks.server.shared_uploads import SharedUploads

FILES = [File("a.csv", b"12345")]


def test_an_upload_expires_an_hour_after_its_last_use():
    now = [0.0]
    store = uploads.Uploads(clock=lambda: now[0])
    token = store.add("mine", FILES)
    for now[0] in (3000.0, 6000.0):
        assert store.get("mine", token).files == FILES
    now[0] = 9601.0
    assert store.get("mine", token) is None


def test_the_oldest_uploads_make_room(monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 12)
    store = uploads.Uploads()
    tokens = {browser: store.add(browser, FILES) for browser in "abc"}
    assert [store.get(*owned) is not None for owned in tokens.items()] == [False, True, True]


def test_one_browser_keeps_only_its_latest():
    store = uploads.Uploads()
    other = store.add("other", FILES)
    tokens = [store.add("mine", FILES) for _ in range(6)]
    assert [store.get("mine", token) is not None for token in tokens] == [False] * 2 + [True] * 4
    assert store.get("other", other)


def act(action, values, *files):
    question = Question(values, browser="mine", files=[Upload(name, text.encode()) for name, text in files])
    return values | data_source.ACTIONS[action](question).values


def test_a_link_gives_no_other_browser_the_file():
    values = act("upload", country.PAGE.parse({}), ("a.csv", PLAIN))
    assert data_source.load(Question(values, browser="mine")).data().tfr[2018] == pytest.approx(1.8, abs=1e-4)
    with refused(data_source.GONE):
        data_source.load(Question(values, browser="other")).data()


def test_an_added_file_completes_the_first_and_removing_forgets_both():
    values = act("upload", country.PAGE.parse({}), ("a.csv", "year,tfr\n2000,1.5\n2001,1.4"))
    values = act("add-upload", values, ("b.csv", "year,mean age\n2000,29\n2001,29.1"))
    data = data_source.load(Question(values, browser="mine")).data()
    assert (data.tfr[2001], data.mean_age[2001]) == (1.4, 29.1)
    act("forget-upload", values)
    with refused(data_source.GONE):
        data_source.load(Question(values, browser="mine")).data()


def test_a_file_that_cannot_be_opened_leaves_the_earlier_one():
    values = act("upload", country.PAGE.parse({}), ("a.csv", PLAIN))
    with refused("b.pdf is a PDF. Copy the table into a spreadsheet, and save that as CSV or .xlsx."):
        act("upload", values, ("b.pdf", "%PDF-1.7"))
    assert data_source.load(Question(values, browser="mine")).data().name == "a.csv"


def test_files_that_cannot_be_read_leave_a_way_back_to_the_last_that_could():
    first = act("upload", country.PAGE.parse({}), ("a.csv", PLAIN)) | {"file.kind": "cohort"}
    values = act("upload", act("upload", first, ("b.csv", "Dear all")), ("c.csv", "Hello"))
    values = act("earlier-upload", values)
    assert values == first
    assert data_source.load(Question(values, browser="mine")).data().kind == "cohort"


def test_no_other_browser_is_sent_the_cells():
    values = act("upload", country.PAGE.parse({}), ("a.csv", PLAIN))
    send = data_source.ACTIONS["sheet-cells"]
    cells = json.loads(send(Question(values, browser="mine", argument="100,0"))["file-cells"])
    assert (cells["lines"][0], cells["texts"][0][:2], cells["fates"][0]) == (
        101,
        ["2020", "44"],
        ["year", "age", "value"],
    )
    with refused(data_source.GONE):
        send(Question(values, browser="other", argument="0,0"))


def test_a_year_that_cannot_be_fitted_leaves_the_rest_of_the_page():
    first, *_, last = country.answer(
        Question(country.PAGE.parse({"country": "korea", "fit": "1", "year": "1900"}))
    )
    assert first["tfr"].title.startswith("South Korea: ")
    assert last["fit-status"] == "No fit. South Korea has no rates for the year 1900; it has 1950–2023."


def test_processes_share_uploads_with_their_limits_and_leave_nothing_of_them_on_disk(tmp_path):
    now = [0.0]
    one, other = (SharedUploads(tmp_path, clock=lambda: now[0]) for _ in range(2))
    tokens = [store.add("mine", FILES) for store in (one, other) * 3]
    assert [one.get("mine", token) is not None for token in tokens] == [False] * 2 + [True] * 4
    assert (one.get("mine", tokens[5]).files, one.get("other", tokens[5])) == (FILES, None)
    one.set_earlier(tokens[5], (tokens[4], {"kind": "cohort"}))
    assert other.get("mine", tokens[5]).earlier == (tokens[4], {"kind": "cohort"})
    other.forget("mine", tokens[4])
    assert one.get("mine", tokens[4]) is None
    assert any(b"a.csv" in file.read_bytes() for file in tmp_path.iterdir())
    now[0] = 3601.0
    assert other.get("mine", tokens[5]) is None
    other._sweep()
    assert not any(b"a.csv" in file.read_bytes() for file in tmp_path.iterdir())
