import numpy as np
import pandas as pd
import pytest

from fertsim.arrays import AGES
from fertsim.methods.marriage_model.linear import printed_tfr
from fertsim.methods.projection.trends import project_never_married, synthetic_first_marriages
from fertsim.methods.schedules import competing
from fertsim.methods.schedules.schedule import GlgSchedule

FIRST_BIRTHS = GlgSchedule(0.85, 25, 3.2, -0.7, "order_1", rho=2)


@pytest.fixture
def write(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.write_text(content if isinstance(content, str) else content.to_csv(index=False))
        return path

    return save


@pytest.fixture
def first_births(write):
    return write("first.csv", pd.DataFrame({"cohort": 1970, "age": AGES, "order_1": FIRST_BIRTHS.rates()}))


@pytest.mark.parametrize("never_married", [0.05, 0.1])
def test_marriage_model_gives_the_papers_tables(cli, never_married):
    result = cli("marriage-model", "--never-married", never_married, "--json").json
    periods = [result["period_tfr_linear"][str(year)] for year in range(1990, 2000)]
    cohorts = [result["cohort_tfr_linear"][str(born)] for born in range(1945, 1991, 5)]
    assert periods == pytest.approx(printed_tfr("period")[never_married].tolist(), abs=0.011)
    assert cohorts == pytest.approx(printed_tfr("cohort")[never_married].tolist(), abs=0.011)
    assert result["replacement_tfr"] == pytest.approx(result["tfr"] / result["nrr"])
    assert (result["growth_rate"] > 0) == (result["nrr"] > 1)


def test_marriage_model_from_a_simulated_cohort(cli):
    result = cli("marriage-model", "--set", "intended_children=3", "--women", 5000, "--json").json
    assert result["tfr"] == pytest.approx(result["simulated_tfr"], rel=0.01)
    assert result["tfr"] > 2.3


def test_marriage_model_from_own_rates_and_population(cli, write):
    rates = write("m.csv", "age_at_marriage;duration;fertility;dissolution\n20;0;0,25;0\n20;7;0,25;0\n")
    start = write("p.csv", pd.DataFrame({"age": range(50), "women": 10}))
    result = cli(
        "marriage-model", "--rates", rates, "--start", start, "--years", 20, "--shift", 0, "--json"
    ).json
    assert result["tfr"] == pytest.approx(0.95 * 8 * 0.25, abs=0.002)
    assert result["period_tfr"]["2000"] == pytest.approx(result["tfr"])
    assert result["population"]["women"]["0"] == pytest.approx(500)


def test_marriage_model_from_intervals_and_an_observed_age(cli):
    out = cli("marriage-model", "--interval", "0.9:2", "--interval", "0.8:3", "--age-in-1990", 26).out
    assert "1.504" in out
    assert "marries 0.087 years later" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("marriage-model --never-married 5", "The share never married must be between 0 and 0.99, not 5."),
        ("marriage-model --shift nan", "The shift must be between -0.05 and 0.25, not nan."),
        ("marriage-model --interval 2", "--interval needs SHARE:YEARS, as in 0.9:2.5, not '2'."),
        (
            "marriage-model --interval 0.9:2 --preset hutterite",
            "Take births within marriage from one of --preset, --rates and --interval.",
        ),
        (
            "schedule --country Japan --cohort 1995",
            "The cohort is too young to fit: its rates stop at age 29, and a fit needs them up to 30.",
        ),
        ("schedule --country Japan", "Give either a year or a cohort."),
        (
            "schedule --country Japan --year 2000 --competing",
            "Competing risks need the columns 'premarital' and 'other', which Japan lacks.",
        ),
        ("project middle", "Unknown variant 'middle'. Allowed: medium, high, low."),
        ("project --set never_married=23.5", "never_married must be a number from 0 to 0.95, not '23.5'."),
        (
            "project --order-shares 4,3,2,1",
            "Shares by birth order need data by order, and one each for orders 1, 2, 3 and 4+.",
        ),
    ],
)
def test_refusals(cli, arguments, message):
    assert cli(*arguments.split()).refusal == message


@pytest.mark.parametrize("cut", [(), ("--until-age", 35)])
def test_schedule_recovers_its_parameters(cli, first_births, cut):
    fit = cli("schedule", first_births, "--cohort", 1970, "--order", 1, *cut, "--json").json
    found = [fit[name] for name in ("level", "u", "b", "lambda", "rho")]
    assert found == pytest.approx([0.85, 25, 3.2, -0.7, 2], abs=0.002)
    assert fit["rates"] == pytest.approx(FIRST_BIRTHS.rates(), abs=1e-5)


def test_schedule_says_what_its_errors_assume(cli, first_births):
    out = cli("schedule", first_births, "--cohort", 1970, "--order", 1, "--no-correction").out
    assert "without the empirical correction" in out
    assert "standard errors assume 10,000" in out


def test_competing_risks_from_rates_by_cause(cli, write):
    file = write("causes.csv", competing.synthetic_cohort().reset_index().assign(cohort=1980))
    fit = cli("schedule", file, "--cohort", 1980, "--competing", "--json").json
    assert fit["causes"]["premarital"]["u"] == pytest.approx(22, abs=0.05)
    assert fit["deviance"] < fit["single"]["deviance"] / 10
    assert sum(fit["rates"]) == pytest.approx(fit["level"])
    assert "with two causes" in cli("schedule", file, "--cohort", 1980, "--competing").out


