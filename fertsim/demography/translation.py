"""The translation formula of Ryder (1964), "The Process of Demographic Translation".

period TFR = cohort TFR × (1 − c), in the year in which the cohort reaches its mean age at birth, where c is the
rise in that mean age from one cohort to the next. It is exact if the rate at every age changes in a straight
line across all the cohorts that bear children in that year.
"""

import numpy as np
import pandas as pd


def translate(cohort_tfr: pd.Series, mean_age: pd.Series) -> pd.Series:
    """Period TFR by year, from two series by year of birth, with one value for each pair of neighbouring cohorts.

    Years are fractional, and count as in `lexis`. Where c reaches 1 the formula leaves no births, and gives NaN.
    """
    born = cohort_tfr.index.to_numpy(dtype=float)
    level, age = cohort_tfr.to_numpy(dtype=float), mean_age.loc[cohort_tfr.index].to_numpy(dtype=float)
    rise = np.diff(age) / np.diff(born)
    # A mean age of x + ½ is the middle of age x, which a cohort lives in the year born + x.
    year = born + age - 0.5
    translated = np.where(rise < 1, (level[:-1] + level[1:]) / 2 * (1 - rise), np.nan)
    return pd.Series(translated, pd.Index((year[:-1] + year[1:]) / 2, name="year"))
