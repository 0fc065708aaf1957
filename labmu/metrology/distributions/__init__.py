"""The distributions that an error can have.

To add one, write its class, enter it here twice, and give `StatedSize` any new parameter.
"""

import math
from typing import Literal

from labmu.metrology.distributions.bell import Normal, StudentT, bell
from labmu.metrology.distributions.discrete import Discrete, Poisson, Resampled
from labmu.metrology.distributions.positive import Exponential, Gamma, Lognormal
from labmu.metrology.distributions.shape import Array, Parameter, Shape, Spread
from labmu.metrology.distributions.skewed import AsymmetricTriangular, ExtremeValue, TruncatedNormal
from labmu.metrology.distributions.tolerances import (
    Arcsine,
    CurvilinearTrapezoid,
    Rectangular,
    Trapezoidal,
    Triangular,
)

__all__ = [
    "DISTRIBUTIONS",
    "Array",
    "Discrete",
    "DistributionName",
    "Normal",
    "Parameter",
    "Shape",
    "Spread",
    "StudentT",
    "shape_of",
]

DistributionName = Literal[
    "normal",
    "t",
    "rectangular",
    "triangular",
    "u-shaped",
    "trapezoidal",
    "curvilinear-trapezoid",
    "asymmetric-triangular",
    "truncated-normal",
    "lognormal",
    "gamma",
    "exponential",
    "poisson",
    "gev",
    "resampled",
]

DISTRIBUTIONS: dict[DistributionName, type[Shape]] = {
    "normal": Normal,
    "t": StudentT,
    "rectangular": Rectangular,
    "triangular": Triangular,
    "u-shaped": Arcsine,
    "trapezoidal": Trapezoidal,
    "curvilinear-trapezoid": CurvilinearTrapezoid,
    "asymmetric-triangular": AsymmetricTriangular,
    "truncated-normal": TruncatedNormal,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "exponential": Exponential,
    "poisson": Poisson,
    "gev": ExtremeValue,
    "resampled": Resampled,
}


def shape_of(name: DistributionName, dof: float = math.inf) -> Shape:
    """The shape of a distribution that needs no parameter and no value."""
    return bell(dof) if name in ("normal", "t") else DISTRIBUTIONS[name]()
