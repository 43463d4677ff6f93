"""Holds the six lessons, and the one in the docs, against the model."""

import re
from pathlib import Path

import pytest
from refusals import refused

from fertsim import preset
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling
from fertsim.teaching.lessons import readings
from fertsim.teaching.lessons.catalogue import catalogue, find_lesson
from fertsim.teaching.lessons.charts import KINDS
from fertsim.teaching.lessons.glossary import FirstMentions, glossary
from fertsim.teaching.lessons.lesson import MECHANISMS
from fertsim.teaching.lessons.lesson_file import lesson_from_toml
from fertsim.teaching.lessons.runs import LESSON_WOMEN, result_of
from fertsim.teaching.lessons.worked_lesson import WorkedLesson
from fertsim_web.layouts.components.site import route_at

# The answers that the explanations were written for.
ANSWERS = {
    "cohort-and-period": "BCAC",
    "porpoise": "BCABA",
    "smaller-families": "BCAB",
    "natural-fertility": "BBCA",
    "japan": "CBAB",
    "same-rate": "CABC",
}
STEPS = [(name, number) for name, answers in ANSWERS.items() for number in range(1, len(answers) + 1)]
AS_IN_CLASS = Sampling(women=LESSON_WOMEN)
DOC = (Path(__file__).parents[3] / "docs" / "lessons.md").read_text(encoding="utf-8")


def test_there_are_six_in_order():
    found = catalogue()
    assert [(name, len(each.outline.steps)) for name, each in found.lessons.items()] == [
        (name, len(answers)) for name, answers in ANSWERS.items()
    ]


@pytest.mark.parametrize(("name", "number"), STEPS)
def test_the_run_gives_the_answer_and_bears_out_every_claim(name, number):
    worked = WorkedLesson(find_lesson(name), AS_IN_CLASS)
    step, outcome = worked.step(number), worked.outcome(number)
    assert (outcome.right, outcome.faults) == ((ANSWERS[name][number - 1],), [])
    assert step.claims and "{" in step.explanation and outcome.try_it and outcome.teacher
    assert all(len(worked.chart(number, given).table()) for given in (True, False))


def test_smaller_families_lower_the_rate_at_every_single_age():
    for run in ("smaller", "single"):
        result = result_of(find_lesson("smaller-families").runs[run].plan, AS_IN_CLASS)
        assert (result.after.by_age["asfr"] - result.before.by_age["asfr"]).max() < 0.0005


def test_fewer_women_are_in_a_union_in_the_philippines_at_every_single_age():
    runs = find_lesson("same-rate").runs
    nepal, philippines = (result_of(runs[name].plan, AS_IN_CLASS).after for name in ("nepal", "philippines"))
    assert (nepal.by_age["married"] > philippines.by_age["married"]).all()


def test_a_country_stands_for_its_value_and_only_a_country_has_a_record():
    assert find_lesson("same-rate").runs["wishes"].plan.parameters == preset("NPL").with_values(
        {"intended_children": preset("PHL").intended_children}
    )
    with refused("natural.un_tfr(2023) has no value."):
        WorkedLesson(find_lesson("natural-fertility"), AS_IN_CLASS).read("natural.un_tfr", [2023.0])
    with refused("nepal.un_tfr(2024) has no value."):
        WorkedLesson(find_lesson("same-rate"), AS_IN_CLASS).read("nepal.un_tfr", [2024.0])


def test_every_term_of_the_glossary_is_met_and_can_be_opened():
    mentions = FirstMentions(glossary())
    for name in ANSWERS:
        worked = WorkedLesson(find_lesson(name), AS_IN_CLASS)
        texts = [worked.closing().takeaway]
        for number in worked.numbers:
            prompt, outcome = worked.prompt(number), worked.outcome(number)
            texts += [prompt.text, prompt.question, outcome.explanation, outcome.try_it]
            # A term in a choice cannot be tapped, so the step must have offered it already.
            on_the_page = FirstMentions(glossary())
            list(on_the_page.split(f"{prompt.text} {prompt.question}"))
            assert not any(term for _, term in on_the_page.split(" ".join(prompt.choices.values())))
        list(mentions.split(" ".join(texts)))
    assert set(mentions.met) == set(glossary())


def test_the_pages_pointed_to_exist():
    assert {page: route_at(f"/lessons/{page}").label for page in MECHANISMS} == MECHANISMS


def test_the_lesson_in_the_docs_works():
    lesson = lesson_from_toml(re.search(r"```toml\n(.*?)```", DOC, re.DOTALL)[1].encode(), "spacing.toml")
    outcome = WorkedLesson(lesson, AS_IN_CLASS).outcome(1)
    assert (outcome.right, outcome.faults) == (("A",), [])


def test_the_docs_name_every_chart_and_reading():
    names = {*KINDS, *readings.OF_AN_EXPERIMENT, *readings.OF_JAPAN, *readings.OF_THE_RECORD}
    names = {name.removeprefix("before.") for name in names} - set(QUANTITIES)
    assert names - set(re.findall(r"`(\w+)[`(]", DOC)) == set()
