"""Shapes with symmetric limits, which a half-width can state."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.random import Generator
from scipy import special

from labmu.metrology.distributions.shape import Array, Parameter, Shape, Spread
from labmu.metrology.distributions.stated_size import StatedSize
from labmu.refusal import Refusal

WITH_LIMITS = ("u", "U", "half_width")


class Rectangular(Shape):
    """GUM 4.3.7; JCGM 101 6.4.2."""

    LABEL = "Rectangular"
    SIZES = (*WITH_LIMITS, "resolution")
    divisor = math.sqrt(3)

    def draw(self, random: Generator, count: int) -> Array:
        drawn = random.random(count)
        drawn -= 0.5
        drawn *= 2 * self.divisor
        return drawn

    def quantile(self, p: Array) -> Array:
        return (p - 0.5) * (2 * self.divisor)


class Triangular(Shape):
    """GUM 4.3.9; JCGM 101 6.4.5."""

    LABEL = "Triangular"
    SIZES = WITH_LIMITS
    divisor = math.sqrt(6)

    def draw(self, random: Generator, count: int) -> Array:
        return (random.random(count) - random.random(count)) * self.divisor

    def quantile(self, p: Array) -> Array:
        return np.copysign(1 - np.sqrt(2 * np.minimum(p, 1 - p)), p - 0.5) * self.divisor


class Arcsine(Shape):
    """GUM H.1.3.4; JCGM 101 6.4.6."""

    LABEL = "U-shaped"
    SIZES = WITH_LIMITS
    divisor = math.sqrt(2)

    def quantile(self, p: Array) -> Array:
        return np.sin(np.pi * (p - 0.5)) * self.divisor


@dataclass(frozen=True)
class Trapezoidal(Shape):
    """GUM 4.3.9; JCGM 101 6.4.4."""

    LABEL = "Trapezoidal"
    SIZES = WITH_LIMITS
    PARAMETERS: ClassVar = {
        "beta": Parameter(
            "β", "The top’s width over the base’s: 0 is a triangle, 1 a rectangle.", sized=False
        )
    }

    beta: float

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        return cls(size.beta or 0.0).sized(size)

    @property
    def divisor(self) -> float:
        return math.sqrt(6 / (1 + self.beta**2))

    def draw(self, random: Generator, count: int) -> Array:
        beta = self.beta
        return ((1 + beta) * random.random(count) + (1 - beta) * random.random(count) - 1) * self.divisor

    def quantile(self, p: Array) -> Array:
        tail, beta = np.minimum(p, 1 - p), self.beta
        on_slope = tail < (1 - beta) / (1 + beta) / 2
        distance = np.where(on_slope, 1 - np.sqrt(2 * tail * (1 - beta**2)), (0.5 - tail) * (1 + beta))
        return np.copysign(distance, p - 0.5) * self.divisor


@dataclass(frozen=True)
class CurvilinearTrapezoid(Shape):
    """JCGM 101 6.4.3. First order takes half-width/√3, as in its 9.5, unless the whole `sd` is stated."""

    LABEL = "Curvilinear trapezoid"
    SIZES = (*WITH_LIMITS, "sd")
    PARAMETERS: ClassVar = {"d": Parameter("d", "The half-width is itself known only to within ± d.")}
    divisor = math.sqrt(3)

    relative_d: float

    @classmethod
    def check(cls, size: StatedSize) -> None:
        if (size.d or 0.0) > cls._half_width(size) * (1 + 1e-12):
            raise Refusal("d", "The half-width cannot be in doubt by more than itself. State a smaller d.")

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        half_width = cls._half_width(size)
        shape = cls(min(size.d / half_width, 1) if size.d else 0.0)
        return Spread(shape, size.stated_u(cls.divisor), half_width / cls.divisor)

    @classmethod
    def _half_width(cls, size: StatedSize) -> float:
        if size.sd is None:
            return size.stated_u(cls.divisor) * cls.divisor
        return math.sqrt(max(3 * size.sd**2 - (size.d or 0.0) ** 2 / 3, 0))

    @property
    def sd(self) -> float:
        return math.sqrt(1 + self.relative_d**2 / 3)

    def draw(self, random: Generator, count: int) -> Array:
        half_widths = random.uniform(1 - self.relative_d, 1 + self.relative_d, count)
        return half_widths * random.uniform(-self.divisor, self.divisor, count)

    def quantile(self, p: Array) -> Array:
        """The quantile function.

        The distribution function has no elementary inverse, so it is tabulated along the curved side.
        """
        d = max(self.relative_d, 1e-6)
        x = 1 + d - 2 * d * np.linspace(0, 1, 4001) ** 2
        tails = (1 + d - x + special.xlogy(x, np.maximum(x, 0) / (1 + d))) / (4 * d)
        distance = np.interp(np.minimum(p, 1 - p), np.append(tails, 0.5), np.append(x, 0))
        return np.copysign(distance, p - 0.5) * self.divisor
