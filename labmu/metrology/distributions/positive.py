"""Distributions of the input itself, whose mean is the value.

Each is drawn as a fraction of the value, less one. Rounding then cannot take a draw below zero.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import special

from labmu.metrology.distributions.bell import Normal
from labmu.metrology.distributions.shape import Array, Shape, Spread
from labmu.metrology.distributions.stated_size import StatedSize
from labmu.refusal import Refusal

# The least fraction that survives being added to the value.
LEAST = 2.0**-50
LARGEST_RELATIVE_U = 1000


@dataclass(frozen=True)
class Positive(Shape):
    NEEDS_VALUE = True

    relative_u: float

    @classmethod
    def check(cls, size: StatedSize) -> None:
        if size.stated_u() > LARGEST_RELATIVE_U * size.mean:
            raise Refusal("u", f"u is over {LARGEST_RELATIVE_U} times the value. Check both and their unit.")

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        u = size.stated_u()
        # A distribution this narrow is normal to nine digits, and would be lost in rounding.
        return Spread(Normal(), u, u) if u < 1e-9 * size.mean else Spread(cls(u / size.mean), u, size.mean)

    @property
    def sd(self) -> float:
        return self.relative_u


class Lognormal(Positive):
    LABEL = "Lognormal"

    def draw(self, random: Generator, count: int) -> Array:
        return self._from_normal(random.standard_normal(count))

    def quantile(self, p: Array) -> Array:
        return self._from_normal(special.ndtri(p))

    def _from_normal(self, z: Array) -> Array:
        variance = math.log1p(self.relative_u**2)
        return np.maximum(np.expm1(math.sqrt(variance) * z - variance / 2), LEAST - 1)


class Gamma(Positive):
    """JCGM 101 6.4.11."""

    LABEL = "Gamma"

    def draw(self, random: Generator, count: int) -> Array:
        return self._from_standard(random.standard_gamma(self.relative_u**-2, count))

    def quantile(self, p: Array) -> Array:
        return self._from_standard(special.gammaincinv(self.relative_u**-2, p))

    def _from_standard(self, x: Array) -> Array:
        return np.maximum(x * self.relative_u**2, LEAST) - 1


class Exponential(Gamma):
    """JCGM 101 6.4.10: u is the value."""

    LABEL = "Exponential"
    SIZES = ()

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        return Spread(cls(1.0), size.mean, size.mean)
