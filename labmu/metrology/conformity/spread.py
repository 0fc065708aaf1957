"""What a decision needs to know of a result's uncertainty."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from labmu.metrology.coverage import whole_dof


@dataclass(frozen=True)
class Spread:
    """The uncertainty of a result, as a distribution.

    The distribution is normal, or Student's t with a finite `dof`, unless one of the last two is given.
    """

    u: float
    k: float
    U: float
    dof: float | None = None
    # The coverage interval, which need not be value ± U.
    interval: tuple[float, float] | None = None
    # The u that a result at another level would have.
    u_at: Callable[[float], float] | None = None
    # Rising pairs (probability, value) of the Monte Carlo distribution.
    quantiles: Sequence[tuple[float, float]] | None = None
    # The standard deviation of the natural logarithm, for a log-normal result.
    u_ln: float | None = None

    def probability_below(self, limit: float, value: float) -> float:
        """The probability that the measurand is at most `limit` (JCGM 106 7.2, 7.3)."""
        if self.quantiles:
            probabilities, values = zip(*self.quantiles, strict=True)
            return float(np.interp(limit, values, probabilities, left=0, right=1))
        if self.u_ln and value > 0:
            return self._cdf((math.log(limit) - math.log(value)) / self.u_ln) if limit > 0 else 0.0
        return self._cdf((limit - value) / self.u) if self.u else float(value <= limit)

    def reach_of_risk(self, risk: float, side: int, value: float) -> float:
        """How far above (+1) or below (−1) the value the measurand lies with only this probability."""
        if self.quantiles:
            probabilities, values = zip(*self.quantiles, strict=True)
            return side * (float(np.interp(1 - risk if side > 0 else risk, probabilities, values)) - value)
        if self.u_ln and value > 0:
            return side * value * _growth(side * self.one_sided_factor(risk) * self.u_ln)
        return self.one_sided_factor(risk) * self.u

    def reach_of_multiple(self, r: float, side: int, value: float) -> float:
        """w = r·U (ILAC-G8), where U is that side's part of the coverage interval."""
        if self.u_ln and value > 0:
            return side * value * _growth(side * r * self.k * self.u_ln)
        return r * (max(0.0, side * (self.interval[side > 0] - value)) if self.interval else self.U)

    def growth_at(self, level: float, value: float) -> float:
        """The uncertainty of a result at `level`, divided by the uncertainty of this result."""
        if self.u_ln and value > 0:
            return abs(level) / value
        return self.u_at(level) / self.u if self.u_at and self.u else 1.0

    def one_sided_factor(self, risk: float) -> float:
        dof = self._finite_dof()
        return -float(special.stdtrit(dof, risk) if dof else special.ndtri(risk))

    def _cdf(self, z: float) -> float:
        dof = self._finite_dof()
        return float(special.stdtr(dof, z) if dof else special.ndtr(z))

    def _finite_dof(self) -> float | None:
        return whole_dof(self.dof) if self.dof and self.dof < 1e15 else None


def _growth(exponent: float) -> float:
    return math.expm1(min(exponent, 200))
