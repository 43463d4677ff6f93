"""Habits of particular offices, and rates that no office would publish."""

import pytest
from offices import (
    AGES,
    GROUPS,
    PLAIN,
    TFR,
    YEARS,
    group_rate,
    groups_down,
    long_rows,
    other_subject,
    read,
    text,
    turned,
)
from refusals import refused

from fertsim.populations.observed import adjust_tempo
from fertsim.reader import File, read_first_marriages, read_rates

SPANS = [f"{first}-{first + 4}" for first in GROUPS]


def across(labels, **options):
    return text(turned([["Year", *YEARS], *groups_down(labels, **options)]))


def by_parent():
    rows = [
        [year, parent, span, f"{per * group_rate(year, first):.2f}"]
        for year in YEARS
        for parent, per in (("Mother", 1000), ("Father", 900))
        for span, first in zip(SPANS, GROUPS, strict=True)
    ]
    return text("Year,Parent,Age group,Age-specific fertility rate", rows)


HABITS = {
    "numbered notes": across(["Under 20 [note 4]", *SPANS[1:-1], "45 and over [note 5]"]),
    "note with a stroke": across([*SPANS[:-1], "45 and over 2/"]),
    "measure named once": across([f"연령별출산율:{SPANS[0]}세", *SPANS[1:]]),
    "unit in each heading": across([f"{span}세 (여자인구 1천명당 명)" for span in SPANS]),
    "per 100 in each heading": across([f"{span} ans (pour 100 femmes)" for span in SPANS], per=100, digits=3),
    "total per 100": text("Année,ICF pour 100 femmes", [[year, 100 * tfr] for year, tfr in TFR.items()]),
    "mothers and fathers": by_parent(),
}


@pytest.mark.parametrize("content", HABITS.values(), ids=HABITS)
def test_habits_give_the_same_totals(content):
    assert read(content).tfr.to_dict() == pytest.approx(TFR, abs=0.0005)


def test_fathers_rates_are_refused():
    with refused(other_subject("fathers or men")):
        read(text("Fertility rates by age of father", [["Age", *YEARS]], groups_down()))


def test_a_country_may_have_words_after_it():
    places = {"Canada, place of residence": 1.5, "Quebec, place of residence": 1.7}
    content = text("GEO,Year,TFR", [[place, year, tfr] for place, tfr in places.items() for year in YEARS])
    assert read(content, country="canada").tfr[2019] == 1.5


def test_age_reached_is_noted_from_any_line_of_the_title():
    titles = ("Fécondité par âge atteint dans l'année", "Naissances pour 1000 femmes")
    notes = read(text(*titles, [["Age", *YEARS]], groups_down())).reading.notes
    assert "Ages are those reached during the year, so mean ages are half a year too high." in notes


@pytest.mark.parametrize("rate", [lambda age: 0.04, lambda age: 1.4 * (age in (25, 30)) / 2])
@pytest.mark.parametrize("heading", ["asfr", "order_1"])
def test_the_plain_layout_takes_rates_of_any_shape(heading, rate):
    content = text(f"year,age,{heading}", [[2020, age, rate(age)] for age in AGES])
    assert read(content).tfr[2020] == pytest.approx(1.4)


def test_rates_by_age_do_not_hide_totals_by_order():
    contents = {
        "ages.csv": PLAIN,
        "totals.csv": text("Year,TFR1,TFR2p", [[year, tfr / 2, tfr / 2] for year, tfr in TFR.items()]),
        "means.csv": text("Year,MAB1,MAB2p", [[year, 27.5 + (year - 2018) / 5, 31.5] for year in YEARS]),
    }
    tempo = adjust_tempo(read_rates([File(name, content.encode()) for name, content in contents.items()]))
    assert tempo.by_order
    assert tempo.adjusted_tfr[2019] == pytest.approx(0.8 / 0.8 + 0.8)


def test_first_marriages_are_read_as_rates_but_never_as_counts():
    rates = File("f.csv", text("year,age,first marriage rate", long_rows(per=0.5)).encode())
    assert read_first_marriages(rates).tfr[2018] == pytest.approx(0.9, abs=1e-4)
    with refused(other_subject("marriages")):
        read_first_marriages(
            File("f.csv", text("year,age,marriages", long_rows(per=5000, digits=0)).encode())
        )


def test_tempo_names_the_ages_that_are_too_few():
    with refused("f.csv has no year with a rate at every age of childbearing (its ages are 20–49)."):
        adjust_tempo(read(text("year,age,asfr", [row for row in long_rows() if int(row[1]) >= 20])))
