import os
import subprocess
import sys

import pytest

FEW = ("--women", 2_000)


def test_cohort_as_json(cli):
    result = cli("cohort", "--preset", "hutterite", "--set", "breastfeeding_months=12", *FEW, "--json").json
    assert len(result["asfr"]) == 35
    assert sum(result["asfr"]) == pytest.approx(result["tfr"])
    assert sum(result["parity"]) == pytest.approx(1)
    assert 0 < result["tfr_se"] < 0.1
    assert result["pregnancies"] == pytest.approx(
        result["miscarriages"] + result["abortions"] + result["births"]
    )
    assert result["parameters"]["breastfeeding_months"] == 12


def test_tables_are_readable(cli):
    assert "Children per woman (cohort TFR)" in cli("cohort", *FEW).out
    assert "timing alone" in " ".join(cli("run", "--to", "age_at_marriage=28", *FEW).out.split())


def test_a_saved_run_gives_the_same_numbers_again(cli, tmp_path):
    change = ("--set", "age_at_marriage=22.6", "--to", "age_at_marriage=26", "--over", 5, "--by", "period")
    first = cli("run", *change, *FEW, "--seed", 4, "--save", tmp_path / "s.json", "--json").json
    assert next(iter(first["period_tfr"])) == next(iter(first["cohort_tfr"])) == "0"
    assert first["trough"]["tfr"] == min(first["period_tfr"].values())
    assert cli("run", tmp_path / "s.json", "--no-cache", "--threads", 1, "--json").json == first
    assert cli("run", tmp_path / "s.json", "--over", 20, "--json").json["trough"] != first["trough"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ["cohort", "--set", "abortion_level=nan"],
            "abortion_level must be a number from 0 to 1, not 'nan'.",
        ),
        (
            ["cohort", "--set", "divorce"],
            "--set takes NAME=VALUE, such as age_at_marriage=26, not 'divorce'.",
        ),
        (["cohort", "--women", "5"], "women must be a whole number from 100 to 10,000,000, not 5."),
        (["run", "--to", "divorse=1"], "Unknown parameter 'divorse'. Did you mean 'divorce'?"),
        (["run", "--by", "year"], "Unknown value of 'by' 'year'. Allowed: cohort, period."),
        (["run", "--over", "1000"], "over must be a whole number from 0 to 60 years, not 1000."),
        (["run", "missing.json"], "Cannot read missing.json: No such file or directory."),
    ],
)
def test_bad_input_exits_2_with_one_line(cli, arguments, message):
    assert cli(*arguments).refusal == message


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from fertsim.cli.main import main; main(['--help']);"
        "sys.exit(str(sorted({'numpy', 'pandas', 'numba', 'dash', 'scipy'} & set(sys.modules))))"
    )
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert "cohort" in finished.stdout
    assert finished.stderr.strip() == "[]"


def test_a_terminal_without_unicode_still_gets_its_table():
    script = "import sys; from fertsim.cli.main import main; sys.exit(main(['cohort', '--women', '100']))"
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert b"Birth rate at 15-19" in printed
