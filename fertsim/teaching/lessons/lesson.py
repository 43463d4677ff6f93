"""What a lesson is made of. The fields are those of its file, and texts may hold {formulas}."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from pydantic import BeforeValidator, Field, StringConstraints

from fertsim.experiments.file_models import Entry
from fertsim.teaching.lessons.glossary import Term, glossary
from fertsim.teaching.lessons.runs import Run

LETTERS = "ABCDE"
MOST_STEPS = 12

# The pages of "See the mechanism" that a step may point to, by the end of their paths.
MECHANISMS = {
    "play": "Play the years",
    "life-lines": "Life lines",
    "porpoise-map": "Porpoise map",
    "chance": "Chance",
}

Line = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=400)]
Prose = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=4000)]
# A number is the simplest formula.
Formula = Annotated[str, BeforeValidator(lambda given: str(given) if type(given) in (int, float) else given)]


class ChartEntry(Entry):
    """A chart to draw; `charts.py` has the kinds."""

    kind: str
    runs: list[str] = Field([], max_length=5)
    title: Line = ""
    year: Formula | None = None


class AnswerChoice(Entry):
    """It is the right answer if the run meets the condition in `when`."""

    text: Line
    when: Line


class Step(Entry):
    """`claims` are what the words assert beyond their numbers, as conditions that the run must meet."""

    title: Line
    text: Prose
    given: ChartEntry | None = None
    question: Line
    choices: list[AnswerChoice] = Field(min_length=2, max_length=len(LETTERS))
    chart: ChartEntry
    explanation: Prose
    claims: list[Line] = Field([], max_length=30)
    try_it: Line = ""
    see: list[str] = Field([], max_length=len(MECHANISMS))
    teacher: Prose = ""


class Discussion(Entry):
    question: Prose
    answer: Prose


class Outline(Entry):
    title: Line
    summary: Line = ""
    minutes: int = Field(10, ge=1, le=240)
    aims: list[Line] = Field([], max_length=8)
    steps: list[Step] = Field(min_length=1, max_length=MOST_STEPS)
    takeaway: Prose = ""
    discussion: list[Discussion] = Field([], max_length=12)


@dataclass(frozen=True)
class Lesson:
    """`name` stands in links, and `source` is the file as it was read."""

    name: str
    outline: Outline
    runs: Mapping[str, Run]
    own_terms: tuple[Term, ...]
    source: bytes

    @property
    def terms(self) -> tuple[Term, ...]:
        return (*glossary(), *self.own_terms)
