"""One material, measured in replicate on several days."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from labmu.metrology.statistics import mean, sd
from labmu.metrology.top_down.control_charts import outlying_group
from labmu.metrology.top_down.estimate import Estimate, divisor
from labmu.metrology.top_down.groups import Grouped, GroupFigures, Groups
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.sequential import Baseline
from labmu.metrology.top_down.significance import LEAST_DOF, Outcome
from labmu.refusal import Refusal


class AnovaFigures(GroupFigures):
    """The sums of squares and the mean squares are absolute."""

    ss_between: float
    ss_within: float
    dof_between: int
    dof_within: int
    ms_between: float
    ms_within: float
    group_size: float
    effective_group_size: float
    negative_between: bool
    s_between: float


class Anova(Grouped):
    TITLE = "Replicates on several days"
    ROLE = "precision"
    FIGURES = AnovaFigures

    kind: Literal["anova"]
    group_size: Annotated[float, Field(strict=True, allow_inf_nan=False, ge=1, le=1e9)] | None = None

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u = √(s_r² + s_between²) by one-way analysis of variance (ISO 5725-2)."""
        if len(self.groups) < 2:
            raise Refusal("groups", "One group shows nothing of what varies between days. Add more groups.")
        groups = Groups.of(self.groups, smallest=1)
        dof_between = len(groups.sizes) - 1
        ss_between = float(np.sum(groups.sizes * (groups.means - groups.mean) ** 2))
        ss_within = float(groups.squares.sum())
        ms_between, ms_within = ss_between / dof_between, ss_within / groups.dof
        effective_size = (groups.n - float(np.sum(groups.sizes**2)) / groups.n) / dof_between
        size = self.group_size or effective_size
        between = (ms_between - ms_within) / size
        scale = groups.overall_divisor(relative)
        s_r, s_between = math.sqrt(ms_within) / scale, math.sqrt(max(between, 0)) / scale
        details = groups.counts(self.groups) | {
            "ss_between": ss_between,
            "ss_within": ss_within,
            "dof_between": dof_between,
            "dof_within": groups.dof,
            "ms_between": ms_between,
            "ms_within": ms_within,
            "group_size": size,
            "effective_group_size": effective_size,
            "negative_between": between < 0,
            "s_r": s_r,
            "s_between": s_between,
            "outlying_group": outlying_group(groups, groups.squares),
        }
        if between <= 0:
            return Estimate(s_r, groups.dof, details)
        # The same sum, regrouped into the two independent mean squares that Satterthwaite needs.
        terms: list[tuple[float, float]] = [
            (math.sqrt(ms_between / size) / scale, dof_between),
            (math.sqrt(ms_within * (1 - 1 / size)) / scale, groups.dof),
        ]
        return Estimate.of(terms, details)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        groups, old = data["groups"], AnovaFigures.of(approved)
        if old.mean or not approved.relative:
            firsts = [(group[0] - old.mean) / (abs(old.mean) if approved.relative else 1) for group in groups]
            yield from approved.recent(
                firsts, data.get("dates", ()), Baseline(0.0, old.groups, approved.u, approved.dof)
            )
        if len(groups) > LEAST_DOF:
            levels = [mean(group) for group in groups]
            if any(len(group) > 1 for group in groups):
                new = self.estimate_from(approved.relative, groups=groups, group_size=None)
            else:
                scale = divisor(approved.relative, mean(levels), "groups", "The mean")
                new = Estimate(sd(levels) / scale, len(levels) - 1, {})
            yield approved.scatter(new, approved.u, approved.dof)
            yield approved.drift(levels, old.mean, old.groups)
        elif groups:
            yield approved.tests().too_few(len(groups) - 1, "days")
