"""Assumptions and their sources, limits, and what reproduces a briefing."""

from collections.abc import Iterator

import pandas as pd

from fertsim.briefing import people
from fertsim.briefing.baseline import JAPAN, Baseline
from fertsim.briefing.comparison import LETTERS, Comparison
from fertsim.briefing.document import Paragraph, PrintedTable, Section
from fertsim.data import published
from fertsim.populations.japan.inputs import LAST_COHORT
from fertsim.populations.japan.record import LAST_YEAR
from fertsim.simulation.parameters import QUANTITIES
from fertsim.version import __version__
from fertsim.words import listed

_MAIN_LIMIT = "The model shows what follows if behaviour changes, not whether a policy would change it."
_REACH = {"period": "All women at once", "cohort": "One generation after another"}


def _baseline_words(baseline: Baseline) -> str:
    if baseline.preset == JAPAN:
        return (
            f"Each cohort of Japanese women has its own inputs, fitted to the birth rates up to {LAST_YEAR} "
            f"({published.MHLW}). Those born after {LAST_COHORT} keep that year’s, which the table lists."
        )
    if baseline.fitted_to:
        return f"Every cohort has the values fitted to {baseline.fitted_to}. {baseline.fit_verdict}".strip()
    return f"Every cohort has the same values: {baseline.title}. Source: {baseline.source}."


def _projection_words(comparison: Comparison) -> str:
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
    usual = comparison.baseline.lasting
    for letter, option in zip(LETTERS, comparison.scenarios, strict=False):
        if start := option.starting_from:
            others = [
                f"{QUANTITIES[name].label.lower()} {QUANTITIES[name].amount(value)}"
                for name, value in start.lasting.values().items()
                if value != getattr(usual, name)
            ] + ["other tables by age"] * (start.lasting.tables != usual.tables)
            yield f"Scenario {letter} has its own start ({start.title}){': ' + listed(others) if others else ''}."


def _changes(comparison: Comparison) -> list[PrintedTable]:
    rows = [
        (label, move, change.timing, _REACH[change.by])
        for label, option in zip(comparison.labels(), comparison.scenarios, strict=True)
        for change in option.changes
        for move in change.moves()
    ]
    frame = pd.DataFrame(rows, columns=["Scenario", "Change", "When", "Reaches"]).set_index("Scenario")
    return [PrintedTable("What each scenario assumes", frame)] if rows else []


def _inputs(baseline: Baseline) -> PrintedTable:
    origins, parameters = baseline.origins(), baseline.lasting
    sources = {
        "published": f"Published: {baseline.source}",
        "official": "Official: Japan’s life tables",
        "calibrated": "Calibrated to birth rates"
        if baseline.fitted_to or baseline.is_japan_now
        else "Calibrated",
    }
    rows = {
        QUANTITIES[name].label: (
            QUANTITIES[name].amount(value),
            sources.get(origins[name], origins[name][0].upper() + origins[name][1:]),
            QUANTITIES[name].meaning,
        )
        for name, value in parameters.values().items()
    }
    if own := parameters.tables.given():
        rows["Tables by age"] = (
            listed(list(own)).replace("_", " ").capitalize(),
            "Listed in the scenario file",
            "Used in place of the model’s own.",
        )
    frame = pd.DataFrame.from_dict(
        rows, orient="index", columns=["Value", "Origin", "What it is"]
    ).rename_axis("Input")
    return PrintedTable("The baseline’s inputs", frame)


def assumptions(comparison: Comparison) -> Section:
    model = (
        "Women’s lives are simulated month by month, from marriage through contraception and pregnancy to birth, "
        f"after {published.KONO}, “A Bio-demographic Analysis of the Japanese Fertility via Micro-simulation”."
    )
    changes = (
        "A change that reaches all women at once leaves their lives so far as they were. One that reaches one "
        "generation after another holds for life for those who turn 15 from its first year on. “Up by” and “down by” "
        "move each cohort from its own value, no further than the end of the lever’s range; "
        "“to” gives all the same value."
    )
    return Section(
        "Assumptions and their sources",
        [
            Paragraph(model, "Model."),
            Paragraph(_baseline_words(comparison.baseline), "Baseline."),
            *map(Paragraph, comparison.baseline.notes),
            *map(Paragraph, _own_starts(comparison)),
            Paragraph(changes, "Changes."),
            Paragraph(_projection_words(comparison), "People."),
        ],
        tables=[*_changes(comparison), _inputs(comparison.baseline)],
    )


def limits(comparison: Comparison) -> Section:
    baseline = comparison.baseline
    sentences = [
        _MAIN_LIMIT,
        "The baseline is not a forecast. It holds behaviour still, and the differences from it are firmer than "
        "its level.",
        "There is no migration, and mortality does not improve, so the numbers of people are not comparable with "
        "official projections.",
        "“Marriage” stands for any lasting union."
        if baseline.lasting.exposure_outside_unions or baseline.lasting.new_union
        else "In this baseline all births are to married women, and nobody remarries. Where many births are "
        "outside marriage, read “marriage” as the start of a lasting union.",
        "Each lever moves alone: later marriage does not change how many children couples want, unless a scenario "
        "says so.",
        "Women act on a change as soon as it reaches them. If real responses lag, a sudden change swings the "
        "yearly rate less sharply than shown.",
    ]
    if baseline.is_japan_now:
        sentences.append(
            "The youngest cohorts have had few of their births yet, so their fitted inputs, and with them the "
            "baseline’s long-run level, are the least certain."
        )
    if baseline.fitted_to:
        sentences.append(
            "The fitted values reproduce birth rates; they do not measure behaviour, and others could give the "
            "same rates. In one year’s rates, postponed births look like smaller families."
        )
    return Section("Limits", [Paragraph(sentence) for sentence in sentences])


def reproduction(comparison: Comparison) -> Section:
    sentences = (
        f"Made with fertsim {__version__}, seed {comparison.seed} and {comparison.women:,} women a cohort.",
        "Save the scenario file that comes with this briefing as scenario.json. Then open it on the Briefing "
        "page, or run: fertsim brief scenario.json -o briefing.html",
    )
    return Section("What reproduces it", [Paragraph(sentence) for sentence in sentences])
