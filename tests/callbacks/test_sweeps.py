from itertools import count

import pytest

from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Load, Question
from fertsim_web.callbacks.server.dashboard import create_app
from fertsim_web.callbacks.server.jobs import Jobs


def question(**more):
    return Question(explore.PAGE.parse({"women": "500"}), argument="to.abortion_level", **more)


@pytest.mark.parametrize(("load", "given"), [(Load.CALM, 2), (Load.BUSY, 1)])
def test_a_busier_server_gives_fewer_sweeps(load, given):
    assert len(list(explore.sweep(question(load=load)))) == given


@pytest.mark.parametrize(
    ("load", "women", "runs"),
    [
        (Load.CALM, 100_000, [100_000]),
        (Load.CALM, 10**6, [100_000, 10**6]),
        (Load.BUSY, 100_000, [2_000, 100_000]),
    ],
)
def test_no_draft_follows_a_preview_unless_the_full_run_is_far_off(load, women, runs):
    assert [each.women for each in question(load=load, previewed=True).draft_then_full(11, women)] == runs


def test_the_callback_sends_a_sweep_but_none_to_a_crowd_or_of_another_control(monkeypatch):
    client, serials = create_app().server.test_client(), count()

    def send(**request):
        request = {"tab": "a" * 16, "serial": next(serials)} | request
        body = {
            "output": "sweep-reply.data",
            "outputs": {"id": "sweep-reply", "property": "data"},
            "inputs": [{"id": "sweep-request", "property": "data", "value": request}],
        }
        reply = client.post("/_dash-update-component", json=body).json["response"]["sweep-reply"]["data"]
        return reply if reply["done"] or "sweep" in reply else send(job=reply["job"])

    asked = {"path": "/", "values": {"women": "500"}, "argument": "to.abortion_level"}
    sweep = send(**asked)["sweep"]
    assert (sweep["values"][0], sweep["values"][-1], sweep["slot"]) == (0, 1, "tfr")
    assert "Unknown slider 'women'" in send(**asked | {"argument": "women"})["error"]
    monkeypatch.setattr(Jobs, "load", Load.CROWD)
    assert send(**asked) == {"ticket": None, "done": True, "busy": True}
