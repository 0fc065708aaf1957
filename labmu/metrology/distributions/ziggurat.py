"""Normal deviates by Marsaglia and Tsang's ziggurat, taken a whole block at a time.

The method is exact. NumPy uses it too, one number at a time, and then takes twice as long; drawing is
most of a simulation's time.
"""

import math
from functools import cache

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import special

from labmu.metrology.distributions.shape import Array

# With fewer, threads wait for one another between its many short steps. A change alters what a seed gives.
FEWEST = 30_000


class Ziggurat:
    """Layers of equal area that cover half the density. The lowest stands in for the tail too."""

    def __init__(self, layers: int) -> None:
        assert layers.bit_count() == 1
        self.edges = np.array(_edges(layers))
        self.heights = np.exp(-(self.edges**2) / 2)
        self.steps, self.inner = self.edges[:-1] / 2**63, self.edges[1:]

    def draw(self, random: Generator, count: int) -> Array:
        # The lowest bits choose the layer, and the highest a place across it, with its sign.
        bits = random.bit_generator.random_raw(count).view(np.int64)
        layer = bits & (len(self.steps) - 1)
        x = bits * self.steps.take(layer)
        doubtful = np.flatnonzero(np.abs(x) >= self.inner.take(layer))
        x[doubtful] = self._settled(x[doubtful], layer[doubtful], random)
        return x

    def _settled(self, x: Array, layer: NDArray[np.int64], random: Generator) -> Array:
        """Finish the draws that fall beyond the layer above, where they may lie above the density curve."""
        chance, lower = random.random(len(x)), self.heights[layer]
        is_above = lower + chance * (self.heights[layer + 1] - lower) >= np.exp(-x * x / 2)
        settled = np.where(is_above, random.standard_normal(len(x)), x)
        if len(tail := np.flatnonzero(layer == 0)):
            beyond = special.ndtri((1 - chance[tail]) * special.ndtr(-self.edges[1]))
            settled[tail] = np.copysign(beyond, x[tail])
        return settled


def standard_normal(random: Generator, count: int) -> Array:
    return ziggurat().draw(random, count) if count >= FEWEST else random.standard_normal(count)


@cache
def ziggurat() -> Ziggurat:
    return Ziggurat(1024)


def _edges(layers: int) -> list[float]:
    """Each layer's width, from the lowest up, and then 0. The tail's start is found by halving."""
    near, far = 0.5, 6.0
    while near < (start := (near + far) / 2) < far:
        near, far = (near, start) if _stacked(start, layers) else (start, far)
    return [*_stacked(far, layers), 0.0]


def _stacked(start: float, layers: int) -> list[float]:
    """The widths if the tail starts here. Empty if the layers then pass the top of the curve."""
    height = math.exp(-start * start / 2)
    area = start * height + math.sqrt(math.pi / 2) * math.erfc(start / math.sqrt(2))
    widths = [area / height, start]
    while (height := height + area / widths[-1]) < 1:
        if len(widths) == layers:
            return widths
        widths.append(math.sqrt(-2 * math.log(height)))
    return []
