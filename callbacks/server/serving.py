"""Serves the dashboard with waitress."""

import errno
import gc
import ipaddress
import logging
import socket
import sys
import threading
import webbrowser

import flask
import waitress
from waitress.channel import HTTPChannel

from fertsim.errors import InputError, shown
from fertsim_web.callbacks.server import hosting, network

# Most of them only wait for a job, so there is one for each browser in a large class.
_THREADS = 400
_IDLE_SECONDS = 15
_FIRST_CHART_SECONDS = 3


class _Connection(HTTPChannel):
    def writable(self) -> bool:
        """Not while a thread is still answering: that sends what it can, and wakes the main loop when it ends.

        Otherwise the loop spins until that thread has won back Python's lock, and a crowd's answers stall.
        """
        is_answering = self.requests and self.total_outbufs_len <= self.adj.outbuf_high_watermark
        return not is_answering and super().writable()


def _listen(host: str, port: int) -> socket.socket:
    try:
        if host == "0.0.0.0":
            # Windows and macOS would share the port with a loopback server, which would get our browser.
            socket.create_server(("127.0.0.1", port)).close()
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is taken, perhaps by another fertsim. Stop that, or choose another with --port."
            ) from None
        reason = str(getattr(error, "strerror", None) or error).split(" (while")[0]
        # Windows keeps whole ranges of ports for itself, and 8050 may lie in one.
        advice = " Choose another with --port." if isinstance(error, PermissionError) else ""
        raise InputError(f"Cannot listen on host {shown(host)}, port {port}: {reason}.{advice}") from None


def _url(name: str, port: int) -> str:
    return f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"


def _shared_address(host: str, port: int) -> str | None:
    """Where others on the network find the dashboard, if they can."""
    address = ipaddress.ip_address(host)
    if address.is_loopback:
        return None
    return _url(network.own_addresses()[0] if address.is_unspecified else host, port)


def announce(host: str, port: int, public_url: str = "") -> str:
    """Say where the dashboard is, and return the address for this machine's own browser."""
    address = ipaddress.ip_address(host)
    own = _url(("127.0.0.1" if address.version == 4 else "::1") if address.is_unspecified else host, port)
    own = f"{own.removesuffix('/')}{hosting.Hosting(public_url).root_path}/"
    print(f"fertsim is at {own} (Ctrl+C stops it)", flush=True)
    on_network = _shared_address(host, port)
    if shared := public_url or on_network:
        import segno

        print(f"{'Through the proxy' if public_url else 'On this network'} it is at {shared}")
        segno.make(shared, micro=False).terminal(compact="utf" in sys.stdout.encoding.lower())
    if on_network and address.is_unspecified and not public_url and (others := network.own_addresses()[1:]):
        print(f"If phones cannot open that, start again with --host {' or --host '.join(others)}")
    if on_network:
        print("Warning: anyone on this network can open it. There is no password and no encryption.")
    sys.stdout.flush()
    return own


def _warm_up(first_answer: threading.Event) -> None:
    """While the browser loads its scripts, get ready what it will ask for next."""
    from fertsim_web.callbacks.server.answers import page_module
    from fertsim_web.layouts.components.site import ROUTES

    page_module(ROUTES[0])

    # The libraries' objects live for good. Looking through them slows the start, and now and then a drag.
    gc.freeze()
    gc.enable()
    # The first chart is usually cached, and should not share the cores with loading numba.
    first_answer.wait(_FIRST_CHART_SECONDS)
    from fertsim.simulation import compiled

    compiled.live()
    gc.freeze()


def serve(host: str, port: int, open_browser: bool, public_url: str | None = None) -> None:
    public_url = hosting.public_url(public_url)
    # The socket holds a browser's request while the slow imports run, so the browser can be starting meanwhile.
    listener = _listen(host, port)
    host, port = listener.getsockname()[:2]
    url = announce(host, port, public_url)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    gc.disable()
    from fertsim_web.callbacks.server.dashboard import create_app
    from fertsim_web.callbacks.server.routes import LARGEST_REQUEST_BYTES

    # Many browsers waiting at once is the normal state of a class, not a fault.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    site = create_app(hosting.Hosting(public_url)).server
    site.config["SHARED_ADDRESS"] = public_url or _shared_address(host, port)
    server = waitress.create_server(
        site,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=network.most_connections(),
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=_IDLE_SECONDS // 3,
        max_request_body_size=LARGEST_REQUEST_BYTES,
        asyncore_use_poll=True,
    )
    server.channel_class = _Connection
    first_answer = threading.Event()
    site.teardown_request(lambda _: first_answer.set() if "answered" in flask.g else None)
    threading.Thread(target=_warm_up, args=(first_answer,), daemon=True).start()
    server.run()
