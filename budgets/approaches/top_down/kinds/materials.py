"""Bias from reference materials, and what all kinds with such materials share."""

import math
from collections.abc import Iterator
from typing import TypeVar

from budgets.approaches.top_down.kinds.biases import BiasesKind
from budgets.approaches.top_down.kinds.data_sheet import write_left_out, write_values
from budgets.approaches.top_down.kinds.interface import Uses
from budgets.approaches.top_down.report import annex
from budgets.approaches.top_down.report.charts import results_chart
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, styled
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.figures import counted, significant, stored
from budgets.rendering.formulas import Formula, formula
from budgets.rendering.text import shortened
from budgets.rendering.workbook.formulas import Term, combined
from budgets.rendering.workbook.sheets import Cell, Content, Page, span
from budgets.rendering.workbook.sheets import Formula as Live
from labmu.metrology.top_down.kinds import materials
from labmu.metrology.top_down.kinds.materials import Material, MaterialFigures

Given = TypeVar("Given", bound=materials.WithMaterials)
Found = TypeVar("Found", bound=materials.WithMaterialsFigures)
# Columns of the sheet.
N, BIAS, S_BIAS, U_MEAN, U_REF = 4, 7, 8, 9, 10
# No more materials than this get formulas and a chart. The annex gives the figures of all.
MOST_SHOWN = 6


class WithMaterialsKind(BiasesKind[Given, Found]):
    def amount(self) -> str:
        rows = self.found.materials
        return f"{counted(sum(row.n for row in rows), 'result')} on {counted(len(rows), 'material')}"

    def named(self) -> Iterator[tuple[str, MaterialFigures]]:
        for number, row in enumerate(self.found.materials, 1):
            yield f"“{row.name}”" if row.name else f"material {number}", row

    def annex(self) -> Iterator[Chart | Block]:
        sizes, unit, numbered = self.sizes, self.sizes.unit, list(enumerate(self.given.materials, 1))
        for number, m in [(number, m) for number, m in numbered if m.values][:MOST_SHOWN]:
            title = f"Results on {m.name or f'material {number}'}"
            yield results_chart(title, m.values, m, unit, m.certified)
        for (number, m), row in zip(numbered, self.found.materials, strict=True):
            if m.U is not None and m.k:
                printed = figures.plus_minus(m.certified, m.U)
                certificate = f"{figures.statement(printed, unit)}, k = {stored(m.k)}"
            else:
                u = sizes.absolute.stated(row.u_certified)
                certificate = f"{figures.with_unit(stored(m.certified), unit)}, u = {u}"
            yield blocks.facts(
                ("Material", styled("strong", m.name or f"Material {number}")),
                ("Lot", m.lot),
                ("Expiry", str(m.expiry or "")),
                ("Certified value", certificate),
                (f"Mean of {counted(row.n, 'result')}", figures.with_unit(_mean(row), unit)),
                ("Standard deviation", "" if row.s is None else sizes.absolute.full(row.s)),
                ("Bias", sizes.step(row.bias)),
            )
            yield from annex.results("Results", unit, list(map(stored, m.values)), m)
            yield from annex.left_out(m)

    def write_materials(self, page: Page) -> list[list[Cell]]:
        names = [m.name or f"Material {i}" for i, m in enumerate(self.given.materials, 1)]
        summaries: list[list[Content]] = []
        for name, m in zip(names, self.given.materials, strict=True):
            summaries.append([m.n, m.mean, m.s if (m.n or 0) > 1 else None])
            if m.values:
                page.heading(name)
                values = write_values(page, "Result", m, m.values)
                s = Live(f"STDEV({values})") if len(m.values) > 1 else None
                summaries[-1] = [Live(f"COUNT({values})"), Live(f"AVERAGE({values})"), s]
            write_left_out(page, m)
        page.heading("Materials (CALA P19-02, 6.2.1)")
        derived = (f"Relative {t}" if self.relative else t for t in ("bias", "s", "s / √n", "u of certified"))
        page.header("Material", "Certified", "Its U or u", "k", "n", "Mean", "s", *derived)
        rows = []
        for name, m, summary in zip(names, self.given.materials, summaries, strict=True):
            certified, U, k, n, mean, s_cell = (page.at(column) for column in range(1, 7))
            over = f"/ABS({certified})" if self.relative else ""
            s_bias = f"{s_cell}/ABS({mean})" if self.relative else f"{s_cell}"
            formulas = (
                f"({mean}-{certified}){over}",
                "0" if summary[2] is None else s_bias,
                f"{page.at(S_BIAS)}/SQRT({n})",
                f"{U}/{k}{over}",
            )
            certificate = (m.certified, m.u if m.U is None else m.U, m.k or 1)
            rows.append(page.row(name, *certificate, *summary, *map(Live, formulas)))
        return rows


