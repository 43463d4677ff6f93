import io
import json
import socket

import pytest

from fertsim_web.callbacks.server import serving
from fertsim_web.callbacks.server.dashboard import create_app
from fertsim_web.callbacks.server.routes import LARGEST_REQUEST_BYTES


@pytest.fixture
def client():
    return create_app().server.test_client()


def ask(client, files=(), **question):
    def post(question, files=()):
        form = {"question": json.dumps({"tab": "t", "serial": 1} | question), "files": list(files)}
        return client.post("/_fertsim/ask", data=form, headers={"X-Fertsim": "1"}).json

    news = post(question, files)
    while not news["done"]:
        news |= post({})
    return news


def test_a_taken_port_is_said_plainly(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert cli("serve", "--port", port, "--no-browser").refusal == (
            f"Port {port} is taken, perhaps by another fertsim. Stop that, or choose another with --port."
        )


def test_with_no_command_it_serves_this_machine_alone(cli, monkeypatch):
    served = []
    monkeypatch.setattr(serving, "serve", lambda host, port, open_browser: served.append((host, port)))
    cli()
    assert served == [("127.0.0.1", 8050)]


def test_opening_to_the_network_prints_address_code_and_warning(capsys, monkeypatch):
    monkeypatch.setattr(serving, "_address_on_the_network", lambda: "classroom.test")
    assert serving.announce("0.0.0.0", 8050) == "http://127.0.0.1:8050/"
    said = capsys.readouterr().out
    assert all(
        part in said for part in ("http://classroom.test:8050/", "█", "anyone on this network can open it")
    )
    serving.announce("127.0.0.1", 8050)
    assert capsys.readouterr().out == "fertsim is at http://127.0.0.1:8050/ (Ctrl+C stops it)\n"


def test_requests_from_elsewhere_or_beyond_the_limit_are_refused(client):
    own = {"X-Fertsim": "1"}
    assert client.post("/_fertsim/ask").status_code == 403
    assert client.post("/_fertsim/ask", data={"question": "{"}, headers=own).status_code == 400
    huge = {"CONTENT_LENGTH": str(LARGEST_REQUEST_BYTES + 1)}
    assert (
        client.post("/_fertsim/ask", data={"question": ""}, headers=own, environ_overrides=huge).status_code
        == 413
    )


def test_a_wrong_value_stops_an_answer_and_a_download_but_not_a_reset(client):
    wrong = {"path": "/", "values": {"seed": "x"}}
    refusal = "seed must be a whole number from 0 to 4,294,967,295, not 'x'."
    assert ask(client, **wrong)["error"] == ask(client, **wrong, action="save")["error"] == refusal
    assert ask(client, **wrong, action="reset")["set"]["seed"] == "1"


def test_a_broken_upload_is_named(client):
    news = ask(client, [(io.BytesIO(b""), "mine.json")], path="/", action="open")
    assert news["error"] == "mine.json: It is empty."
