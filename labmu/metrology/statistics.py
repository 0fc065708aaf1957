"""Statistics of a series. Sums are exact and deviations are taken first, so a large offset costs nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


def mean(values: Sequence[float]) -> float:
    """GUM 4.2.1. The second pass makes the mean of equal values that very value."""
    rough = math.fsum(values) / len(values)
    return rough + math.fsum(x - rough for x in values) / len(values)


def deviations(values: Sequence[float]) -> list[float]:
    centre = mean(values)
    return [x - centre for x in values]


def sd(values: Sequence[float]) -> float:
    """Experimental standard deviation, with n − 1 degrees of freedom (GUM 4.2.2)."""
    return math.hypot(*deviations(values)) / math.sqrt(len(values) - 1)


def correlation(xs: Sequence[float], ys: Sequence[float]) -> float:
    """Pearson's r of paired values, and 0 where either series is constant (GUM 5.2.2, 5.2.3)."""
    dx, dy = deviations(xs), deviations(ys)
    norm_x, norm_y = math.hypot(*dx), math.hypot(*dy)
    if not (norm_x and norm_y):
        return 0.0
    r = math.fsum((x / norm_x) * (y / norm_y) for x, y in zip(dx, dy, strict=True))
    return max(-1.0, min(1.0, r))


@dataclass(frozen=True)
class LineFit:
    """y = y_mean + slope × (x − x_mean). `s` is the residual standard deviation, `x_spread` is √Sxx."""

    n: int
    x_mean: float
    y_mean: float
    slope: float
    s: float
    x_spread: float

    @property
    def dof(self) -> int:
        return self.n - 2

    @property
    def slope_intercept_correlation(self) -> float:
        """−Σx / √(n Σx²) (GUM H.3.2, equation H.13e)."""
        return -self.x_mean / math.hypot(self.x_mean, self.x_spread / math.sqrt(self.n)) + 0.0

    def leverage(self, x1: float, x2: float) -> float:
        """The covariance of the line's heights at two places, over s²."""
        return 1 / self.n + ((x1 - self.x_mean) / self.x_spread) * ((x2 - self.x_mean) / self.x_spread)

    def y_at(self, x: float) -> tuple[float, float]:
        """The line's height and its standard uncertainty (GUM H.3.4)."""
        return self.y_mean + self.slope * (x - self.x_mean), self.s * math.sqrt(self.leverage(x, x))

    def x_for(self, responses: Sequence[float]) -> tuple[float, float]:
        """The x that gives the mean response, and its standard uncertainty (Eurachem QUAM E.4)."""
        x = self.x_mean + (mean(responses) - self.y_mean) / self.slope
        return x, self.s / abs(self.slope) * math.sqrt(1 / len(responses) + self.leverage(x, x))


def fit_line(xs: Sequence[float], ys: Sequence[float]) -> LineFit:
    """Ordinary least squares (GUM H.3.2)."""
    dx, dy = deviations(xs), deviations(ys)
    x_spread = math.hypot(*dx)
    slope = math.fsum(x / x_spread * y for x, y in zip(dx, dy, strict=True)) / x_spread
    s = math.hypot(*(y - slope * x for x, y in zip(dx, dy, strict=True))) / math.sqrt(len(xs) - 2)
    return LineFit(len(xs), mean(xs), mean(ys), slope, s, x_spread)


def rms(values: Sequence[float]) -> float:
    """Root mean square."""
    return math.hypot(*values) / math.sqrt(len(values))
