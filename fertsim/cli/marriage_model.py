"""`fertsim marriage-model`: Inaba's model."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

import fertsim
from fertsim.cli.options import SamplingOptions, named_values, option, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError, shown


@simulates
def marriage_model(
    options: SamplingOptions,
    never_married: Annotated[float | None, option("X", "Share. Default: 0.05.")] = None,
    shift: Annotated[
        float | None, option("E", "Years that each cohort marries later than the last. Default: 0.087.")
    ] = None,
    age: Annotated[float | None, option("A", "Before the shift. Default: 24.", "--age-at-marriage")] = None,
    observed_age: Annotated[
        float | None, option("A", "Find the shift from the mean age at 1990's weddings.", "--age-in-1990")
    ] = None,
    last_cohort: Annotated[
        int | None, option("COHORT", "The shift stops with this cohort.", "--stop-at")
    ] = None,
    preset: Annotated[
        str | None, option("P", "Take marriage, births and dissolution from a simulated cohort.")
    ] = None,
    settings: Annotated[
        list[str] | None, option("NAME=VALUE", "A parameter of that cohort.", "--set")
    ] = None,
    rates: Annotated[
        Path | None, option("FILE", "Columns age_at_marriage, duration, fertility, [dissolution].")
    ] = None,
    intervals: Annotated[
        list[str] | None,
        option("SHARE:YEARS", "Once per birth order: who goes on to it, and after how long.", "--interval"),
    ] = None,
    start: Annotated[
        Path | None, option("FILE", "Women by age to start from. Default: Japan in 1990.")
    ] = None,
    years: Annotated[int, option("N", "How long to follow that population.")] = 150,
    as_json: JsonFlag = False,
) -> None:
    """Inaba's model: what later marriage does to period and cohort fertility, and to the population."""
    from fertsim.methods import model_tables
    from fertsim.methods.marriage_model import inputs
    from fertsim.methods.marriage_model.linear import PAPER_SHIFT, LinearFormulas
    from fertsim.methods.schedules.schedule import marriage_schedule

    simulated = preset is not None or bool(settings)
    if simulated + (rates is not None) + bool(intervals) > 1:
        raise InputError("Take births within marriage from one of --preset, --rates and --interval.")
    if shift is not None and observed_age is not None:
        raise InputError("Give either --shift or --age-in-1990, which sets the shift.")
    given = {"never_married": never_married, "age_at_marriage": age}
    marriage = {name: value for name, value in given.items() if value is not None}
    linear = replace(LinearFormulas(), **marriage)
    marriages = marriage_schedule(linear.age_at_marriage, linear.never_married)
    simulated_tfr = {}
    if simulated:
        from fertsim.methods.marriage_model.simulated import simulated_model

        base = fertsim.preset() if preset is None else fertsim.preset(preset)
        parameters = base.with_values(named_values("--set", settings) | marriage)
        with options.sampling() as sampling:
            model = simulated_model(parameters, sampling)
            simulated_tfr["simulated_tfr"] = fertsim.simulate_cohort(parameters, sampling).tfr
    elif rates is not None:
        model = inputs.model_from_rates(model_tables.marital_rates(model_tables.read_table(rates)), marriages)
    elif intervals:
        model = inputs.model_from_intervals([_interval(text) for text in intervals], marriages)
    else:
        model = inputs.paper_model(linear)
    if simulated or rates is not None or intervals:
        linear = LinearFormulas.of(model)
    if shift is None:
        shift = PAPER_SHIFT if observed_age is None else linear.shift_for(observed_age)
    result = fertsim.shift_marriage(model, shift, last_cohort=last_cohort, linear=linear)
    if start is None:
        run = fertsim.run_population(model, inputs.japan_women(), years, inputs.PAPER_YEAR)
    else:
        run = fertsim.run_population(model, model_tables.population(model_tables.read_table(start)), years)

    summary = {
        "tfr": model.tfr,
        "nrr": model.nrr,
        "growth_rate": model.growth_rate,
        "replacement_tfr": model.replacement_tfr,
        "shift": shift,
        **asdict(linear),
        **simulated_tfr,
    }
    if as_json:
        print_json(summary | _details(result, run))
    else:
        _print(summary, result, run)


def _interval(text: str) -> tuple[float, float]:
    try:
        share, years = map(float, text.split(":"))
    except ValueError:
        raise InputError(f"--interval needs SHARE:YEARS, as in 0.9:2.5, not {shown(text)}.") from None
    return share, years


def _details(result: "fertsim.ShiftResult", run: "fertsim.PopulationRun") -> dict[str, Any]:
    return {
        **{f"period_{name}": series(values) for name, values in result.periods.items()},
        **{f"cohort_{name}": series(values) for name, values in result.cohorts.items()},
        "asfr": result.model.rates_by_age()["births"],
        "children_by_age_at_marriage": dict(result.model.children_by_age_at_marriage().items()),
        "stable_population": dict(result.model.stable_population().items()),
        "population": {name: series(values) for name, values in run.totals.items()},
    }


def _print(summary: dict[str, float], result: "fertsim.ShiftResult", run: "fertsim.PopulationRun") -> None:
    rows = [
        ("Children per woman (TFR)", summary["tfr"]),
        *([("TFR of the simulated cohort", summary["simulated_tfr"])] if "simulated_tfr" in summary else []),
        ("Daughters per newborn girl (NRR)", summary["nrr"]),
        ("Replacement TFR", summary["replacement_tfr"]),
        ("Growth in the long run, % a year", 100 * summary["growth_rate"]),
    ]
    marriage = f"marriage at {summary['age_at_marriage']:.1f}, {summary['never_married']:.1%} never married"
    print_table(f"Before the shift: {marriage}", ("", "Value"), rows)
    table = result.periods.join(result.cohorts.add_prefix("cohort_")).filter(like="tfr")
    print_table(
        f"TFR when each cohort from 1945 marries {summary['shift']:.3g} years later than the last",
        ("Year/cohort", "Period exact", "Period linear", "Cohort exact", "Cohort linear"),
        table.loc[[1945, *range(1960, 2041, 10)]].itertuples(),
    )
    women = run.totals["women"]
    print_text(
        f"Without the shift, 100 women become {100 * women.iloc[-1] / women.iloc[0]:,.1f} "
        f"after {len(women) - 1} years."
    )
