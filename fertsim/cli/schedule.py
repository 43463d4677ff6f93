"""`fertsim schedule`: a GLG fit to one year's or one cohort's rates."""

from pathlib import Path
from typing import Annotated, Any

import typer

import fertsim
from fertsim.cli.files import ReadOptions, reads_files
from fertsim.cli.options import option
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text
from fertsim.cli.rates import CohortYear, FilesOrUn, Year, rates_from
from fertsim.errors import InputError


@reads_files
def schedule(
    read_options: ReadOptions,
    files: FilesOrUn = None,
    year: Year = None,
    cohort: CohortYear = None,
    order: Annotated[
        int | None, option("N", "Birth order 1, 2, 3 or 4 (and up); 0 for first marriages.")
    ] = None,
    until_age: Annotated[int | None, option("A", "Use only rates before this birthday.")] = None,
    no_correction: Annotated[
        bool, typer.Option("--no-correction", help="Leave out the empirical correction for Japan.")
    ] = False,
    rho: Annotated[
        float | None, option("R", "Fix the premarital term of first births. Default: fitted.")
    ] = None,
    competing: Annotated[
        bool, typer.Option("--competing", help="Fit the columns premarital and other as competing risks.")
    ] = False,
    premarital_births: Annotated[
        Path | None,
        option(
            "FILE",
            "Competing risks for first marriages: columns age, premarital_births, [first_marriage_share].",
        ),
    ] = None,
    women: Annotated[float | None, option("N", "Women behind each rate, for standard errors.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit a generalized log gamma (GLG) age schedule by maximum likelihood."""
    from fertsim.methods import model_tables
    from fertsim.methods.schedules.events import Selection
    from fertsim.reader import read_first_marriages

    by_cause = competing or premarital_births is not None
    if by_cause and order not in (None, 0, 1):
        raise InputError(
            f"Competing risks are for first marriages (0) and first births (1), not order {order}."
        )
    if rho is not None and (order != 1 or no_correction or by_cause):
        raise InputError(
            "--rho is part of the correction for first births, so it needs --order 1 and that correction."
        )
    marriages = order == 0 or premarital_births is not None
    data = (
        read_first_marriages(files, **read_options)
        if files and marriages
        else rates_from(files, read_options)
    )
    chosen = Selection(data, year, cohort, until_age, women)
    title = f"{data.name}, {f'cohort {cohort}' if year is None else f'year {year}'}"
    if by_cause:
        births = None
        if premarital_births is not None:
            births = model_tables.premarital_births(model_tables.read_table(premarital_births))
        risks = chosen.fit_by_cause(order == 0, births)
        if as_json:
            print_json(_competing_document(risks))
        else:
            _print_competing(title, risks)
        return
    fit = chosen.fit(order, strength=0 if no_correction else 1, rho=rho)
    if as_json:
        print_json(_document(fit))
        return
    _print_parameters(title, fit)
    print_table("Rates per woman", ("Age", "Observed", "Fitted"), fit.table.loc[15::5].itertuples(), digits=4)
    print_text(fit.note)
    if data.grouped:
        print_text("Single ages are estimated from age groups, so the fit is approximate.")


def _document(fit: "fertsim.ScheduleFit") -> dict[str, Any]:
    def json_names(values: dict[str, float]) -> dict[str, float]:
        return {"lambda" if name == "lam" else name: value for name, value in values.items()}

    return {
        **json_names(fit.parameters),
        "standard_errors": json_names(fit.standard_errors),
        "event": fit.schedule.event,
        "corrected": fit.schedule.corrected,
        "rates": fit.table["fitted"],
        "observed": fit.table["observed"],
        "deviance": fit.deviance,
        "women": fit.women,
        "women_assumed": fit.women_assumed,
    }


def _competing_document(fit: "fertsim.CompetingFit") -> dict[str, Any]:
    """Two causes have no one shape, so u, b and lambda are those of the single GLG that they are compared with."""
    single = _document(fit.single) if fit.single else None
    return {
        "level": fit.fitted["total"].sum(),
        **{name: single and single[name] for name in ("u", "b", "lambda")},
        "rates": fit.fitted["total"],
        "observed": fit.observed["total"],
        "deviance": fit.deviance,
        "rates_by_cause": {cause: fit.fitted[cause] for cause in fit.causes},
        "causes": {cause: _document(alone) for cause, alone in fit.causes.items()},
        "single": single,
    }


def _print_parameters(title: str, fit: "fertsim.ScheduleFit") -> None:
    correction = "with" if fit.schedule.corrected else "without"
    print_table(
        f"{title}: {fit.schedule.label.lower()}, {correction} the empirical correction",
        ("Parameter", "Estimate", "Standard error"),
        fit.parameter_table().itertuples(),
        digits=4,
    )


def _print_competing(title: str, fit: "fertsim.CompetingFit") -> None:
    for cause, alone in fit.causes.items():
        _print_parameters(f"{title}, cause '{cause}' alone", alone)
    table = fit.fitted.assign(observed=fit.observed["total"]).loc[15::5]
    print_table(
        "Rates per woman", ("Age", "Premarital", "Other", "Both", "Observed"), table.itertuples(), digits=4
    )
    print_text(fit.verdict)
    print_text(next(iter(fit.causes.values())).note)
