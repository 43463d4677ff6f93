import socket

import pytest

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
