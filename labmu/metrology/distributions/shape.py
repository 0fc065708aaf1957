"""The interface of a distribution, as the GUM calculation and Monte Carlo use it."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from labmu.metrology.distributions.stated_size import StatedSize

Array = NDArray[np.float64]


class Parameter(NamedTuple):
    """A key of a component, as a form shows it. One that is `sized` has the unit of the size."""

    label: str
    help: str
    required: bool = True
    sized: bool = True


class Spread(NamedTuple):
    """First order uses `u`; Monte Carlo adds `scale` × a draw from `shape` to the value."""

    shape: "Shape"
    u: float
    scale: float


@dataclass(frozen=True)
class Shape:
    """The distribution of an error, whose expectation is zero."""

    LABEL: ClassVar[str]
    PARAMETERS: ClassVar[dict[str, Parameter]] = {}
    # The keys that may state its size. With none, the parameters or the value fix it.
    SIZES: ClassVar[tuple[str, ...]] = ("u", "U")
    NEEDS_VALUE: ClassVar[bool] = False

    @classmethod
    def check(cls, size: StatedSize) -> None:
        """Refuses parameters that do not go together."""

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        return cls().sized(size)

    def sized(self, size: StatedSize) -> Spread:
        u = size.stated_u(self.divisor)
        return Spread(self, u, u)

    @property
    def divisor(self) -> float | None:
        """Half-width over u, where the shape has symmetric limits."""
        return None

    @property
    def sd(self) -> float:
        return 1.0

    def draw(self, random: Generator, count: int) -> Array:
        return self.quantile(random.random(count))

    def quantile(self, p: Array) -> Array:
        raise NotImplementedError
