import base64
import json
import mimetypes
import re

import pytest
from calling_back import Tab
from offices import PLAIN

from fertsim_web.callbacks.components.data_source import GONE
from fertsim_web.callbacks.server import shared_uploads
from fertsim_web.callbacks.server.dashboard import create_app
from fertsim_web.callbacks.server.hosting import Hosting
from fertsim_web.callbacks.server.routes import LARGEST_REQUEST_BYTES
from fertsim_web.layouts.components.data_source import REPORT_SLOT

CALLBACKS = "/_dash-update-component"


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


def test_a_draft_is_refined_and_a_slot_that_stays_the_same_is_not_sent_again(client):
    tab = Tab(client, slots=["story", "notes"])
    draft = tab.send(path="/", values={"women": "6000", "seed": "71"})
    while not draft["seen"]:
        draft = tab.send(job=draft["job"], seen=0)
    assert tab.changed == {"tfr", "story", "notes"}
    tab.finish(draft)
    assert "6,000 women" in tab.filled["tfr"]["note"]
    tab.send(path="/", values={"women": "6000", "seed": "71", "at_mean_age": "1"})
    assert tab.changed == {"tfr"}


def test_requests_from_elsewhere_or_beyond_the_limit_are_refused(client):
    assert client.post(CALLBACKS, data="{}", content_type="text/plain").status_code == 403
    assert client.post(CALLBACKS, json={}, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert client.post(CALLBACKS, json={}, headers={"Content-Encoding": "gzip"}).status_code == 415
    huge = {"CONTENT_LENGTH": str(LARGEST_REQUEST_BYTES + 1)}
    assert client.post(CALLBACKS, json={}, environ_overrides=huge).status_code == 413
    assert (
        Tab(client).send(path="/", values=[])["error"] == "These settings could not be sent. Reload the page."
    )
    assert Tab(client).ask("/nowhere")["error"] == "There is no such page."


def test_a_wrong_value_stops_an_answer_and_a_download_but_not_a_reset(client):
    tab, refusal = Tab(client), "seed must be a whole number from 0 to 4,294,967,295, not 'x'."
    assert tab.ask(seed="x")["error"] == tab.act("save", seed="x")["error"] == refusal
    assert tab.act("reset", seed="x")["set"]["seed"] == "1"
    tab.act("save", seed="5")
    assert json.loads(base64.b64decode(tab.filled["download"]["content"]))["seed"] == 5


def test_a_broken_upload_is_named(client):
    assert Tab(client).act("open", files=[("mine.json", b"")])["error"] == "mine.json: It is empty."


def test_an_upload_reaches_every_process_and_no_other_browser(tmp_path):
    workers = [create_app(Hosting(shared_folder=tmp_path)).server.test_client() for _ in range(2)]
    tab = Tab(*workers)
    values = tab.act("upload", "/country", [("a.csv", PLAIN.encode())])["set"]
    shared_uploads._in_folder.cache_clear()  # as in a process that has never seen it
    assert "error" not in tab.ask("/country", **values)
    assert "a.csv" in tab.filled["tfr"]["source"]
    other = Tab(*workers, slots=[REPORT_SLOT], browser="other")
    other.ask("/country", **values)
    assert (other.filled["tfr"], GONE in str(other.filled[REPORT_SLOT])) == (None, True)


def test_scripts_and_styles_keep_their_types_whatever_the_system_says(client, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    for ending in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    files = re.findall(r'(?:src|href)="(/[^"?]+)', client.get("/").text)
    assert {(path.rpartition(".")[2], client.get(path).mimetype) for path in files} == {
        ("js", "text/javascript"),
        ("css", "text/css"),
        ("svg", "image/svg+xml"),
    }


def test_under_a_path_every_file_and_link_lies_under_it_whether_or_not_the_proxy_strips_it():
    client = create_app(Hosting("https://uni.test/demo/")).server.test_client()
    files = re.findall(r'(?:src|href)="([^"]+)', client.get("/demo/lessons").text)
    assert all(path.startswith("/demo/") for path in files)
    assert {client.get(path).status_code for path in (files[0], files[0].removeprefix("/demo"))} == {200}
    opening = {
        "output": "..site.children...setup.data..",
        "outputs": [{"id": "site", "property": "children"}, {"id": "setup", "property": "data"}],
        "inputs": [{"id": "address", "property": "pathname", "value": "/demo/lessons"}],
        "state": [{"id": "address", "property": "search", "value": ""}],
    }
    page = client.post("/demo" + CALLBACKS, json=opening).text.replace("\\u002f", "/")
    assert "QR code of https://uni.test/demo/lessons" in page
    assert {link[:6] for link in re.findall(r'"href":"(/[^"]*)', page)} == {"/demo/"}
