"""The normal distribution and Student's t."""

import math
from dataclasses import dataclass

from numpy.random import Generator
from scipy import special

from labmu.metrology.distributions.shape import Array, Shape, Spread
from labmu.metrology.distributions.stated_size import StatedSize
from labmu.metrology.distributions.ziggurat import standard_normal
from labmu.refusal import Refusal


class Normal(Shape):
    """JCGM 101 6.4.7. With finite degrees of freedom it is drawn from t."""

    LABEL = "Normal"

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        return bell(size.degrees_of_freedom).sized(size)

    def draw(self, random: Generator, count: int) -> Array:
        return standard_normal(random, count)

    def quantile(self, p: Array) -> Array:
        return special.ndtri(p)


@dataclass(frozen=True)
class StudentT(Shape):
    """JCGM 101 6.4.9, which scales it by u as it stands."""

    LABEL = "Student’s t"
    SIZES = ("u", "U", "sd")

    dof: float

    @classmethod
    def check(cls, size: StatedSize) -> None:
        if math.isinf(size.degrees_of_freedom):
            raise Refusal("dof", "A t distribution needs its degrees of freedom. State dof.")
        if size.sd is not None and size.degrees_of_freedom <= 2:
            raise Refusal("dof", "A t distribution has an sd only above 2 degrees of freedom. State u.")

    @classmethod
    def spread(cls, size: StatedSize) -> Spread:
        shape = cls(size.degrees_of_freedom)
        return shape.sized(size) if size.sd is None else Spread(shape, size.sd, size.sd / shape.sd)

    @property
    def sd(self) -> float:
        return math.sqrt(self.dof / (self.dof - 2)) if self.dof > 2 else math.inf

    def draw(self, random: Generator, count: int) -> Array:
        return random.standard_t(self.dof, count)

    def quantile(self, p: Array) -> Array:
        return special.stdtrit(self.dof, p)


def bell(dof: float) -> Shape:
    """The normal distribution, or Student's t if `dof` is finite."""
    return StudentT(dof) if math.isfinite(dof) else Normal()
