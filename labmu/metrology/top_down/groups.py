"""Groups of replicates, summed up all at once so that 50,000 pairs cost no more than a series."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from labmu.metrology.distributions import Array
from labmu.metrology.schema import Number
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.estimate import KindFigures, divisor
from labmu.refusal import Refusal

# Mean (d₂) and standard deviation (d₃) of the range of n standard normal values, from n = 2.
D2 = np.array([1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.970, 3.078])
D3 = np.array([0.853, 0.888, 0.880, 0.864, 0.848, 0.833, 0.820, 0.808, 0.797])


class GroupFigures(KindFigures):
    """`groups`, `n` and `mean` are of the groups that were used. `outlying_group` is a position."""

    groups: int
    n: int
    mean: float
    single_groups: int
    s_r: float
    dof_within: float
    s_between: float | None
    outlying_group: int | None


class Grouped(BaseComponent):
    groups: Annotated[list[Annotated[list[Number], Field(min_length=1)]], Field(min_length=1)]

    @model_validator(mode="after")
    def _context_fits(self) -> Self:
        self.check_context("groups", len(self.groups))
        for i, (about, group) in enumerate(zip(self.context, self.groups, strict=False)):
            if about.analysts and len(about.analysts) != len(group):
                raise Refusal(
                    f"context.{i}.analysts", f"Name one analyst for each of the {len(group)} results."
                )
        return self


@dataclass(frozen=True)
class Groups:
    """One entry for each group. `squares` is its sum of squared deviations."""

    positions: NDArray[np.intp]
    sizes: NDArray[np.intp]
    means: Array
    squares: Array
    ranges: Array

    @classmethod
    def of(cls, groups: Sequence[Sequence[float]], smallest: int = 2) -> Self:
        if all(len(group) < 2 for group in groups):
            raise Refusal("groups", "No group has two results, so they show no scatter. Add replicates.")
        positions = [i for i, group in enumerate(groups) if len(group) >= smallest]
        sizes = np.array([len(groups[i]) for i in positions])
        values = np.fromiter(chain.from_iterable(groups[i] for i in positions), float)
        starts = np.cumsum(sizes) - sizes
        # Measured from each group's first value, equal values have exactly no scatter.
        offsets = values - np.repeat(values[starts], sizes)
        centres = np.add.reduceat(offsets, starts) / sizes
        squares = np.add.reduceat((offsets - np.repeat(centres, sizes)) ** 2, starts)
        ranges = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
        return cls(np.array(positions), sizes, values[starts] + centres, squares, ranges)

    @property
    def n(self) -> int:
        return int(self.sizes.sum())

    @property
    def dof(self) -> int:
        return self.n - len(self.sizes)

    @property
    def mean(self) -> float:
        return float(self.means[0] + np.average(self.means - self.means[0], weights=self.sizes))

    @property
    def zeros(self) -> NDArray[np.bool_]:
        return (self.means == 0) & (self.ranges == 0)

    def overall_divisor(self, relative: bool) -> float:
        scatter = float(max(self.ranges.max(), np.ptp(self.means)))
        return divisor(relative, self.mean, "groups", "The mean of all results", scatter)

    def divisors(self, relative: bool) -> Array:
        """Each group's own divisor. A group of zeros has no relative scatter (CALA P19-02, A3.9)."""
        if not relative:
            return np.ones_like(self.means)
        if len(scattered := np.flatnonzero(self.ranges)):
            i = scattered[np.argmin(np.abs(self.means[scattered]) / self.ranges[scattered])]
            at = int(self.positions[i])
            divisor(True, self.means[i], f"groups.{at}", f"The mean of group {at + 1}", self.ranges[i])
        return np.where(self.zeros, 1.0, np.abs(self.means))

    def range_factors(self) -> tuple[Array, Array]:
        """d₂ and d₃ for each group."""
        if self.sizes.max() > len(D2) + 1:
            raise Refusal(
                f"groups.{self.positions[self.sizes.argmax()]}",
                f"A range suits groups of up to {len(D2) + 1} results. Use the kind “replicates”.",
            )
        return D2[self.sizes - 2], D3[self.sizes - 2]

    def counts(self, given: Sequence[Sequence[float]]) -> dict[str, float]:
        singles = sum(len(group) == 1 for group in given)
        return {"groups": len(self.sizes), "n": self.n, "mean": self.mean, "single_groups": singles}
