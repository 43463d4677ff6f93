"""The words for a country's parameters. Its figures count every lasting union, with or without a wedding."""

from collections.abc import Mapping
from dataclasses import replace

from fertsim.quantity import Quantity
from fertsim.simulation.parameters import QUANTITIES

_REWORDED = {
    "age_at_marriage": ("Age at first union", "Women's mean age on first marrying or living together."),
    "abortion_level": ("Abortion level", "Chance that a pregnancy is ended when no child is wanted."),
    "never_married": ("Never in a union", "Women who have neither married nor lived with a partner by 50."),
    "marriage_spread": ("Spread of ages at first union", QUANTITIES["marriage_spread"].meaning),
    "divorce": ("Divorce", "A country's are all counted under Separation. 1 adds Japan's of 1950–80."),
    "spouse_age_gap": ("Partners' age gap", "How much older her partner is."),
}
FOR_A_COUNTRY: Mapping[str, Quantity] = {
    name: replace(QUANTITIES[name], label=label, meaning=meaning)
    for name, (label, meaning) in _REWORDED.items()
}
