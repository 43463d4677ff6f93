"""The same invented rates, written in many ways, must always give the same totals."""

from pathlib import Path

import pytest
from offices import (
    AGES,
    GROUPS,
    PLAIN,
    TFR,
    WIDE,
    YEARS,
    ages_down,
    group_rate,
    groups_down,
    long_rows,
    rate,
    read,
    text,
    turned,
    workbook,
)

from fertsim.reader import read_rates


def open_groups(first, last, between="{}-{}"):
    return groups_down([first, *(between.format(age, age + 4) for age in GROUPS[1:-1]), last])


def counts(women=50_000):
    return [[y, a, round(rate(y, a) * women), women] for y in YEARS for a in AGES]


def scaled(rows, by):
    return [[row[0], *(f"{float(value) * by:.3f}" for value in row[1:])] for row in rows]


def aligned(rows):
    return ["".join(f"{cell!s:>14}" for cell in row) for row in rows]


HEAD = [["Age", *YEARS]]
ERAS = ["平成30年", "令和元年", "2"]
TOTAL_ROW = [["Total", *(total * 1000 for total in TFR.values())]]
BY_YEAR = {y: [[a, f"{rate(y, a):.6f}"] for a in AGES] for y in YEARS}

LAYOUTS = {
    "plain": PLAIN,
    "capitals and other order": text("ASFR,AGE,YEAR", [row[::-1] for row in long_rows()]),
    "no header": text(long_rows()),
    "newest first": text("year,age,asfr", long_rows()[::-1]),
    "pandas index": text(",year,age,asfr", [[i, *row] for i, row in enumerate(long_rows())]),
    "floats for labels": text("year,age,asfr", long_rows(age="{}.0".format, year="{}.0".format)),
    "mid-year ages": text("year,age,asfr", long_rows(age="{}.5".format)),
    "dates": text("date,age,rate", long_rows(year="{}-01-01".format)),
    "scientific": text("year,age,asfr", [[y, a, f"{rate(y, a):.5E}"] for y in YEARS for a in AGES]),
    "spaces after commas": text("year, age, asfr", long_rows(), between=", "),
    "old Mac line ends": text("year,age,asfr", long_rows(), end="\r"),
    "double spaced": text("year,age,asfr", long_rows(), end="\n\n"),
    "single spaces": text(
        "Fertility per 1000 women since 2018", "Year Age Rate", long_rows(per=1000), between=" "
    ),
    "aligned with words": text(*aligned([["Year", "Age", "Rate"], *long_rows(age="{} years".format)])),
    "aligned without corner": text(*aligned([["", *YEARS], *groups_down()])),
    "markdown": text(
        "|year|age|asfr|", "|---|---|---|", [["", *row, ""] for row in long_rows()], between="|"
    ),
    "excel separator line": text("sep=;", "year;age;asfr", long_rows(), between=";", comma=True),
    "quoted decimal commas": text("year,age,asfr", long_rows(), comma=True),
    "three decimals and commas": text(WIDE, between=";", comma=True),
    "utf-8 mark": PLAIN.encode("utf-8-sig"),
    "utf-16": text(WIDE, between="\t", end="\r\n").encode("utf-16"),
    "utf-16 unmarked": PLAIN.encode("utf-16-be"),
    "year written once": text("year,age,asfr", [[y if a == "15" else "", a, r] for y, a, r in long_rows()]),
    "year as a section": text("Age,Rate", *(part for y in YEARS for part in (str(y), BY_YEAR[y]))),
    "year with total above its ages": text(
        "Age,Rate", *(part for y in YEARS for part in (f"{y},{TFR[y]}", BY_YEAR[y]))
    ),
    "a table for each year": text(
        *(part for y in YEARS for part in (f"Fertility rates in {y}", "Age,Rate", BY_YEAR[y], ""))
    ),
    "header repeated": text("year,age,asfr", long_rows()[:50], "year,age,asfr", long_rows()[50:]),
    "continued": text(
        "Fertility rates",
        [row[:3] for row in WIDE],
        "",
        "Fertility rates (continued)",
        [row[::3] for row in WIDE],
    ),
    "side by side": text(
        [["Age", *YEARS] * 2], [a + b for a, b in zip(WIDE[1:19], [*WIDE[19:], []], strict=True)]
    ),
    "ages across": text(turned([["Year", *YEARS], *ages_down()])),
    "ages across with a total": text(turned([["Year", *YEARS], *TOTAL_ROW, *ages_down()])),
    "ages in column names": text(
        turned([["year", *YEARS], *groups_down([f"asfr_{a}_{a + 4}" for a in GROUPS])])
    ),
    "caption above ages": text(
        "Fertility rates", ",Age of women", turned([["Year", *YEARS], *groups_down(), ["TFR", *TFR.values()]])
    ),
    "per 10,000 whole numbers": text("Births per 10 000 women", HEAD, ages_down(per=10_000, digits=0)),
    "per 10,000 unstated": text(HEAD, ages_down(per=10_000, digits=1)),
    "unit in a footnote": text(HEAD, ages_down(per=10_000, digits=0), "Note: per 10,000 women."),
    "groups per 10,000 near 2000": text("Rates per 10,000 women", HEAD, groups_down(per=10_000, digits=0)),
    "grouped digits": text(
        "Rates per 10,000 women",
        HEAD,
        [[a, *(f"{float(v):,.1f}" for v in vs)] for a, *vs in groups_down(per=10_000)],
    ),
    "total rows": text(HEAD, TOTAL_ROW, ages_down(), [["15-49", 50, 45, 40]]),
    "groups for one year, singles for the rest": text(
        HEAD, TOTAL_ROW, [[a, ":", y, z] for a, _, y, z in ages_down()], groups_down()
    ),
    "a subtotal of the oldest": text(HEAD, "40+,9.9,9.9,9.9", groups_down()),
    "singles and their groups": text(WIDE, groups_down()),
    "flags after values": text(HEAD, [[a, f"{x} p", f"{y}*", f"{z} (e)"] for a, x, y, z in ages_down()]),
    "flag columns": text("Age,2018,,2019,,2020,", [[a, x, "", y, "b", z, "p"] for a, x, y, z in ages_down()]),
    "flag column with digits": text("year,age,asfr,flag", [[*row, 1] for row in long_rows()]),
    "marked years": text("Age,2018 1),2019*,2020p", ages_down()),
    "databank years": text("Age,2018 [YR2018],2019 [YR2019],2020 [YR2020]", ages_down()),
    "notes around": text(
        "Table,3",
        "Fertility by age",
        "Last updated,2024",
        "",
        WIDE,
        "",
        "1,Provisional figures",
        "Source: the office, 2024",
    ),
    "second table below": text("Fertility rates", WIDE, "", "Marriage rates", HEAD, scaled(ages_down(), 0.5)),
    "second table above": text(
        "Abortions per 1,000 women", HEAD, scaled(ages_down(), 0.6), "", "Births per 1,000 women", WIDE
    ),
    "second table in Icelandic": text("Frjósemi", WIDE, "", "Hjónavígslur", HEAD, scaled(ages_down(), 0.5)),
    "second table of mean ages": text(WIDE, "", "Year,Mean age", [[y, 29.5] for y in YEARS]),
    "second table of countries": text(
        WIDE, "", "Total fertility rate", "Country,2019,2020", "France,1.9,1.8", "Spain,1.2,1.2"
    ),
    "counts above rates": text(
        HEAD, "Number of births", ages_down(per=90_000, digits=0), "Rates per 1,000 women", ages_down()
    ),
    "counts beside rates": text(
        "Births and fertility rates",
        ",Number,,,Rate,,",
        [["Age", *YEARS, *YEARS]],
        [a + b[1:] for a, b in zip(ages_down(per=9000, digits=0), ages_down(), strict=True)],
    ),
    "group starts": text(HEAD, groups_down(list(GROUPS))),
    "group middles": text(HEAD, groups_down([first + 2.5 for first in GROUPS])),
    "groups that touch": text(HEAD, groups_down([f"{first}-{first + 5}" for first in GROUPS])),
    "English open groups": text(HEAD, open_groups("Under 20", "45 and over", "{} to {} years")),
    "signs for open groups": text(HEAD, open_groups("<20", "45+")),
    "inclusive open groups": text(HEAD, open_groups("≤19", ">44", "{}–{}")),
    "Finnish open groups": text([["Ikä", *YEARS]], open_groups("alle 20", "45 tai yli")),
    "German": text(
        "Lebendgeborene je 1 000 Frauen",
        [["Alter der Mütter", *YEARS]],
        groups_down([f"{first} bis unter {first + 5} Jahre" for first in GROUPS]),
        between=";",
        comma=True,
    ).encode("cp1252"),
    "French": text(
        "Taux de fécondité pour 10 000 femmes",
        turned([["Année", *YEARS], *ages_down("{} ans".format, 10_000, 0)]),
        between=";",
    ).encode("cp1252"),
    "Spanish": text(
        "Edad;Periodo;Total",
        [[f"De {a} a {a + 4} años", y, f"{group_rate(y, a) * 1000:.2f}"] for a in GROUPS for y in YEARS],
        between=";",
        comma=True,
    ).encode("cp1252"),
    "Czech": text(
        "Míry plodnosti podle věku", [["Věk matky", *YEARS]], ages_down(), between=";", comma=True
    ).encode("cp1250"),
    "Russian": text(
        "Родившиеся на 1000 женщин в возрасте",
        turned([["Годы", *YEARS], *groups_down()]),
        between=";",
        comma=True,
    ).encode("cp1251"),
    "Korean": text(
        "연령별 출산율",
        turned(
            [
                ["시점", *YEARS],
                ["합계출산율", *TFR.values()],
                *groups_down([f"{a}-{a + 4}세" for a in GROUPS]),
            ]
        ),
    ).encode("cp949"),
    "Japanese eras across": text(
        "母の年齢別出生率（女性人口千対）",
        [["年　齢", *ERAS]],
        groups_down([f"{a}～{a + 4}歳" for a in GROUPS]),
    ).encode("cp932"),
    "Japanese eras down": text(
        turned([["年次", "平成 30", "31", "令和 2"], *ages_down("{}歳".format)])
    ).encode("cp932"),
    "era letters": text(turned([["Year", "H30", "R1", "R2"], *groups_down()])),
    "eras beside years": text(turned([["年次", *ERAS], ["", *YEARS], *groups_down()])),
    "short years": text(turned([["Year", "2018", "19", "20"], *groups_down()])),
    "full-width digits": text(WIDE).translate({ord(d): ord(d) + 0xFEE0 for d in "0123456789"}),
    "groups that add up to the total": text(
        "合計特殊出生率（年齢階級別内訳）", HEAD, [["総数", *TFR.values()]], groups_down(per=5, digits=4)
    ),
    "SDMX": text(
        "DATAFLOW,LAST UPDATE,freq,unit,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
        [
            ["ESTAT:X(1.0)", "01/02/24 11:00:00", "A", "NR", f"Y{a}", "CZ", y, r, "p" * (y == "2020")]
            for y, a, r in long_rows()
        ],
    ),
    "UN long": text(
        "LocID,Location,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,ASFR,PASFR,Births",
        [
            [392, "Japan", "Medium", y, y + 0.5, f"{a}-{a + 4}", a, 5, group_rate(y, a) * 1000, 14.2, 88.1]
            for y in YEARS
            for a in GROUPS
        ],
    ),
    "births and women": text("year,age,births,women", counts()),
    "births and exposure with grouped digits": text(
        "Year;Age;Births;Exposure",
        [[y, a, f"{b:,}".replace(",", "."), "50.000"] for y, a, b, _ in counts()],
        between=";",
    ),
    "women in thousands": text(
        "Year,Age,Live births,Female population (thousands)", [[*row[:3], 50.0] for row in counts()]
    ),
    "births and women as rows": text(
        "year,age,indicator,value",
        [[y, a, name, n] for y, a, b, w in counts() for name, n in (("Births", b), ("Women", w), ("Men", 9))],
    ),
    "births above women": text(
        "Live births",
        HEAD,
        ages_down(per=50_000, digits=0),
        "",
        "Number of women",
        HEAD,
        [[a, *[50_000] * 3] for a in range(90)],
    ),
    "workbook": workbook(Notes=[["About"], ["Released", 2024]], Data=[["Fertility"], [], *WIDE]),
    "workbook with margins": workbook(Data=[[], ["", "", "Fertility"], *(["", "", *row] for row in WIDE)]),
    "a sheet for each year": workbook(**{str(y): [["Age", "Rate"], *BY_YEAR[y]] for y in YEARS}),
    "births and women on two sheets": workbook(
        Births=HEAD + groups_down(per=250_000, digits=0), Women=HEAD + [[a, *[50_000] * 3] for a in AGES]
    ),
    "a sheet of deaths first": workbook(Deaths=HEAD + scaled(ages_down(), 0.5), Fertility=WIDE),
    "exponents for labels": text(
        "year,age,asfr", [[f"{y:.3E}", f"{a:.1E}", rate(y, a)] for y in YEARS for a in AGES]
    ),
    "a spreadsheet's sum under groups": text(
        HEAD, groups_down(), [["Total", *(200 * total for total in TFR.values())]]
    ),
    "packed keys": text([["unit,age,geo\\time", *YEARS]], ages_down("NR,Y{},CZ".format, 1, 6), between="\t"),
    "per 100": text("Nombre de naissances pour 100 femmes", HEAD, groups_down(per=100, digits=3)),
    "per 100,000": text("Births per 100,000 women", HEAD, groups_down(per=100_000, digits=0)),
    "untitled above titled": text(
        WIDE, "", "Fertility rates of foreign-born women", HEAD, ages_down(per=500)
    ),
    "open single ages": text(HEAD, ages_down(lambda a: {15: "15 and under", 49: "49 and over"}.get(a, a))),
    "open ages beside singles": text(
        HEAD, "Under 15,0,0,0", ages_down(), "50 or more,0,0,0", "Not stated,.,.,."
    ),
    "groups within a group": text(
        HEAD,
        "10-14,0,0,0",
        groups_down()[:1],
        [
            [f"{a}-{b}", *(1000 * sum(rate(y, x) for x in range(a, b + 1)) / (b + 1 - a) for y in YEARS)]
            for a, b in ((15, 17), (18, 19))
        ],
        groups_down()[1:],
    ),
    "ages from and to": text(
        "year,age_from,age_to,asfr", [[y, a, a + 4, group_rate(y, a)] for y in YEARS for a in GROUPS]
    ),
    "indicators that hold the age": text(
        "REF_DATE,GEO,DGUID,Characteristics,UOM,UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS",
        [
            [
                y,
                "Canada",
                "2016A000011124",
                name,
                "Rate",
                255,
                "units",
                0,
                f"v{21548700 + n}",
                f"1.{n + 1}",
                value,
                "",
                1,
            ]
            for y in YEARS
            for n, (name, value) in enumerate(
                [
                    ("Crude birth rate, live births per 1,000 population", 10.1),
                    ("Total fertility rate per 1,000 females", TFR[y] * 1000),
                ]
                + [
                    (f"Age-specific fertility rate, females {a} to {a + 4} years", 1000 * group_rate(y, a))
                    for a in GROUPS
                ]
            )
        ],
    ),
    "Korean indicators": text(
        [["항목", *YEARS], ["출생아수(명)", 326822, 302676, 272337], ["합계출산율(명)", *TFR.values()]],
        groups_down([f"모의 연령별 출산율:{a}-{a + 4}세" for a in GROUPS]),
    ),
    "a change beside the years": text([[*HEAD[0], "% change"]], [[*row, -12.5] for row in groups_down()]),
    "series and year in one heading": text(
        [["Age", *(f"{area} {y}" for area in ("Urban", "Total") for y in YEARS)]],
        [a + b[1:] for a, b in zip(groups_down(per=800), groups_down(), strict=True)],
    ),
    "a heading with its own total": text(
        HEAD, "Urban,41.1,36.5,32.0", groups_down(per=800), "Total,51.4,45.7,40.0", groups_down()
    ),
    "a year in the middle of its columns": text(
        [["", *(cell for y in YEARS for cell in ("", y, ""))], ["Age", *["lower", "rate", "upper"] * 3]],
        [[a, *(round(rate(y, a) * k, 6) for y in YEARS for k in (0.9, 1, 1.1))] for a in AGES],
    ),
    "intervals of R": text(HEAD, groups_down([f"[{a},{a + 5})" for a in GROUPS])),
    "groups run together": text(HEAD, groups_down([f"{a}{a + 4}" for a in GROUPS])),
    "row names of R": '"year" "age" "asfr"\n'
    + "".join(f'"{n}" {y} "{a}" {r}\n' for n, (y, a, r) in enumerate(long_rows(), 36)),
    "years under a caption": text("Age,Year of event,,", [["", *YEARS]], ages_down()),
    "units under the years": text(HEAD, ",‰,‰,‰", ages_down()),
    "empty columns and rows": text(
        [["Age", "", 2018, "", 2019, "", 2020]],
        [row for a, x, y, z in ages_down() for row in ([a, "", x, "", y, "", z], [""] * 7)],
    ),
    "Turkish with words around ages": text(
        [["Annenin yaşı", *YEARS]], ages_down("{} yaşında".format), [["Toplam", 1800, 1600, 1400]]
    ),
    "total in an unknown language": text(
        [["Aldur", *YEARS], ["Alls", 1800.0, 1600.0, 1400.0]], ages_down("{} ára".format)
    ),
    "years with words": text([["연령", *(f"{y}년" for y in YEARS)]], ages_down("만 {}세".format)),
    "row numbers": text([["No.", "Age", *YEARS]], [[n, *row] for n, row in enumerate(groups_down(), 1)]),
    "mean age under the rates": text(
        WIDE, [["Total fertility rate", *TFR.values()], ["Mean age", 29.6, 29.6, 29.6]]
    ),
    "weights beside rates": text(
        "year,age,asfr,se,n", [[*row, 0.002, 1850 + int(row[1])] for row in long_rows()]
    ),
    "ages across twice": text(
        [
            ["", "Births", *[""] * 6, "Births per 1,000 women"],
            ["Year", *[f"{a}-{a + 4}" for a in GROUPS] * 2],
        ],
        [
            [y, *(round(group_rate(y, a) * 9e4) for a in GROUPS), *(group_rate(y, a) * 1000 for a in GROUPS)]
            for y in YEARS
        ],
    ),
    "births and women under each year": text(
        [["", *(cell for y in YEARS for cell in (y, ""))], ["Age", *["Births", "Women"] * 3]],
        [[a, *(n for y in YEARS for n in (round(rate(y, a) * 19_500, 2), 19_500))] for a in AGES],
    ),
    "women who number like years": text(
        "year,age,births,women", [[y, a, rate(y, a) * (1950 + a), 1950 + a] for y in YEARS for a in AGES]
    ),
    "totals down": text(
        "Year,Births,Crude birth rate,Total fertility rate", [[y, 90_000, 7.5, TFR[y]] for y in YEARS]
    ),
    "totals across": text([["Indicator", *YEARS], ["Birth rate", 7.5, 7.4, 7.3], ["TFR", *TFR.values()]]),
    "totals per 1,000": text("Year,TFR", [[y, f"{TFR[y] * 1000:,.1f}"] for y in YEARS]),
    "totals named in the title": text("Children per woman", "Year,Value", list(TFR.items())),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_totals(layout):
    data = read(LAYOUTS[layout])
    assert data.kind == "period"
    assert data.tfr.to_dict() == pytest.approx(TFR, abs=0.002)
    if not layout.startswith("totals"):
        assert data.mean_age[2019] == pytest.approx(29.6, abs=0.05)


SHARES = (0.5, 0.3, 0.2)
SPLIT = [[y, a, *(f"{rate(y, a) * share:.6f}" for share in SHARES)] for y in YEARS for a in AGES]
ORDERS = {
    "plain": text("year,age,order_1,order_2,order_3+", SPLIT),
    "HFD": text("Year Age ASFR1 ASFR2 ASFR3p", SPLIT, between=" "),
    "words": text(
        "Year,Age,First births per woman,Second births per woman,Third and higher births per woman", SPLIT
    ),
    "numbers under a caption": text(",,Birth order", "Year,Age,1,2,3+", SPLIT),
    "Japanese": text("年次,年齢,第1子,第2子,第3子以上", SPLIT),
    "long": text(
        "year,age,birth order,rate",
        [
            [y, a, o, r]
            for y, a, *rs in SPLIT
            for o, r in zip(("Total", 1, 2, "GE3"), (rate(y, a), *rs), strict=True)
        ],
    ),
    "under each year": text(
        [["", *(cell for y in YEARS for cell in (y, "", ""))], ["Age", *["1st", "2nd", "3rd+"] * 3]],
        [[a, *(rate(y, a) * share for y in YEARS for share in SHARES)] for a in AGES],
    ),
    "a sheet each": workbook(
        **{
            name: HEAD + scaled(ages_down(), share)
            for name, share in zip(("Order 1", "Order 2", "Order 3+"), SHARES, strict=True)
        }
    ),
    "counts": text(
        "year,age,women,births order 1,births order 2,births order 3+",
        [[y, a, 10**6, *(round(float(r) * 10**6) for r in rs)] for y, a, *rs in SPLIT],
    ),
}


@pytest.mark.parametrize("layout", ORDERS)
def test_birth_orders(layout):
    data = read(ORDERS[layout])
    assert data.tfr.to_dict() == pytest.approx(TFR, abs=0.001)
    assert data.tfr_by_order.loc[2018].to_dict() == pytest.approx({1: 0.9, 2: 0.54, 3: 0.36}, abs=0.001)
    assert data.last_order_open


@pytest.mark.parametrize(
    ("content", "corrections"),
    [
        (text([row[:2] for row in WIDE]), {}),
        (text(turned([row[:2] for row in WIDE])).replace("Age", "Year"), {}),
        (text("Fertility rates, 2018", "Age,Rate", BY_YEAR[2018]), {}),
        (text("Fertility rates, 2018", "Age,France,Spain,Italy", ages_down()), {"country": "france"}),
        (
            text(
                "country,year,age,asfr", [[code, 2018, a, r] for code in (392, 410) for a, r in BY_YEAR[2018]]
            ),
            {"country": "410"},
        ),
        (
            text(
                "region,year,age,asfr",
                [[f"District {n}", 2018, *row] for n in range(45) for row in BY_YEAR[2018]],
            ),
            {"country": "District 7"},
        ),
        ("year,tfr\n2018,1.8", {}),
        ("Country,2018\nFrance,1.8\nSpain,1.2", {"country": "France", "values": "tfr"}),
        (text("Period,Age,ASFR", [["2016-2020", a, r] for a, r in BY_YEAR[2018]]), {}),
    ],
    ids=[
        "column",
        "row",
        "year in title",
        "countries across",
        "numeric codes",
        "numbered places",
        "one total",
        "one each",
        "span",
    ],
)
def test_a_single_year(content, corrections):
    assert read(content, **corrections).tfr.to_dict() == pytest.approx({2018: 1.8}, abs=0.001)


def test_old_excel():
    assert read_rates(Path(__file__).parent / "old_excel.xls").tfr.to_dict() == pytest.approx(TFR, abs=0.001)


def test_competing_risks():
    data = read(text("cohort,age,premarital,other", [row[:4] for row in SPLIT]))
    assert {cause: rates.loc[2018].sum() for cause, rates in data.by_cause.items()} == pytest.approx(
        {"premarital": 0.9, "other": 0.54}, abs=0.001
    )
    assert (data.kind, data.tfr[2018]) == ("cohort", pytest.approx(1.44, abs=0.001))


def cohort_rows(unreached):
    return [[c, a, rate(2018, a) if c + a <= 2020 else unreached] for c in range(1970, 1991) for a in AGES]


def cohorts_across(unreached):
    return [
        ["Age", *range(1970, 1991)],
        *([a, *(row[2] for row in cohort_rows(unreached) if row[1] == a)] for a in AGES),
    ]


@pytest.mark.parametrize(
    "content",
    [
        text("Cohort Age ASFR", cohort_rows("."), between=" "),
        text("Year of birth,Age,Rate", [row for row in cohort_rows("") if row[2]]),
        text("cohort,age,asfr", cohort_rows(0)),
        text("Fertility rates by birth cohort", cohorts_across("")),
        text(cohorts_across("..")),
    ],
    ids=["dots", "rows left out", "zeros", "title", "shape alone"],
)
def test_unfinished_cohorts_have_no_total(content):
    data = read(content)
    assert data.kind == "cohort"
    assert data.tfr.to_dict() == pytest.approx({1970: 1.8, 1971: 1.8})
    assert data.cohort_fertility().loc[1990, "last_age"] == 30
