"""Every number is used, set aside for a reason, or asked about; and the result agrees with the file's totals."""

import pytest
from offices import GROUPS, TFR, YEARS, group_rate, groups_down, long_rows, read, text, turned
from random_layouts import random_case, verdict
from refusals import refused

from fertsim.errors import InputError
from fertsim.reader import File, read_rates

LABELS = [f"{age}-{age + 4}" for age in GROUPS]
HEAD = [["Age", *YEARS]]
TABLE = HEAD + groups_down()
ADVICE = "If the figures to read are those in {0}, say so with --value-cells {0}."
UNREAD = "with no year, age or heading that could be read."


def of_year(year, per=1000, label="{}-{}"):
    return [[label.format(age, age + 4), f"{group_rate(year, age) * per:.2f}"] for age in GROUPS]


@pytest.mark.parametrize(
    ("content", "cause", "cells"),
    [
        (
            text(TABLE[:-1], [["forty-five up", *TABLE[-1][1:]]]),
            f"f.csv has 3 numbers, such as '0.80' in B8, {UNREAD}",
            "B2:D7",
        ),
        (
            text([["Age", 2018, 2019, "2O2O"]], groups_down()),
            f"f.csv has 7 numbers, such as '10.46' in D2, {UNREAD}",
            "B2:C8",
        ),
        (
            text([["Age", 2018, 2019, ""]], groups_down()),
            f"f.csv has 7 numbers, such as '10.46' in D2, {UNREAD}",
            "B2:C8",
        ),
        (
            text(TABLE, [["TFR", 2.7, 2.4, 2.1]]),
            "f.csv states a total of 2.7 for 2018, but its ages add up to 1.8. They also differ in 2019–2020.",
            "B2:D8",
        ),
    ],
    ids=["age", "year", "no heading", "total"],
)
def test_what_fits_nowhere_is_asked_about_and_marking_settles_it(content, cause, cells):
    with refused(f"{cause} {ADVICE.format(cells)}"):
        read(content)
    assert read(content, value_cells=cells).tfr[2018] == pytest.approx(1.8, abs=0.005)


def test_rows_under_a_heading_that_is_not_understood_are_not_filed_under_the_last():
    content = text("Age,Rate", "2018", of_year(2018), "2O19", of_year(2019))
    with refused(f"f.csv has 7 numbers, such as '11.95' in B11, {UNREAD} {ADVICE.format('B3:B9')}"):
        read(content)


SET_ASIDE = {
    "workings at the side": (text(HEAD, [[*row, "", 99.5] for row in groups_down()]), {"workings": 7}),
    "a rate for all ages": (text(TABLE, [["Total", 51.4, 45.7, 40.0]]), {"totals": 3}),
    "a wide group": (text(TABLE, [["15-29", 60.1, 53.2, 47.3]]), {"subtotals": 3}),
    "codes": (
        text("id,year,age,asfr", [[9000 + n, *row] for n, row in enumerate(long_rows())]),
        {"codes and flags": 105},
    ),
    "a change": (
        text(turned([["Year", *YEARS], *groups_down()]), [["Change 2019-2020 (%)", *[-12.5] * 7]]),
        {"other measures": 7},
    ),
}


@pytest.mark.parametrize("case", SET_ASIDE)
def test_reasons_are_named(case):
    content, reasons = SET_ASIDE[case]
    data = read(content)
    assert (data.tfr.to_dict(), data.reading.set_aside) == (pytest.approx(TFR, abs=0.001), reasons)


def test_fathers_are_known_by_their_ages():
    rows = zip(GROUPS, (2.1, 21.3, 61.2, 100.7, 80.4, 35.2, 12.8), strict=True)
    content = text("Age,2020", [[f"{age}-{age + 4}", rate] for age, rate in rows])
    with refused(
        "f.csv seems to hold fathers' rates: those at 45–49 are 12% of the highest. "
        "If they are mothers', correct its values to 'rates'."
    ):
        read(content)
    assert read(content, values="rates").tfr[2020] == pytest.approx(1.5685)


def test_shares_are_known_by_their_sum_and_take_totals_from_a_second_file():
    shares = text(
        HEAD, [[f"{a}-{a + 4}", *(f"{5 * group_rate(y, a) / TFR[y]:.4f}" for y in YEARS)] for a in GROUPS]
    )
    with refused(
        "The figures in f.csv add up to 1, so they seem to be shares of total fertility. "
        "Choose with --values: 'shares', 'rates'."
    ):
        read(shares)
    files = [File("a", shares.encode()), File("b", text("year,tfr", [*TFR.items()]).encode())]
    assert read_rates(files, values="shares").tfr.to_dict() == pytest.approx(TFR, abs=0.001)


def test_births_that_fall_short_of_their_total_are_pointed_out():
    rows = [[2018, f"{a}-{a + 4}", round(group_rate(2018, a) * 1e5), 100_000] for a in GROUPS]
    notes = read(text("year,age,births,women", rows, "2018,Total,40000,700000")).reading.notes
    assert (
        notes[0]
        == f"The file states a total of 40,000 for 2018, but its ages add up to {sum(row[2] for row in rows):,}."
    )


@pytest.mark.parametrize("rest", ["", "2019,15-19,"])
def test_an_empty_column_of_rates_is_named(rest):
    with refused("f.csv has no figures in its column 'asfr'."):
        read(text("year,age,asfr", [[*row[:2], ""] for row in long_rows()], rest))


