"""Proficiency tests: as a measure of bias, or as the only measure of reproducibility."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from budgets.approaches.top_down.kinds.biases import BiasesKind
from budgets.approaches.top_down.kinds.interface import Found, Uses
from budgets.approaches.top_down.report import annex
from budgets.rendering.blocks import Block, Column, symbol
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.charts.quality_control import PTPoint, pt_bias_chart
from budgets.rendering.figures import counted, significant, stored
from budgets.rendering.formulas import Formula, formula, sum_of, total
from budgets.rendering.workbook.formulas import Term
from budgets.rendering.workbook.sheets import Formula as Live
from budgets.rendering.workbook.sheets import Page, span
from labmu.metrology.top_down.kinds import proficiency

Given = TypeVar("Given", bound=proficiency.FromPT)


class PTKind(BiasesKind[Given, Found]):
    USES = Uses(
        "results",
        ("proficiency",),
        needs_series=True,
        new_name="",
        filters=("only_in_range", "all_participants"),
    )
    OPTIONS = {}
    REQUIRED = {}

    def amount(self) -> str:
        return counted(len(self.given.results), "PT result")

    def table(self, biases: Sequence[float]) -> Iterator[Block]:
        def given(number: float | None) -> str:
            return "" if number is None else stored(number)

        results, unit = self.given.results, f"\n{self.sizes.absolute.heading}"
        names = [" · ".join(filter(None, (r.round, r.sample, r.participant))) for r in results]
        title = "Round, sample, participant" if any(names) else "No."
        u_refs = ["" if r.u_assigned is None else significant(r.u_assigned) for r in results]
        bias = "Bias\n% of assigned" if self.relative else f"Bias{unit}"
        columns = [
            (Column("Date", "centred"), [str(r.date or "") for r in results]),
            (Column(title, "prose"), [name or str(i) for i, name in enumerate(names, 1)]),
            (Column(f"Result{unit}"), [stored(r.result) for r in results]),
            (Column(f"Assigned{unit}"), [stored(r.assigned) for r in results]),
            (Column([symbol("s", "R"), unit]), [given(r.s_R) for r in results]),
            (Column("Labs"), [given(r.participants) + " (robust)" * r.robust for r in results]),
            (Column([symbol("u", "ref"), unit]), u_refs),
            (Column(bias), [self.sizes.bare(size) for size in biases]),
        ]
        return annex.table(columns)


class ProficiencyKind(PTKind[proficiency.ProficiencyTests, proficiency.ProficiencyFigures]):
    EXPLANATION = "Bias, from results beside their assigned values."
    FOR_CUSTOMERS = "the laboratory’s results in proficiency tests"
    CLAUSE = "CALA P19-02, 6.2.2"

    def formulas(self) -> Iterator[Formula]:
        found, title, equation = self.found, "Uncertainty of the mean bias", "u_mean = s_bias / sqrt(n)"
        terms = {"s_bias": self.sizes.term(found.s_bias), "n": str(found.n)}
        u_mean = formula(title, equation, self.sizes.step(found.u_mean), "JCGM 100, 4.2.3", **terms)
        return self.several(found, found.results, u_mean)

    def checks(self) -> Iterator[str]:
        return self.verdict(f"The mean bias of “{self.row.name}”", self.found.mean_bias, self.found)

    def annex(self) -> Iterator[Chart | Block]:
        points = [PTPoint(r.result, r.assigned, r.date) for r in self.given.results]
        chart = pt_bias_chart(points, self.sizes.unit, self.relative)
        yield replace(chart, title="Bias in proficiency tests")
        yield from self.table([row.bias for row in self.found.results])

    def write_sheet(self, page: Page) -> Term:
        rule = "Where it is not given, u is s_R / √participants, × 1.25 for a robust value (ISO 13528)."
        page.paragraph(rule)
        titles = (f"{title} / assigned" if self.relative else title for title in ("Difference", "u"))
        page.header("Sample", "Result", "Assigned", "s_R", "Participants", "u of assigned", *titles)
        rows = []
        for i, r in enumerate(self.given.results):
            over, known = f"/ABS({page.at(2)})" if self.relative else "", r.u_assigned is not None
            consensus = Live(f"{'1.25*' if r.robust else ''}{page.at(3)}/SQRT({page.at(4)})")
            u = consensus if known and r.u is None else r.u
            bias = Live(f"({page.at(1)}-{page.at(2)}){over}")
            u_ref = Live(f"{page.at(5)}{over}") if known else None
            rows.append(page.row(_sample(r, i), r.result, r.assigned, r.s_R, r.participants, u, bias, u_ref))
        u_refs = span(rows, 7)
        return self.write_biases(page, span(rows, 6), f"IF(COUNT({u_refs})=0,0,AVERAGE({u_refs}))")


class PTReproducibilityKind(PTKind[proficiency.PTReproducibility, proficiency.PTReproducibilityFigures]):
    EXPLANATION = "Precision and bias in one, from the scatter between participants. A last resort."
    FOR_CUSTOMERS = "the spread between laboratories in proficiency tests"
    CLAUSE = "CALA P19-02, 3.4"

    def formulas(self) -> Iterator[Formula]:
        rows, u = self.found.results, self.row.own_u
        squares = total("w_i * s_R^2", rows, lambda r: {"w_i": str(r.weight), "s_R": self.sizes.term(r.s_R)})
        weights = sum_of("w_i", str(self.found.sum_of_weights))
        how = "with equal weights" if all(row.weight == 1 for row in rows) else "by participants less one"
        yield self.step(f"Reproducibility, pooled {how}", "u = sqrt(S / W)", u, S=squares, W=weights)

    def checks(self) -> list[str]:
        return []

    def annex(self) -> Iterator[Block]:
        return self.table(biases=[])

    def write_sheet(self, page: Page) -> Term:
        samples = {i: self.given.results[i] for i in self.given.samples()}
        title = "s_R / assigned" if self.relative else "s_R"
        page.header("Sample", "Assigned", "s_R", "Participants", title, "Weight")
        weighted, rows = all((r.participants or 0) > 1 for r in samples.values()), []
        for i, r in samples.items():
            s_R = Live(f"{page.at(2)}/ABS({page.at(1)})") if self.relative else page.at(2)
            weight = Live(f"{page.at(3)}-1") if weighted else 1
            rows.append(page.row(_sample(r, i), r.assigned, r.s_R, r.participants, s_R, weight))
        page.steps("Standard uncertainty")
        dof = page.step("Degrees of freedom ν", Live(f"SUM({span(rows, 5)})"), "The sum of the weights")
        pooled = Live(f"SQRT(SUMPRODUCT({span(rows, 5)},{span(rows, 4)}^2)/{dof})")
        return Term(page.step("u", pooled, "Pooled s_R (CALA P19-02, 3.4 and 7)"), dof)


def _sample(result: proficiency.PTResult, index: int) -> str:
    parts = (result.round, result.sample, result.participant, result.date)
    return ", ".join(str(part) for part in parts if part) or str(index + 1)
