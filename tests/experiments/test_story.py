import re

import pytest

from fertsim import Change, Sampling, Scenario, preset, simulate
from fertsim.experiments.notes import idle_levers, tempo_verdict
from fertsim.experiments.scenario import porpoise

SOME = Sampling(women=20_000)


def run(to, sampling=SOME, **timing):
    return simulate(Scenario(preset(), [Change(to, **timing)]), sampling)


def test_the_porpoise_is_told_with_the_numbers_of_the_run():
    result = simulate(porpoise(), SOME)
    period = result.tfr["period_tfr"]
    old, new, low = (round(value, 2) for value in (result.before.tfr, result.after.tfr, period.min()))
    over = period.index[(period - result.after.tfr).abs() > 0.01][-1] + 1
    assert result.story.text == (
        f"Children per woman (cohort TFR) fall by {old - new:.2f}, from {old:.2f} to {new:.2f}. "
        f"The yearly rate (period TFR) falls by {old - low:.2f}, to a low of {low:.2f} in year {period.idxmin()}. "
        f"Of that, {new - low:.2f} is timing alone: births thin out, though no generation has so few children. "
        f"It is over by year {over}."
    )


def test_the_belly_lies_beyond_both_cohort_levels():
    result = simulate(porpoise(), SOME)
    (belly,) = result.story.bellies
    period = result.tfr["period_tfr"]
    assert (period.loc[belly.years] < result.after.tfr).all()
    assert period[belly.years[0] - 1] >= result.after.tfr


def test_earlier_marriage_is_told_as_a_peak():
    story = run({"age_at_marriage": 22}).story
    assert story.headline.startswith("The yearly birth rate peaks at")
    assert "rise by" in story.text
    assert "births bunch up" in story.text


def test_no_change():
    story = run({}).story
    assert story.headline == f"The birth rate stays at about {story.after:.2f}"
    assert story.text.endswith("shows no movement that can be told from chance.")


def test_a_change_with_no_dip():
    story = run({"intended_children": 1.8}).story
    assert story.headline.endswith("and the yearly rate follows")
    assert "timing" not in story.text


def test_a_passing_change_of_family_size_is_not_called_timing_alone():
    story = run({"intended_children": 1.2}, lasting=20).story
    assert "timing alone" not in story.text
    assert "Not all of that is timing" in story.text
    assert story.headline.endswith("while families end where they began")


@pytest.mark.parametrize("women", [100, 1_000])
def test_noise_is_never_called_a_dip(women):
    runs = [run({"intended_children": 2.0}, Sampling(women=women, seed=seed)) for seed in range(40)]
    undershoots = [each.tfr["period_tfr"].min() < each.after.tfr - 0.001 for each in runs]
    assert any(undershoots)
    assert not any(each.story.bellies for each in runs)


def test_a_lever_that_can_do_nothing_says_why():
    hutterites = Scenario(preset("hutterite"), [Change({"contraceptive_efficacy": 0.6})])
    (note,) = idle_levers(hutterites)
    assert note.startswith("Efficacy does nothing here: nobody in this population uses contraception.")
    assert not simulate(hutterites, Sampling(women=1_000)).story.level_moved
    assert list(idle_levers(porpoise())) == []


def test_the_tempo_adjustment_takes_out_most_of_the_porpoise():
    result = simulate(porpoise(), SOME)
    adjusted, plain = map(float, re.findall(r"\d\.\d\d", tempo_verdict(result)))
    assert plain == round(result.story.bellies[0].depth, 2)
    assert adjusted < plain / 2


def test_intended_size_counts_without_contraception_where_non_users_take_care():
    careless = preset("NGA").with_values({"contraceptive_use": 0, "abortion_level": 0, "non_user_risk": 1})
    for start, idle in ((careless, True), (careless.with_values({"non_user_risk": 0.3}), False)):
        scenario = Scenario(start, [Change({"intended_children": 2, "spacing_months": 60}, over=0)])
        result = simulate(scenario, Sampling(women=1_000))
        assert (result.after.tfr == pytest.approx(result.before.tfr)) == idle
        assert len(list(idle_levers(scenario))) == 2 * idle


def test_breastfeeding_is_not_belittled_where_families_are_large():
    assert list(idle_levers(Scenario(preset("NGA"), [Change({"breastfeeding_months": 0})]))) == []
