import pytest

from fertsim import Sampling, preset, simulate_cohort
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, TfrGoal
from fertsim.briefing.outcomes import compare
from fertsim.briefing.sections.answers import what_it_takes
from fertsim.briefing.target import reach_target

SAMPLING = Sampling(women=3000)


@pytest.mark.parametrize(
    "target", [TfrGoal(2.5), TfrGoal(1.5, "age_at_marriage"), TfrGoal(1.2, "never_married")], ids=str
)
def test_the_value_found_gives_the_target(target, results):
    solution = reach_target(results, target, SAMPLING)
    assert solution.reached
    reached = simulate_cohort(preset().with_values({target.lever: solution.value}), SAMPLING).tfr
    assert reached == pytest.approx(target.tfr, abs=0.01)


def test_a_target_out_of_range_is_said_to_be_so_with_the_nearest(results):
    nearest, usual = (
        simulate_cohort(preset().with_values({"abortion_level": level}), SAMPLING).tfr for level in (0, 0.7)
    )
    (paragraph,) = what_it_takes(results, TfrGoal(5, "abortion_level"), SAMPLING).paragraphs
    assert paragraph.text == (
        "No value of “Abortion level” from 0 to 1 gives a TFR of 5 in the long "
        f"run. The nearest it gets is {nearest:.2f}, "
        f"with “Abortion level” at 0. The baseline has it at 0.7, which gives a TFR of {usual:.2f}."
    )


def test_a_lever_that_does_nothing_stays_where_it_is():
    hutterites = compare(Comparison(baseline=Baseline("hutterite")), Sampling(women=200))
    solution = reach_target(hutterites, TfrGoal(2, "contraceptive_efficacy"), Sampling(women=200))
    assert (solution.reached, solution.value) == (False, solution.start)


def test_on_a_countrys_baseline_the_search_starts_from_the_official_family_size(japan):
    solution = reach_target(japan, TfrGoal(1.5, "contraceptive_prevalence"), SAMPLING)
    assert solution.start_tfr == pytest.approx(japan.baseline.cohort_tfr[2030])
    assert 0 <= solution.value < solution.start < 1


def test_a_baseline_at_the_target_needs_no_change(results):
    target = TfrGoal(round(simulate_cohort(preset(), SAMPLING).tfr, 2))
    assert what_it_takes(results, target, SAMPLING).charts[0].title == (
        f"The baseline already gives a TFR of {target.tfr:g}"
    )
