"""The command `validate`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from fertsim.cli.options import SamplingOptions, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text

if TYPE_CHECKING:
    from fertsim.validation.check import Check

app = typer.Typer()

_VERDICTS = {"agrees": "yes", "known gap": "no", "fails": "FAILS"}
_KEY = (
    "A number in brackets is a note: the reason for a tolerance, or the explanation of a known gap. "
    "* marks a calibration target; the other figures are independent checks."
)


def _print_group(title: str, checks: Sequence["Check"]) -> None:
    from fertsim.validation.table import explanation, spelt, verdict

    notes: dict[str, int] = {}

    def noted(cell: str, note: str) -> str:
        return f"{cell} [{notes.setdefault(note, len(notes) + 1)}]" if note else cell

    rows = []
    for check in checks:
        published, ours, tolerance = spelt(check)
        figure = check.figure + (" *" if check.role == "calibration target" else "")
        within = noted(tolerance, check.tolerance_reason)
        rows.append((figure, published, ours, within, noted(_VERDICTS[verdict(check)], explanation(check))))
    print_table(title, ["Figure", "Published", "Ours", "Within ±", "Agrees"], rows)
    for note, number in notes.items():
        print_text(f"[{number}] {note}.")
    print_text("")


@app.command()
@simulates
def validate(
    options: SamplingOptions,
    groups: Annotated[
        list[str] | None,
        typer.Option("--group", metavar="G", help="Only this group, such as japan. May be repeated."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Set every published figure beside ours. Exits 1 if one that should agree does not."""
    from fertsim.validation import table

    with options.sampling() as sampling:
        results = dict(table.run_groups(list(dict.fromkeys(groups or table.GROUPS)), sampling))
    failed = [check for check in table.every_row(results) if check.failed]
    if as_json:
        used = {"women": sampling.women, "seed": sampling.seed}
        print_json({"passed": not failed, **used, "checks": table.records(results)})
    else:
        print_text(f"{sampling.women:,} women a cohort, seed {sampling.seed}. {_KEY}")
        print_text("")
        for name, checks in results.items():
            _print_group(table.GROUPS[name].title, checks)
        print_text(table.summary(results, sampling.women))
        for check in failed:
            print_text(f"FAILS: {check.figure}")
    if failed:
        raise typer.Exit(1)