class MaterialsKind(WithMaterialsKind[materials.ReferenceMaterials, materials.ReferenceMaterialsFigures]):
    EXPLANATION = "Bias, from your results on one or more certified materials."
    FOR_CUSTOMERS = "results for reference materials"
    CLAUSE = "CALA P19-02, 6.2.1"
    USES = Uses("materials", ("control",), needs_series=True, new_name="Reference material", filters=())
    OPTIONS = {}
    REQUIRED = {}

    def formulas(self) -> Iterator[Formula]:
        shown, rows, term = self.given.materials[:MOST_SHOWN], self.found.materials, self.sizes.term
        for number, (material, row) in enumerate(zip(shown, rows, strict=False), 1):
            name = shortened(material.name, 60) or f"material {number}"
            yield from self._bias(material, row, f", {name}" if len(rows) > 1 else "")
        if found := self.found.biases:
            how = "from the biases’ scatter or the results’, whichever is larger"
            title, u_mean = f"Uncertainty of the mean bias: {how}", self.sizes.step(found.u_mean)
            yield from self.several(found, rows, formula(title, "u_mean", u_mean, ""))
            return
        (row,) = rows
        if self.relative:
            known = {"s": significant(row.s), "x_bar": _mean(row)}
            yield self.step("Scatter of the results", "s_bias = s / abs(x_bar)", row.s_bias, **known)
        terms = {"b": term(row.bias), "s_bias": term(row.s_bias), "u_ref": term(row.u_ref), "n": str(row.n)}
        bias = "" if self.corrected else "b^2 + "
        yield self.bias_step(f"u = sqrt({bias}(s_bias / sqrt(n))^2 + u_ref^2)", **terms)

    def _bias(self, material: Material, row: MaterialFigures, which: str) -> Iterator[Formula]:
        scale = " / abs(C_ref)" if self.relative else ""
        printed = figures.plus_minus(material.certified, material.U or material.u or 0)
        certified, _, plus_minus = printed.partition(" ± ")
        terms = {"x_bar": _mean(row), "C_ref": certified}
        difference = f"(x_bar - C_ref){scale}" if scale else "x_bar - C_ref"
        yield self.step(f"Bias{which}", f"b = {difference}", row.bias, **terms)
        if material.U is not None and material.k:
            expression = "U_cert / (k * abs(C_ref))" if scale else "U_cert / k"
            terms |= {"U_cert": plus_minus, "k": stored(material.k)}
        else:
            expression = f"u_cert{scale}"
            terms |= {"u_cert": stored(row.u_certified)}
        title = f"Uncertainty of the certified value{which}"
        yield self.step(title, f"u_ref = {expression}", row.u_ref, **terms)

    def checks(self) -> Iterator[str]:
        for name, row in self.named():
            yield from self.verdict(f"The bias on {name}", row.bias, row)

    def write_sheet(self, page: Page) -> Term:
        rows = self.write_materials(page)
        if len(rows) > 1:
            u_mean = f"MAX({{}},SQRT(SUMSQ({span(rows, U_MEAN)}))/{len(rows)})"
            return self.write_biases(page, span(rows, BIAS), f"AVERAGE({span(rows, U_REF)})", u_mean)
        [row] = rows
        bias = [] if self.corrected else [("Bias", row[BIAS], math.inf)]
        scatter = ("s / √n", row[U_MEAN], Live(f"{row[N]}-1"))
        how = f"Root sum of squares{'; the bias is corrected' if self.corrected else ''} ({self.CLAUSE})"
        return combined(page, [*bias, scatter, ("Certified value", row[U_REF], math.inf)], how)


def _mean(row: MaterialFigures) -> str:
    return figures.to_place_of(row.mean, row.s or 0)
