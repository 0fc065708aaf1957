"""The result of the top-down approach. Figures are unrounded; one that is infinite or undefined is None."""

import math
from typing import Any, Literal

from pydantic import ConfigDict, Field

from labmu.metrology.findings import Finding
from labmu.metrology.schema import Figures
from labmu.metrology.top_down.component import Role
from labmu.metrology.top_down.counts_and_toxicity import Discipline
from labmu.metrology.top_down.estimate import Basis


class TopDownComponentResult(Figures):
    """`u` is in the range's basis. `own_u` and `details` are in `basis`, the component's own.

    It adds `weight` × u² to the range's variance; the weight is under 1 only in a pool.
    """

    name: str
    kind: str
    role: Role
    u: float
    dof: float | None
    basis: Basis
    own_u: float
    included: bool
    why_excluded: str
    negligible: bool
    weight: float
    share: float | None
    details: dict[str, Any]


class RangeResult(Figures):
    """`target_U` is the target in this range's basis, converted at `target_level` where they differ.

    `compared_U` is what it is compared with: U, or the curve's at that level.
    `U_with_dropped` is None unless the one-third rule dropped something.
    """

    model_config = ConfigDict(populate_by_name=True)

    start: float | None = Field(alias="from")
    to: float | None
    basis: Basis
    level: float | None
    u_rw: float | None
    u_bias: float | None
    u_other: float | None
    u: float
    dof: float | None
    k: float
    probability: float
    U: float
    statement: str
    U_with_dropped: float | None
    fit_for_purpose: bool | None = None
    compared_U: float | None = None
    target_U: float | None = None
    target_level: float | None = None
    components: list[TopDownComponentResult]

    def u_of(self, role: Role) -> float | None:
        return {"precision": self.u_rw, "bias": self.u_bias, "other": self.u_other}[role]


class SourceResult(Figures):
    """A row of the source table for one range, which is given by its position."""

    name: str
    branch: str
    range: int
    covered_by: list[str]
    status: Literal["covered", "uncovered", "twice"]


class CurvePoint(Figures):
    """A range's absolute u at its level, and the curve's."""

    level: float
    u: float
    fitted: float


class Curve(Figures):
    """u(x) = √(s0² + (s1 x)²), and U = k u."""

    s0: float
    s1: float
    k: float
    points: list[CurvePoint]

    def u_at(self, x: float) -> float:
        return math.hypot(self.s0, self.s1 * x)


class TopDownFinding(Finding):
    """`fields` are the paths, in the document, of what it is about: `ranges.0.components.1.values.4`."""

    fields: tuple[str, ...] = ()


class TopDownResult(Figures):
    """`organisms` is None unless results are a per cent of so many. `empty_ranges` are (from, to).

    `default_U` is relative. A result gets it wherever its own U is lower.
    """

    approach: Literal["top-down"] = "top-down"
    discipline: Discipline | None = None
    organisms: int | None = None
    empty_ranges: list[tuple[float | None, float | None]] = []
    unit: str
    ranges: list[RangeResult]
    sources: list[SourceResult]
    curve: Curve | None
    default_U: float | None = None
    findings: list[TopDownFinding]

    def uses_default(self, part: RangeResult) -> bool:
        """Whether every result in this range gets the default U in place of the range's own."""
        return part.basis == "relative" and (self.default_U or -1) >= part.U
