"""A country's baseline, beside the official figures that a reader will know."""

from collections.abc import Iterator

import pandas as pd

from fertsim.briefing.charts import baseline_chart
from fertsim.briefing.comparison import OWN_PEOPLE
from fertsim.briefing.document import NumberFormat, Paragraph, PrintedTable, Section
from fertsim.briefing.official import HELD, OfficialBaseline
from fertsim.briefing.outcomes import Results
from fertsim.briefing.own_rates import YEARS_TO_REJOIN
from fertsim.briefing.people import project_people
from fertsim.briefing.words import head_count
from fertsim.data import outlook, published
from fertsim.data.countries import GROUP_EDGES, LAST_OBSERVED_YEAR

BASELINE = "The baseline, beside official figures"
# An observed TFR is "well off" the UN's figure beyond this share of it.
_WELL_OFF = 0.05


def one_sentence(baseline: OfficialBaseline) -> str:
    own, last = baseline.own_rates, baseline.last_given_year
    if own and own.is_a_path:
        rates = f"the UN’s record and the path in {own.source}"
    else:
        record = (
            f"the record to {last}, from {own.source} where it has them,"
            if own
            else f"the UN’s record to {last}"
        )
        path = "the UN’s medium projection" if own else "its medium projection"
        rates = f"{record} and then {'what follows if behaviour stays as it was' if baseline.path == HELD else path}"
    return f"{baseline.name}’s birth rates are {rates}; the simulation supplies only what a scenario changes."


def off_course(baseline: OfficialBaseline) -> Iterator[str]:
    """A sentence, if the latest observed TFR is well off the UN's figure for its year."""
    own = baseline.own_rates
    if own and own.is_a_path:
        return
    observed, source = (own.tfr, own.source) if own else (outlook.later_tfr(baseline.country), "World Bank")
    if observed.empty:
        return
    year, tfr = observed.index[-1], observed.iloc[-1]
    expected = GROUP_EDGES.step * outlook.medium_rates(baseline.country).loc[year].sum()
    if abs(tfr / expected - 1) <= _WELL_OFF:
        return
    if baseline.path != HELD:
        offer = " The path “held” does without that projection."
    else:
        offer = (
            "" if own else f" This baseline starts from {LAST_OBSERVED_YEAR}, unless it is given later rates."
        )
    yield (
        f"The TFR observed in {year} was {tfr:.2f} ({source}), {abs(tfr / expected - 1):.0%} "
        f"{'above' if tfr > expected else 'below'} the UN’s "
        f"{'projection' if year > LAST_OBSERVED_YEAR else 'estimate'} "
        f"of {expected:.2f}.{offer}"
    )


def _how_it_goes_on(baseline: OfficialBaseline) -> Iterator[str]:
    own, last = baseline.own_rates, baseline.last_given_year
    if baseline.path == HELD:
        yield (
            f"After {last} its rates move only by the simulation’s own ratio to that year, with behaviour as in "
            f"{LAST_OBSERVED_YEAR}: women still carry their earlier lives with them, so the rate need not stay level."
        )
        return
    if own and own.last_year >= LAST_OBSERVED_YEAR:
        yield (
            f"After {last} the rates keep their ratio to the UN’s."
            if own.is_a_path
            else f"After {last} the gap to the UN’s path closes in {YEARS_TO_REJOIN} years (assumed)."
        )
    yield (
        "A scenario changes the behaviour that the UN’s path implies in the model, so what the UN already expects "
        "is not counted twice."
    )


def _beside_the_ipss(results: Results) -> tuple[Paragraph, PrintedTable]:
    """How much of the gap is fertility is found by projecting our people with the IPSS's TFR."""
    rates, ours = results.baseline.rates, results.baseline_people.by_year["population"]
    theirs = 1000 * published.table("ipss_2023_projected_population").set_index("year")["population"]
    their_tfr = published.table("ipss_2023_projected_tfr").set_index("year")["medium"]
    swapped = rates.mul((their_tfr / results.baseline.period_tfr).fillna(1.0), axis=0)
    between = project_people(results.comparison, swapped, rates).by_year["population"]
    people = pd.DataFrame(
        {"This baseline": ours, "The same, with the IPSS’s TFR": between, "IPSS": theirs}
    ).dropna()
    year = people.index[-1]
    rows = (people / 1e6).assign(
        **{"TFR, this baseline": results.baseline.period_tfr, "TFR, IPSS": their_tfr}
    )
    given = outlook.components("JPN")
    lives = given.person_years[year - outlook.PEOPLE_YEAR, 0].sum()
    migrants = (
        results.comparison.migration * given.migrants[: year - outlook.PEOPLE_YEAR].sum(axis=(1, 2)).mean()
    )
    explained = abs(between[year] - theirs[year]) < 0.75 * abs(ours[year] - theirs[year])
    words = (
        f"Japan’s own projection (IPSS 2023, medium) has {head_count(theirs[year])} in {year}. With the IPSS’s path of "
        f"the TFR this one would have {head_count(between[year])}, so "
        f"{'birth rates matter. The rest of the gap' if explained else 'birth rates do not explain the gap. It'} "
        "lies in deaths, migration and the starting population, for which the IPSS has its own figures. Here women "
        f"live to {lives:.0f} by then, and net migration averages {head_count(migrants, 2)} a year."
    )
    caption = (
        f"The IPSS projects {head_count(theirs[year])} people for {year}, "
        f"and this baseline {head_count(ours[year])}"
    )
    figures = {name: NumberFormat(2 if name.startswith("TFR") else 1) for name in rows}
    return Paragraph(words), PrintedTable(
        f"{caption} (people in millions)", rows.rename_axis("Year"), figures
    )


def beside_official_figures(results: Results, baseline: OfficialBaseline) -> Section:
    comparison, tfr = results.comparison, results.baseline.period_tfr
    year, un = comparison.last_year, outlook.outlook(baseline.country).loc[comparison.last_year]
    bounds = (
        f"The UN’s own 95% bounds for the TFR of {year} are {un['tfr_low']:.1f} and {un['tfr_high']:.1f}. They are "
        "about the baseline, and no part of a scenario’s range."
    )
    paragraphs = [Paragraph(" ".join([one_sentence(baseline), *off_course(baseline)])), Paragraph(bounds)]
    tables = []
    if comparison.starting_population == OWN_PEOPLE:
        ours = results.baseline_people.by_year["population"][year]
        beside = (
            f"The baseline has {head_count(ours)} people in {year}; the UN’s medium "
            f"projection has {head_count(un['population'])}."
        )
        paragraphs.append(Paragraph(beside))
        if baseline.country == "JPN":
            words, table = _beside_the_ipss(results)
            paragraphs.append(words)
            tables.append(table)
    title = (
        f"In the baseline the TFR goes from {tfr[LAST_OBSERVED_YEAR]:.2f} in "
        f"{LAST_OBSERVED_YEAR} to {tfr[year]:.2f} in {year}"
    )
    method = [Paragraph(" ".join(_how_it_goes_on(baseline)))]
    return Section(BASELINE, paragraphs, [baseline_chart(results, baseline, title)], tables, method)
