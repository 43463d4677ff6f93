import json

import pytest

from fertsim_web.callbacks.server.dashboard import create_app
from fertsim_web.callbacks.server.hosting import Hosting

CALLBACKS = "/demo/_dash-update-component"
SANDBOXED = {"Origin": "null", "Sec-Fetch-Site": "cross-site"}


@pytest.fixture(scope="module")
def client():
    return create_app(Hosting("https://uni.test/demo/")).server.test_client()


def opening(address):
    return {
        "output": "..site.children...setup.data..",
        "outputs": [{"id": "site", "property": "children"}, {"id": "setup", "property": "data"}],
        "inputs": [{"id": "address", "property": "pathname", "value": address}],
        "state": [{"id": "address", "property": "search", "value": ""}],
    }


def test_explore_is_told_the_public_address_and_the_embed_links_back_under_it(client):
    explore = json.dumps(client.post(CALLBACKS, json=opening("/demo/")).json)
    assert '"data-address": "https://uni.test/demo/"' in explore and '"data-carry": "/demo/embed"' in explore
    embed = client.post(CALLBACKS, json=opening("/demo/embed"), headers=SANDBOXED)
    assert embed.access_control_allow_origin == "null" and '"data-carry": "/demo/"' in json.dumps(embed.json)


@pytest.mark.parametrize(
    "asked",
    [
        "/demo/lessons",
        None,
        {"path": "/country"},
        {"path": "/embed", "action": "find"},
        {"path": "/embed", "files": [["a.csv", ""]]},
    ],
)
def test_a_sandboxed_page_may_ask_only_what_the_embed_asks(client, asked):
    assert client.post(CALLBACKS, json=opening(asked), headers=SANDBOXED).status_code == 403


def test_no_other_site_is_given_leave(client):
    other = {"Origin": "https://other.test", "Sec-Fetch-Site": "cross-site"}
    assert client.options(CALLBACKS, headers=other).access_control_allow_origin is None
    assert client.post(CALLBACKS, json=opening("/demo/embed"), headers=other).status_code == 403
