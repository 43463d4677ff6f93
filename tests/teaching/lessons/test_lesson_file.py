# ruff: noqa: E501
import pytest
from refusals import refused

from fertsim.experiments.changes import Change
from fertsim.populations.japan.runs import Freeze
from fertsim.teaching.lessons.lesson_file import lesson_from_toml
from fertsim.teaching.lessons.runs import JapanRun


def test_version_1_is_read_in_full(edited):
    lesson = edited()
    assert (lesson.name, lesson.outline.title, lesson.outline.minutes) == ("mine", "Später heiraten", 5)
    delay = lesson.runs["delay"]
    assert (delay.label, delay.plan.parameters.age_at_marriage) == ("Later", 22.6)
    assert delay.plan.changes == (Change({"age_at_marriage": 24.6}, lasting=40),)
    assert lesson.runs["held"].plan == JapanRun("sm1", Freeze(["age_at_marriage"], 1950))
    assert lesson.terms[-1].name == "nuptiality"


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-8", "\r")],
)
def test_it_is_read_as_editors_save_it(source, edited, encoding, line_end):
    saved = lesson_from_toml(source.replace("\n", line_end).encode(encoding), "2-mine.TOML.txt")
    assert (saved.name, saved.outline) == ("mine", edited().outline)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "A lesson begins with version = 1, and this has no version."),
        ('version = 1\ntitle = "Spät"'.encode("cp1252"), "Line 2 is not UTF-8 text. Save the file as plain text in UTF-8."),
        (b" " * 200_001, "A lesson may take 200 kB at most."),
        (b"a = " + b"[" * 5000, "It is nested too deeply, or holds a number too long, to be a lesson."),
        (b'version = 1\ntitle = "x"\nsteps = []', "steps must list at least 1."),
    ],
    ids=range(5),
)  # fmt: skip
def test_what_is_no_lesson_is_refused(content, message):
    with refused(f"mine.toml: {message}"):
        lesson_from_toml(content, "mine.toml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1\n", "version = 2\n", "version must be 1, not 2. A higher one needs a newer fertsim."),
        ('"Two steps."', "“Two steps.”", 'It is not valid TOML: Invalid value (at line 4, column 11). Quotes must be straight: ".'),
        ("version = 1\n", 'version = "1"\n', "version must be a whole number, not '1'."),
        ("version = 1\n", "version =\u00a01\n", "It is not valid TOML: Invalid value (at line 2, column 10). Retype that line's spaces: one is a no-break space."),
        ("# Version", "```toml\n#", "It is not valid TOML: Invalid statement (at line 1, column 1). Remove the lines of ```."),
        ("minutes = 5", 'minutes = "5"', "minutes must be a whole number, not '5'."),
        ('question = "Is there a dip?"', "", "step 1: question is missing."),
        ('question = "Is there', 'qestion = "Is there', "step 1: Unknown field 'qestion'. Did you mean 'question'?"),
        ('answer = "Timing."', 'answer = "Timing."\nminutes = 3', "discussion 1: minutes belongs at the top of the file, above the first [heading]."),
        ('text = "No", when = "delay', 'text = " ", when = "delay', "step 1, choice 1: text is empty."),
        ("over = 10", "over = 61", "runs, delay: over must be a whole number from 0 to 60 years, not 61."),
        ("over = 10", "ovr = 10", "runs, delay: Unknown field 'ovr'. Did you mean 'over'?"),
        ("to = { age_at_marriage = 24.6 }", "", "runs, delay: by needs to, the values that change."),
        ("born = 1950", "over = 3", "runs, held: over cannot be used with japan."),
        ('japan = "sm1"', "", "runs, held: born needs japan."),
        ("[runs.held]", "[runs.held-still]", "A run's name is a letter and then letters, digits or _, not 'held-still'."),
        ("[runs.held]", "[runs.observed]", "'observed' has a meaning of its own in formulas. Give the run another name."),
        ("{delay.dip}", "{delay.dipp}", "step 1, explanation: Unknown reading 'dipp'. Did you mean 'dip'?"),
        ("{delay.dip}", "{delay.period}", "step 1, explanation: Write delay.period(year)."),
        ("{delay.dip}", "{delay.scenario.__class__}", "step 1, explanation: Unknown reading 'scenario.__class__'."),
        ("{delay.low}", "{print(1)}", "takeaway: Unknown run 'print'. Allowed: delay, held, observed."),
        ('"delay.dip > 0"', '"delay.dip = 0"', "step 1, choice 2, when: 'delay.dip = 0' is not a formula."),
        ('kind = "one_year"', 'kind = "one-year"', "step 1, chart: Unknown kind 'one-year'. Did you mean 'one_year'?"),
        ('kind = "one_year"', 'kind = "tfr"', "step 1, chart: tfr takes no year."),
        ('"one_year", runs = ["delay"]', '"one_year"', "step 1, chart: one_year takes one run, not 0."),
        ('kind = "japan"', 'kind = "by_age"', "step 2, chart: by_age takes no runs of Japan's history."),
        ('["held"]', '["held", "held"]', "step 2, chart: Each of its runs needs a label of its own."),
        ('"chance"', '"/"', "step 1, see: Unknown page '/'. Allowed: play, life-lines, porpoise-map, chance."),
    ],
)  # fmt: skip
def test_a_slip_is_named_with_its_place(edited, old, new, message):
    with refused(f"mine.toml: {message}"):
        edited(old, new)
