"""Distributions that take separate values only."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.random import Generator
from scipy import special

from labmu.metrology.distributions.shape import Array, Parameter, Shape, Spread
from labmu.metrology.distributions.stated_size import StatedSize
from labmu.metrology.statistics import mean, sd
from labmu.refusal import Refusal

LARGEST_COUNT = 1e15


class Discrete(Shape):
    @cached_property
    def steps(self) -> tuple[Array, Array]:
        """The values in order, and for all but the last the probability of it or less."""
        raise NotImplementedError

    def quantile(self, p: Array) -> Array:
        levels, probabilities = self.steps
        return levels[np.searchsorted(probabilities, p)]


@dataclass(frozen=True)
class Poisson(Discrete):
    """A count whose mean is the value, so that u is its root."""

    LABEL = "Poisson"
    SIZES = ()
    NEEDS_VALUE = True

    mean: float

    @classmethod
    def check(cls, size: StatedSize) -> None:
        if size.mean > LARGEST_COUNT:
            raise Refusal("distribution", "This count is too large to draw. Choose normal, with u its root.")

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        return Spread(cls(size.mean), math.sqrt(size.mean), 1.0)

    @property
    def sd(self) -> float:
        return math.sqrt(self.mean)

    def draw(self, random: Generator, count: int) -> Array:
        return random.poisson(self.mean, count).astype(np.float64) - self.mean

    @cached_property
    def steps(self) -> tuple[Array, Array]:
        """Beyond a mean of a million some counts are passed over, under a thousandth of u apart."""
        reach = 9 * self.sd + 20
        counts = np.unique(np.linspace(max(self.mean - reach, 0), self.mean + reach, 20_001).round())
        return counts - self.mean, special.pdtr(counts[:-1], self.mean)


@dataclass(frozen=True)
class Resampled(Discrete):
    """The samples' deviations from their mean, drawn with replacement."""

    LABEL = "Resampled data"
    SIZES = ()
    PARAMETERS: ClassVar = {
        "samples": Parameter("Samples", "Values to draw from. Their scatter about their mean is the error.")
    }

    deviations: tuple[float, ...]

    @classmethod
    def check(cls, size: StatedSize) -> None:
        if len(size.samples or ()) < 2:
            raise Refusal("samples", "At least 2 samples are needed to show their scatter. Add some.")

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        samples = size.samples or []
        centre, s = mean(samples), sd(samples)
        return Spread(cls(tuple(sample - centre for sample in samples)), s, 1.0 if s else 0.0)

    @cached_property
    def _pool(self) -> Array:
        return np.array(self.deviations)

    @property
    def sd(self) -> float:
        return float(self._pool.std())

    def draw(self, random: Generator, count: int) -> Array:
        return random.choice(self._pool, count)

    @cached_property
    def steps(self) -> tuple[Array, Array]:
        levels, counts = np.unique(self._pool, return_counts=True)
        return levels, counts.cumsum()[:-1] / len(self._pool)