def test_random_layouts_give_their_own_rates_or_a_question():
    verdicts = {seed: verdict(random_case(seed)) for seed in range(50)}
    assert [seed for seed, name in verdicts.items() if name == "wrong"] == []
    assert [*verdicts.values()].count("right") >= 44


@pytest.mark.parametrize("place", ["Fiji", "Fiji46"])
def test_a_place_that_heads_the_only_column_of_each_section_keeps_the_first_section(place):
    rows = [row for year in (2018, 2019) for row in ([year], ["", place], *of_year(year))]
    assert [*read(text("Fertility rates", rows), country=place).tfr.index] == [2018, 2019]


@pytest.mark.parametrize("youngest", ["0-14", "Under 15"])
def test_an_open_age_is_as_wide_as_the_others_where_its_neighbour_is_empty(youngest):
    rows = [["Year", youngest, *LABELS[:-1], "45+"], [2019, 0.5, "", 45, 95, 110, 55, "", 1]]
    assert read(text("Births per 1,000 women", rows)).reading.ages == "10–49, in groups"


def test_whole_numbers_headed_women_beside_a_tfr_are_their_rates():
    rows = [["Year", *GROUPS, "TFR"], [2019, 10, 45, 95, 110, 55, 12, 1, 1.64]]
    assert read(text("Women", rows)).rates.loc[2019].sum() == pytest.approx(1.64)


def test_a_total_that_looks_like_a_year_does_not_head_the_table():
    rates = zip(LABELS, (20.5, 100, 130, 100, 50, 18, 1.5), strict=True)
    rows = [["Year", "Age", "Rate"], [1972, "Total", "2100.0"], *(["", *each] for each in rates)]
    assert read(text(rows)).tfr.to_dict() == pytest.approx({1972: 2.1})


def of_places(*runs):
    rows = [[place, label, *row] for place, label, year in runs for row in of_year(year)]
    return text([["Country", "Year", "Age", "Births per 1,000 women"]], rows)


def test_a_country_without_a_year_does_not_take_that_of_the_country_above():
    content = of_places(("Norway", 2018, 2018), ("Kenya", "", 2019), ("Chile", 2020, 2020))
    with pytest.raises(InputError, match="names no year"):
        read(content, country="Kenya")
    assert read(content, country="Kenya", year=2019).tfr.to_dict() == pytest.approx({2019: 1.6}, abs=1e-3)


def test_rows_without_a_country_are_not_given_to_one_that_is_named_in_each_of_its_own():
    content = of_places(("Norway", 2018, 2018), ("", 2019, 2019), ("Chile", 2020, 2020))
    assert [*read(content, country="Norway").tfr.index] == [2018]


@pytest.mark.parametrize("part", ["of which 18-19", "Foreign"])
def test_ages_that_are_not_divided_go_with_the_total_of_one_that_is(part):
    ages, (first, *rest) = zip(*of_year(2019), strict=True)
    header = [["Year", ages[0], "", *ages[1:]], ["", "Total", part]]
    data = read(text("Fertility per 1,000 women", header, [[2019, first, 18.6, *rest]]))
    assert data.tfr.to_dict() == pytest.approx({2019: 1.6}, abs=1e-3)
    assert data.reading.set_aside == {"other series": 1}


def test_a_year_written_as_missing_is_asked_about():
    rows = [
        [label, *row] for label, year in (("NaN", 2018), (2019, 2019), (2020, 2020)) for row in of_year(year)
    ]
    with pytest.raises(InputError, match="has 7 numbers"):
        read(text([["Year", "Age", "Births per 1,000 women"]], rows))


def test_whole_rates_under_a_heading_that_names_age_are_not_ages():
    rows = [[2019, group, rate] for group, rate in zip(GROUPS, (10, 45, 95, 110, 55, 12, 1), strict=True)]
    data = read(text([["Year", "Age group", "Age-specific fertility rate"]], rows))
    assert data.tfr.to_dict() == pytest.approx({2019: 1.64})


@pytest.mark.parametrize("bounds", ["({:.1f}–{:.1f})", "[{:.1f}, {:.1f}]", "({:.1f} to {:.1f})"])
def test_an_estimate_is_read_without_the_bounds_in_its_cell(bounds):
    rates = zip(LABELS, (10.5, 45, 95, 110, 55, 12, 1), strict=True)
    rows = (f"{group}\t{rate:.1f} {bounds.format(0.9 * rate, 1.1 * rate)}" for group, rate in rates)
    data = read("\n".join(["Births per 1,000 women", "Age\t2019", *rows]).encode())
    assert data.tfr.to_dict() == pytest.approx({2019: 1.6425})


def test_rates_that_fall_by_fives_under_an_age_are_not_ages():
    rows = [[2000 + 5 * step, 30 - 5 * step, 80, 110, 90, 40, 9, 1] for step in range(4)]
    data = read(text("Births per 1,000 women", [["period", *LABELS]], rows))
    assert data.tfr.to_dict() == pytest.approx({2000: 1.8, 2005: 1.775, 2010: 1.75, 2015: 1.725})


def test_a_units_code_does_not_name_the_place():
    rows = [["NR", place, 2019, *row] for place in ("CZ", "ES") for row in of_year(2019)]
    assert read(text([["unit", "geo", "year", "age", "asfr"]], rows), country="CZ").name == "CZ"
