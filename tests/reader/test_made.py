"""Invented figures in the layouts of real files, each of a kind that is easily misread."""

from pathlib import Path

import pytest
from refusals import refused

from fertsim.reader import read_rates

MADE = Path(__file__).parent / "made"


def made(number, **options):
    return read_rates(next(MADE.glob(f"{number}-*")), **options)


def each(tfr, *years):
    return dict.fromkeys(years, tfr)


@pytest.mark.parametrize(
    ("number", "options", "tfr"),
    [
        ("01", {"country": "Kenya"}, {2012: 3.24}),
        ("01", {"country": "Ghana"}, {2014: 4.05}),
        ("02", {"country": "Fiji"}, {2020: 1.782}),
        ("02", {"country": "Guam"}, {2018: 3.24}),
        ("03", {}, {2020: 1.7675}),
        ("04", {}, {2020: 1.6, 2021: 1.5, 2022: 1.4}),
        ("07", {}, each(1.62, 2021, 2022)),
        ("08", {}, each(1.621, 2019, 2020, 2021)),
        ("09", {}, each(1.62, 2020, 2021, 2022)),
        ("10", {"country": "Alphia"}, {2020: 1.71, 2021: 1.66, 2022: 1.62}),
        ("11", {}, each(1.62, 2020, 2021, 2022)),
        ("11b", {}, each(1.62, 2020, 2021)),
        ("12", {}, {2018: 1.62}),
        ("13", {}, {1965: 5.97}),
        ("14", {"ages": "15-49"}, each(1.62, 2020, 2021)),
        ("15", {}, each(1.62, 1999, 2000, 2001)),
        ("17", {}, {2020: 1.6, 2021: 1.7}),
        ("20", {}, each(1.62, 2020, 2021)),
        ("21", {}, {2020: 1.62}),
        ("22", {"year": 2020}, {2020: 1.62}),
        ("24", {}, each(1.62, 2020, 2021)),
        ("25", {}, {2030: 1.8001, 2031: 1.7002}),
    ],
)
def test_total_fertility(number, options, tfr):
    assert made(number, **options).tfr.to_dict() == pytest.approx(tfr, abs=5e-5)


def test_mean_ages():
    assert made("09").mean_age[2020] == pytest.approx(30.24, abs=0.005)
    assert made("18", country="Italia").mean_age.to_dict() == {2020: 31.1, 2021: 31.3}


def test_postponed_births_are_read_as_they_stand():
    rates = made("23").rates
    assert (rates.index.tolist(), rates.loc[2008, 30:34].mean()) == ([*range(1985, 2023)], pytest.approx(0.1))


@pytest.mark.parametrize(
    ("number", "message"),
    [
        (
            "05",
            "05-fathers-mean-age-it.csv holds figures for fathers or men, and fertsim needs those of mothers.",
        ),
        (
            "06",
            "06-percent-of-tfr.txt holds shares of total fertility by age, which add up to 100, not rates. "
            "Add each year's total as a column 'tfr', or as a second file.",
        ),
        (
            "14",
            "The age groups 40–45 and 45–49 in 14-overlapping-typo.csv overlap. "
            "Correct the one that is wrong, or give the table's span with --ages, such as 15-49.",
        ),
        ("22", "22-no-year.csv has figures but names no year. Give it with --year."),
    ],
)
def test_refusals(number, message):
    with refused(message):
        made(number)


@pytest.mark.parametrize(
    ("number", "options", "used", "set_aside"),
    [
        ("01", {"country": "Kenya"}, 7, {"totals": 1, "counts of births or people": 8, "other places": 48}),
        ("07", {}, 12, {"fathers or males": 16}),
        ("08", {}, 27, {"subtotals": 3}),
        ("12", {}, 7, {"bounds and errors": 14}),
        ("25", {}, 72, {"totals": 2, "workings": 72}),
    ],
)
def test_every_number_is_used_or_set_aside(number, options, used, set_aside):
    reading = made(number, **options).reading
    assert (reading.used.split()[0], reading.set_aside) == (str(used), set_aside)
