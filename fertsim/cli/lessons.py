"""fertsim lesson."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fertsim.cli.options import SamplingOptions, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text
from fertsim.errors import InputError, within

if TYPE_CHECKING:
    from fertsim.teaching.lessons.worked_lesson import WorkedLesson

app = typer.Typer()


def _list_lessons(as_json: bool) -> None:
    from fertsim.teaching.lessons.catalogue import catalogue

    found = catalogue()
    titles = {name: each.outline.title for name, each in found.lessons.items()}
    if as_json:
        print_json({"lessons": titles, "problems": found.problems})
    else:
        print_table("Lessons", ["Name", "Title"], titles.items())
        for problem in found.problems:
            print_text(problem)


def _worked_step(worked: "WorkedLesson", number: int) -> dict[str, Any]:
    prompt, outcome = worked.prompt(number), worked.outcome(number)
    worked.chart(number, given=True)
    worked.chart(number)
    if outcome.faults:
        raise InputError(f"step {number}: {outcome.faults[0]}")
    return {**vars(prompt), "answer": outcome.right[0], "explanation": outcome.explanation}


@app.command()
@simulates
def lesson(
    options: SamplingOptions,
    which: Annotated[str | None, typer.Argument(metavar="[NAME|FILE]", show_default=False)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check a lesson against the model, and print its questions and answers. With no name, list the lessons."""
    from fertsim.teaching.lessons.catalogue import find_lesson, load_lesson
    from fertsim.teaching.lessons.runs import LESSON_WOMEN
    from fertsim.teaching.lessons.worked_lesson import WorkedLesson

    if which is None:
        return _list_lessons(as_json)
    path = Path(which)
    chosen = load_lesson(path) if path.suffix or len(path.parts) > 1 else find_lesson(which)
    with options.sampling(LESSON_WOMEN) as sampling:
        worked = WorkedLesson(chosen, sampling)
        with within(path.name):
            steps = [_worked_step(worked, number) for number in worked.numbers]
            takeaway = worked.closing().takeaway
    if as_json:
        return print_json({"title": chosen.outline.title, "steps": steps, "takeaway": takeaway})
    print_text(chosen.outline.title)
    for number, step in enumerate(steps, 1):
        print()
        print_text(f"{number}. {step['question']}")
        print_text(f"Answer {step['answer']}: {step['choices'][step['answer']]}")
        print_text(step["explanation"].replace("**", ""))
    print()
    return print_text("Every step has one right answer, and every claim holds.")
