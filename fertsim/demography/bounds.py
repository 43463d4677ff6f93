"""The range check that the formal models apply to a user's numbers."""

import numpy as np
from numpy.typing import ArrayLike

from fertsim.errors import InputError


def require_between(name: str, values: ArrayLike, low: float, high: float) -> None:
    """Refuse a number, or any number of an array, that is missing or outside low ≤ x ≤ high."""
    numbers = np.asarray(values, dtype=float)
    outside = numbers[~((numbers >= low) & (numbers <= high))]
    if outside.size:
        raise InputError(f"{name} must be between {low:,.10g} and {high:,.10g}, not {outside[0]:g}.")
