"""A stable control sample, run through the whole method."""

from collections.abc import Iterator
from dataclasses import replace

from budgets.approaches.top_down.kinds.data_sheet import write_left_out, write_values
from budgets.approaches.top_down.kinds.interface import ComponentKind, Uses
from budgets.approaches.top_down.report import annex
from budgets.approaches.top_down.report.charts import control_points, results_chart
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.charts.quality_control import control_chart
from budgets.rendering.figures import counted, significant, stored
from budgets.rendering.formulas import Formula, formula, total
from budgets.rendering.workbook.formulas import Term
from budgets.rendering.workbook.sheets import Content, Page, span
from budgets.rendering.workbook.sheets import Formula as Live
from labmu.metrology.top_down.kinds.control import Control, ControlFigures
from labmu.metrology.top_down.scatter_by import Subgroup

POOLING = "CALA P19-02, 6.1.2"
_BY_LABMU = " (by maximum likelihood; not recalculated here)"


class ControlKind(ComponentKind[Control, ControlFigures]):
    EXPLANATION = "Precision, from one stable sample that is run in many batches."
    FOR_CUSTOMERS = "results for control samples"
    CLAUSE = "CALA P19-02, 6.1.1"
    USES = Uses(
        "values", ("control", "readings", "spike", "recovery"), needs_series=True, new_name="", filters=()
    )
    OPTIONS = {name: name for name in ("relative_to", "count_censored")}
    REQUIRED = {}

    def amount(self) -> str:
        lots = f" in {counted(len(self.found.lots), 'lot')}" if len(self.found.lots) > 1 else ""
        censored = f" and {self.found.censored:,} censored" * bool(self.found.censored)
        return counted(self.found.n, "result") + censored + lots

    @property
    def is_by_lot(self) -> bool:
        """Whether each lot's s is taken over the lot's own mean."""
        return self.relative and self.given.relative_to == "group"

    def formulas(self) -> Iterator[Formula]:
        return self._pooled() if self.given.lots else self._of_one_lot()

    def _pooled(self) -> Iterator[Formula]:
        found, title = self.found, "Pooled within the lots"
        lots = [lot for lot in found.lots if lot.s is not None]
        dof = total("(n_i - 1)", lots, lambda lot: {"n_i": str(lot.n)})

        def terms(lot: Subgroup) -> dict[str, str]:
            s = lot.s or 0.0
            own = (
                {"RSD_i": figures.percent(s / abs(lot.mean), 3)}
                if self.is_by_lot
                else {"s_i": significant(s)}
            )
            return {"n_i": str(lot.n)} | own

        squares = total(f"(n_i - 1) * {'RSD_i' if self.is_by_lot else 's_i'}^2", lots, terms)
        if self.relative and not self.is_by_lot:
            pooled = self.sizes.absolute.step(found.s)
            yield formula(title, "s = sqrt(S / F)", pooled, POOLING, S=squares, F=dof)
            yield self.last_step(
                "u = s / abs(x_bar)", s=significant(found.s), x_bar=significant(found.mean, 4)
            )
        else:
            yield formula(
                title, "u = sqrt(S / F)", self.sizes.step(self.row.own_u), POOLING, S=squares, F=dof
            )

    def _of_one_lot(self) -> Iterator[Formula]:
        found, sizes, clause = self.found, self.sizes, self.CLAUSE
        n, mean = str(found.n), figures.to_place_of(found.mean, found.s)
        values = total("x_i", self.given.values, lambda x: {"x_i": stored(x)})
        squares = total("(x_i - x_bar)^2", self.given.values, lambda x: {"x_i": stored(x), "x_bar": mean})
        if not found.censored:
            yield formula("Mean", "x_bar = S / n", figures.with_unit(mean, sizes.unit), clause, S=values, n=n)
            s = sizes.absolute.step(found.s)
            yield formula("Standard deviation", "s = sqrt(S / (n - 1))", s, clause, S=squares, n=n)
        terms = {"s": significant(found.s), "x_bar": mean}
        yield self.last_step("u = s / abs(x_bar)", **terms) if self.relative else self.last_step("u = s")

    def checks(self) -> list[str]:
        if not self.found.censored:
            return []
        return [
            f"The mean and s are maximum-likelihood estimates for a normal distribution. They count "
            f"{counted(self.found.censored, 'censored result')} as lying beyond the stated limit."
        ]

    def annex(self) -> Iterator[Chart | Block]:
        given, unit = self.given, self.sizes.unit
        if not given.lots:
            yield results_chart("Control chart", given.values, given, unit)
            yield from annex.results("Results", unit, list(map(stored, given.values)), given)
            return
        lots = [(name, lot) for name, lot in zip(given.lot_names, given.lots, strict=True) if lot.values]
        if points := [p._replace(lot=name) for name, lot in lots for p in control_points(lot.values, lot)]:
            yield replace(control_chart(points, unit), title="Control chart, with the limits of each lot")
        for name, lot in lots:
            yield blocks.heading(name, level=3)
            yield from annex.results("Results", unit, list(map(stored, lot.values)), lot)
            yield from annex.left_out(lot)

    def _write_lots(self, page: Page) -> Term:
        summaries: list[tuple[Content, ...]] = []
        for name, lot, found in zip(self.given.lot_names, self.given.lots, self.found.lots, strict=True):
            if not lot.values or self.given.bounds_counted(lot):
                summaries.append((name + _BY_LABMU * bool(lot.values), found.n, found.mean, found.s or 0))
                continue
            page.heading(name)
            values = write_values(page, "Result", lot, lot.values)
            s = Live(f"STDEV({values})") if len(lot.values) > 1 else 0
            summaries.append((name, Live(f"COUNT({values})"), Live(f"AVERAGE({values})"), s))
            write_left_out(page, lot)
        page.heading("The lots")
        page.header("Lot", "n", "Mean", "s", "(n − 1) RSD²" if self.is_by_lot else "(n − 1) s²")
        rows = []
        for summary in summaries:
            n, mean, own = (page.at(column) for column in (1, 2, 3))
            scatter = f"IF({own}=0,0,{own}/{mean})" if self.is_by_lot else own
            rows.append(page.row(*summary, Live(f"({n}-1)*{scatter}^2")))
        page.steps("Standard uncertainty")
        counts = span(rows, 1)
        dof = page.step("Degrees of freedom ν", Live(f"SUM({counts})-COUNT({counts})"), "Σ(nᵢ − 1)")
        u = page.step("Pooled within the lots", Live(f"SQRT(SUM({span(rows, 4)})/{dof})"), POOLING)
        if self.relative and not self.is_by_lot:
            overall = Live(f"SUMPRODUCT({counts},{span(rows, 2)})/SUM({counts})")
            u = page.step("u", Live(f"{u}/ABS({page.step('Mean of all results', overall)})"), "s / mean")
        return Term(u, dof)

    def write_sheet(self, page: Page) -> Term:
        if self.given.lots:
            return self._write_lots(page)
        values = write_values(page, "Result", self.given, self.given.values)
        page.steps("Standard uncertainty")
        if self.found.censored:
            mean, s = page.step(f"Mean{_BY_LABMU}", self.found.mean), page.step(f"s{_BY_LABMU}", self.found.s)
        else:
            mean, s = page.step("Mean", Live(f"AVERAGE({values})")), page.step("s", Live(f"STDEV({values})"))
        how = f"{'s / mean' if self.relative else 's'} ({self.CLAUSE})"
        u = page.step("u", Live(f"{s}/ABS({mean})") if self.relative else s, how)
        return Term(u, page.step("Degrees of freedom ν", Live(f"COUNT({values})-1"), "n − 1"))
