"""Known rates, written in a random layout. `python tests/random_layouts.py 20000` reads that many and counts."""

import io
import itertools
import math
import random
import sys
from collections import Counter
from dataclasses import dataclass

import openpyxl
from offices import text

from fertsim.errors import InputError
from fertsim.reader import File, read_rates

PLACES = ["Norway", "Kenya", "Chile", "Fiji", "Japan", "Alphia", "Betia", "Upper Gammia", "Nord-ovest"]
# Title, the unit, and the headings for year, age, place, sex, mothers, fathers, total, rate, lower and upper.
LANGUAGES = [
    "Age-specific fertility rates|per {} women|Year|Age|Country|Parent|Mother|Father|Total|Rate|Lower|Upper",
    "Fertility by age|births per {} women|Period|Age group|Region|Sex|Women|Men|All ages|Value|95% CI low|95% CI high",
    "Geburtenziffern|je {} Frauen|Jahr|Alter|Land|Geschlecht|Frauen|Männer|Insgesamt|Wert|Untergrenze|Obergrenze",
    "Taux de fécondité|pour {} femmes|Année|Âge|Pays|Sexe|Mères|Pères|Ensemble|Taux|Borne inférieure|Borne supérieure",
    "Tasas de fecundidad|por {} mujeres|Año|Edad|País|Sexo|Madres|Padres|Total|Valor|Límite inferior|Límite superior",
    "Fruktsamhet|per {} kvinnor|år|ålder|region|kön|kvinnor|män|totalt|värde|lower|upper",
]
GROUP_STYLES = [
    "{}-{}",
    "{} - {}",
    "{}–{} years",
    "{} to {}",
    "Y{}-{}",
    "X{}.{}",
    "age_{}_{}",
    "[{},{}]",
    "a{}{}",
]
SINGLE_STYLES = ["{}", "{}", "{} years", "Y{}", "age{}"]
YEAR_STYLES = ["{}", "{}", "{}", "{} (C)", "{} (+U)", "{}*", "X{}", "{}p", "{} 1)"]
NOTES = ["Source: Statistical Office, 2024", "1) Provisional figures.", "Note: 3 districts are not covered."]


@dataclass
class Case:
    """`rates` are per woman, by year and span of age."""

    file: File
    options: dict
    rates: dict
    rows: list


def _schedule(rng, spans, fathers):
    total, peak, spread = rng.uniform(1.0, 6.0), rng.uniform(25, 31) + 4 * fathers, rng.uniform(5, 6.5)
    curve = {age: math.exp(-(((age - peak) / spread) ** 2) / 2) for age in range(10, 60)}
    scale = total / sum(curve.values())
    return {span: scale * sum(curve[age] for age in range(*span)) / (span[1] - span[0]) for span in spans}


def _age_labels(rng, spans):
    if spans[0][1] - spans[0][0] == 1:
        style = rng.choice(SINGLE_STYLES)
        return {span: style.format(span[0]) for span in spans}
    style = rng.choice(GROUP_STYLES)
    labels = {(first, end): style.format(first, end - 1) for first, end in spans}
    if style[0] == "{" and rng.random() < 0.4:
        labels[spans[0]] = rng.choice(["Under {}", "<{}"]).format(spans[0][1])
        labels[spans[0]] = rng.choice([labels[spans[0]], f"0 - {spans[0][1] - 1}"])
        labels[spans[-1]] = rng.choice(["{}+", "{} and over", "{} - 99"]).format(spans[-1][0])
    return labels


def _merged(keys, rng):
    """An outer label is written once for its cells, as merged cells are saved."""
    if rng.random() < 0.5:
        return [list(key) for key in keys]
    return [
        ["" if row and depth < len(key) - 1 and key[: depth + 1] == keys[row - 1][: depth + 1] else label
         for depth, label in enumerate(key)]
        for row, key in enumerate(keys)
    ]  # fmt: skip


def _lay_out(rng, labels, headings, cell, value_heading):
    """Each dimension goes down, across, or into headings above sections or whole tables."""
    where = {name: rng.choice(["down", "down", "across", "above"]) for name in labels}
    where["age"] = rng.choice(["down", "down", "across"])
    if "bound" in where:
        where["bound"] = rng.choice(["across", "across", "down"])
    if "down" not in where.values():
        where["year"] = "down"
    order = sorted(labels, key=lambda name: {"age": 2, "bound": 3}.get(name, 0) + rng.random() * 1.5)
    down, across, above = (
        [name for name in order if where[name] == side] for side in ("down", "across", "above")
    )

    def keys(names):
        return list(itertools.product(*(labels[name] for name in names)))

    def written(names):
        return _merged(
            [tuple(labels[name][key] for name, key in zip(names, each, strict=True)) for each in keys(names)],
            rng,
        )

    top = [list(row) for row in zip(*written(across), strict=True)] or [[value_heading]]
    corner = [headings[name] for name in down] if not across or rng.random() < 0.8 else [""] * len(down)
    header = [[""] * len(down) + row for row in top[:-1]] + [corner + top[-1]]
    stacked, gap, side = above and rng.random() < 0.5, [[]] * rng.choice([0, 1, 2]), written(down)
    rows, previous = [] if stacked else header, ()
    for outer in keys(above):
        changed = next((depth for depth, key in enumerate(previous) if key != outer[depth]), 0)
        start = 0 if stacked else changed
        rows += gap + [[labels[name][key]] for name, key in zip(above[start:], outer[start:], strict=True)]
        rows += header if stacked else []
        for key, texts in zip(keys(down), side, strict=True):
            places = (
                dict(zip(above + down + across, outer + key + each, strict=True)) for each in keys(across)
            )
            rows.append(texts + [cell(**place) for place in places])
        previous = outer
    return rows


