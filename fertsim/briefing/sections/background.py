"""Assumptions and their sources, limits, and what reproduces a briefing."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from fertsim.briefing import people
from fertsim.briefing.baseline import JAPAN, Baseline
from fertsim.briefing.comparison import LETTERS, OWN_PEOPLE, Comparison
from fertsim.briefing.document import Paragraph, PrintedTable, Section
from fertsim.briefing.official import HELD, OfficialBaseline
from fertsim.briefing.prevalence import PRIME_AGE
from fertsim.briefing.sections.finding import MAIN_LIMIT
from fertsim.briefing.sections.people import migration_words
from fertsim.briefing.words import significant
from fertsim.data import outlook, published
from fertsim.data.countries import LAST_OBSERVED_YEAR
from fertsim.populations.japan.inputs import LAST_COHORT
from fertsim.populations.japan.record import LAST_YEAR
from fertsim.simulation.parameters import QUANTITIES
from fertsim.version import __version__
from fertsim.words import listed

_REACH = {"period": "Women of all ages", "cohort": "One generation after another"}


def _baseline_words(baseline: Baseline | OfficialBaseline) -> str:
    if isinstance(baseline, OfficialBaseline):
        later = (
            f"They stay as in {LAST_OBSERVED_YEAR}, save for deaths."
            if baseline.path == HELD
            else "Later values are one way for the model to follow the UN’s projection; the UN projects no behaviour."
        )
        checked = f" Later observed rates: {outlook.WORLD_BANK}." * len(outlook.later_tfr(baseline.country))
        return (
            f"Rates are from {published.WPP_2024}{f', and {baseline.own_rates.source}' if baseline.own_rates else ''}. "
            "A scenario’s rate is the baseline’s × the simulated scenario ÷ the simulated baseline, by year and age "
            f"group. The simulation’s inputs are fitted to the UN’s rates since 1950, and to surveys. {later}{checked}"
        )
    if baseline.preset == JAPAN:
        return (
            f"Each cohort of Japanese women has its own inputs, fitted to the birth rates up to {LAST_YEAR} "
            f"({published.MHLW}). Those born after {LAST_COHORT} keep that year’s, which the table lists."
        )
    if baseline.fitted_to:
        return f"Every cohort has the values fitted to {baseline.fitted_to}."
    return f"Every cohort has the same values: {baseline.title}. Source: {baseline.source}."


def _projection_words(comparison: Comparison) -> str:
    if comparison.starting_population == OWN_PEOPLE:
        return (
            f"They are projected by sex and single age from the UN’s population of mid-{outlook.PEOPLE_YEAR}, with its "
            f"projected death rates and sex ratio at birth and {migration_words(comparison)}, in every scenario."
        )
    start = (
        f"Japan’s population by age and sex in mid-{people.BASE_YEAR} ({published.WPP_2024})"
        if comparison.starting_population == "japan-2020"
        else f"10 million people, in the stable shape of the baseline’s rates in {people.BASE_YEAR}"
    )
    table = "the baseline’s own life table" if people.own_death_rates(comparison) else "Japan’s life tables"
    return (
        f"They are projected from {start}, with no migration and {100 * people.boys_per_girl(comparison):g} boys "
        f"per 100 girls. Mortality stays at a women’s life expectancy of {people.life_expectancy(comparison):g}, "
        f"on {table}, in every scenario."
    )


def _own_starts(comparison: Comparison) -> Iterator[str]:
    usual = comparison.baseline.present
    for letter, option in zip(LETTERS, comparison.scenarios, strict=False):
        if start := option.starting_from:
            others = [
                f"{comparison.quantities[name].label.lower()} {QUANTITIES[name].amount(value)}"
                for name, value in start.present.values().items()
                if value != getattr(usual, name)
            ] + ["other tables by age"] * (start.present.tables != usual.tables)
            yield f"Scenario {letter} has its own start ({start.title}){': ' + listed(others) if others else ''}."


def _changes(comparison: Comparison) -> list[PrintedTable]:
    rows = [
        (label, move, change.timing, _REACH[change.by])
        for label, option in zip(comparison.labels(), comparison.scenarios, strict=True)
        for change in option.changes
        for move in change.moves(comparison.quantities)
    ]
    if not rows:
        return []
    frame = pd.DataFrame(rows, columns=["Scenario", "Change", "When", "Reaches"]).set_index("Scenario")
    first = min(change.start for option in comparison.scenarios for change in option.changes)
    return [PrintedTable(f"Every change is assumed, and none starts before {first}", frame)]


def _inputs(comparison: Comparison) -> PrintedTable:
    baseline = comparison.baseline
    origins, columns, sources = baseline.origins(), {"Value": baseline.present}, {}
    if isinstance(baseline, OfficialBaseline):
        later = comparison.lasting_cohort + PRIME_AGE
        columns = {f"In {year}": baseline.inputs.parameters(year) for year in (LAST_OBSERVED_YEAR, later)}
    else:
        sources = {
            "published": f"published: {baseline.source}",
            "official": "official: Japan’s life tables",
            "calibrated": "calibrated"
            + " to birth rates" * bool(baseline.fitted_to or baseline.is_japan_now),
        }
    rows = {}
    for name in QUANTITIES:
        quantity = comparison.quantities[name]
        origin = sources.get(origins[name], origins[name])
        values = [quantity.amount(significant(getattr(each, name), 3)) for each in columns.values()]
        rows[quantity.label] = (*values, origin[0].upper() + origin[1:], quantity.meaning)
    if isinstance(baseline, Baseline) and (own := baseline.present.tables.given()):
        names = listed(list(own)).replace("_", " ").capitalize()
        rows["Tables by age"] = (names, "Listed in the scenario file", "Used in place of the model’s own.")
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=[*columns, "Origin", "What it is"])
    kinds = Counter(origin.replace(";", ":").partition(":")[0] for origin in origins.values())
    counted = listed([f"{count} {kind}" for kind, count in kinds.most_common()])
    return PrintedTable(f"The baseline has {len(origins)} inputs: {counted}", frame.rename_axis("Input"))


def assumptions(comparison: Comparison) -> Section:
    model = (
        "Women’s lives are simulated month by month, from marriage through contraception and pregnancy to birth, "
        f"after {published.KONO}, “A Bio-demographic Analysis of the Japanese Fertility via Micro-simulation”."
    )
    changes = (
        "A change that reaches women of all ages leaves their lives so far as they were. One that reaches one "
        "generation after another holds for life for those who turn 15 from its first year on. “Up by” and “down by” "
        "move each cohort from its own value, no further than the end of the lever’s range; "
        "“to” gives all the same value."
    )
    return Section(
        "Assumptions and their sources",
        [
            Paragraph(model, "Model."),
            Paragraph(_baseline_words(comparison.baseline), "Baseline."),
            *(Paragraph(note, "Note.") for note in comparison.baseline.notes),
            *map(Paragraph, _own_starts(comparison)),
            Paragraph(changes, "Changes."),
            Paragraph(_projection_words(comparison), "People."),
        ],
        tables=[*_changes(comparison), _inputs(comparison)],
        finding="The differences come from simulated lives, under assumed changes",
    )


def _limits(comparison: Comparison) -> Iterator[str]:
    baseline, changes = (
        comparison.baseline,
        [change for each in comparison.scenarios for change in each.changes],
    )
    yield MAIN_LIMIT
    if isinstance(baseline, OfficialBaseline):
        yield (
            "The fitted inputs reproduce birth rates and surveys. Most were not measured, and their later values, "
            "contraceptive prevalence among them, are the model’s and no official projection."
        )
        yield (
            f"What lasts is stated for women born in {comparison.lasting_cohort}. Where the baseline moves, the same "
            "change does more or less for other generations."
        )
    else:
        yield (
            "The baseline is not a forecast. It holds behaviour still, and the "
            "differences from it are firmer than its level."
        )
        if baseline.is_japan_now:
            yield (
                "The youngest cohorts have had few of their births yet, so their fitted inputs, and with them the "
                "baseline’s long-run level, are the least certain."
            )
        if baseline.fitted_to:
            yield (
                "The fitted values reproduce birth rates; they do not measure behaviour, and others could give the "
                "same rates. In one year’s rates, postponed births look like smaller families."
            )
    if comparison.starting_population == OWN_PEOPLE:
        yield (
            "Death rates and the number of migrants are the same in every scenario, "
            "and migrants have the country’s birth rates."
        )
    else:
        yield (
            "There is no migration, and mortality does not improve, so the numbers of people are not comparable with "
            "official projections."
        )
    if baseline.present.exposure_outside_unions or baseline.present.new_union:
        yield "A union, or “marriage”, is any lasting one, with or without a wedding."
    else:
        yield (
            "In this baseline all births are to married women, and nobody remarries. Where many births are outside "
            "marriage, read “marriage” as the start of a lasting union."
        )
    yield (
        "Each lever moves alone: later marriage does not change how many "
        "children couples want, unless a scenario says so."
    )
    if any(change.lag for change in changes):
        yield "The wait before a change reaches women is assumed. It shapes the yearly rate, and hardly what lasts."
    if any(change.by == "period" and not change.lag for change in changes):
        yield "Without a wait, women act on a change at once. Real responses take time, and swing the yearly rate less."


def limits(comparison: Comparison) -> Section:
    paragraphs = list(map(Paragraph, _limits(comparison)))
    return Section(
        "Limits", paragraphs, finding="These are what-ifs, and no forecast of what a policy would do"
    )


def stamp(comparison: Comparison) -> str:
    return f"Made with fertsim {__version__}, seed {comparison.seed} and {comparison.women:,} women a cohort."


def reproduction(comparison: Comparison) -> Section:
    how = (
        "Save the scenario file that comes with this briefing as scenario.json. Then open it on the Briefing "
        "page, or run: fertsim brief scenario.json -o briefing.html"
    )
    paragraphs = [Paragraph(stamp(comparison)), Paragraph(how)]
    return Section("What reproduces it", paragraphs, finding="One file reproduces every figure")
