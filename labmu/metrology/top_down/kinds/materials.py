"""Bias from the laboratory's results on reference materials."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology import statistics
from labmu.metrology.distributions.stated_size import CoverageFactor
from labmu.metrology.schema import NotNegative, Number, Text
from labmu.metrology.sizes import check_expanded
from labmu.metrology.top_down.component import BaseComponent, Count
from labmu.metrology.top_down.estimate import Estimate, KindFigures, Term, bias_test, divisor, need_two
from labmu.metrology.top_down.kinds.biases import BiasFigures, from_biases, summary
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.provenance import DataSet, Day, Traced
from labmu.metrology.top_down.sequential import Baseline
from labmu.metrology.top_down.significance import LEAST_DOF, Outcome
from labmu.refusal import Refusal, within


class MaterialFigures(KindFigures):
    """From `bias` on, the figures follow the basis; the others are absolute. One result has no scatter."""

    name: str
    n: int
    mean: float
    s: float | None
    certified: float
    u_certified: float
    bias: float
    u_ref: float
    s_bias: float | None = None
    u_mean: float | None = None
    bias_limit: float | None = None
    significant: bool | None = None


class WithMaterialsFigures(KindFigures):
    materials: list[MaterialFigures]


class ReferenceMaterialsFigures(WithMaterialsFigures):
    """`biases` sums up several materials, and is None for one."""

    corrected: bool
    biases: BiasFigures | None

    @model_validator(mode="before")
    @classmethod
    def _with_biases(cls, details: dict[str, Any]) -> dict[str, Any]:
        """The JSON has the figures of `biases` at its top level."""
        return details | {"biases": details if len(details["materials"]) > 1 else None}


class Material(Traced):
    name: Text = ""
    lot: Text = ""
    expiry: Day | None = None
    certified: Number
    u: NotNegative | None = None
    U: NotNegative | None = None
    k: CoverageFactor | None = None
    values: list[Number] = []
    mean: Number | None = None
    s: NotNegative | None = None
    n: Count | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.u is None) == (self.U is None):
            raise Refusal("u", "State the certified value's uncertainty once: as u, or as U with its k.")
        check_expanded(self.U, self.k)
        missing = [key for key in ("mean", "s", "n") if getattr(self, key) is None]
        if self.values and len(missing) < 3:
            raise Refusal("values", "Both the results and their mean, s or n are given. Keep one of them.")
        if not self.values and missing and not (missing == ["s"] and self.n == 1):
            field = "values" if len(missing) == 3 else missing[0]
            raise Refusal(field, "Give the results on this material: values, or all of mean, s and n.")
        self.check_context("values", len(self.values))
        return self

    def figures(self, relative: bool) -> MaterialFigures:
        n = self.n or len(self.values)
        centre = statistics.mean(self.values) if self.mean is None else self.mean
        s = None if n < 2 else statistics.sd(self.values) if self.s is None else self.s
        u = self.U / self.k if self.U and self.k else self.u or 0.0
        scale = divisor(relative, self.certified, "certified", "The certified value")
        bias, u_ref = (centre - self.certified) / scale, u / scale
        figures = MaterialFigures(
            name=self.name,
            n=n,
            mean=centre,
            s=s,
            certified=self.certified,
            u_certified=u,
            bias=bias,
            u_ref=u_ref,
        )
        if s is None:
            return figures
        s_bias = s / divisor(relative, centre, "values" if self.values else "mean", "The mean result", s)
        u_mean = s_bias / math.sqrt(n)
        test = bias_test(bias, [(u_mean, n - 1), (u_ref, math.inf)])
        return figures.model_copy(update={"s_bias": s_bias, "u_mean": u_mean} | test)


class WithMaterials(BaseComponent):
    materials: list[Material] = []

    def material_figures(self, relative: bool) -> list[MaterialFigures]:
        rows = []
        for i, material in enumerate(self.materials):
            with within(f"materials.{i}"):
                rows.append(material.figures(relative))
        return rows

    def material_names(self, name: str) -> list[str]:
        if len(self.materials) == 1:
            return [f"“{self.materials[0].name or name}”"]
        return [f"“{m.name}”" if m.name else f"“{name}” no. {i}" for i, m in enumerate(self.materials, 1)]

    def data_sets(self, name: str) -> list[DataSet]:
        named = enumerate(zip(self.material_names(name), self.materials, strict=True))
        own = [DataSet(n, m.values, m.context, m.left_out, f"materials.{i}.values") for i, (n, m) in named]
        return super().data_sets(name) + own

    def check_biases(self, approved: Approved, data: Data, corrected: bool) -> Iterator[Outcome]:
        """A bias that was approved is allowed. Where results are corrected, only its change counts."""
        for given, old in zip(data["materials"], WithMaterialsFigures.of(approved).materials, strict=True):
            n, tests = len(given["values"]), approved.tests(f" ({old.name})" if old.name else "")
            if old.s_bias:
                scale, correction = abs(old.certified) if approved.relative else 1, old.bias * corrected
                errors = [(x - old.certified) / scale - correction for x in given["values"]]
                baseline = Baseline(old.bias - correction, old.n, old.s_bias, old.n - 1)
                yield from approved.recent(
                    errors, given.get("dates", ()), baseline, f" ({old.name})" * bool(old.name)
                )
            if n > LEAST_DOF:
                new = Material.model_validate({k: v for k, v in given.items() if k != "dates"}).figures(
                    approved.relative
                )
                terms: list[Term] = [(new.u_mean or 0.0, n - 1), (old.u_mean or 0.0, max(old.n - 1, 1))]
                correction = old.bias if corrected else 0.0
                allowed = max(approved.u_c, abs(old.bias - correction))
                yield tests.shift(new.bias - correction, Estimate.of(terms, {}), allowed, "the bias")
                s = old.s_bias or 0.0
                s, dof = (s, old.n - 1) if s > approved.u_c else (approved.u_c, approved.dof_c)
                yield tests.scatter(Estimate(new.s_bias or 0.0, n - 1, {}), s, dof)
            elif n:
                yield tests.too_few(n - 1)


class ReferenceMaterials(WithMaterials):
    TITLE = "Reference materials"
    ROLE = "bias"
    FIGURES = ReferenceMaterialsFigures

    kind: Literal["reference-materials"]
    materials: Annotated[list[Material], Field(min_length=1)]

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        rows = self.material_figures(relative)
        return _one_material(rows[0], corrected) if len(rows) == 1 else _several_materials(rows, corrected)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        return self.check_biases(approved, data, ReferenceMaterialsFigures.of(approved).corrected)


def _one_material(row: MaterialFigures, corrected: bool) -> Estimate:
    """u_bias = √(bias² + (s_bias / √n)² + u_ref²) (CALA P19-02, 6.2.1)."""
    need_two(row.n, "materials.0.values", "The bias on a single material")
    terms = [
        (0.0 if corrected else row.bias, math.inf),
        (row.u_mean or 0.0, row.n - 1),
        (row.u_ref, math.inf),
    ]
    shown = {key: getattr(row, key) for key in ("n", "bias", "s_bias", "u_mean", "u_ref")}
    return Estimate.of(terms, shown | {"corrected": corrected, "materials": [row.model_dump()]})


def _several_materials(rows: Sequence[MaterialFigures], corrected: bool) -> Estimate:
    biases = summary([row.bias for row in rows], statistics.mean([row.u_ref for row in rows]))
    # Biases that agree by chance do not make their mean better known than the results allow.
    from_results = math.hypot(*(row.u_mean or 0.0 for row in rows)) / len(rows)
    biases = biases.model_copy(update={"u_mean": max(biases.u_mean or 0.0, from_results)})
    return from_biases(biases, corrected, {"materials": [row.model_dump() for row in rows]})
