"""Starts the dashboard, with the options of `fertsim serve`. A WSGI server loads `app:server`: see docs/hosting.md."""

import sys

from fertsim.cli.main import main


def __getattr__(name: str) -> object:
    """Made on request, because `fertsim serve` opens its port before it loads Dash."""
    if name != "server":
        raise AttributeError(name)
    from fertsim_web.callbacks.wsgi import server

    return server


if __name__ == "__main__":
    sys.exit(main(["serve", *sys.argv[1:]]))
