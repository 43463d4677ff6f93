"""The one table of published figures beside ours: its groups, and its rows as words, data and CSV."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import pandas as pd

from fertsim.errors import unknown_name
from fertsim.simulation.sampling import Sampling
from fertsim.validation import (
    countries,
    fertility_tables,
    japan,
    marriage_model,
    natural_fertility,
    outside,
    projection,
)
from fertsim.validation.check import KINDS, Check, Kind

Verdict = Literal["agrees", "known gap", "fails"]
ChecksByGroup = Mapping[str, Sequence[Check]]

# With fewer women, chance alone can take a figure past its tolerance or its bound.
ENOUGH_WOMEN = 20_000


@dataclass(frozen=True)
class Group:
    title: str
    checks: Callable[[Sampling], list[Check]]


GROUPS: Mapping[str, Group] = {
    "natural-fertility": Group("Natural fertility", natural_fertility.checks),
    "japan": Group("Japan", japan.checks),
    "countries": Group("Countries", countries.checks),
    "outside": Group("Other studies", outside.checks),
    "fertility-tables": Group("Fertility tables", lambda sampling: fertility_tables.checks()),
    "marriage-model": Group("Marriage model", lambda sampling: marriage_model.checks()),
    "projection": Group("Projection", lambda sampling: projection.checks()),
}


def run_groups(names: Sequence[str], sampling: Sampling) -> Iterator[tuple[str, list[Check]]]:
    """Each group's name and rows, as it is finished."""
    for name in names:
        if name not in GROUPS:
            raise unknown_name("group", name, GROUPS)
    for index, name in enumerate(names):
        rows = GROUPS[name].checks(sampling.part(index, len(names)))
        sampling.progress((index + 1) / len(names))
        yield name, rows


def verdict(check: Check) -> Verdict:
    return "agrees" if check.agrees else "fails" if check.failed else "known gap"


def explanation(check: Check) -> str:
    """A known gap is told only while there is a gap."""
    if check.agrees or not check.gap:
        return ""
    if check.failed:
        return f"This known gap has grown past its bound of {check.gap.bound:g}. {check.gap.explanation}"
    return check.gap.explanation


def every_row(results: ChecksByGroup) -> list[Check]:
    return [check for checks in results.values() for check in checks]


def of_kind(results: ChecksByGroup, kind: Kind) -> ChecksByGroup:
    """Groups that have none are left out."""
    rows = {name: [check for check in checks if check.kind == kind] for name, checks in results.items()}
    return {name: checks for name, checks in rows.items() if checks}


def count_verdicts(results: ChecksByGroup) -> dict[Kind, dict[Verdict, int]]:
    """Each kind apart, observations first."""
    verdicts = [(check.kind, verdict(check)) for check in every_row(results)]
    return {kind: {each: verdicts.count((kind, each)) for each in get_args(Verdict)} for kind in KINDS}


def counts_table(results: ChecksByGroup) -> pd.DataFrame:
    counts = {KINDS[kind][0]: each for kind, each in count_verdicts(results).items()}
    frame = pd.DataFrame.from_dict(counts, orient="index").set_axis(["Agree", "Known gaps", "Fail"], axis=1)
    return frame.rename_axis("Kind")


def summary(results: ChecksByGroup, women: int) -> str:
    counts = count_verdicts(results)
    observed, fails = counts["observation"], sum(each["fails"] for each in counts.values())
    told = "None of these figures is an observation. "
    if total := sum(observed.values()):
        told = f"Observations met as closely as they were measured: {observed['agrees']} of {total}. "
    told += f"Figures of any kind that are further off than is known and allowed: {fails or 'none'}."
    if fails and women < ENOUGH_WOMEN:
        told += f" With fewer than {ENOUGH_WOMEN:,} women a cohort, chance alone can do that."
    return told


def spelt(check: Check) -> tuple[str, str, str]:
    """The published figure, ours and the tolerance, with as many decimals as it takes to compare them."""
    numbers = (check.published, check.ours, check.tolerance)
    if all(float(number).is_integer() for number in numbers):
        form = ".0f"
    elif not check.tolerance > 1e-9:
        form = ".2g"
    else:
        needed = max(0, 1 - math.floor(math.log10(check.tolerance)))
        # Half a unit of the source's last digit needs only one digit more than the source has.
        needed -= check.tolerance < 1 and f"{check.tolerance:.1e}".startswith("5.0")
        printed = len(f"{check.published:.10g}".partition(".")[2])
        form = f".{printed if printed == needed + 1 else needed}f"
    return f"{check.published:z{form}}", f"{check.ours:z{form}}", f"{check.tolerance:.3g}"


def records(results: ChecksByGroup) -> list[dict[str, Any]]:
    """Observations first. `role` is the older and coarser `kind`, kept for programs that read it."""
    return [
        {
            "group": name,
            "figure": check.figure,
            "source": check.source,
            "published": float(check.published),
            "ours": float(check.ours),
            "tolerance": float(check.tolerance),
            "tolerance_reason": check.tolerance_reason,
            "role": "calibration target" if kind == "calibration" else "independent check",
            "agrees": check.agrees,
            "verdict": verdict(check),
            "explanation": explanation(check),
            "kind": kind,
            "bound": check.gap.bound if check.gap else None,
        }
        for kind in KINDS
        for name, checks in of_kind(results, kind).items()
        for check in checks
    ]


def as_csv(results: ChecksByGroup, sampling: Sampling) -> bytes:
    """With a byte-order mark, without which Excel garbles dashes and Greek letters."""
    frame = pd.DataFrame(records(results)).assign(women=sampling.women, seed=sampling.seed)
    return frame.to_csv(index=False, float_format="%.8g", lineterminator="\n").encode("utf-8-sig")
