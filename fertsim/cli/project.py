"""`fertsim project`: cohorts completed from their own rates, or projected as IPSS did; and the back-test."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import fertsim
from fertsim.cli import completion
from fertsim.cli.files import ReadOptions, reads_files
from fertsim.cli.options import named_values, option
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.cli.rates import rates_from
from fertsim.errors import InputError, shown, unknown_name

if TYPE_CHECKING:
    import pandas as pd

_IPSS = "ipss"


@reads_files
def project(
    read_options: ReadOptions,
    variant: Annotated[
        str | None,
        typer.Argument(metavar="[medium|high|low]", help="The IPSS assumptions; implies that method."),
    ] = None,
    data: Annotated[
        list[Path] | None,
        option("FILE", "Rates by age; may be repeated. Default: the UN's for Japan, to 2005."),
    ] = None,
    until_year: Annotated[int | None, option("Y", "Use no rates after this year.")] = None,
    method: Annotated[
        str | None,
        option(
            "M",
            "damped (a trend that fades), trend, frozen, glg (log gamma) or ipss (four factors). Default: damped; "
            "but ipss for Japan to 2005, and with any of its variants or factors.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="never_married, expected_children, couple_change, dissolution_effect, age_at_marriage or "
            "base_age_at_marriage.",
        ),
    ] = None,
    back_test: Annotated[
        bool,
        typer.Option("--backtest", help="Also cut finished cohorts at 30 and 35, and compare the methods."),
    ] = False,
    no_correction: Annotated[
        bool, typer.Option("--no-correction", help="Fit birth orders without the correction for Japan.")
    ] = False,
    order_shares: Annotated[
        str | None, option("A,B,C,D", "The reference cohort's births of order 1, 2, 3, 4+.")
    ] = None,
    marriages: Annotated[
        Path | None, option("FILE", "First-marriage rates by year and age, to project γ.")
    ] = None,
    children_by_age: Annotated[
        Path | None, option("FILE", "Columns age_at_marriage, children, for CEB*.")
    ] = None,
    couple_change: Annotated[Path | None, option("FILE", "Columns cohort, kappa, to project κ.")] = None,
    histories: Annotated[
        Path | None, option("FILE", "Columns history, share, relative_children, for δ.")
    ] = None,
    foreign: Annotated[
        Path | None,
        option("FILE", "Columns moment, lower, upper, midpoint, slope, [order], for foreign women."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Complete the cohorts of a file or a --country. With neither, repeat Japan's official projection of 2006."""
    from fertsim.data.completion.result import DEFAULT_METHOD, METHODS
    from fertsim.data.countries import japan_in_wpp_2022
    from fertsim.demography import lexis
    from fertsim.methods import model_tables as tables
    from fertsim.methods.projection import cohorts, factors, ipss_report, trends
    from fertsim.methods.projection.foreign import foreign_projection
    from fertsim.methods.schedules.schedule import marriage_schedule
    from fertsim.reader import read_first_marriages

    values = named_values("--set", settings, factors.SETTINGS)
    assumptions = factors.ipss_assumptions("medium" if variant is None else variant).with_values(values)
    rates = rates_from(data, read_options if data else {"country": "Japan"} | read_options)
    if not data and not read_options and until_year is None:
        until_year = ipss_report.LAST_YEAR
    if in_report := not data and ipss_report.asks_for_the_report(rates.name, until_year):
        rates = japan_in_wpp_2022()
    strength = 0 if no_correction else 1
    for_ipss = any(
        (variant, settings, order_shares, marriages, children_by_age, couple_change, histories, foreign)
    )
    if method is None:
        method = _IPSS if in_report or for_ipss else DEFAULT_METHOD
    if method != _IPSS:
        if method not in METHODS:
            raise unknown_name("method", method, [*METHODS, _IPSS])
        if for_ipss:
            raise InputError(
                f"A variant, --set and the files of factors belong to --method ipss, not {method}."
            )
        completed = fertsim.complete_cohorts(rates, method, until_year, strength)
        tested = fertsim.backtest(rates, strength=strength) if back_test else None
        completion.report(completed, rates, tested, as_json)
        return
    variant = variant or "medium"
    history = fertsim.fit_history(rates, until_year, strength)

    # A file of evidence replaces its factor, and --set has the last word.
    found: dict[str, float] = {}
    weddings = marriage_schedule(assumptions.reference.age_at_marriage, 0)
    if marriages:
        by_year = read_first_marriages(marriages).as_kind("period").rates_by_age()
        trend = trends.project_never_married(by_year.loc[: history.last_year], variant)
        found, weddings = trend.factors(history), trend.rates.loc[history.reference_cohort].to_numpy()
    if children_by_age:
        children = tables.children_by_age(tables.read_table(children_by_age))
        found["expected_children"] = factors.expected_children(children, weddings)
    if couple_change:
        kappa = tables.couple_change(tables.read_table(couple_change))
        path = trends.project_couple_change(kappa, history.reference_cohort, variant)
        found["couple_change"] = float(path.iloc[-1])
    if histories:
        kinds = tables.marriage_histories(tables.read_table(histories))
        found["dissolution_effect"] = factors.dissolution_effect(kinds)
    assumptions = assumptions.with_values(found).with_values(values)

    projection = cohorts.project(history, assumptions, order_shares=_shares(order_shares))
    columns = {"period_tfr": projection.period_tfr, "observed_tfr": rates.as_kind("period").tfr}
    notes = [*history.notes, *([] if data else [f"Source: {rates.credit}."])]
    if ipss_report.is_the_reports_case(history):
        quoted = ipss_report.comparison(projection.period_tfr, variant)
        columns |= {
            "vital_statistics_tfr": quoted["observed"],
            "report_tfr": quoted["report"],
            "ipss_2023_tfr": quoted["ipss_2023"],
        }
    else:
        notes.append(ipss_report.borrowed_note(history))
    if foreign:
        relations = tables.moment_relations(tables.read_table(foreign))
        columns["foreign_tfr"] = lexis.total_fertility(foreign_projection(projection.future, relations))
    tested = fertsim.backtest(rates, strength=strength) if back_test else None
    if as_json:
        document = {"variant": variant, **_document(assumptions, projection, tested), "notes": notes}
        print_json(document | {name: series(column) for name, column in columns.items()})
        return
    _print(f"{history.name}, {variant}", assumptions, projection, columns)
    if tested:
        completion.print_backtest(tested)
    for note in notes:
        print_text(note)


