"""Works a lesson out: fills in its numbers, finds the right answers and tests its claims."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fertsim.charts.chart import Chart
from fertsim.errors import InputError, unknown_name, within
from fertsim.experiments.scenario import Scenario
from fertsim.simulation.sampling import Sampling
from fertsim.teaching.lessons import charts, formulas
from fertsim.teaching.lessons.formulas import Amount, Reader
from fertsim.teaching.lessons.lesson import LETTERS, MECHANISMS, ChartEntry, Lesson, Step
from fertsim.teaching.lessons.readings import OBSERVED, find_reading
from fertsim.teaching.lessons.runs import JapanRun, Plan, Result, result_of


def _filled(template: str, read: Reader, place: str) -> str:
    """Paragraphs stay apart; other line breaks are only the file's."""
    with within(place):
        paragraphs = re.split(r"\n\s*\n", formulas.fill(template, read))
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)


@dataclass(frozen=True)
class Prompt:
    """What a student sees before predicting. `choices` are by letter."""

    title: str
    text: str
    question: str
    choices: dict[str, str]


@dataclass(frozen=True)
class StepResult:
    """`right` holds the letters of the choices that the run bears out, and `broken` the claims that it does not."""

    right: tuple[str, ...]
    explanation: str
    try_it: str
    teacher: str
    broken: tuple[str, ...]

    @property
    def faults(self) -> list[str]:
        """Where the lesson's words and its run disagree."""
        faults = [f"The run does not bear out the claim {claim}." for claim in self.broken]
        if len(self.right) != 1:
            fitting = f"choices {' and '.join(self.right)} alike" if self.right else "none of the choices"
            faults.insert(0, f"The run fits {fitting}.")
        return faults


@dataclass(frozen=True)
class Closing:
    takeaway: str
    discussion: list[tuple[str, str]]


class WorkedLesson:
    """Steps count from 1. A run is simulated only when something is read from it."""

    def __init__(self, lesson: Lesson, sampling: Sampling) -> None:
        self.lesson, self.sampling = lesson, sampling
        self.numbers = range(1, len(lesson.outline.steps) + 1)

    def step(self, number: int) -> Step:
        if number not in self.numbers:
            raise InputError(f"This lesson ends at step {self.numbers[-1]}, so it has no step {number}.")
        return self.lesson.outline.steps[number - 1]

    def read(self, name: str, arguments: Sequence[float]) -> Amount:
        owner, reading = find_reading(self.lesson.runs, name, len(arguments))
        return reading.of(None if owner == OBSERVED else self._result(owner), name, arguments)

    def prompt(self, number: int) -> Prompt:
        step, place = self.step(number), f"step {number}"
        return Prompt(
            step.title,
            _filled(step.text, self.read, f"{place}, text"),
            _filled(step.question, self.read, f"{place}, question"),
            {
                LETTERS[at]: _filled(choice.text, self.read, f"{place}, choice {at + 1}, text")
                for at, choice in enumerate(step.choices)
            },
        )

    def outcome(self, number: int) -> StepResult:
        step, place = self.step(number), f"step {number}"

        def holds(condition: str, field: str) -> bool:
            with within(f"{place}, {field}"):
                return formulas.holds(condition, self.read)

        return StepResult(
            tuple(
                LETTERS[at]
                for at, each in enumerate(step.choices)
                if holds(each.when, f"choice {at + 1}, when")
            ),
            _filled(step.explanation, self.read, f"{place}, explanation"),
            _filled(step.try_it, self.read, f"{place}, try_it"),
            _filled(step.teacher, self.read, f"{place}, teacher"),
            tuple(claim for at, claim in enumerate(step.claims, 1) if not holds(claim, f"claim {at}")),
        )

    def closing(self) -> Closing:
        outline = self.lesson.outline
        return Closing(
            _filled(outline.takeaway, self.read, "takeaway"),
            [
                (
                    _filled(each.question, self.read, f"discussion {at}, question"),
                    _filled(each.answer, self.read, f"discussion {at}, answer"),
                )
                for at, each in enumerate(outline.discussion, 1)
            ],
        )

    def chart(self, number: int, given: bool = False) -> Chart | None:
        """The chart of a step's result, or the one that is `given` before the prediction."""
        step = self.step(number)
        if (picture := step.given if given else step.chart) is None:
            return None
        with within(f"step {number}, {'given' if given else 'chart'}"):
            for name in picture.runs:
                if name not in self.lesson.runs:
                    raise unknown_name("run", name, self.lesson.runs)
            runs = [self.lesson.runs[name] for name in picture.runs]
            charts.check(
                picture.kind, [isinstance(run.plan, JapanRun) for run in runs], picture.year is not None
            )
            if len({run.label for run in runs}) < len(runs):
                raise InputError("Each of its runs needs a label of its own.")
            year = None if picture.year is None else formulas.number(picture.year, self.read)
            return self._drawn(picture, _filled(picture.title, self.read, "title"), year)

    def prepare(self, number: int) -> None:
        """Simulates the runs in a step's chart ahead of need."""
        for name in self.step(number).chart.runs:
            self._result(name)

    def to_try(self, number: int) -> Plan:
        """The last run in a step's chart, to go on from."""
        names = self.step(number).chart.runs
        plan = self.lesson.runs[names[-1]].plan if names else JapanRun("today")
        if isinstance(plan, Scenario):
            return replace(plan, women=self.sampling.women, seed=self.sampling.seed)
        return plan

    def _result(self, name: str) -> Result:
        return result_of(self.lesson.runs[name].plan, self.sampling)

    def _drawn(self, picture: ChartEntry, title: str, year: float | None) -> Chart | None:
        results = {self.lesson.runs[name].label: self._result(name) for name in picture.runs}
        chart = charts.draw(picture.kind, results, year)
        return replace(chart, title=title or chart.title)


class _Rehearsal(WorkedLesson):
    """Goes through every formula and chart with no numbers, so that nothing is simulated."""

    def read(self, name: str, arguments: Sequence[float]) -> Amount:
        find_reading(self.lesson.runs, name, len(arguments))
        return Amount(math.nan)

    def _drawn(self, picture: ChartEntry, title: str, year: float | None) -> None:
        return None


def check_formulas(lesson: Lesson) -> None:
    """Refuses a formula, a chart or a link that could never be worked out."""
    rehearsal = _Rehearsal(lesson, Sampling())
    for number in rehearsal.numbers:
        rehearsal.prompt(number)
        rehearsal.chart(number, given=True)
        rehearsal.chart(number)
        rehearsal.outcome(number)
        for page in rehearsal.step(number).see:
            if page not in MECHANISMS:
                raise InputError(f"step {number}, see: {unknown_name('page', page, MECHANISMS)}")
    rehearsal.closing()
