"""The standard cohort of Kono et al. (1984), and the shipped estimates of what the paper did not print."""

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from fertsim.populations.preset import Preset, assemble

CALIBRATED_FILE = Path(__file__).with_name("calibrated.json")

# The paper's levels 1 to 7: the share who start, and the share still feeding at twelve months.
_BREASTFEEDING_LEVELS = (
    (0.95, 0.5),
    (0.95, 0.4),
    (0.95, 0.35),
    (0.9, 0.3),
    (0.8, 0.29),
    (0.7, 0.18),
    (0.8, 0.14),
)


def breastfeeding_level(level: int) -> dict[str, float]:
    """One of the paper's levels as a start share and a mean over all births, taking lengths as exponential."""
    start, at_one_year = _BREASTFEEDING_LEVELS[level - 1]
    mean = start * 12 / math.log(start / at_one_year)
    return {"breastfeeding_start": start, "breastfeeding_months": round(mean, 1)}


@cache
def calibrated() -> dict[str, Any]:
    """The estimates of what the paper did not print."""
    return json.loads(CALIBRATED_FILE.read_text(encoding="utf-8"))


def japan_1950(estimates: Mapping[str, float] | None = None) -> Preset:
    """The paper's standard cohort, with the shipped estimates unless others are given."""
    return assemble(
        "Japan, born 1950",
        "Kono et al. (1984), table 3",
        {
            "published": {
                "age_at_marriage": 24.6,
                "intended_children": 2.15,
                "abortion_level": 0.7,
                "contraceptive_efficacy": 0.96,
                **breastfeeding_level(7),
                "never_married": 0.065,
                "contraceptive_use": 0.589,
                "spacing_months": 18,
                "spouse_age_gap": 3,
                "life_expectancy": 74.43,
                "children_life_expectancy": 80.12,
            },
            "official": {"widowhood": 1},
            "calibrated": estimates or calibrated()["japan-1950"],
            "assumed": {"divorce": 1, "breastfeeding_variation": 1},
        },
    )
