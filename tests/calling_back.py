"""Call the dashboard's callbacks as Dash and assets/requests.js do, without a browser."""

import base64
import secrets
from itertools import cycle


class Tab:
    """Each request goes to the next of `clients`, as a proxy deals them to workers. `filled` is what the page shows."""

    def __init__(self, *clients, slots=("story",), charts=("tfr",), browser="mine"):
        self._clients, self._browser, self._name = cycle(clients), browser, secrets.token_hex(8)
        self._slots = [{"id": {"slot": name}, "property": "children"} for name in slots]
        self._charts = [{"id": {"chart": name}, "property": "data"} for name in charts]
        self._outputs = [each["output"] for each in clients[0].get("/_dash-dependencies").json]
        self._serial, self._last = 0, None
        self.filled, self.changed = {}, set()

    def send(self, channel="answer", **request):
        self._serial += "job" not in request
        request = {"tab": self._name + channel, "serial": self._serial, "browser": self._browser} | request
        store = {"id": f"{channel}-reply", "property": "data"}
        answering = channel == "answer"
        body = {
            "output": next(each for each in self._outputs if f"{channel}-reply.data" in each),
            "outputs": [
                store,
                *([self._slots, self._charts] if answering else [{**store, "id": "download"}]),
            ],
            "inputs": [{"id": f"{channel}-request", "property": "data", "value": request}],
            "state": [store | {"value": self._last} if answering else []],
        }
        response = next(self._clients).post("/_dash-update-component", json=body).json["response"]
        reply = response.pop(store["id"])["data"]
        news = {
            name.split('"')[-2] if "{" in name else name: new.popitem()[1] for name, new in response.items()
        }
        self.filled |= news
        self.changed = set(news)
        self._last = reply if answering else self._last
        return reply

    def finish(self, reply, channel="answer"):
        while not reply["done"]:
            reply = self.send(channel, job=reply["job"], seen=reply["seen"])
        return reply

    def ask(self, path="/", **values):
        return self.finish(self.send(path=path, values=values))

    def act(self, action, path="/", files=(), **values):
        brought = [(name, base64.b64encode(content).decode()) for name, content in files]
        return self.finish(
            self.send("action", path=path, values=values, action=action, files=brought), "action"
        )
