"""Whittaker's graduation, with a stiffness that may differ along the series."""

import numpy as np

from fertsim.arrays import Floats


def graduate(values: Floats, reach: Floats) -> Floats:
    """Smooth along the first axis, over about `reach` steps at each place. Where that is 0, a corner is kept.

    It minimises Σ (smooth − value)² + Σ reach⁴ (second difference of smooth)², so lines and sums stay as they are.
    """
    bends = np.diff(np.eye(len(values)), 2, axis=0) * reach[1:-1, None] ** 2
    return np.linalg.solve(np.eye(len(values)) + bends.T @ bends, values).astype(float)
