"""Tables that are already in pandas, and things that are no table at all."""

import doctest

import pandas as pd
import pytest
from offices import GROUPS, TFR, YEARS, group_rate, read, text
from refusals import refused

from fertsim import reader
from fertsim.reader import read_rates

LONG = pd.DataFrame(
    [(year, f"{age}-{age + 4}", group_rate(year, age)) for year in YEARS for age in GROUPS],
    columns=["year", "age", "asfr"],
)
WIDE = LONG.pivot(index="year", columns="age", values="asfr")
SINGLE = read(text("year,age,asfr", LONG.to_numpy().tolist())).rates
FIRSTS = [*GROUPS] * 3

FRAMES = {
    "long": LONG,
    "row numbers that look like ages": LONG.set_axis(range(15, 36)),
    "row numbers that look like years": LONG.set_axis(range(1990, 2011)),
    "ages across": WIDE,
    "years across": WIDE.T,
    "unnamed axes": SINGLE.rename_axis(index=None, columns=None),
    "unnamed axes, turned": SINGLE.rename_axis(index=None, columns=None).T,
    "a result's own rates": SINGLE,
    "two levels down": LONG.set_index(["year", "age"]),
    "two levels across": LONG.set_index(["year", "age"]).unstack(),
    "series": LONG.set_index(["year", "age"])["asfr"],
    "series without a name": WIDE.stack(),
    "series of totals": pd.Series(TFR, name="tfr"),
    "categories": LONG.astype({"age": "category", "year": "Int64", "asfr": "float32"}),
    "intervals closed left": LONG.assign(age=pd.cut(FIRSTS, range(15, 51, 5), right=False)),
    "intervals of completed years": LONG.assign(age=pd.cut(FIRSTS, range(14, 50, 5))),
    "intervals between birthdays": WIDE.set_axis(pd.interval_range(15, 50, freq=5), axis=1),
    "dates": WIDE.set_axis(pd.to_datetime([*map(str, YEARS)])),
    "periods": WIDE.set_axis(pd.period_range("2018", periods=3, freq="Y")),
}


@pytest.mark.parametrize("case", FRAMES)
def test_every_frame_gives_the_same_rates(case):
    data = read_rates(FRAMES[case])
    assert data.tfr.to_dict() == pytest.approx(TFR, abs=1e-5)
    assert "totals" in case or data.mean_age[2019] == pytest.approx(29.6, abs=0.05)


def test_a_missing_rate_is_not_zero():
    assert list(read_rates(LONG.assign(asfr=LONG["asfr"].mask(LONG.index == 3))).tfr.index) == [2019, 2020]


@pytest.mark.parametrize("source", [3, None, {"year": 2020}])
def test_what_is_no_file_is_told_what_to_write(source):
    with refused(
        f"Cannot read rates from {source}. Give a file's path, as in read_rates('rates.csv'), "
        "or a pandas DataFrame with the columns year, age and asfr."
    ):
        read_rates(source)


def test_a_country_is_sent_to_the_shipped_figures():
    with refused("There is no file 'Japan'. For the UN's figures, write fertsim.country_data('Japan')."):
        read_rates("Japan")


def test_the_example_in_the_docstring():
    assert tuple(doctest.testmod(reader)) == (0, 5)
