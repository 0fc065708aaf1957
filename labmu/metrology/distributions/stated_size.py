"""The figures that state the size of an error. A distribution reads them, and `Size` checks them."""

import math
from typing import Annotated

from pydantic import Field

from labmu.metrology.schema import NotNegative, Number, Part

MOST_SAMPLES = 100_000
Finite = Annotated[float, Field(strict=True, allow_inf_nan=False)]
CoverageFactor = Annotated[Finite, Field(ge=0.01, le=1000)]


class StatedSize(Part):
    distribution: str
    u: NotNegative | None = None
    U: NotNegative | None = None
    k: CoverageFactor | None = None
    half_width: NotNegative | None = None
    resolution: NotNegative | None = None
    sd: NotNegative | None = None
    dof: Annotated[Finite, Field(ge=0.1)] | None = None
    reliability: Annotated[Finite, Field(ge=1e-6, le=1)] | None = None
    beta: Annotated[Finite, Field(ge=0, le=1)] | None = None
    d: NotNegative | None = None
    below: NotNegative | None = None
    above: NotNegative | None = None
    xi: Annotated[Finite, Field(ge=-1, lt=0.5)] | None = None
    samples: Annotated[list[Number], Field(max_length=MOST_SAMPLES)] | None = None

    _value: float | None = None

    @property
    def _is_relative(self) -> bool:
        """Only the components of an input, which has a value, have this key."""
        return getattr(self, "relative", False)

    @property
    def mean(self) -> float:
        """The input's value, in the unit of the size."""
        return 1.0 if self._is_relative else self._value or math.nan

    def stated_u(self, divisor: float | None = None) -> float:
        """GUM 4.3.3 (U), 4.3.7 and 4.3.9 (limits), F.2.2.1 (resolution)."""
        if self.U is not None and self.k is not None:
            return self.U / self.k
        if divisor and self.half_width is not None:
            return self.half_width / divisor
        if divisor and self.resolution is not None:
            return self.resolution / 2 / divisor
        return self.u or self.sd or 0.0

    @property
    def degrees_of_freedom(self) -> float:
        """GUM G.4.2. Rounded, as 10 % must give 50 and not a hair less."""
        if self.reliability:
            return round(1 / (2 * self.reliability**2), 9)
        return self.dof or math.inf
