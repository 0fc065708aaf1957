"""Bias from the laboratory's results on reference materials."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology import statistics
from labmu.metrology.distributions.stated_size import CoverageFactor
from labmu.metrology.schema import NotNegative, Number, Text
from labmu.metrology.sizes import check_expanded
from labmu.metrology.topdown.component import BaseComponent, Count, Estimate, bias_test, divisor, need_two
from labmu.metrology.topdown.kinds.biases import from_biases, summary
from labmu.metrology.topdown.provenance import DataSet, Day, Traced
from labmu.refusal import Refusal, within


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

    def figures(self, relative: bool) -> dict[str, Any]:
        """`bias`, `s_bias`, `u_mean` and `u_ref` follow the basis; the rest are absolute."""
        n = self.n or len(self.values)
        centre = statistics.mean(self.values) if self.mean is None else self.mean
        s = None if n < 2 else statistics.sd(self.values) if self.s is None else self.s
        u = self.U / self.k if self.U and self.k else self.u or 0.0
        scale = divisor(relative, self.certified, "certified", "The certified value")
        bias, u_ref = (centre - self.certified) / scale, u / scale
        given = {"name": self.name, "n": n, "mean": centre, "s": s, "certified": self.certified}
        figures = given | {"u_certified": u, "bias": bias, "u_ref": u_ref}
        if s is None:
            return figures | {"s_bias": None, "u_mean": None, "bias_limit": None, "significant": None}
        s_bias = s / divisor(relative, centre, "values" if self.values else "mean", "The mean result", s)
        u_mean = s_bias / math.sqrt(n)
        test = bias_test(bias, [(u_mean, n - 1), (u_ref, math.inf)])
        return figures | {"s_bias": s_bias, "u_mean": u_mean} | test


class WithMaterials(BaseComponent):
    materials: list[Material] = []

    def material_figures(self, relative: bool) -> list[dict[str, Any]]:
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


class ReferenceMaterials(WithMaterials):
    TITLE = "Reference materials"
    ROLE = "bias"

    kind: Literal["reference-materials"]
    materials: Annotated[list[Material], Field(min_length=1)]

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        rows = self.material_figures(relative)
        return _one_material(rows[0], corrected) if len(rows) == 1 else _several_materials(rows, corrected)


def _one_material(row: dict[str, Any], corrected: bool) -> Estimate:
    """u_bias = √(bias² + (s_bias / √n)² + u_ref²) (CALA P19-02, 6.2.1)."""
    need_two(row["n"], "materials.0.values", "The bias on a single material")
    terms = [
        (0.0 if corrected else row["bias"], math.inf),
        (row["u_mean"], row["n"] - 1),
        (row["u_ref"], math.inf),
    ]
    shown = {key: row[key] for key in ("n", "bias", "s_bias", "u_mean", "u_ref")}
    return Estimate.of(terms, shown | {"corrected": corrected, "materials": [row]})


def _several_materials(rows: Sequence[dict[str, Any]], corrected: bool) -> Estimate:
    details = summary([row["bias"] for row in rows], statistics.mean([row["u_ref"] for row in rows]))
    # Biases that agree by chance do not make their mean better known than the results allow.
    from_results = math.hypot(*(row["u_mean"] or 0.0 for row in rows)) / len(rows)
    return from_biases(
        details | {"u_mean": max(details["u_mean"], from_results), "materials": rows}, corrected
    )