def _shares(text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(share) for share in text.split(",")]
    except ValueError:
        raise InputError(
            f"--order-shares needs four numbers, as in 0.62,0.44,0.12,0.02, not {shown(text)}."
        ) from None


def _document(
    assumptions: "fertsim.Assumptions", projection: "fertsim.Projection", tested: "fertsim.Backtest | None"
) -> dict[str, Any]:
    document = {
        "last_year": projection.last_year,
        "reference_cohort": projection.reference_cohort,
        "reference_ctfr": projection.reference_ctfr,
        "factors": assumptions.values(),
        "cohort_tfr": series(projection.cohort_tfr),
        "period_tfr_by_order": {name: series(tfr) for name, tfr in projection.period_tfr_by_event.items()},
        "cumulative_fertility": {
            age: series(so_far) for age, so_far in projection.cumulative_fertility.items()
        },
    }
    if tested:
        document["backtest"] = completion.backtest_document(tested)
    return document


def _print(
    title: str,
    assumptions: "fertsim.Assumptions",
    projection: "fertsim.Projection",
    columns: dict[str, "pd.Series"],
) -> None:
    import pandas as pd

    from fertsim.methods.projection.factors import FACTORS

    values = assumptions.values()
    rows = [(quantity.label, float(values[name])) for name, quantity in FACTORS.items()]
    print_table(
        f"{title}: women born in {projection.reference_cohort}",
        ("Factor", "Value"),
        [*rows, ("Children per woman", float(projection.reference_ctfr))],
    )
    headings = {
        "period_tfr": "Projected",
        "observed_tfr": "Data",
        "vital_statistics_tfr": "Registered",
        "report_tfr": "IPSS 2006",
        "ipss_2023_tfr": "IPSS 2023",
        "foreign_tfr": "Foreign",
    }
    table = pd.DataFrame(columns).loc[projection.last_year : projection.last_year + 50]
    shown_years = (table.index % 5 == 0) | (table.index == projection.last_year)
    print_table("Period TFR", ("Year", *(headings[name] for name in table)), table[shown_years].itertuples())
