import pytest

from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Load, Question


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
