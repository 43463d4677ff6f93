"""Real downloads against their publishers' own figures."""

import pandas as pd
import pytest
from refusals import refused

from fertsim.reader import File, read_rates


def published(path, column):
    return pd.read_csv(path, sep=r"\s+", skiprows=2, index_col=0)[column]


@pytest.mark.parametrize(
    ("name", "country", "year", "tfr"),
    [
        ("asfrRR_JPN_CZE.txt", "cze", 1999, "1.1395"),
        ("DEUTEasfrRRbo.txt", "DEUTE", 1980, "1.9420"),
        ("WPP2022_FERT_F02_JPN_KOR.csv", "JP", 2005, "1.285"),
        ("estat_demo_frate.tsv", "cz", 1999, "1.132"),
        ("WBIndtfr.csv", "JPN", 1966, "1.58"),
        ("children-per-woman-un.csv", "japan", 2005, "1.245"),
        ("mb010000.csv", None, 1966, "1.58"),
        ("answers/adjTFR.xlsx", "Japan", 2005, "1.377"),
    ],
)
def test_total_fertility(samples, name, country, year, tfr):
    data = read_rates(samples / name, country=country)
    assert f"{data.tfr[year]:.{len(tfr) - 2}f}" == tfr
    assert data.tfr.min() > 0.7


def test_japan_in_every_year(samples):
    data = read_rates(samples / "JPNasfrRR.txt")
    assert data.tfr.to_dict() == pytest.approx(
        published(samples / "answers/JPNtfrRR.txt", "TFR").to_dict(), abs=0.001
    )
    assert (data.name, round(data.mean_age[2005], 3)) == ("Japan", 29.995)


def test_totals_and_mean_ages_belong_together(samples):
    data = read_rates([samples / "JPNtfrRRbo.txt", samples / "JPNmabRRbo.txt"])
    assert (data.tfr_by_order.loc[1968, 5], data.mean_age_by_order.loc[1968, 1]) == (0.021, 25.88)


def test_cohort_table(samples):
    data = read_rates(samples / "DEUTEcft.txt")
    assert (data.kind, data.tfr.empty) == ("cohort", True)
    assert data.by_order[1].loc[1941].sum() == pytest.approx(0.9025, abs=0.0003)


def test_period_table_from_its_births_and_from_its_conditional_rates(samples):
    expected = published(samples / "answers/DEUTEpatfr.txt", "PATFR").to_dict()
    assert read_rates(samples / "DEUTEpft.txt").tfr.to_dict() == pytest.approx(expected, abs=0.002)
    conditional = pd.read_csv(samples / "DEUTEpft.txt", sep=r"\s+", skiprows=2).filter(regex="^(Year|x|m)")
    data = read_rates(File("mi.csv", conditional.to_csv(index=False).encode()))
    assert data.tfr.to_dict() == pytest.approx(expected, abs=0.005)


def test_counts_are_refused_before_a_country_is_asked_for(samples):
    with refused(
        "estat_demo_fordagec_CZ_ES.csv holds counts of births, not rates. Rates need the number of women of "
        "each age as well: add it as a column 'women', or as a second file."
    ):
        read_rates(samples / "estat_demo_fordagec_CZ_ES.csv")


def test_a_population_is_not_fertility(samples):
    with refused(
        "ipss_10-1.xls does not hold fertility data: it has no birth rates by age and no total fertility rate."
    ):
        read_rates(samples / "ipss_10-1.xls")
