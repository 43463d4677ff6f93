"""Invented figures, and ways of writing them down as statistical offices do."""

import io
import math

import openpyxl

from fertsim.reader import File, read_rates

AGES = range(15, 50)
GROUPS = range(15, 50, 5)
TFR = {2018: 1.8, 2019: 1.6, 2020: 1.4}
YEARS = list(TFR)
_SHAPE = {age: math.exp(-((age - 29) ** 2) / 60) for age in AGES}


def rate(year, age):
    return TFR[year] * _SHAPE[age] / sum(_SHAPE.values())


def group_rate(year, first):
    return sum(rate(year, age) for age in range(first, first + 5)) / 5


def long_rows(age=str, year=str, per=1, digits=6):
    return [[year(y), age(a), f"{rate(y, a) * per:.{digits}f}"] for y in YEARS for a in AGES]


def ages_down(age=str, per=1000, digits=3):
    return [[age(a), *(f"{rate(y, a) * per:.{digits}f}" for y in YEARS)] for a in AGES]


def groups_down(labels=None, per=1000, digits=2):
    labels = labels or [f"{first}-{first + 4}" for first in GROUPS]
    return [
        [label, *(f"{group_rate(y, first) * per:.{digits}f}" for y in YEARS)]
        for label, first in zip(labels, GROUPS, strict=True)
    ]


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def text(*parts, between=",", end="\n", comma=False):
    """Each part is one line of text, or a list of rows."""

    def cell(value):
        value = str(value).replace(".", ",") if comma and str(value)[:1].isdigit() else str(value)
        return f'"{value}"' if between in value else value

    lines = []
    for part in parts:
        lines += [part] if isinstance(part, str) else [between.join(map(cell, row)) for row in part]
    return end.join(lines) + end


def workbook(**sheets):
    def typed(value):
        try:
            return float(value)
        except ValueError:
            return value or None

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([typed(value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def read(content, **corrections):
    return read_rates(File("f.csv", content.encode() if isinstance(content, str) else content), **corrections)


def other_subject(subject):
    return (
        f"f.csv holds figures for {subject}, going by its headings. If they are all women's birth rates by age, "
        "correct its values to 'rates'."
    )


PLAIN = text("year,age,asfr", long_rows())
WIDE = [["Age", *YEARS], *ages_down()]
