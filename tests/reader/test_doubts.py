"""What is missing stays missing, and what is ambiguous is asked about."""

import pytest
from offices import (
    AGES,
    PLAIN,
    TFR,
    WIDE,
    YEARS,
    ages_down,
    groups_down,
    long_rows,
    other_subject,
    rate,
    read,
    text,
    workbook,
)
from refusals import refused

from fertsim.reader import File, read_rates

HEAD = [["Age", *YEARS]]
HALVED = HEAD + ages_down(per=500)
NEEDS_WOMEN = (
    "Rates need the number of women of each age as well: add it as a column 'women', or as a second file."
)


def with_cell(value):
    return text(
        "year,age,asfr", [[y, a, value if (y, a) == ("2019", "30") else r] for y, a, r in long_rows()]
    )


def labelled(heading, *labels):
    rows = [[label, *row] for place, label in enumerate(labels) for row in long_rows(per=1 / (place + 1))]
    return text(f"{heading},year,age,asfr", rows)


@pytest.mark.parametrize("mark", ["", ".", "..", "…", ":", "-", "NA", "#N/A", "x", "0.1O5"])
def test_missing_is_never_zero(mark):
    data = read(with_cell(mark))
    assert list(data.tfr.index) == [2018, 2020]
    assert data.rates.loc[2019].isna().sum() == 1
    assert "No total for 2019: some ages are missing." in data.reading.left_out


def test_other_rates_by_age_are_read_on_request():
    content = text("First marriage rates", HEAD, ages_down(per=400))
    assert read(content, values="rates").tfr[2018] == pytest.approx(0.72, abs=1e-4)


def test_a_dash_is_zero_on_request():
    assert read(with_cell("-"), dash="zero").tfr[2019] == pytest.approx(1.6 - rate(2019, 30), abs=1e-4)


def test_a_blank_in_aligned_text_shifts_nothing():
    rows = [[a, "" if a == "30" else x, y, z] for a, x, y, z in ages_down()]
    data = read(text(*("".join(f"{cell:>10}" for cell in row) for row in HEAD + rows)))
    assert data.tfr.to_dict() == pytest.approx({2019: 1.6, 2020: 1.4}, abs=1e-4)


def test_a_year_of_zeros_is_missing():
    data = read(text(HEAD, [[a, x, 0, z] for a, x, _, z in ages_down()]))
    assert list(data.tfr.index) == [2018, 2020]
    assert data.reading.left_out == ("Zeros that stand for missing figures, in 2019.",)


def test_a_table_that_stops_early_has_no_total():
    assert read(text(WIDE[:22])).tfr.empty


def test_a_total_that_disagrees_is_pointed_out():
    data = read(text(WIDE, [["Total", 1800, 1700, 1400]]))
    assert "The file states a total of 1,700 for 2019, but its ages add up to 1,600." in data.reading.notes


def test_births_of_unknown_age_are_spread():
    rows = [[2018, a, round(rate(2018, a) * 1e5), 100_000] for a in AGES]
    data = read(text("year,age,births,women", rows, "2018,Unknown,18000,"))
    assert data.tfr[2018] == pytest.approx(1.98, abs=1e-4)


def test_conditional_rates_are_not_summed():
    data = read(text("Year,Age,m1x,m2x,m3px", [[2000, a, 0.1 * (20 <= a < 30), 0, 0] for a in AGES]))
    assert data.tfr[2000] == pytest.approx(1 - (0.95 / 1.05) ** 10)


def test_births_and_women_in_two_files():
    births = File("b.csv", text("Live births", HEAD, ages_down(per=1e5, digits=0)).encode())
    women = File("w.csv", text("Women", HEAD, [[a, *[100_000] * 3] for a in AGES]).encode())
    assert read_rates([births, women]).tfr.to_dict() == pytest.approx(TFR, abs=1e-4)


def test_files_of_two_countries_are_not_mixed():
    totals, means = (
        File("a", b"Japan\nYear,TFR\n2000,1.3\n2001,1.3"),
        File("b", b"Italy\nYear,MAB\n2000,30\n2001,30"),
    )
    with refused("a + b holds 2 countries or regions. Choose with --country: 'Japan', 'Italy'."):
        read_rates([totals, means])


def test_the_whole_is_preferred_to_its_parts_and_says_so():
    data = read(labelled("origin", "Total", "Abroad"))
    assert (data.reading.selected, data.reading.selections) == ("Total", ("Total", "Abroad"))
    assert data.tfr[2018] == pytest.approx(1.8, abs=1e-4)


