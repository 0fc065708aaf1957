"""Routine samples measured twice or more, with a term for what varies between batches."""

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from pydantic import Field

from labmu.metrology.schema import Flag, NotNegative
from labmu.metrology.top_down.control_charts import outlying_group
from labmu.metrology.top_down.estimate import Estimate, KindFigures
from labmu.metrology.top_down.groups import Grouped, GroupFigures, Groups
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.sequential import Baseline, contrasts
from labmu.metrology.top_down.significance import LEAST_DOF, Outcome


class RepeatedFigures(GroupFigures):
    zero_groups: int
    s_r_without_zeros: float | None


class Comparison(KindFigures):
    """Routine samples beside the component that `partner` names. The figures are in the range's basis."""

    partner: str = Field(alias="with")
    test: str
    s_routine: float
    dof_routine: float
    s_control: float
    dof_control: float
    s_between: float | None
    u_control: float
    u_routine: float
    F: float | None
    F_critical: float
    scatters_more: bool


class ReplicatesFigures(RepeatedFigures):
    """`comparison` is None unless the replicates are only for comparison, and have a partner."""

    relative_to: Literal["group", "overall"] | None
    dof_within: int
    sum_of_squares: float
    pooled: float
    comparison: Comparison | None = None


class DuplicateRangesFigures(RepeatedFigures):
    """`d2` is None where the groups differ in size."""

    mean_range: float
    d2: float | None


class Repeated(Grouped):
    ROLE = "precision"

    between_batch: NotNegative | None = None

    def with_batches(self, s_r: float, dof: float, groups: Groups, details: dict[str, Any]) -> Estimate:
        """u_RW = √(s_dup² + s_var²) (CALA P19-02, 6.1.2)."""
        shared = {"s_r": s_r, "dof_within": dof, "s_between": self.between_batch}
        terms = [(s_r, dof), (self.between_batch or 0.0, math.inf)]
        return Estimate.of(terms, groups.counts(self.groups) | shared | details)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        """The between-batch term is stated, not measured, so only s_r is compared."""
        groups, old = data["groups"], RepeatedFigures.of(approved)
        yield from self._recent(approved, groups, data.get("dates") or [None] * len(groups))
        if (dof := sum(len(group) - 1 for group in groups)) >= LEAST_DOF:
            new = self.estimate_from(approved.relative, groups=groups, between_batch=None)
            yield approved.scatter(new, old.s_r, old.dof_within)
        elif groups:
            yield approved.tests().too_few(dof, "replicates")

    def _recent(self, approved: Approved, groups: list[list[float]], dates: list[Any]) -> Iterator[Outcome]:
        old, deviations, days = RepeatedFigures.of(approved), [], []
        is_overall = getattr(self, "relative_to", "") == "overall"
        for group, day in zip(groups, dates, strict=True):
            if scale := abs(old.mean if is_overall else sum(group) / len(group)) if approved.relative else 1:
                deviations += [each / scale for each in contrasts(group)]
                days += [day] * (len(group) - 1)
        baseline = Baseline(0.0, math.inf, old.s_r, old.dof_within)
        return approved.recent(deviations, days, baseline, of_level=False)


class Replicates(Repeated):
    TITLE = "Replicates"
    FIGURES = ReplicatesFigures

    kind: Literal["replicates"]
    relative_to: Literal["group", "overall"] = "group"
    for_comparison: Flag = False

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """Pooled s = √(Σ(nᵢ − 1)sᵢ² / Σ(nᵢ − 1)); for pairs, √(ΣR² / 2N) (CALA P19-02, 6.1.2)."""
        groups = Groups.of(self.groups)
        by_group = relative and self.relative_to == "group"
        squares = (np.sqrt(groups.squares) / groups.divisors(by_group)) ** 2
        total = float(squares.sum())
        pooled = math.sqrt(total / groups.dof)
        zeros = groups.zeros & by_group
        dof_without_zeros = groups.dof - int((groups.sizes[zeros] - 1).sum())
        details = {
            "relative_to": self.relative_to if relative else None,
            "sum_of_squares": total,
            "pooled": pooled,
            "zero_groups": int(zeros.sum()),
            "s_r_without_zeros": math.sqrt(total / dof_without_zeros) if zeros.any() and total else None,
            "outlying_group": outlying_group(groups, squares),
        }
        s_r = pooled / groups.overall_divisor(relative and not by_group)
        return self.with_batches(s_r, groups.dof, groups, details)


class DuplicateRanges(Repeated):
    TITLE = "Duplicate ranges"
    FIGURES = DuplicateRangesFigures

    kind: Literal["duplicate-ranges"]

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """s_r = mean range / d₂ (ISO 11352). Groups of unlike size each use their own d₂."""
        groups = Groups.of(self.groups)
        d2, d3 = groups.range_factors()
        divisors = groups.divisors(relative)
        ranges = groups.ranges / divisors
        s_r = float(np.mean(ranges / d2))
        # GUM G.4.2: ν = ½ (relative uncertainty of s)⁻².
        dof = max(1.0, len(ranges) ** 2 / (2 * float(np.sum((d3 / d2) ** 2))))
        zeros = int(groups.zeros.sum()) if relative else 0
        details = {
            "mean_range": float(ranges.mean()),
            "d2": float(d2[0]) if np.ptp(d2) == 0 else None,
            "zero_groups": zeros,
            "s_r_without_zeros": s_r * len(ranges) / (len(ranges) - zeros) if zeros and s_r else None,
            "outlying_group": outlying_group(groups, (np.sqrt(groups.squares) / divisors) ** 2),
        }
        return self.with_batches(s_r, dof, groups, details)
