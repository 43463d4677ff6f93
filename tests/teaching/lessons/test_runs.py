from fertsim import Sampling, Scenario, preset
from fertsim.teaching.lessons.runs import result_of


def test_runs_that_print_alike_are_kept_apart():
    few = Sampling(women=100)
    usual, single = Scenario(), Scenario(preset().with_values({"never_married": 0.5}))
    assert result_of(usual, few) is result_of(Scenario(), few)
    assert result_of(single, few).before.tfr < result_of(usual, few).before.tfr
