"""`fertsim history --country` and `fertsim estimate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fertsim.cli.options import SamplingOptions, progress_bar
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError

if TYPE_CHECKING:
    from fertsim.populations.countries.causes import Attribution

app = typer.Typer()

_SERIES = (
    "period_tfr", "observed_tfr", "contraceptive_prevalence", "median_birth_interval", "abortion_rate",
    "births_outside_unions", "cohort_tfr", "childless", "median_age_first_birth",
)  # fmt: skip


def _causes_document(found: "Attribution") -> dict[str, Any]:
    causes = [{**vars(cause), "words": cause.words} for cause in found.causes]
    return {**vars(found), "causes": causes, "notes": found.notes}


def _print_causes(found: "Attribution") -> None:
    rows = [(cause.words.capitalize(), cause.effect) for cause in found.causes]
    print_table(
        f"The simulated rate's way from {found.before:.2f} in {found.year} to {found.after:.2f}",
        ["Cause", "Children per woman"],
        [*rows, (f"Already under way in {found.year}", found.under_way)],
        digits=2,
    )
    print_text(" ".join(found.notes))


def history(
    country: str, factors: list[str], since: int | None, why: bool, options: SamplingOptions, as_json: bool
) -> None:
    import pandas as pd

    from fertsim.arrays import AGES
    from fertsim.data.countries import LAST_OBSERVED_YEAR
    from fertsim.populations.countries import causes
    from fertsim.populations.countries.history import COUNTRY_WOMEN, run_country
    from fertsim.populations.countries.presets import fit_warnings
    from fertsim.populations.countries.shipped import country_fit

    if since is not None and not (factors or why):
        raise InputError("--from needs --why, or a factor to freeze such as --freeze unions.")
    fit, year = country_fit(country), causes.DEFAULT_HELD_FROM if since is None else since
    held = causes.hold(fit.inputs, factors, year)
    with options.sampling(COUNTRY_WOMEN) as sampling:
        result = run_country(fit.inputs, sampling)
        frozen = run_country(held, sampling).period_tfr if factors else None
    with options.sampling(causes.CAUSE_WOMEN) as fewer:
        found = causes.attribute(fit.inputs, year, fewer) if why else None
    what_if = {} if frozen is None else {"frozen_tfr": frozen, "gap": frozen - result.period_tfr}
    notes = list(filter(None, [*fit_warnings(fit), causes.doubt_about(fit.inputs, factors, year)]))
    misses = result.misses()

    if as_json:
        by_year = {name: getattr(result, name) for name in _SERIES} | what_if
        print_json(
            {"country": fit.inputs.code, "name": result.name, "women": sampling.women, "seed": sampling.seed}
            | {name: series(values) for name, values in by_year.items()}
            | {"first_projected_cohort": LAST_OBSERVED_YEAR - AGES[-1] + 1}
            | {
                "inputs": {
                    name: series(fit.inputs.path(name).loc[:LAST_OBSERVED_YEAR]) for name in fit.inputs.knots
                }
            }
            | {"origins": fit.origins, "misses": misses, "notes": notes}
            | ({"why": _causes_document(found)} if found else {})
        )
        return
    table = pd.DataFrame({"simulated": result.period_tfr, "observed": result.observed_tfr, **what_if})
    headings = ["Year", "Simulated", "UN record", *([f"Held as in {year}", "Gap"] if factors else [])]
    print_table(
        f"{result.name}: period TFR",
        headings,
        table.loc[[*table.index[::5], table.index[-1]]].itertuples(),
        2,
    )
    print_text(
        f"This is a fit. Since 1970 its five-year means are typically {misses['tfr_rms']:.1%} from the record."
    )
    if found:
        _print_causes(found)
    for note in notes:
        print_text(f"Note: {note}")


@app.command()
def estimate(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[COUNTRY]...", help="Default: all 235.")
    ] = None,
    output: Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write here.")] = None,
    threads: Annotated[
        int | None, typer.Option(metavar="T", min=1, max=256, help="Default: all cores.")
    ] = None,
    afresh: Annotated[bool, typer.Option("--no-cache", help="Do not resume an earlier run.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Estimate countries' histories anew (some 20 seconds of a core each). If stopped, it resumes where it was.

    In a source checkout this replaces the shipped estimates. An installed copy writes fitted.json in the current
    folder instead.
    """
    from fertsim.data.files import destination, write_whole
    from fertsim.populations.countries import shipped
    from fertsim.populations.countries.estimation import estimate_all
    from fertsim.simulation.runner import usable_cores

    codes = list(dict.fromkeys(map(shipped.simulated_code, names or shipped.simulated_codes())))
    path, fits = destination(shipped.FITTED_FILE, output, standard=True), []
    with progress_bar("Estimating") as progress:
        for fit in estimate_all(codes, threads or usable_cores(), resume=not afresh):
            fits.append(fit)
            progress(len(fits) / len(codes))
    write_whole(path, shipped.file_text(fits).encode())
    misses = {fit.inputs.code: fit.misses for fit in fits}
    if as_json:
        return print_json({"misses": misses, "file": str(path)})
    worst = sorted(misses, key=lambda code: -misses[code]["tfr_rms"])[:10]
    rows = [(code, 100 * misses[code]["tfr_rms"], 100 * misses[code]["last_tfr"]) for code in worst]
    print_table(
        "The largest misses of the TFR, in per cent", ["Country", "Five-year means", "Last year"], rows, 1
    )
    return print_text(f"Wrote {path}.")
