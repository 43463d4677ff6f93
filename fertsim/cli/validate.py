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
    "A known gap fails if it grows past its bound."
)


def _print_group(title: str, checks: Sequence["Check"]) -> None:
    from fertsim.validation.table import explanation, spelt, verdict

    notes: dict[str, int] = {}

    def noted(cell: str, note: str) -> str:
        return f"{cell} [{notes.setdefault(note, len(notes) + 1)}]" if note else cell

    rows = []
    for check in checks:
        published, ours, tolerance = spelt(check)
        within = noted(tolerance, check.tolerance_reason)
        bound = f"{check.gap.bound:g}" if check.gap and not check.agrees else ""
        agrees = noted(_VERDICTS[verdict(check)], explanation(check))
        rows.append((check.figure, published, ours, within, agrees, bound))
    print_table(title, ["Figure", "Published", "Ours", "Within ±", "Agrees", "Bound ±"], rows)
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
    """Set every published figure beside ours. Exits 1 if one is past its tolerance, or a known gap past its bound."""
    from fertsim.validation import table
    from fertsim.validation.check import KINDS

    with options.sampling() as sampling:
        results = dict(table.run_groups(list(dict.fromkeys(groups or table.GROUPS)), sampling))
    failed = [check for check in table.every_row(results) if check.failed]
    if as_json:
        used = {"women": sampling.women, "seed": sampling.seed}
        counts = table.count_verdicts(results)
        print_json({"passed": not failed, **used, "kinds": counts, "checks": table.records(results)})
    else:
        print_text(f"{sampling.women:,} women a cohort, seed {sampling.seed}. {_KEY}")
        print_text("")
        for kind, (title, meaning) in KINDS.items():
            if groups_of_kind := table.of_kind(results, kind):
                print_text(f"{title.upper()}. {meaning}.")
                print_text("")
            for name, checks in groups_of_kind.items():
                _print_group(f"{title}: {table.GROUPS[name].title}", checks)
        by_kind = table.counts_table(results).reset_index()
        print_table("Figures by kind", list(by_kind), by_kind.itertuples(index=False))
        print_text(table.summary(results, sampling.women))
        for check in failed:
            print_text(f"FAILS: {check.figure}")
    if failed:
        raise typer.Exit(1)
