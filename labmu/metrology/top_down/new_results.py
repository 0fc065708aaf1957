"""An approved component's figures, against which its kind tests new results."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from labmu.metrology.statistics import mean, sd
from labmu.metrology.top_down.estimate import Basis, Estimate, divisor
from labmu.metrology.top_down.significance import MATTERS, Outcome, Tests

# New results, under the keys that the component has in a document.
Data = Mapping[str, Any]


@dataclass(frozen=True)
class Approved:
    """One component of an approved budget. `u`, `details` and its range's `u_c` are in its own basis.

    `where` names its range, if there are several. `u_at` gives the budget's absolute u at a level,
    or None for a level outside this range.
    """

    name: str
    where: str
    unit: str
    basis: Basis
    u: float
    dof: float
    weight: float
    details: dict[str, Any]
    u_c: float
    u_at: Callable[[float], float | None]

    @property
    def relative(self) -> bool:
        return self.basis == "relative"

    def tests(self, detail: str = "") -> Tests:
        return Tests(f"“{self.name}”{detail}{self.where}", self.basis, self.unit)

    def scatter(self, new: Estimate, s: float, dof: float) -> Outcome:
        """A scatter that leaves U as it is passes. If the approved s is zero, the test uses u_c instead."""
        harmless = math.sqrt(s**2 + (MATTERS**2 - 1) * self.u_c**2 / self.weight)
        return self.tests().scatter(new, s or self.u_c, dof if s else math.inf, harmless)

    def drift(self, levels: list[float], old_mean: float, old_count: float, detail: str = "") -> Outcome:
        """Tests for a shift of the mean. `levels` are independent results, or the means of days."""
        scale, n = divisor(self.relative, old_mean, "values", "The mean"), len(levels)
        terms = [(sd(levels) / scale / math.sqrt(n), n - 1), (self.u / math.sqrt(old_count), old_count - 1)]
        shift = (mean(levels) - old_mean) / scale
        return self.tests(detail).shift(
            shift, Estimate.of(list(terms), {}), self.u_c, "the shift of the mean"
        )
