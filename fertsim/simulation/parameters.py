"""What can be set about a cohort of women. Forms, checks and docs all come from the declarations here."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any

from fertsim.demography.renewal import BOYS_PER_GIRL
from fertsim.errors import checked, unknown_name
from fertsim.quantity import Quantity
from fertsim.simulation.age_tables import AgeTables


def _declare(
    label: str, unit: str, low: float, high: float, step: float, meaning: str,
    *, by_period: bool = False, neutral: Any = MISSING,
) -> Any:  # fmt: skip
    """`neutral` is the value at which the rule does nothing. Presets and files that do not name it have that."""
    quantity = Quantity(label, unit, low, high, step, meaning)
    return field(default=neutral, metadata={"quantity": quantity, "by_period": by_period})


@dataclass(frozen=True, kw_only=True, repr=False)
class Parameters:
    """The inputs of one cohort. Start from `preset()` and use `with_values()`."""

    age_at_marriage: float = _declare(
        "Age at marriage", "years", 16, 38, 0.1, "Women's mean age at first marriage.", by_period=True
    )
    intended_children: float = _declare(
        "Intended family size", "children", 0.5, 11, 0.05,
        "How many children couples want, on average.", by_period=True,
    )  # fmt: skip
    abortion_level: float = _declare(
        "Abortion level", "share", 0, 1, 0.01,
        "Chance of abortion if contraception fails and no child is wanted.", by_period=True,
    )  # fmt: skip
    contraceptive_efficacy: float = _declare(
        "Contraceptive efficacy", "share", 0.5, 1, 0.01,
        "How much of a year's risk of pregnancy it removes.", by_period=True,
    )  # fmt: skip
    breastfeeding_months: float = _declare(
        "Breastfeeding",
        "months",
        0,
        36,
        0.5,
        "Mean per birth. It delays the next conception.",
        by_period=True,
    )
    never_married: float = _declare(
        "Never married", "share", 0, 0.9, 0.005, "Women who have not married by 50.", by_period=True
    )
    marriage_spread: float = _declare(
        "Spread of marriage ages", "ratio", 0.1, 1.2, 0.01,
        "Their standard deviation, divided by the years from 15 to their mean.", by_period=True,
    )  # fmt: skip
    contraceptive_use: float = _declare(
        "Contraceptive use", "share", 0, 1, 0.01,
        "Chance of using it, averaged over ages and wishes. 0 means nobody.", by_period=True,
    )  # fmt: skip
    spacing_months: float = _declare(
        "Planned spacing", "months", 0, 120, 1,
        "How long couples who want another child mean to wait first.", by_period=True,
    )  # fmt: skip
    coital_frequency: float = _declare(
        "Intercourse", "times a month", 0, 30, 0.1, "At ages 20–29; other ages move in proportion."
    )
    divorce: float = _declare(
        "Divorce", "multiple", 0, 10, 0.1, "1 is an assumed table like Japan's of 1950–80; 0 is no divorce."
    )
    widowhood: float = _declare(
        "Widowhood", "multiple", 0, 5, 0.1, "1 is the men's life table of the same cohort; 0 is none."
    )
    spouse_age_gap: float = _declare(
        "Spouses' age gap", "years", -10, 20, 0.5, "How much older the husband is."
    )
    life_expectancy: float = _declare(
        "Life expectancy", "years", 20, 100, 0.5, "At birth, for the women of the cohort.", by_period=True
    )
    children_life_expectancy: float = _declare(
        "Children's life expectancy", "years", 20, 100, 0.5, "At birth, for their daughters.", by_period=True
    )
    breastfeeding_start: float = _declare(
        "Mothers who breastfeed", "share", 0.1, 1, 0.05, "Births after which breastfeeding starts at all."
    )
    breastfeeding_variation: float = _declare(
        "Variation in breastfeeding", "ratio", 0, 1, 0.1,
        "0 is the same length for all who start; 1 is an exponential length.",
    )  # fmt: skip
    stopping_gap: float = _declare(
        "Extra use for stopping", "logits", 0, 8, 0.1,
        "How much likelier use is at 25–29 when no more children are wanted.",
    )  # fmt: skip
    stopping_age_slope: float = _declare(
        "Rise of stopping with age", "logits", 0, 3, 0.1,
        "Added to use for stopping with each five years of age.",
    )  # fmt: skip
    fecundability_variation: float = _declare(
        "Variation in fecundability", "ratio", 0, 1, 0.05,
        "How couples differ, for life, in how readily they conceive: the SD over the mean.", neutral=0.0,
    )  # fmt: skip
    later_sterility: float = _declare(
        "Later sterility", "share", 0, 1, 0.1,
        "0 is the Hutterites' table; 1 counts only couples who cannot conceive at all.", neutral=0.0,
    )  # fmt: skip
    separation: float = _declare(
        "Separation", "share", 0, 0.3, 0.001,
        "Unions that end in a year at any age, besides divorce and widowhood.", by_period=True, neutral=0.0,
    )  # fmt: skip
    new_union: float = _declare(
        "New unions", "share", 0, 0.9, 0.01,
        "A year's chance of another union after one has ended, to age 25; less later.", neutral=0.0,
    )  # fmt: skip
    exposure_outside_unions: float = _declare(
        "Exposure outside unions", "multiple", 0, 1.5, 0.01,
        "Risk of conceiving outside a union, against that within one.", by_period=True, neutral=0.0,
    )  # fmt: skip
    lifelong_inclination: float = _declare(
        "Lifelong stance on contraception", "share", 0, 1, 0.1,
        "Women whose inclination to use it is drawn once, not at each birth.", neutral=0.0,
    )  # fmt: skip
    non_user_risk: float = _declare(
        "Risk without a method", "multiple", 0, 1, 0.01,
        "Left to those who want no child now and report no method. 1 is no care at all.", neutral=1.0,
    )  # fmt: skip
    first_wait: float = _declare(
        "Wait for a first child", "multiple", 0, 8, 0.05,
        "Planned from the start of a union, as a multiple of the spacing.", by_period=True, neutral=1.0,
    )  # fmt: skip
    irregular_spacing: float = _declare(
        "Irregular spacing", "share", 0, 1, 0.1,
        "At 0 most planned waits between children are near their mean; at 1 many are short, a few long.", neutral=0.0,
    )  # fmt: skip
    abortion_by_wish: float = _declare(
        "Abortion by wish alone", "share", 0, 1, 0.1,
        "1: the level holds for every unwanted pregnancy. 0: in full only where a method failed.", neutral=0.0,
    )  # fmt: skip
    breastfeeding_effect: float = _declare(
        "Effect of breastfeeding", "ratio", 0, 2, 0.01,
        "Months without conception for each month of it.", neutral=0.5,
    )  # fmt: skip
    boys_per_girl: float = _declare(
        "Sex ratio at birth", "ratio", 0.9, 1.3, 0.001, "Boys born for each girl.",
        by_period=True, neutral=BOYS_PER_GIRL,
    )  # fmt: skip
    tables: AgeTables = field(default_factory=AgeTables)
    # The preset that these values started from, so that whatever is made of them can credit its sources.
    preset: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for name, quantity in QUANTITIES.items():
            value = getattr(self, name)
            # Every cohort of a run is a copy, with values that have passed before.
            if type(value) is not float or quantity.whole or not quantity.low <= value <= quantity.high:
                object.__setattr__(self, name, quantity.check(name, value))

    def __repr__(self) -> str:
        levers = ", ".join(f"{name}={getattr(self, name):.3g}" for name in LEVERS)
        return f"<Parameters{self.preset and ' from '}{self.preset}: {levers}, …>"

    def values(self) -> dict[str, float]:
        """Every parameter by name."""
        return {name: getattr(self, name) for name in QUANTITIES}

    @checked
    def with_values(self, values: Mapping[str, float]) -> "Parameters":
        """A copy with some parameters changed.

        values: A dict by parameter's name, such as {"age_at_marriage": 28}.
        """
        changes: dict[str, Any] = check_values(values)
        return replace(self, **changes)

    @checked
    def with_tables(self, tables: AgeTables) -> "Parameters":
        """A copy that uses the tables given. Those of marriage and deaths also set the parameters they imply.

        tables: An AgeTables, such as AgeTables(marriage=[...]).
        """
        return replace(self, tables=self.tables.overlaid(tables)).with_values(tables.implied_values())


_DECLARED = [declared for declared in fields(Parameters) if declared.metadata]
QUANTITIES: Mapping[str, Quantity] = {declared.name: declared.metadata["quantity"] for declared in _DECLARED}
BY_PERIOD = tuple(declared.name for declared in _DECLARED if declared.metadata["by_period"])
LEVERS = tuple(QUANTITIES)[:5]


def quantity_of(name: str) -> Quantity:
    if name not in QUANTITIES:
        raise unknown_name("parameter", name, QUANTITIES)
    return QUANTITIES[name]


def check_values(values: Mapping[str, object]) -> dict[str, float]:
    """Refuse unknown names and values out of range."""
    return {name: quantity_of(name).check(name, value) for name, value in values.items()}
