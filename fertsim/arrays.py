"""The array type, the span of reproductive ages and the safe division that every module shares."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

FIRST_AGE = 15
END_AGE = 50
AGES = np.arange(FIRST_AGE, END_AGE)


def ratio(top: np.ndarray, bottom: np.ndarray, *, otherwise: float = 0.0) -> Floats:
    """top ÷ bottom, and `otherwise` where there is nobody to divide by."""
    return np.divide(top, bottom, out=np.full(np.broadcast(top, bottom).shape, otherwise), where=bottom > 0)