def test_a_second_table_is_named_and_can_be_selected():
    content = text("Fertility, all", WIDE, "", "Fertility, towns", HALVED)
    assert read(content).reading.left_out == ("Other tables: 'Fertility, towns'.",)
    assert read(content, select="towns").tfr[2018] == pytest.approx(0.9, abs=1e-4)


QUESTIONS = {
    "countries": (
        labelled("country", "Czechia", "Korea"),
        "f.csv holds 2 countries or regions. Choose with --country: 'Czechia', 'Korea'.",
        [{"country": "KOREA"}, {"country": "kor"}],
    ),
    "codes that look like eras and ages": (
        labelled("grp", "R1", "R2", *(f"R{n}" for n in range(3, 25))),
        "f.csv holds 24 series. Choose with --select: 'R1', 'R2', 'R3', 'R4', 'R5', 'R6' and 18 more.",
        [{"select": "r2"}],
    ),
    "countries as sections": (
        text(HEAD, "Czechia", ages_down(), "Korea", ages_down(per=500)),
        "f.csv holds 2 countries or regions. Choose with --country: 'Czechia', 'Korea'.",
        [{"country": "korea"}],
    ),
    "countries as sheets": (
        workbook(Czechia=WIDE, Korea=HALVED),
        "f.csv holds 2 countries or regions. Choose with --country: 'Czechia', 'Korea'.",
        [{"country": "korea"}, {"sheet": "korea"}],
    ),
    "sheets": (
        workbook(Old=WIDE, New=HALVED),
        "f.csv has such figures on 2 sheets. Choose with --sheet: 'Old', 'New'.",
        [{"sheet": "NEW"}, {"sheet": "2"}],
    ),
    "two tables that nothing tells apart": (
        text(WIDE, "", HALVED),
        "f.csv has 2 tables of such figures. Choose with --select: 'table at line 2', 'table at line 39'.",
        [{"select": "table at line 39"}, {"value_cells": "B39:D73"}],
    ),
    "two tables of which neither is the whole": (
        text("Fertility, villages", WIDE, "", "Fertility, towns", HALVED),
        "f.csv has 2 tables of such figures. Choose with --select: 'Fertility, villages', 'Fertility, towns'.",
        [{"select": "towns"}],
    ),
    "unknown places with different years": (
        text(
            "Age,Rate",
            "Alphia",
            "2019",
            [row[:2] for row in ages_down()],
            "Betia",
            "2018",
            [row[:2] for row in HALVED[1:]],
        ),
        "f.csv holds 2 series. Choose with --select: 'Alphia', 'Betia', 'all together'.",
        [{"country": "betia"}, {"select": "all together"}],
    ),
    "series": (
        labelled("svæði", "Norður", "Suður"),
        "f.csv holds 2 series. Choose with --select: 'Norður', 'Suður'.",
        [{"select": "suður"}, {"country": "Suður"}],
    ),
    "unit": (
        text(HEAD, ages_down(per=5000)),
        "The rates in f.csv could be per 1,000 or per 10,000 women. Choose with --unit: '1000', '10000'.",
        [{"unit": 10000}],
    ),
    "unit against the title": (
        text("Fertility per 1,000 women", HEAD, ages_down(per=0.5, digits=6)),
        "f.csv says per 1,000 women, but its rates peak at 0.058509. "
        "Choose with --unit: '1', '100', '1000', '10000', '100000'.",
        [{"unit": 1}],
    ),
    "whole numbers": (
        text(HEAD, ages_down(per=5000, digits=0)),
        f"f.csv has whole numbers and no unit, so they may be counts of births. "
        f"{NEEDS_WOMEN} If they are rates, give their unit.",
        [{"unit": 10000}],
    ),
    "a total that may be a mere sum": (
        text(HEAD, groups_down(per=2500), "Total,900,800,700"),
        "The age groups in f.csv could hold yearly rates, or parts that add up to total fertility. "
        "Choose with --values: 'rates', 'group-sums'.",
        [{"values": "group-sums"}],
    ),
    "group sums": (
        text("Total fertility rate by age group", HEAD, groups_down(per=2.5, digits=4)),
        "The age groups in f.csv could hold yearly rates, or parts that add up to total fertility. "
        "Choose with --values: 'rates', 'group-sums'.",
        [{"values": "group-sums"}],
    ),
    "no heading": (
        "year,value\n2018,0.9\n2019,0.8",
        "f.csv has figures by year, but no ages and no heading that says what they are. "
        "Choose with --values: 'tfr', 'mean-age'.",
        [{"values": "tfr"}],
    ),
    "kind": (
        text("Cohort fertility", "year,age,asfr", long_rows(per=0.5)),
        "The years in f.csv could be calendar years or mothers' years of birth. "
        "Choose with --kind: 'period', 'cohort'.",
        [{"kind": "cohort"}, {"kind": "period"}],
    ),
}


