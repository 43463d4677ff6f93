"""The Japanese figures of Kono et al. (1984): its cohort of 1950, the porpoise and SM1 to SM4; and the record since."""

from collections.abc import Mapping
from dataclasses import replace

from fertsim.data import published
from fertsim.data.life_tables import cohort_life_expectancy
from fertsim.data.published import IPSS, KONO, MHLW
from fertsim.demography import lexis
from fertsim.experiments.changes import Change
from fertsim.experiments.experiment import simulate
from fertsim.experiments.scenario import Scenario
from fertsim.populations.japan import paper, record
from fertsim.populations.japan.history import JapanHistory, japan_history
from fertsim.populations.japan.inputs import today_conditions
from fertsim.populations.japan.runs import FORECAST_TFR, FORECAST_YEAR, RUNS
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion
from fertsim.validation.countries_observed import from_japans_rates
from fertsim.validation.known_gaps import explained

_NOISE = "Sampling error of the paper's 1,000 women (95 %)"
_PAPER_TFR = Criterion("replication", KONO, 0.08, _NOISE)
_FITTED_TFR = replace(_PAPER_TFR, kind="calibration")
_PAPER_YEAR = Criterion(
    "replication", KONO, 3, "Sampling error of a flat curve's extreme, with 1,000 women a cohort"
)
_COUNTS = {
    "pregnancies": replace(_PAPER_TFR, tolerance=0.12),
    "abortions": replace(_PAPER_TFR, tolerance=0.06),
}
_CHANGE_WORDS = {
    "age_at_marriage": "marriage at {:g}",
    "intended_children": "{:.1f} children intended",
    "abortion_level": "abortion level {:g}",
}
_CALIBRATED_LEVELS = (0.0, 0.7)
_SURVEY = f"{IPSS}, National Fertility Survey"
# Wives married for 15–19 years, whose children the survey counts, are about this old.
_AGE_OF_FINISHED_WIVES = 43


def _experiments(sampling: Sampling) -> list[Check]:
    printed = published.table("kono1984_experiments_1950").set_index(["parameter", "value"])
    changed = [Conditions(preset().with_values({name: value})) for name, value in printed.index]
    rows, cohorts = [], simulate_cohorts(changed, sampling)
    for ((name, value), theirs), cohort in zip(printed.iterrows(), cohorts, strict=True):
        by_abortion = name == "abortion_level"
        standard = by_abortion and value == preset().abortion_level
        label = "Born 1950" if standard else f"Born 1950, {_CHANGE_WORDS[name].format(value)}"
        by_tfr = _FITTED_TFR if by_abortion and value in _CALIBRATED_LEVELS else _PAPER_TFR
        rows.append(by_tfr.check(f"{label}: cohort TFR", theirs["tfr"], cohort.tfr))
        # Births per woman are the fitted TFR over again, so they are a target too.
        for count, number in theirs.drop("tfr").dropna().items():
            criterion = _COUNTS.get(count, by_tfr)
            rows.append(criterion.check(f"{label}: {count} per woman", number, cohort.per_woman[count]))
    return rows


def _porpoise(sampling: Sampling) -> list[Check]:
    changes = [
        ("age_at_marriage", 22.6, 24.6),
        ("age_at_marriage", 24.6, 22.6),
        ("intended_children", 2.3, 2.0),
    ]
    later, earlier, fewer = (
        simulate(Scenario(preset().with_values({name: old}), [Change({name: new})]), sampling.part(index, 3))
        for index, (name, old, new) in enumerate(changes)
    )
    dip, peak, slide = (run.tfr["period_tfr"] for run in (later, earlier, fewer))
    level, fewer_level = later.after.tfr, fewer.after.tfr
    settled = Criterion(
        "replication", KONO, 0.01, "Precision: said in words, of a chart; 0.01 counts as level"
    )
    almost_level = replace(settled, tolerance=0.03, reason="Precision: the paper says “almost level”")
    smaller = "Intended 2.3 to 2.0"
    return [
        _PAPER_TFR.check("Porpoise: fall in cohort TFR", 0.118, later.before.tfr - level),
        _PAPER_TFR.check("Porpoise: fall in period TFR", 0.324, later.before.tfr - dip.min()),
        _PAPER_TFR.check("Porpoise: lowest period TFR", 1.777, dip.min()),
        _PAPER_YEAR.check("Porpoise: year of the lowest", 16, dip.idxmin()),
        _PAPER_YEAR.check("Porpoise: first year below the final level", 8, (dip < level).idxmax()),
        settled.check("Porpoise: distance from the final level in year 40", 0, dip[40] - level),
        _PAPER_TFR.check("Porpoise reversed: highest period TFR", 2.307, peak.max()),
        settled.check(f"{smaller}: undershoot of period TFR", 0, fewer_level - slide.min()),
        almost_level.check(f"{smaller}: fall by year 11", 0, slide[0] - slide[11]),
        settled.check(f"{smaller}: distance from the final level in year 34", 0, slide[34] - fewer_level),
    ]


def _life_expectancies() -> list[Check]:
    criterion = Criterion("replication", KONO, 0.005, "Precision: printed to two decimals")
    return [
        criterion.check(f"Life expectancy of women born in {born}", printed, cohort_life_expectancy(born))
        for born, printed in {1897: 48.12, 1922: 54.58, 1942: 66.8}.items()
    ]


def _rms(label: str, history: JapanHistory) -> Check:
    figure = f"{label}: RMS error of period TFR, 1950–{history.last_fitted_year} without 1966"
    return replace(_FITTED_TFR, source=MHLW).check(figure, 0, history.rms_error)


