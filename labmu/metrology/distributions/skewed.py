"""Shapes that lean to one side. The input's value is their expectation, not their peak."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np
from scipy import special

from labmu.metrology.distributions.shape import Array, Parameter, Shape, Spread
from labmu.metrology.distributions.stated_size import StatedSize
from labmu.refusal import Refusal


@dataclass(frozen=True)
class AsymmetricTriangular(Shape):
    """`peak` is where the mode lies, from 0 at the lower limit to 1 at the upper."""

    LABEL = "Asymmetric triangular"
    SIZES = ()
    PARAMETERS: ClassVar = {
        "below": Parameter(
            "Below the peak",
            "How far the lower limit lies below the peak. The value is the mean: peak + (above − below)/3.",
        ),
        "above": Parameter("Above the peak", "How far the upper limit lies above the peak."),
    }

    peak: float

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        below, above = size.below or 0.0, size.above or 0.0
        shape = cls(below / (below + above) if below else 0.0)
        u = (below + above) * shape.sd_over_width
        return Spread(shape, u, u)

    @property
    def sd_over_width(self) -> float:
        return math.sqrt((1 - self.peak + self.peak**2) / 18)

    def quantile(self, p: Array) -> Array:
        peak = self.peak
        x = np.where(p < peak, np.sqrt(p * peak), 1 - np.sqrt((1 - p) * (1 - peak)))
        return (x - (1 + peak) / 3) / self.sd_over_width


@dataclass(frozen=True)
class TruncatedNormal(Shape):
    """A normal of unit width cut at `low` and `high`, and placed so that what is left has a mean of zero."""

    LABEL = "Truncated normal"
    PARAMETERS: ClassVar = {
        "below": Parameter("Limit below", "How far below the value it is cut off, if it is.", required=False),
        "above": Parameter("Limit above", "How far above the value it is cut off, if it is.", required=False),
    }

    low: float
    high: float

    @classmethod
    def check(cls, size: StatedSize) -> None:
        if size.below is None and size.above is None:
            raise Refusal("below", "A truncated normal needs a limit. State below, above or both.")
        for key, distance in (("below", size.below), ("above", size.above)):
            if distance is not None and distance < size.stated_u() / 1000:
                raise Refusal(
                    key,
                    "The value is the mean of what is left after the cut, so it cannot lie on a limit. "
                    f"State a distance {key} it of at least a thousandth of u.",
                )

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        parent = size.stated_u()
        below, above = (d / parent if d and parent else math.inf for d in (size.below, size.above))
        shape = cls(-below, above)
        return Spread(shape, parent * shape.sd, parent)

    @property
    def sd(self) -> float:
        return _centre_and_sd(self.low, self.high)[1]

    def quantile(self, p: Array) -> Array:
        centre = _centre_and_sd(self.low, self.high)[0]
        # Counted from the tail that the limits lie in, and in logarithms, as it can be very thin.
        side = 1 if centre >= 0 else -1
        at_low, at_high = special.log_ndtr(side * (np.array([self.low, self.high]) - centre))
        z = special.ndtri_exp(np.logaddexp(np.log1p(-p) + at_low, np.log(p) + at_high))
        return np.clip(centre + side * z, self.low, self.high)


@lru_cache(maxsize=1024)
def _centre_and_sd(low: float, high: float) -> tuple[float, float]:
    """Newton's method: the mean moves with the parent's centre at the rate of the variance."""
    reach = 40 * min(1, -low, high)
    nodes, weights = special.roots_legendre(200)
    x = np.interp(nodes, [-1, 1], [max(low, -reach), min(high, reach)])
    centre = 0.0
    for _ in range(50):
        density = weights * special.softmax(centre * x - x**2 / 2)
        mean = np.average(x, weights=density)
        variance = np.average((x - mean) ** 2, weights=density)
        centre -= mean / variance
    return float(centre), math.sqrt(variance)


@dataclass(frozen=True)
class ExtremeValue(Shape):
    """F(x) = exp(−(1 + ξx)^(−1/ξ)), standardised."""

    LABEL = "Generalized extreme value"
    PARAMETERS: ClassVar = {
        "xi": Parameter(
            "ξ",
            "The shape, from −1 to below 0.5: 0 is Gumbel’s, less has an upper limit, more a longer tail.",
            sized=False,
        )
    }

    xi: float

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        return cls(size.xi or 0.0).sized(size)

    def quantile(self, p: Array) -> Array:
        xi, gumbel = self.xi, -np.log(-np.log(p))
        if abs(xi) < 1e-5:
            return (gumbel - np.euler_gamma) * (math.sqrt(6) / math.pi)
        g1, g2 = math.gamma(1 - xi), math.gamma(1 - 2 * xi)
        return (np.exp(xi * gumbel) - g1) / math.copysign(math.sqrt(g2 - g1**2), xi)
