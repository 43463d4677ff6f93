"""The array type and the span of reproductive ages that every module shares."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

FIRST_AGE = 15
END_AGE = 50
AGES = np.arange(FIRST_AGE, END_AGE)
