"""The dashboard for a WSGI server, wherever fertsim is installed: `gunicorn fertsim_web.callbacks.wsgi:server`."""

from fertsim_web.callbacks.server.dashboard import create_server

server = create_server()
