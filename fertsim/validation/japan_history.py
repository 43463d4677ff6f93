"""The paper's runs SM1 to SM4, and the fit to today beside figures that it did and did not see."""

from collections.abc import Mapping

from fertsim.data import published
from fertsim.demography import lexis
from fertsim.populations.japan import paper, record
from fertsim.populations.japan.history import JapanHistory, japan_history
from fertsim.populations.japan.inputs import today_conditions
from fertsim.populations.japan.runs import RUNS
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Role
from fertsim.validation.japan_cohort import PAPER_NOISE, YEAR_NOISE

_TARGET: Role = "calibration target"
_SURVEY = f"{published.IPSS}, National Fertility Survey"
_FEW_ABORTIONS = (
    "The model has fewer abortions than the paper and the record: the paper's tables of abortion and "
    "contraceptive use are not printed, and reported abortions include single women's"
)
_SM2_GAP = (
    "The table's marriage ages end only 0.75 years above 24.3. The paper's own porpoise, scaled to that, gives "
    "about 0.12 by period and 0.04 by cohort; the rest may be its sampling error"
)
_KNOWN_GAPS = {
    ("sm2", "Largest period gap above SM1"): _SM2_GAP,
    (
        "sm2",
        "Year of the largest period gap above SM1",
    ): "Our gap is small and flat-topped, so chance moves its year",
    ("sm2", "Largest cohort gap above SM1"): _SM2_GAP,
    (
        "sm3",
        "Largest cohort gap below SM1",
    ): "Our cohorts have 0.75 fewer births for each child less intended. "
    "The paper's have 0.2 fewer here, and 0.4 in its experiment on the 1950 cohort",
}
_FORECAST_GAP = "The forecast held marriage still from the women born in 1955–59 on. It went on moving"
_COUPLES_GAP = (
    "The survey held at 2.2 until 2002 and gave 2.09 in 2005. The fitted couples begin that fall sooner"
)
# Wives married for 15–19 years, whose children the survey counts, are about this old.
_AGE_OF_FINISHED_WIVES = 43


def _rms(label: str, history: JapanHistory) -> Check:
    figure = f"{label}: RMS error of period TFR, 1950–{history.last_fitted_year} without 1966"
    return Check(figure, published.MHLW, 0, history.rms_error, *PAPER_NOISE, _TARGET)


def _paper_runs(runs: Mapping[str, JapanHistory]) -> list[Check]:
    rows = [_rms("SM1", runs["sm1"])]
    for run, figure, printed, ours, is_year in paper.results(runs):
        # SM1 is fitted to the observed TFR, whose low is all but the paper's.
        role: Role = _TARGET if run == "sm1" and "lowest" in figure.lower() else "independent check"
        name = f"{run.upper()}: {figure[0].lower()}{figure[1:]}"
        tolerance, reason = YEAR_NOISE if is_year else PAPER_NOISE
        gap = _KNOWN_GAPS.get((run, figure), "")
        rows.append(Check(name, published.KONO, printed, ours, tolerance, reason, role, gap))
    year = paper.FORECAST_YEAR
    forecast, observed = float(runs["sm1"].period_tfr[year]), float(record.tfr()[year])
    return [
        *rows,
        Check(
            f"SM1 held on: the paper's expected TFR for {year}",
            published.KONO,
            paper.FORECAST_TFR,
            forecast,
            *PAPER_NOISE,
        ),
        Check(
            f"SM1 held on: the observed TFR of {year}",
            published.MHLW,
            observed,
            forecast,
            *PAPER_NOISE,
            known_gap=_FORECAST_GAP,
        ),
    ]


