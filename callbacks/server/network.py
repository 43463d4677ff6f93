"""This machine's addresses on its networks, and how many connections its system allows."""

import ipaddress
import select
import socket
import sys
from contextlib import suppress

# A browser opens up to six to load the page, and needs one after that.
_CONNECTIONS = 2000
# Without poll() waitress uses select(), which on Windows takes 512 sockets.
_CONNECTIONS_WITHOUT_POLL = 500
# Kept for documentation, so nobody has it; asking for the route to it sends nothing.
_FARAWAY_ADDRESS = "192.0.2.1"


def _address_toward_the_internet() -> list[str]:
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect((_FARAWAY_ADDRESS, 9))
        return [probe.getsockname()[0]]
    return []


def own_addresses() -> list[str]:
    """The likeliest first. A class's network may have no route out, or a VPN may have taken that route."""
    import psutil

    found = _address_toward_the_internet()
    with suppress(OSError):
        down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
        for name, entries in psutil.net_if_addrs().items():
            found += [
                entry.address for entry in entries if entry.family == socket.AF_INET and name not in down
            ]
    addresses = map(ipaddress.ip_address, dict.fromkeys(found))
    usable = [address for address in addresses if not (address.is_loopback or address.is_unspecified)]
    # An adapter that no router has answered gives itself a link-local address.
    routed = [address for address in usable if not address.is_link_local]
    return list(map(str, routed or usable)) or [socket.gethostname()]


def most_connections() -> int:
    """As many as the system allows, with files to spare for the cache. macOS starts with 256 files in all."""
    wanted = _CONNECTIONS if hasattr(select, "poll") else _CONNECTIONS_WITHOUT_POLL
    if sys.platform == "win32":
        return wanted
    import resource

    allowed, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
    files = 2 * wanted if hard_limit == resource.RLIM_INFINITY else min(2 * wanted, hard_limit)
    if allowed != resource.RLIM_INFINITY and allowed < files:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard_limit))
        except (ValueError, OSError):
            files = allowed
    return files // 2
