"""The range check that the formal models apply to a user's numbers."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import FIRST_AGE, Floats
from fertsim.errors import InputError


def as_numbers(name: str, values: ArrayLike) -> Floats:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be given as a number or an array of numbers.") from None


def require_between(name: str, values: ArrayLike, low: float, high: float) -> Floats:
    """Refuse a number, or any number of an array, that is missing or outside low ≤ x ≤ high."""
    numbers = as_numbers(name, values)
    outside = numbers[~((numbers >= low) & (numbers <= high))]
    if outside.size:
        raise InputError(f"{name} must be between {low:,.10g} and {high:,.10g}, not {outside[0]:g}.")
    return numbers


def require_single_ages(rates: pd.Series | pd.DataFrame) -> None:
    """Refuse rates that are not numbers, or whose index is not of ages."""
    ages = rates.index
    if not (pd.api.types.is_numeric_dtype(ages) and ages.is_unique and ages.max() >= FIRST_AGE) and len(ages):
        raise InputError(
            "The rates must be indexed by single age, each once. For age groups, use read_rates."
        )
    require_between("An age in the index of the rates", ages, 0, 130)
    as_numbers("The rates", rates)
