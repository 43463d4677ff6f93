"""The generalized log gamma (GLG) distribution of age at marriage or at a birth.

With k = λ⁻² and z = (x − u)/b, the variable k·exp(λz) is gamma-distributed with shape k.
Source: IPSS, report on the fertility assumptions of the December 2006 projection.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fertsim.arrays import Floats

# Nearer to 0 than this the gamma form loses digits, and the first-order expansion in λ is exact to 1e-7.
_NEARLY_NORMAL = 1e-3


def _normal_density(z: Floats) -> Floats:
    return np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


def density(age: ArrayLike, u: float, b: float, lam: float) -> Floats:
    """g(x) = |λ| k^k / (b Γ(k)) · exp(z/λ − k e^(λz)), for location u, scale b > 0 and shape λ."""
    z = (np.asarray(age, dtype=float) - u) / b
    if abs(lam) < _NEARLY_NORMAL:
        return _normal_density(z) * (1 - lam * z**3 / 6) / b
    k = lam**-2
    log_constant = np.log(abs(lam) / b) + k * np.log(k) - k - special.gammaln(k)
    with np.errstate(over="ignore"):
        return np.exp(log_constant - k * (np.expm1(lam * z) - lam * z))


def distribution(age: ArrayLike, u: float, b: float, lam: float) -> Floats:
    """G(x), the share of events that have happened by each age."""
    z = (np.asarray(age, dtype=float) - u) / b
    if abs(lam) < _NEARLY_NORMAL:
        return special.ndtr(z) + lam * _normal_density(z) * (z * z + 2) / 6
    k = lam**-2
    with np.errstate(over="ignore"):
        gamma_variate = k * np.exp(lam * z)
    return special.gammaincc(k, gamma_variate) if lam < 0 else special.gammainc(k, gamma_variate)


def standard_moments(lam: float) -> tuple[float, float]:
    """Mean and standard deviation of z, so that age has mean u + b·mean and deviation b·sd."""
    if abs(lam) < _NEARLY_NORMAL:
        return -lam / 2, 1.0
    k = lam**-2
    return float((special.digamma(k) - np.log(k)) / lam), float(np.sqrt(special.polygamma(1, k)) / abs(lam))
