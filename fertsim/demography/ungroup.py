"""Split age groups into single years of age.

A cubic spline is laid through the running total at the group boundaries, and its slopes are limited so
that it never falls (Hyman's filter). Its yearly steps are smooth, add up to each group's total, and are
never negative.
"""

from collections.abc import Sequence

import numpy as np

from fertsim.arrays import Floats


def _split_run(totals: Floats, edges: Floats, starts_at_zero: bool, ends_at_zero: bool) -> Floats:
    """Rows × adjoining known groups into rows × single ages."""
    # Slow to import, and Explore starts without it.
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    running = np.concatenate([np.zeros((len(totals), 1)), totals.cumsum(axis=1)], axis=1)
    ends = tuple("clamped" if at_zero else "natural" for at_zero in (starts_at_zero, ends_at_zero))
    slopes = CubicSpline(edges, running, axis=1, bc_type=ends)(edges, 1)
    widths = np.diff(edges).astype(int)
    heights = np.pad(totals / widths, ((0, 0), (1, 1)), mode="edge")
    slopes = np.clip(slopes, 0, 3 * np.minimum(heights[:, :-1], heights[:, 1:]))
    curve = CubicHermiteSpline(edges, running, slopes, axis=1)(np.arange(edges[0], edges[-1] + 1))
    singles = np.maximum(np.diff(curve, axis=1), 0)
    # An age that was single already is handed back untouched by rounding.
    return np.where(np.repeat(widths == 1, widths), np.repeat(totals, widths, axis=1), singles)


def ungroup(totals: Floats, edges: Sequence[int], taper: bool = True) -> Floats:
    """Split totals (…, groups) into (…, ages); group g holds the ages edges[g] to edges[g + 1] − 1.

    With `taper` the curve starts and ends at zero, as births do; numbers of women do not. A group that is
    NaN stays NaN, and does not pull its neighbours down.
    """
    bounds = np.asarray(edges, dtype=int)
    rows = np.asarray(totals, dtype=float).reshape(-1, len(bounds) - 1)
    singles = np.full((len(rows), bounds[-1] - bounds[0]), np.nan)
    patterns, pattern_of_row = np.unique(np.isfinite(rows), axis=0, return_inverse=True)
    for number, known in enumerate(patterns):
        alike = pattern_of_row == number
        for first, end in np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2):
            singles[alike, bounds[first] - bounds[0] : bounds[end] - bounds[0]] = _split_run(
                rows[alike, first:end],
                bounds[first : end + 1].astype(float),
                starts_at_zero=taper and first == 0,
                ends_at_zero=taper and end == len(known),
            )
    return singles.reshape(*np.shape(totals)[:-1], singles.shape[1])


def ungroup_rates(rates: Floats, edges: Sequence[int]) -> Floats:
    """Split yearly rates of age groups (…, groups) into (…, ages), keeping each group's mean rate."""
    return ungroup(np.asarray(rates, dtype=float) * np.diff(edges), edges)