@pytest.mark.parametrize("case", QUESTIONS)
def test_a_question_is_asked_and_its_answer_settles_it(case):
    content, message, answers = QUESTIONS[case]
    with refused(message):
        read(content)
    for answer in answers:
        assert read(content, **answer).tfr[2018] == pytest.approx(0.9, abs=0.001)


REFUSALS = {
    "empty": (" \n", "f.csv is empty."),
    "prose": (
        "Dear all,\nsee below.",
        "f.csv has no table of figures by year or age that could be found. "
        "Name its cells with --age-cells, --year-cells and --value-cells.",
    ),
    "counts": (
        text("year,age,births", long_rows(per=1000, digits=0)),
        f"f.csv holds counts of births, not rates. {NEEDS_WOMEN}",
    ),
    "marriages": (text("First marriage rates", WIDE), other_subject("marriages")),
    "marital rates": (text("Births per 1,000 married women", WIDE), other_subject("married women alone")),
    "crude rates": (
        "Year,Birth rate\n2019,7.0\n2020,6.8",
        "f.csv does not hold fertility data: it has no birth rates by age and no total fertility rate.",
    ),
    "rising with age": (
        text("year,age,rate", [[y, a, a / 1000] for y in YEARS for a in AGES]),
        "f.csv does not hold fertility rates: its figures do not rise and fall with age as births do.",
    ),
    "no year": (
        text("age,asfr", [row[1:] for row in long_rows()[:35]]),
        "f.csv has figures but names no year. Give it with --year.",
    ),
    "negative": (
        with_cell(-99),
        "There is a negative figure, -99, on line 52 of f.csv. Leave unknown cells empty.",
    ),
    "slip": (with_cell(11.5), "The rate 11.5 on line 52 of f.csv is more than one birth per woman a year."),
    "twice": (
        with_cell(0.1) + "2019,30,0.2\n",
        "There are two figures for 2019 at age 30, 0.1 and 0.2, on line 52 and line 107 of f.csv. "
        "Keep one, add a label that tells them apart, or mark the cells to read.",
    ),
    "two units": (
        text(HEAD, [[a, x, y, float(z) / 1000] for a, x, y, z in ages_down()]),
        "f.csv gives 0.0014 births per woman in 2020, which cannot be right. "
        "Check that all its figures are in one unit.",
    ),
    "commas for both": (
        text("year,age,asfr", long_rows(per=1000)).replace(".", ","),
        "Line 2 of f.csv has more numbers than there are headings. "
        "If commas are also its decimal marks, save it with semicolons between the cells.",
    ),
    "open quote": (
        PLAIN.replace("2019,30,", '2019,30,"'),
        "f.csv has an unclosed quotation mark on line 52.",
    ),
    "too wide": (
        "1," * 20_000 + "\n1,2",
        "f.csv has more than 50,000,000 cells or 16,384 columns. Keep only the table you need.",
    ),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusals_name_the_cause(case):
    content, message = REFUSALS[case]
    with refused(message):
        read(content)


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        (
            {"country": "Japn"},
            "f.csv has no country 'Japn'. Nearest: 'Japan'. Choose with --country: 'Japan'.",
        ),
        ({"sheet": "A"}, "f.csv is not a workbook, so it has no sheet 'A'."),
        ({"select": "A"}, "f.csv holds one series only, so there is no 'A' to select."),
        ({"kind": "cohorts"}, "Unknown kind 'cohorts'. Did you mean 'cohort'? Allowed: period, cohort."),
        ({"encoding": "utf-32"}, "f.csv is not text in the encoding 'utf-32'."),
    ],
)
def test_a_correction_that_does_not_fit_is_refused(corrections, message):
    with refused(message):
        read("Japan\n" + PLAIN, **corrections)