def test_order_0_takes_marriages_and_not_births_by_order(cli, write):
    rows = pd.DataFrame({"cohort": 1970, "age": AGES})
    marriages = write("m.csv", rows.assign(first_marriage_rate=FIRST_BIRTHS.rates()))
    fit = cli("schedule", marriages, "--cohort", 1970, "--order", 0, "--json").json
    assert fit["level"] == pytest.approx(0.85, abs=0.02)
    births = write("b.csv", rows.assign(order_1=FIRST_BIRTHS.rates(), order_2=FIRST_BIRTHS.rates() / 2))
    assert cli("schedule", births, "--cohort", 1970, "--order", 0).err == (
        "fertsim: b.csv has births by order, and order 0 needs rates of first marriage.\n"
    )


def test_premarital_births_split_first_marriages(cli, write):
    causes = competing.synthetic_cohort()
    marriages = write("all.csv", pd.DataFrame({"cohort": 1980, "age": AGES, "asfr": causes.sum(axis=1)}))
    births = pd.DataFrame(
        {"age": AGES, "premarital_births": causes["premarital"] / 0.8, "first_marriage_share": 0.8}
    )
    fit = cli(
        "schedule", marriages, "--cohort", 1980, "--premarital-births", write("b.csv", births), "--json"
    ).json
    assert fit["causes"]["premarital"]["event"] == "first_marriage"
    assert fit["causes"]["premarital"]["level"] == pytest.approx(0.22, abs=0.002)


@pytest.mark.parametrize(("variant", "reference"), [("medium", 1.20), ("high", 1.47), ("low", 1.02)])
def test_project_meets_the_report(cli, variant, reference):
    result = cli("project", variant, "--json").json
    assert round(result["reference_ctfr"], 2) == reference
    assert result["period_tfr"]["2050"] == pytest.approx(result["report_tfr"]["2050"], abs=0.02)


def test_project_takes_its_factors_from_evidence(cli, write):
    marriages = synthetic_first_marriages()
    long = marriages.rename_axis(index="year", columns="age").stack().rename("marriage rate").reset_index()
    result = cli(
        *("project", "--json", "--set", "age_at_marriage=29"),
        *("--marriages", write("m.csv", long)),
        *("--children-by-age", write("c.csv", "age_at_marriage,children\n20,2\n40,2\n")),
        *("--couple-change", write("k.csv", pd.DataFrame({"cohort": range(1960, 1966), "kappa": 0.8}))),
        *("--histories", write("h.csv", "history,share,relative_children\nLasting,0.6,1\nEnded,0.2,0.6\n")),
        "--foreign",
        write("f.csv", "moment,lower,upper,midpoint,slope\ntotal,1,1,0,1\nmean,28,28,0,1\nsd,5,5,0,1\n"),
    ).json
    never_married = project_never_married(marriages).cohorts.at[1990, "never_married"]
    assert result["reference_ctfr"] == pytest.approx((1 - never_married) * 2 * 0.8 * 0.9)
    assert result["factors"]["age_at_marriage"] == 29
    assert result["foreign_tfr"]["2030"] == pytest.approx(1)


def test_project_and_backtest_by_order_on_a_real_file(cli, samples):
    result = cli("project", "--data", samples / "DEUTEasfrRRbo.txt", "--backtest", "--json").json
    by_order = result["period_tfr_by_order"]
    assert list(by_order) == ["order_1", "order_2", "order_3", "order_4plus"]
    assert sum(order["2030"] for order in by_order.values()) == pytest.approx(result["period_tfr"]["2030"])
    tested = result["backtest"]["35"]
    errors = [abs(tested["glg"][cohort] - actual) for cohort, actual in tested["actual"].items()]
    assert tested["glg_error"] == pytest.approx(np.mean(errors))


def test_the_backtest_names_its_winner(cli, write):
    rates = GlgSchedule(1, 23, 3, -0.5).rates() + GlgSchedule(0.6, 30, 3, 0).rates()
    rows = [(year, age, rate) for year in range(1970, 2002) for age, rate in zip(AGES, rates, strict=True)]
    out = cli(
        "project", "--data", write("r.csv", pd.DataFrame(rows, columns=["year", "age", "asfr"])), "--backtest"
    ).out
    assert "Cut at 35, freezing the last rates wins" in out
    assert all(
        method in out for method in ("Damped trend", "Five-year trend", "Frozen rates", "Log-gamma fit")
    )


def test_a_country_is_completed_from_its_own_rates(cli):
    result = cli("project", "--country", "Nigeria", "--json").json
    assert (result["method"], result["last_year"], max(result["cohort_tfr"])) == ("damped", 2023, "1999")
    assert result["reference_ctfr"] == result["cohort_tfr"][str(result["reference_cohort"])]
    assert 3.5 < result["period_tfr"]["2030"] < result["observed_tfr"]["2023"]
    ends = [result[f"cohort_tfr{part}"]["1993"] for part in ("_so_far", "_low", "", "_high")]
    assert ends == sorted(set(ends))


def test_the_four_factors_serve_elsewhere_only_when_asked_for(cli):
    assert "This is a what-if, not a forecast" in cli("project", "low", "--country", "Italy").out
    assert "belong to --method ipss" in cli("project", "low", "--method", "trend").refusal
    assert "Did you mean 'frozen'?" in cli("project", "--method", "frozn").refusal
    frozen = cli("project", "--method", "frozen", "--json").json
    assert frozen["period_tfr"]["2030"] == pytest.approx(frozen["observed_tfr"]["2005"])


def test_the_pooled_backtest_takes_each_country_of_a_file(cli, samples):
    scores = cli("backtest", samples / "asfrRR_JPN_CZE.txt", "--json").json
    assert [half["30"]["series"] for half in scores.values()] == [1, 1]
    assert "The choosing half, 1 series" in cli("backtest", "--country", "Sweden").out
