import http.client
import socket
import threading

import pytest
import waitress

from fertsim_web.callbacks.server import serving


def test_a_taken_port_is_said_plainly(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert cli("serve", "--port", port, "--no-browser").refusal == (
            f"Port {port} is taken, perhaps by another fertsim. Stop that, or choose another with --port."
        )


def test_with_no_command_it_serves_this_machine_alone(cli, monkeypatch):
    served = []
    monkeypatch.setattr(serving, "serve", lambda host, port, **_: served.append((host, port)))
    cli()
    assert served == [("127.0.0.1", 8050)]


def test_opening_to_the_network_prints_address_code_and_warning(capsys, monkeypatch):
    monkeypatch.setattr(serving.network, "own_addresses", lambda: ["classroom.test"])
    assert serving.announce("0.0.0.0", 8050) == "http://127.0.0.1:8050/"
    said = capsys.readouterr().out
    assert all(
        part in said for part in ("http://classroom.test:8050/", "█", "anyone on this network can open it")
    )
    serving.announce("127.0.0.1", 8050)
    assert capsys.readouterr().out == "fertsim is at http://127.0.0.1:8050/ (Ctrl+C stops it)\n"


def test_a_public_url_is_announced_with_its_code(capsys):
    assert serving.announce("127.0.0.1", 8050, "https://uni.test/demo/") == "http://127.0.0.1:8050/demo/"
    said = capsys.readouterr().out
    assert "https://uni.test/demo/" in said and "█" in said and "Warning" not in said


@pytest.mark.parametrize(
    "url", ["uni.test/demo", "https://uni.test/a b", "https://uni.test/?a=1", "http://x/../y"]
)
def test_a_wrong_public_url_is_refused(cli, url):
    assert cli("serve", "--public-url", url).refusal == (
        "The public URL must be like https://example.org/fertsim/, with only letters, digits and -._~ "
        f"in its path, not '{url}'."
    )


@pytest.mark.parametrize(("most_held", "loop_helps"), [(2**26, False), (2**10, True)])
def test_the_loop_leaves_an_answer_to_its_thread_unless_too_much_is_held(most_held, loop_helps):
    part, writable, written = b"x" * 2**24, [], threading.Event()

    def site(environ, start_response):
        start_response("200 OK", [("Content-Length", str(2 * len(part)))])
        yield part
        writable.extend(bool(each.writable()) for each in server.active_channels.values())
        written.set()
        yield part

    server = waitress.create_server(site, host="127.0.0.1", port=0, outbuf_high_watermark=most_held)
    server.channel_class = serving._Connection
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    browser = http.client.HTTPConnection("127.0.0.1", server.effective_port, timeout=30)
    browser.request("GET", "/", headers={"Connection": "close"})
    assert written.wait(30)
    assert writable == [loop_helps]
    assert len(browser.getresponse().read()) == 2 * len(part)
    browser.close()
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(server.close)
    loop.join(30)