def _paper_runs(runs: Mapping[str, JapanHistory]) -> list[Check]:
    rows = [_rms("SM1", runs["sm1"])]
    for run, figure, printed, ours, is_year in paper.results(runs):
        criterion = _PAPER_YEAR if is_year else _PAPER_TFR
        # SM1 is fitted to the observed TFR, whose low is all but the paper's.
        if run == "sm1" and "lowest" in figure.lower():
            criterion = replace(criterion, kind="calibration")
        name = f"{run.upper()}: {figure[0].lower()}{figure[1:]}"
        rows.append(criterion.check(name, printed, ours))
    year, observed = FORECAST_YEAR, from_japans_rates(MHLW, record.tfr()[FORECAST_YEAR])
    forecast = runs["sm1"].period_tfr[year]
    return [
        *rows,
        _PAPER_TFR.check(f"SM1 held on: the paper's expected TFR for {year}", FORECAST_TFR, forecast),
        observed.check(f"SM1 held on: the observed TFR of {year}", record.tfr()[year], forecast),
    ]


def _abortions(sm1: JapanHistory) -> list[Check]:
    source = f"Official statistics, in {KONO}, which chose its efficacy and abortion levels to meet them"
    reported = Criterion("calibration", source, 10, "The paper's own mean distance from the reported figures")
    figure = "SM1: abortions per 100 births"
    by_five, by_year = paper.abortions_by_five_years(sm1), sm1.abortions_per_100_births
    return [
        replace(_PAPER_TFR, tolerance=round(theirs / 10, 1)).check(
            f"{figure}, {year}–{(year + 4) % 100}", theirs, by_five[year]
        )
        for year, theirs in paper.ABORTIONS_PER_100_BIRTHS.items()
    ] + [
        reported.check(f"{figure}, {year}, against those reported", theirs, by_year[year])
        for year, theirs in record.abortions_per_100_births().loc[1955:1980].items()
    ]


def _today(today: JapanHistory) -> list[Check]:
    reason = "The fit's stated accuracy; the UN's rates are by five-year groups"
    fitted_age = Criterion("calibration", published.WPP_2022, 0.6, reason)
    worst = int((today.mean_age - record.mean_age())[record.MEAN_AGE_YEARS].abs().idxmax())
    furthest = f"Today: mean age at birth in {worst}, the furthest year of 1970–2021"
    cohort_tfr = replace(_FITTED_TFR, source=f"{IPSS}. These are the births to which the years were fitted")
    rows = [
        _rms("Today", today),
        fitted_age.check(furthest, record.mean_age()[worst], today.mean_age[worst]),
        cohort_tfr.check("Today: cohort TFR of women born in 1955", 1.98, today.cohort_tfr[1955]),
    ]
    marriage = Criterion("calibration", IPSS, 0.5, "The range of the IPSS variants")
    for born in (1955, 1990):
        theirs, ours = record.IPSS_AGE_AT_MARRIAGE[born], today.input_by_cohort("age_at_marriage")[born]
        rows.append(marriage.check(f"Today: age at marriage, born {born}", theirs, ours))
    single = Criterion("calibration", IPSS, 0.02, "Half the distance between the IPSS variants")
    for born, shares in {1970: record.never_married_at_50(), 1990: record.IPSS_NEVER_MARRIED}.items():
        ours = today.never_married_at_50[born]
        rows.append(single.check(f"Today: never married at 50, born {born}", shares[born], ours))
    first_births = lexis.mean_age(today.generations.by_year_and_order()[1])
    observed = published.table("japan_mean_age_first_birth").set_index("year")["ipss_rate_based"]
    source = f"{MHLW}, as worked out by the IPSS"
    mean_age = Criterion("observation", source, 0.005, "Precision: a full count, published to two decimals")
    return rows + [
        mean_age.check(f"Today: mean age at first birth in {year}", observed[year], first_births[year])
        for year in (1970, 1990, 2010)
    ]


def _children_of_couples(sampling: Sampling) -> list[Check]:
    """The survey counts couples who are still together, so these cohorts all marry and never part."""
    surveyed = published.table("japan_nfs_completed_children_of_couples").set_index("year")["children"]
    years = (1982, 2002, 2021)
    together = {"never_married": 0, "divorce": 0, "widowhood": 0}
    couples = [today_conditions(year - _AGE_OF_FINISHED_WIVES).with_paths(together) for year in years]
    # The IPSS report of 2006 counts 2,610 such couples in ten years of age. Their children have an SD near 0.9.
    survey = Criterion("observation", _SURVEY, 0.05, "Sampling error of some 1,300 couples (95 %)")
    figure = "Today: children of lasting couples, survey of"
    return [
        survey.check(f"{figure} {year}", surveyed[year], cohort.tfr)
        for year, cohort in zip(years, simulate_cohorts(couples, sampling), strict=True)
    ]


def checks(sampling: Sampling) -> list[Check]:
    parts = len(RUNS) + 3
    cohort = [*_experiments(sampling.part(0, parts)), *_porpoise(sampling.part(1, parts))]
    runs = {run: japan_history(run, sampling.part(index, parts)) for index, run in enumerate(RUNS, start=2)}
    history = [*_paper_runs(runs), *_abortions(runs["sm1"]), *_today(runs["today"])]
    couples = _children_of_couples(sampling.part(parts - 1, parts))
    return explained(*cohort, *_life_expectancies(), *history, *couples)
