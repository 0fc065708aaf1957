"""A standard method's published reproducibility, and the check that it holds in this laboratory."""

import math
from collections.abc import Iterator
from typing import Literal, Self

from pydantic import model_validator
from scipy import special

from labmu.metrology.schema import NotNegative, Positive
from labmu.metrology.top_down.estimate import Estimate, KindFigures
from labmu.metrology.top_down.kinds.materials import MaterialFigures, WithMaterials, WithMaterialsFigures
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.significance import Outcome
from labmu.refusal import Refusal


class PrecisionCheck(KindFigures):
    """All are None if no material has repeated results."""

    s_w: float | None = None
    dof_w: int | None = None
    s_w_limit: float | None = None
    precision_ok: bool | None = None


class StudyFigures(PrecisionCheck, WithMaterialsFigures):
    """Each material's `bias_limit` is the one that the study allows."""

    s_R: float
    s_r: float | None
    s_L: float | None
    s_R_used: float
    u_trueness: float | None
    bias_ok: bool | None


class CollaborativeStudy(WithMaterials):
    TITLE = "Collaborative study"
    ROLE = "precision"
    HOLDS_BIAS = True
    FIGURES = StudyFigures

    kind: Literal["collaborative-study"]
    s_R: Positive
    s_r: Positive | None = None
    u_trueness: NotNegative | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.s_r and self.s_r > self.s_R:
            raise Refusal("s_r", "The repeatability exceeds the reproducibility. Are they swapped?")
        return self

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u = √(s_R² + u_trueness²), with the laboratory's s_w for s_r where it is worse (ISO 21748)."""
        s_L = math.sqrt(self.s_R**2 - self.s_r**2) if self.s_r else None
        rows = [self._bias_check(row, s_L) for row in self.material_figures(relative)]
        precision = self._precision_check(rows)
        worse = precision.precision_ok is False
        terms = (
            [(s_L or 0.0, math.inf), (precision.s_w or 0.0, precision.dof_w or 0)]
            if worse
            else [(self.s_R, math.inf)]
        )
        details = precision.model_dump() | {
            "s_R": self.s_R,
            "s_r": self.s_r,
            "s_L": s_L,
            "s_R_used": Estimate.of(terms, {}).u,
            "u_trueness": self.u_trueness,
            "bias_ok": not any(row.significant for row in rows) if rows else None,
            "materials": [row.model_dump() for row in rows],
        }
        return Estimate.of([*terms, (self.u_trueness or 0.0, math.inf)], details)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        return self.check_biases(approved, data, corrected=False)

    def _bias_check(self, row: MaterialFigures, s_L: float | None) -> MaterialFigures:
        """|bias| ≤ 2 √(s_L² + s_w² / n). Without s_r, or with one result, the limit is 2 s_R."""
        s_D = self.s_R if s_L is None or row.u_mean is None else math.hypot(s_L, row.u_mean)
        return row.model_copy(update={"bias_limit": 2 * s_D, "significant": abs(row.bias) > 2 * s_D})

    def _precision_check(self, rows: list[MaterialFigures]) -> PrecisionCheck:
        """The pooled s_w against s_r (or else s_R), by a one-sided χ² test at 95 %."""
        dof = sum(row.n - 1 for row in rows)
        if not dof:
            return PrecisionCheck()
        s_w = math.sqrt(math.fsum((row.n - 1) * (row.s_bias or 0.0) ** 2 for row in rows) / dof)
        limit = (self.s_r or self.s_R) * math.sqrt(special.chdtri(dof, 0.05) / dof)
        return PrecisionCheck(s_w=s_w, dof_w=dof, s_w_limit=limit, precision_ok=s_w <= limit)
