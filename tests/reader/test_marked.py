"""Whatever the layout, a user can point at the table."""

import pytest
from offices import (
    GROUPS,
    PLAIN,
    TFR,
    WIDE,
    YEARS,
    group_rate,
    groups_down,
    long_rows,
    read,
    text,
    turned,
    workbook,
)
from refusals import refused

HEAD = [["Age", *YEARS]]
WORDS = [
    "teens",
    "early twenties",
    "late twenties",
    "early thirties",
    "late thirties",
    "early forties",
    "older",
]
SECTIONS = [row for y in YEARS for row in ([y], *([f"{a}-{a + 4}", group_rate(y, a)] for a in GROUPS))]
ALL = {"age_cells": "A2:A8", "year_cells": "B1:D1", "value_cells": "B2:D8"}

MARKED = {
    "all three": (text(HEAD, groups_down()), ALL),
    "ages alone": (text(WIDE), {"age_cells": "a2:a36"}),
    "years alone": (text(WIDE), {"year_cells": "1:1"}),
    "whole columns": (PLAIN, {"age_cells": "B:B", "year_cells": "A:A", "value_cells": "C:C"}),
    "whole columns of a wide table": (
        text(WIDE),
        {"age_cells": "A:A", "year_cells": "1:1", "value_cells": "B:D"},
    ),
    "turned": (text(turned(HEAD + groups_down())), {"age_cells": "B1:H1", "year_cells": "A2:A4"}),
    "one of two columns": (
        text("year,age,a,b", [[*row, 0.3] for row in long_rows()]),
        {"value_cells": "$C$2:$C$106"},
    ),
    "labels at the right and below": (
        text([[*row[1:], row[0]] for row in groups_down()], [YEARS]),
        {"age_cells": "D1:D7", "year_cells": "A8:C8", "value_cells": "A1:C7"},
    ),
    "years that head sections": (
        text(SECTIONS),
        {"age_cells": "A:A", "year_cells": "A:A", "value_cells": "B:B"},
    ),
    "years written once": (
        text([[y if a == "15" else "", a, r] for y, a, r in long_rows()]),
        {"age_cells": "B:B", "year_cells": "A1:A105", "value_cells": "C:C"},
    ),
    "headings that mislead": (text("Deaths and other events", HEAD, groups_down()), {"value_cells": "B3:D9"}),
    "ages in words": (text(HEAD, groups_down(WORDS)), {"ages": "15-49"}),
    "ages as codes": (text(HEAD, groups_down([*range(1, 8)])), ALL | {"ages": "15-49"}),
    "codes in a long table": (
        text("year,grp,asfr", [[y, n, group_rate(y, a)] for y in YEARS for n, a in enumerate(GROUPS, 1)]),
        {"age_cells": "B:B", "ages": "15-49"},
    ),
    "several ranges": (
        text(HEAD, groups_down()[:3], "20-24,1,2,3", groups_down()[3:]),
        {"value_cells": "B2:D4,B6:D9"},
    ),
    "margins in a workbook": (
        workbook(A=[["x"]], B=[[], [], *(["", "", *row] for row in HEAD + groups_down())]),
        {"sheet": "B", "age_cells": "C4:C10", "year_cells": "D3:F3", "value_cells": "D4:F10"},
    ),
    "one country of a long table": (
        text(
            "c,y,a,v",
            [[name, *row] for name, per in (("Chile", 2), ("Peru", 1)) for row in long_rows(per=per)],
        ),
        {"age_cells": "C:C", "year_cells": "B:B", "value_cells": "D:D", "country": "Peru"},
    ),
    "totals": (text([*TFR.items()]), {"year_cells": "A:A", "value_cells": "B:B", "values": "tfr"}),
}


@pytest.mark.parametrize("case", MARKED)
def test_marked_cells_are_read(case):
    content, marks = MARKED[case]
    assert read(content, **marks).tfr.to_dict() == pytest.approx(TFR, abs=0.001)


def test_a_bare_column_of_figures_needs_only_its_ages_year_and_place():
    data = read(text([row[1:2] for row in groups_down()]), ages="15-49", year=1999, place="Utopia")
    assert (data.name, data.tfr.to_dict()) == ("Utopia", pytest.approx({1999: 1.8}, abs=0.001))


def test_a_year_picks_one_of_a_table_that_has_years():
    data = read(PLAIN, year=2019)
    assert (data.years, data.reading.set_aside) == ([2019], {"other years": 70})


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        (
            {"value_cells": "B2-D8"},
            "'B2-D8' names no cells. Write a range such as B2:D36, a column as C:C, or a row as 3:3.",
        ),
        ({"value_cells": "X90:Y99"}, "f.csv has nothing in the cells 'X90:Y99'."),
        ({"value_cells": "B2:B3,C5:C6"}, "The ranges 'B2:B3,C5:C6' must share their rows or their columns."),
        ({"age_cells": "A2:B8"}, "The ages must be in one row or one column, not in 'A2:B8'."),
        (
            {"year_cells": "A2:A8"},
            "The cells marked as years hold none that can be read: the first is '15-19'.",
        ),
        ({"ages": "15-44"}, "The ages 15-44 cannot be shared evenly among 7 rows."),
        ({"year": 1990}, "f.csv has no figures for 1990; it has 2018–2020."),
        ({"year": "soon"}, "The year must be from 1700 to 2200, not 'soon'."),
    ],
)
def test_marks_that_do_not_fit_are_refused(marks, message):
    with refused(message):
        read(text(HEAD, groups_down()), **marks)
