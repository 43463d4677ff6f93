"""What worked in release 1.0.0 still works. Additions are fine; the fixtures are never recorded again."""

import inspect
import json
import tomllib
from urllib.parse import urlencode

import pytest
from release import (
    FIXTURES,
    arguments_of,
    cohorts_lived,
    evaluate,
    json_keys,
    kind_of,
    lives_of,
    write_inputs,
)

import fertsim
from fertsim.teaching.lessons.catalogue import load_lesson
from fertsim_web.callbacks.server.answers import page_module
from fertsim_web.layouts.components.site import route_at


def recorded(name):
    return tomllib.loads((FIXTURES / "release-1.0.0" / f"{name}.toml").read_text(encoding="utf-8"))


PYTHON, COMMANDS, PAGES, LIVES = map(recorded, ("python", "commands", "pages", "lives"))


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    write_inputs(folder)
    return folder


def test_every_name_is_still_public():
    assert {"InputError", *(name.partition(".")[0] for name in PYTHON["arguments"])} <= set(fertsim.__all__)
    assert issubclass(fertsim.InputError, ValueError)


@pytest.mark.parametrize("name", PYTHON["arguments"])
def test_a_call_takes_the_arguments_it_took(name):
    then, function = PYTHON["arguments"][name], evaluate(name)
    by_position = then[: next((at for at, each in enumerate(then) if each[0] == "*"), len(then))]
    names = [each.partition("=")[0] for each in by_position]
    signature, now = inspect.signature(function), arguments_of(function)

    bound = signature.bind_partial(*names).arguments
    assert bound == {each: each for each in names}, "the same order"
    assert "*args" in now or "*args" not in then
    signature.bind(**{each: None for each in then if each[0] != "*" and "=" not in each})
    for each in set(then) - {"*", "*args"}:
        argument, _, default = each.partition("=")
        signature.bind_partial(**{argument: None})
        # None, like a default that is not simple, only says that the argument may be left out.
        if default in ("…", "None"):
            assert signature.parameters[argument].default is not signature.empty, argument
        elif (name, argument) == ("Scenario", "preset"):
            # Left out, it is now the preset that the parameters came from.
            assert fertsim.Scenario().preset == evaluate(default)
        elif default:
            assert signature.parameters[argument].default == evaluate(default), argument


@pytest.mark.parametrize("call", PYTHON["results"])
def test_a_result_has_its_documented_attributes(call, inputs, monkeypatch):
    monkeypatch.chdir(inputs)
    result = evaluate(call)
    for kind, attributes in PYTHON["results"][call].items():
        for attribute in attributes:
            found = kind_of(evaluate(f"result.{attribute}", result=result))
            assert kind in (found, "object"), attribute


@pytest.mark.parametrize("command", COMMANDS["flags"])
def test_a_command_takes_the_flags_it_took(cli, command):
    """An unknown flag is refused before the help is shown, as is a value too many or too few."""
    outcome = cli(*command.split()[1:], "--help", *COMMANDS["flags"][command])
    assert (outcome.status, outcome.err) == (0, "")


def test_help_does_not_hide_a_flag_that_is_gone(cli):
    assert "--gone" in cli("cohort", "--help", "--gone").refusal


@pytest.mark.parametrize("line", COMMANDS["json"])
def test_a_command_prints_the_keys_it_printed(cli, line, inputs, monkeypatch):
    monkeypatch.chdir(inputs)
    now = json_keys(cli(*line.split(), "--json").json)
    # What was null or empty may since have been filled.
    missing = [
        key
        for key in COMMANDS["json"][line]
        if not any(each == key or each.startswith((f"{key}.", f"{key}[")) for each in now)
    ]
    assert missing == []


@pytest.mark.parametrize("address", PAGES["addresses"])
def test_an_address_opens_with_every_value_its_link_could_hold(address):
    page = page_module(route_at(address)).PAGE
    for group in PAGES["links"]:
        for key, texts in group["keys"].items() if address in group["pages"] else ():
            for text in texts:
                values, problems = page.open_link(urlencode({"v": 1, key: text}))
                assert (problems, page.spell(values)[key]) == ([], text), key


def test_the_stored_lesson_keeps_every_word():
    path = FIXTURES / "lesson-v1.toml"
    stored, lesson = tomllib.loads(path.read_text(encoding="utf-8")), load_lesson(path)
    outline = {key: value for key, value in stored.items() if key not in ("version", "terms", "runs")}
    opened = lesson.outline.model_dump_json(include=set(outline), exclude_unset=True)
    # A chart's year may be kept as a formula, so numbers are compared as text.
    assert json.loads(opened, parse_int=str) == json.loads(json.dumps(outline), parse_int=str)
    assert list(lesson.runs) == list(stored["runs"])


def test_the_same_seed_gives_the_same_lives():
    """A new rule at its neutral value must leave every draw where it was."""
    assert {name: lives_of(cohort) for name, cohort in cohorts_lived().items()} == LIVES