def _abortions(sm1: JapanHistory) -> list[Check]:
    ours = paper.abortions_by_five_years(sm1)
    figures = [
        (f"{year}–{(year + 4) % 100}", published.KONO, printed, ours[year])
        for year, printed in paper.ABORTIONS_PER_100_BIRTHS.items()
    ] + [
        (
            f"{year}, against those reported",
            f"Official statistics, in {published.KONO}",
            reported,
            sm1.abortions_per_100_births[year],
        )
        for year, reported in record.abortions_per_100_births().loc[1955:1980].items()
    ]
    reason = "The paper's own mean distance from the reported figures"
    return [
        Check(
            f"SM1: abortions per 100 births, {when}",
            source,
            theirs,
            float(ours),
            10,
            reason,
            known_gap=_FEW_ABORTIONS,
        )
        for when, source, theirs, ours in figures
    ]


def _today(today: JapanHistory) -> list[Check]:
    misses = (today.mean_age - record.mean_age())[record.MEAN_AGE_YEARS]
    worst = int(misses.abs().idxmax())
    age_tolerance = (0.6, "The fit's stated accuracy; the UN's rates are by five-year groups")
    rows = [
        _rms("Today", today),
        Check(
            f"Today: mean age at birth in {worst}, the furthest year of 1970–2021",
            published.WPP_2022,
            float(record.mean_age()[worst]),
            float(today.mean_age[worst]),
            *age_tolerance,
            _TARGET,
        ),
        Check(
            "Today: cohort TFR of women born in 1955",
            published.IPSS,
            1.98,
            float(today.cohort_tfr[1955]),
            *PAPER_NOISE,
        ),
    ]
    for born in (1955, 1990):
        ours = float(today.input_by_cohort("age_at_marriage")[born])
        theirs = record.IPSS_AGE_AT_MARRIAGE[born]
        rows.append(
            Check(
                f"Today: age at marriage, born {born}",
                published.IPSS,
                theirs,
                ours,
                0.5,
                "The range of the IPSS variants",
                _TARGET,
            )
        )
    for born, share in {
        1970: record.never_married_at_50()[1970],
        1990: record.IPSS_NEVER_MARRIED[1990],
    }.items():
        ours = float(today.never_married_at_50[born])
        rows.append(
            Check(
                f"Today: never married at 50, born {born}",
                published.IPSS,
                float(share),
                ours,
                0.02,
                "Half the distance between the IPSS variants",
                _TARGET,
            )
        )
    first_births = lexis.mean_age(today.generations.by_year_and_order()[1])
    observed = published.table("japan_mean_age_first_birth").set_index("year")["ipss_rate_based"]
    return rows + [
        Check(
            f"Today: mean age at first birth in {year}",
            published.IPSS,
            float(observed[year]),
            float(first_births[year]),
            *age_tolerance,
        )
        for year in (1970, 1990, 2010)
    ]


def _children_of_couples(sampling: Sampling) -> list[Check]:
    """The survey counts couples who are still together, so these cohorts all marry and never part."""
    surveyed = published.table("japan_nfs_completed_children_of_couples").set_index("year")["children"][
        [1982, 2002, 2021]
    ]
    together = {"never_married": 0, "divorce": 0, "widowhood": 0}
    couples = [
        today_conditions(year - _AGE_OF_FINISHED_WIVES).with_paths(together) for year in surveyed.index
    ]
    reason = "A sample survey, dated to a cohort only roughly"
    return [
        Check(
            f"Today: children of lasting couples, survey of {year}",
            _SURVEY,
            children,
            cohort.tfr,
            0.1,
            reason,
            known_gap=_COUPLES_GAP if year == 2002 else "",
        )
        for (year, children), cohort in zip(
            surveyed.items(), simulate_cohorts(couples, sampling), strict=True
        )
    ]


def checks(sampling: Sampling) -> list[Check]:
    parts = len(RUNS) + 1
    runs = {run: japan_history(run, sampling.part(index, parts)) for index, run in enumerate(RUNS)}
    return [
        *_paper_runs(runs),
        *_abortions(runs["sm1"]),
        *_today(runs["today"]),
        *_children_of_couples(sampling.part(parts - 1, parts)),
    ]
