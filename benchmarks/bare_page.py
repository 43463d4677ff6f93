"""The yardstick: a Dash page with one slider, one chart and no computation."""

import logging
import socket
from typing import Any

import waitress
from dash import Dash, Input, Output, dcc, html


def figure(value: float) -> dict[str, Any]:
    return {"data": [{"x": list(range(56)), "y": [value + year / 50 for year in range(56)]}]}


if __name__ == "__main__":
    app = Dash(__name__)
    slider = dcc.Slider(17, 35, 0.1, None, 24.6, id="slider", updatemode="drag", allow_direct_input=False)
    app.layout = html.Div([html.Div(slider, style={"width": 380}), dcc.Graph(id="chart")])
    app.callback(Output("chart", "figure"), Input("slider", "value"))(figure)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    waitress.create_server(app.server, sockets=[listener]).run()
