import pytest

from fertsim import Sampling, preset, simulate_cohort
from fertsim.briefing.comparison import TfrGoal
from fertsim.briefing.sections.answers import what_it_takes
from fertsim.briefing.target import reach_target

SAMPLING = Sampling(women=3000)


@pytest.mark.parametrize(
    "target", [TfrGoal(2.5), TfrGoal(1.5, "age_at_marriage"), TfrGoal(1.2, "never_married")], ids=str
)
def test_the_value_found_gives_the_target(target):
    solution = reach_target(preset(), target, SAMPLING)
    assert solution.reached
    reached = simulate_cohort(preset().with_values({target.lever: solution.value}), SAMPLING).tfr
    assert reached == pytest.approx(target.tfr, abs=0.01)


def test_a_target_out_of_range_is_said_to_be_so_with_the_nearest(results):
    nearest, usual = (
        simulate_cohort(preset().with_values({"abortion_level": level}), SAMPLING).tfr for level in (0, 0.7)
    )
    (paragraph,) = what_it_takes(results, TfrGoal(5, "abortion_level"), SAMPLING).paragraphs
    assert paragraph.text == (
        f"No value of “Abortion level” from 0 to 1 gives a TFR of 5. The nearest it gets is {nearest:.2f}, "
        f"with “Abortion level” at 0. The baseline has it at 0.7, which gives a TFR of {usual:.2f}."
    )


def test_a_lever_that_does_nothing_stays_where_it_is():
    solution = reach_target(preset("hutterite"), TfrGoal(2, "contraceptive_efficacy"), Sampling(women=200))
    assert (solution.reached, solution.value) == (False, solution.start)


def test_a_baseline_at_the_target_needs_no_change(results):
    target = TfrGoal(round(simulate_cohort(preset(), SAMPLING).tfr, 2))
    assert what_it_takes(results, target, SAMPLING).charts[0].title == (
        f"The baseline already gives a TFR of {target.tfr:g}"
    )
