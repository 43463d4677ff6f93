import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from refusals import refused

from fertsim.experiments.experiment import simulate
from fertsim.populations.presets import preset
from fertsim.simulation.sampling import Sampling
from fertsim.teaching.lessons import readings, runs
from fertsim.teaching.lessons.catalogue import find_lesson
from fertsim.teaching.lessons.charts import KINDS
from fertsim.teaching.lessons.worked_lesson import WorkedLesson

FEW = Sampling(women=2000)


def test_numbers_and_the_answer_come_from_the_run(edited):
    worked = WorkedLesson(edited(), FEW)
    belly = simulate(worked.to_try(1)).story.bellies[0]
    outcome = worked.outcome(1)
    assert outcome.explanation == f"It is {round(belly.edge, 2) - round(belly.tfr, 2):.2f} deep."
    assert (outcome.right, outcome.faults) == (("B",), [])
    assert worked.prompt(1).text == (
        "Nuptiality changes: marriage moves from 22.6 for **forty** years.\n\n<b>Tags</b> stay text."
    )


def test_another_run_gives_another_answer_and_breaks_the_claim(edited):
    lesson = edited("to = { age_at_marriage = 24.6 }", "to = { never_married = 0 }")
    outcome = WorkedLesson(lesson, FEW).outcome(1)
    assert outcome.right == ("A",)
    assert outcome.faults == ["The run does not bear out the claim delay.low < delay.lowest_cohort."]


@pytest.mark.parametrize(
    ("old", "new", "fitting"),
    [("dip == 0", "dip >= 0", "choices A and B alike"), ("dip > 0", "dip > 5", "none of the choices")],
)
def test_choices_must_single_out_one_answer(edited, old, new, fitting):
    assert WorkedLesson(edited(old, new), FEW).outcome(1).faults == [f"The run fits {fitting}."]


@pytest.mark.parametrize(
    "reading", ["delay.period(900)", "delay.period(1.5)", "delay.births(10, 20)", "observed.cohort(1990)"]
)
def test_a_reading_beyond_the_run_is_refused(edited, reading):
    with refused(f"step 1, explanation: {reading} has no value."):
        WorkedLesson(edited("{delay.dip}", f"{{{reading}}}"), FEW).outcome(1)


def test_a_chart_beyond_the_run_is_refused(edited):
    with refused("step 1, given: year must be a whole number from 0 to 100, not 900."):
        WorkedLesson(edited("year = 0", "year = 900"), FEW).chart(1, given=True)


def test_the_chart_before_a_prediction_holds_nothing_of_what_follows(edited):
    assert WorkedLesson(edited(), FEW).chart(1, given=True).table().index.max() == 0


def test_readings_agree_with_one_another(edited):
    worked = WorkedLesson(edited(), FEW)

    def read(name, *arguments):
        return worked.read(f"delay.{name}", [float(each) for each in arguments]).value

    tfr, year = read("before.tfr"), read("low_year")
    assert tfr == read("before.births", 15, 49) == read("period", 0) == read("cohort", 0)
    assert sum(read("before.order", n) for n in range(1, 9)) == pytest.approx(tfr, abs=0.03)
    assert read("low") == read("period", year) == read("period_births", year, 15, 49) < read("adjusted", year)
    assert read("cohort", 10) == read("lowest_cohort")


def test_every_reading_has_a_value(edited):
    own, of_countries = WorkedLesson(edited(), FEW), WorkedLesson(find_lesson("same-rate"), FEW)
    switched_off = [name for name, value in preset().values().items() if value == 0]
    unlike = {*readings._OF_ITS_COUNTRY, *switched_off, *(f"before.{name}" for name in switched_off)}
    given = {"year": 20, "youngest": 20, "oldest": 29, "n": 2}
    of_any_run = {name: each for name, each in readings.OF_AN_EXPERIMENT.items() if name not in unlike}
    of_a_country = {name: each for name, each in readings.OF_AN_EXPERIMENT.items() if name in unlike}
    unused = [name for name in switched_off if preset("Nepal").values()[name] == 0]
    for name in (*unused, *(f"before.{name}" for name in unused)):
        assert of_countries.read(f"nepal.{name}", []).value == 0
        del of_a_country[name]
    for worked, owner, table, values in [
        (own, "delay", of_any_run, given),
        (of_countries, "nepal", of_a_country, {"year": 2020, "age": 20}),
        (own, "held", readings.OF_JAPAN, {"year": 1982, "born": 1950}),
        (own, "observed", readings.OF_THE_RECORD, {"year": 1982, "born": 1950}),
    ]:
        for name, reading in table.items():
            assert (
                worked.read(f"{owner}.{name}", [float(values[each]) for each in reading.arguments]).value > 0
            )


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_chart_is_drawn_with_its_numbers(edited, kind):
    run = "held" if KINDS[kind].of_japan else "delay"
    chart = WorkedLesson(edited('"japan", runs = ["held"]', f'"{kind}", runs = ["{run}"]'), FEW).chart(2)
    assert chart.title and chart.figure()["data"] and chart.table().notna().any(axis=None)


def test_thirty_students_at_once_cost_one_simulation(edited, monkeypatch):
    lesson, simulated, together = edited(), [], threading.Barrier(30)
    monkeypatch.setattr(runs, "_kept", {})
    monkeypatch.setattr(runs, "simulate", lambda *given: simulated.append(given) or simulate(*given))

    def student(_):
        # Progress is first reported on finding the run missing, so all thirty have found it so.
        sampling = Sampling(women=FEW.women, progress=lambda share: together.wait(60))
        return WorkedLesson(lesson, sampling).outcome(1)

    with ThreadPoolExecutor(30) as room:
        outcomes = set(room.map(student, range(30)))
    assert (len(simulated), len(outcomes)) == (1, 1)
