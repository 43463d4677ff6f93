"""The paper's women born in 1950: its experiments on one cohort, and the pregnant porpoise."""

from fertsim.data.life_tables import cohort_life_expectancy
from fertsim.data.published import KONO
from fertsim.experiments.changes import Change
from fertsim.experiments.experiment import simulate
from fertsim.experiments.scenario import Scenario
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Role

PAPER_NOISE = (0.08, "The paper's 1,000 women give a TFR ±0.08 (95 %)")
YEAR_NOISE = (3, "The extreme of a flat curve, drawn from 1,000 women a cohort")

_COUNT_NOISE = {
    "pregnancies": (0.12, "95 % range for the paper's 1,000 women"),
    "abortions": (0.06, "95 % range for the paper's 1,000 women"),
    "births": PAPER_NOISE,
}
_UNPRINTED_TABLES = (
    "The paper's abortion levels name tables that it did not print. Ours scale its one printed table, "
    "so abortions rise and TFR falls almost in a straight line"
)
# Parameter, value: the paper's cohort TFR.
_EXPERIMENTS = {
    ("age_at_marriage", 22.6): 2.101,
    ("age_at_marriage", 26.6): 1.833,
    ("intended_children", 2.0): 1.921,
    ("abortion_level", 0.0): 2.193,
    ("abortion_level", 0.35): 2.153,
    ("abortion_level", 0.7): 1.983,
    ("abortion_level", 0.8): 1.887,
}
_CHANGE_WORDS = {
    "age_at_marriage": "marriage at {:g}",
    "intended_children": "{:.1f} children intended",
    "abortion_level": "abortion level {:g}",
}
# Table 4, by abortion level: pregnancies, abortions and births per woman.
_PER_WOMAN = {
    0.0: (2.773, 0, 2.179),
    0.35: (3.049, 0.198, 2.14),
    0.7: (3.187, 0.51, 1.976),
    0.8: (4.569, 1.656, 1.879),
}
_CALIBRATED_LEVELS = (0.0, 0.7)


def _experiments(sampling: Sampling) -> list[Check]:
    changed = [Conditions(preset().with_values({name: value})) for name, value in _EXPERIMENTS]
    rows = []
    for ((name, value), tfr), cohort in zip(
        _EXPERIMENTS.items(), simulate_cohorts(changed, sampling), strict=True
    ):
        by_abortion = name == "abortion_level"
        standard = by_abortion and value == preset().abortion_level
        label = "Born 1950" if standard else f"Born 1950, {_CHANGE_WORDS[name].format(value)}"
        # Births per woman are the fitted TFR over again, so they are no independent check of it.
        role: Role = (
            "calibration target" if by_abortion and value in _CALIBRATED_LEVELS else "independent check"
        )
        gap = _UNPRINTED_TABLES if by_abortion and value not in _CALIBRATED_LEVELS else ""
        rows.append(Check(f"{label}: cohort TFR", KONO, tfr, cohort.tfr, *PAPER_NOISE, role, gap))
        if by_abortion:
            for (count, noise), printed in zip(_COUNT_NOISE.items(), _PER_WOMAN[value], strict=True):
                verdict = (
                    (role, gap)
                    if count == "births"
                    else ("independent check", _UNPRINTED_TABLES * (value > 0))
                )
                ours = float(cohort.per_woman[count])
                rows.append(Check(f"{label}: {count} per woman", KONO, printed, ours, *noise, *verdict))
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
    level, settled = later.after.tfr, (0.01, "Within 0.01 counts as level")
    rows = {
        "Porpoise: fall in cohort TFR": (0.118, later.before.tfr - level, *PAPER_NOISE),
        "Porpoise: fall in period TFR": (0.324, later.before.tfr - dip.min(), *PAPER_NOISE),
        "Porpoise: lowest period TFR": (1.777, dip.min(), *PAPER_NOISE),
        "Porpoise: year of the lowest": (16, dip.idxmin(), *YEAR_NOISE),
        "Porpoise: first year below the final level": (8, (dip < level).idxmax(), *YEAR_NOISE),
        "Porpoise: distance from the final level in year 40": (0, dip[40] - level, *settled),
        "Porpoise reversed: highest period TFR": (2.307, peak.max(), *PAPER_NOISE),
        "Intended 2.3 to 2.0: undershoot of period TFR": (0, fewer.after.tfr - slide.min(), *settled),
        "Intended 2.3 to 2.0: fall by year 11": (
            0,
            slide[0] - slide[11],
            0.03,
            "“Almost level” in the paper",
        ),
        "Intended 2.3 to 2.0: distance from the final level in year 34": (
            0,
            slide[34] - fewer.after.tfr,
            *settled,
        ),
    }
    return [
        Check(figure, KONO, printed, float(ours), tolerance, reason)
        for figure, (printed, ours, tolerance, reason) in rows.items()
    ]


def _life_expectancies() -> list[Check]:
    reason = "The paper does not say how it interpolated its life tables"
    return [
        Check(
            f"Life expectancy of women born in {born}",
            KONO,
            printed,
            cohort_life_expectancy(born),
            0.5,
            reason,
        )
        for born, printed in {1897: 48.12, 1922: 54.58, 1942: 66.8}.items()
    ]


def checks(sampling: Sampling) -> list[Check]:
    return [*_experiments(sampling.part(0, 2)), *_porpoise(sampling.part(1, 2)), *_life_expectancies()]
