"""What `fertsim project` prints of completed cohorts, and of a back-test."""

from typing import Any

import fertsim
from fertsim.cli.output import print_json, print_table, print_text, series

_YEARS_PRINTED = 5


def backtest_document(tested: "fertsim.Backtest") -> dict[int, dict[str, Any]]:
    from fertsim.data.completion.result import METHODS

    return {
        age: summary | {name: series(tested.cohorts.loc[age, name]) for name in ("actual", *METHODS)}
        for age, summary in tested.summary.to_dict("index").items()
    }


def print_backtest(tested: "fertsim.Backtest") -> None:
    table = tested.side_by_side
    print_table(
        "Back-test: mean error in completed fertility, children per woman",
        ("Method", *table),
        table.itertuples(),
    )
    for line in tested.verdicts:
        print_text(line)


def _document(completed: "fertsim.Completion") -> dict[str, Any]:
    """It has every key of the IPSS method's document. The variant and the factors play no part, and are null."""
    from fertsim.demography import lexis
    from fertsim.methods.projection.completion import by_event
    from fertsim.methods.projection.factors import SETTINGS
    from fertsim.methods.projection.result import cumulative_fertility

    cohorts, sizes = completed.cohorts, completed.family_sizes
    so_far_by_age = cumulative_fertility(completed.rates).reindex(cohorts.index)
    document = {
        "method": completed.method,
        "variant": None,
        "last_year": completed.last_year,
        "reference_cohort": int(cohorts.index[-1]),
        "reference_ctfr": cohorts["tfr"].iloc[-1],
        "factors": dict.fromkeys(SETTINGS),
        "cohort_tfr": series(cohorts["tfr"]),
        "cohort_tfr_low": series(cohorts["low"]),
        "cohort_tfr_high": series(cohorts["high"]),
        "cohort_tfr_so_far": series(cohorts["so_far"]),
        "period_tfr": series(completed.period_tfr),
        "observed_tfr": series(completed.observed_tfr),
        "period_tfr_by_order": {
            event: series(lexis.total_fertility(rates)) for event, rates in by_event(completed).items()
        },
        "cumulative_fertility": {age: series(births) for age, births in so_far_by_age.items()},
    }
    if len(sizes):
        document["childless"] = series(sizes["0"])
        document["family_sizes"] = {size: series(shares) for size, shares in sizes.items()}
    return document


def _print(completed: "fertsim.Completion") -> None:
    from fertsim.data.completion.result import BAND, METHODS

    cohorts, sizes = completed.cohorts, completed.family_sizes
    # Five years apart, from the cohort that the story is about.
    shown = cohorts[(cohorts.index - completed.featured_cohort) % 5 == 0].tail(7)
    rows = [
        (
            born,
            row.last_age,
            row.so_far,
            row.tfr,
            f"{row.low:.2f}–{row.high:.2f}" if row.low < row.high else "–",
        )
        for born, row in zip(shown.index, shown.itertuples(), strict=True)
    ]
    print_table(
        f"{completed.name}: children per woman, from rates up to {completed.last_year} "
        f"({METHODS[completed.method].lower()})",
        ("Born", "Seen to age", "So far", "In all", BAND),
        rows,
        digits=2,
    )
    if len(sizes := sizes.reindex(shown.index).dropna(how="all")):
        print_table(
            "Women by number of children, per cent", ("Born", *sizes), (100 * sizes).itertuples(), digits=1
        )
    period = completed.period_tfr.loc[completed.last_year : completed.last_year + _YEARS_PRINTED]
    if len(period) > 1:
        print_table(
            "Period TFR, observed and then projected", [str(year) for year in period.index], [period], 2
        )
    print_text(completed.story)


def report(
    completed: "fertsim.Completion",
    data: "fertsim.FertilityData",
    tested: "fertsim.Backtest | None",
    as_json: bool,
) -> None:
    from fertsim.methods.projection.completion import track_record

    record = "" if tested else track_record(data, completed.method)
    source = f"Source: {data.publisher}." if data.publisher else ""
    notes = [note for note in (record, *completed.notes, source) if note]
    if as_json:
        extra = {"backtest": backtest_document(tested)} if tested else {}
        print_json(_document(completed) | extra | {"notes": notes})
        return
    _print(completed)
    if tested:
        print_backtest(tested)
    for note in notes:
        print_text(note)