def _as_file(rng, rows):
    if rng.random() < 0.05:
        book, stream = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(
                [float(cell) if cell.replace(".", "", 1).isdigit() else cell or None for cell in row]
            )
        book.save(stream)
        return File("f.xlsx", stream.getvalue())
    width = max(map(len, rows)) * (rng.random() < 0.6)
    between = rng.choice(",;\t")
    comma = between != "," and rng.random() < 0.5
    padded = [row + [""] * (width - len(row)) for row in rows]
    return File("f.csv", text(padded, between=between, comma=comma, end=rng.choice(["\n", "\r\n"])).encode())


def random_case(seed):
    rng = random.Random(seed)
    title, per, *words = rng.choice(LANGUAGES).split("|")
    headings = dict(zip(("year", "age", "place", "sex"), words, strict=False)) | {"bound": "Statistic"}
    mothers, fathers, total, rate, lower, upper = words[4:]
    step = rng.choice([5, 5, 1])
    first, end = rng.choice([(15, 50), (15, 50), (10, 55)] if step == 5 else [(15, 50), (12, 55)])
    spans = [(age, age + step) for age in range(first, end, step)]
    start, year_style = rng.randrange(1950, 2020), rng.choice(YEAR_STYLES)
    years = sorted(rng.sample(range(start, start + 6), rng.randint(1, 4)), reverse=rng.random() < 0.2)
    labels = {"year": {year: year_style.format(year) for year in years}, "age": _age_labels(rng, spans)}
    places = rng.sample(PLACES, rng.choice([0, 0, 1, 2, 3]))
    if places:
        labels["place"] = {place: place + rng.choice(["", "", "", "", "46", "2"]) for place in places}
    if rng.random() < 0.3:
        labels["sex"] = dict(rng.sample([(False, mothers), (True, fathers)], 2))
    if rng.random() < 0.2:
        labels["bound"] = dict(rng.sample([(1, rate), (0.9, lower), (1.1, upper)], 3))
    totals = rng.choice([None, None, "tfr", "sum", "general"])
    if totals:
        label = {"total": "TFR" if totals == "tfr" else total}
        labels["age"] = label | labels["age"] if rng.random() < 0.5 else labels["age"] | label
    unit = rng.choice([1, 1000, 1000, 10_000])
    digits = {1: 5, 1000: rng.choice([1, 2]), 10_000: rng.choice([0, 1])}[unit]
    truth = {
        key: {
            span: round(value * unit, digits) / unit for span, value in _schedule(rng, spans, key[1]).items()
        }
        for key in itertools.product(places or [None], (False, True), years)
    }
    wanted = rng.choice(places or [None])
    gap, missing = (
        (rng.choice(years), rng.choice(spans[1:-1])) if rng.random() < 0.15 else None,
        rng.choice(["", "..", ":"]),
    )

    def cell(year, age, place=None, sex=False, bound=1):
        own = truth[place, sex, year]
        if age == "total":
            tfr = step * sum(own.values()) * bound
            return (
                f"{tfr:.3f}"
                if totals == "tfr"
                else f"{tfr * unit / (35 if totals == 'general' else 1):.{digits}f}"
            )
        return missing if (year, age) == gap else f"{own[age] * bound * unit:.{digits}f}"

    rows = _lay_out(rng, labels, headings, cell, rate)
    stated = per.format(f"{unit:,}".replace(",", " ")) if unit > 1 else ""
    before = rng.choice([[], [[title]], [[f"{title} ({stated})"]], [["Table 4"], [title], [stated], []]])
    after = [[]] + [[note] for note in rng.sample(NOTES, rng.randint(0, 2))]
    if rng.random() < 0.1:
        after += [[]] * 5 + [[label, str(rng.randrange(30_000, 90_000))] for label in labels["age"].values()]
    rows = [["", *row] for row in before + rows + after] if rng.random() < 0.15 else before + rows + after
    rates = {(year, span): value for year in years for span, value in truth[wanted, False, year].items()}
    rates.pop(gap, None)
    return Case(_as_file(rng, rows), {"country": labels["place"][wanted]} if places else {}, rates, rows)


def verdict(case):
    """ "right" if every year and age has its own rate and there are no others, "asked", or "wrong"."""
    try:
        data = read_rates(case.file, **case.options)
    except InputError:
        return "asked"
    years = {year for year, _ in case.rates}
    if data.rates is None or data.kind != "period" or set(data.rates.dropna(how="all").index) != years:
        return "wrong"
    left = {
        year: dict(zip(data.rates.columns, row, strict=True))
        for year, row in zip(data.rates.index, data.rates.to_numpy(), strict=True)
    }
    for (year, (first, end)), rate in case.rates.items():
        read = sum(left[year].pop(age, math.nan) for age in range(first, end)) / (end - first)
        if not abs(read - rate) < 1e-9:
            return "wrong"
    return "right" if all(math.isnan(rate) for row in left.values() for rate in row.values()) else "wrong"


if __name__ == "__main__":
    count, first_seed = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    tally = Counter(right=0, asked=0, wrong=0)
    for seed in range(first_seed, first_seed + count):
        tally[name := verdict(random_case(seed))] += 1
        if name == "wrong":
            print("Read wrongly: seed", seed, flush=True)
        if tally.total() % 500 == 0 or tally.total() == count:
            shares = (f"{name} {times:,} ({times / tally.total():.2%})" for name, times in tally.items())
            print(f"Of {tally.total():,}:", ", ".join(shares), flush=True)
