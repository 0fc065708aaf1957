"""Bias from the recovery of a known addition."""

from collections.abc import Iterator

from budgets.approaches.top_down.kinds.biases import BiasesKind
from budgets.approaches.top_down.kinds.data_sheet import label_of
from budgets.approaches.top_down.kinds.interface import Uses
from budgets.approaches.top_down.report import annex
from budgets.approaches.top_down.report.charts import results_chart
from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.figures import counted
from budgets.rendering.formulas import Formula, formula, total
from budgets.rendering.workbook.formulas import Term
from budgets.rendering.workbook.sheets import Formula as Live
from budgets.rendering.workbook.sheets import Page, span
from labmu.metrology.top_down.kinds.recovery import Recovery, RecoveryFigures


class RecoveryKind(BiasesKind[Recovery, RecoveryFigures]):
    EXPLANATION = "Bias, from known amounts added to samples."
    FOR_CUSTOMERS = "recovery experiments"
    CLAUSE = "Nordtest TR 537, 6.3"
    USES = Uses("recoveries", ("recovery", "spike"), needs_series=True, new_name="", filters=())
    OPTIONS = {"u_spike": "u_spike"}
    REQUIRED = {"u_spike": "the uncertainty of the spike. Enter it, or 0 for none."}

    def amount(self) -> str:
        return counted(self.found.n, "result")

    def formulas(self) -> Iterator[Formula]:
        found, sizes, n = self.found, self.sizes, str(self.found.n)
        if found.corrected:
            title, equation = "Uncertainty of the mean recovery", "u_mean = s_rec / (R_bar * sqrt(n))"
            terms = {"s_rec": sizes.term(found.s_bias), "R_bar": figures.percent(found.mean, 4), "n": n}
            yield formula(title, equation, sizes.step(found.u_mean), "JCGM 100, 4.2.3", **terms)
        else:
            full, each = {"R_full": figures.stored_percent(1)}, self.given.recoveries
            squares = total("(R_i - R_full)^2", each, lambda r: {"R_i": figures.percent(r, 4)} | full)
            title = "Root mean square of the differences from full recovery"
            yield self.step(title, "b_rms = sqrt(S / n)", found.rms, S=squares, n=n)
        yield self.with_reference(found, "u_spike")

    def checks(self) -> Iterator[str]:
        return self.verdict(f"The mean bias of “{self.row.name}”", self.found.mean_bias, self.found)

    def annex(self) -> Iterator[Chart | Block]:
        given, per_cent = self.given, [100 * recovery for recovery in self.given.recoveries]
        yield results_chart("Recoveries", per_cent, given, "% of the spike", 100, with_excluded=False)
        yield from annex.results("Recoveries", "", list(map(figures.stored_percent, given.recoveries)), given)

    def write_sheet(self, page: Page) -> Term:
        u_spike = page.row("Relative u of the spike", self.given.u_spike or 0.0)[1]
        page.header("Run", "Recovery R", "R − 1")
        recoveries = enumerate(self.given.recoveries)
        rows = [page.row(label_of(self.given, i), r, Live(f"{page.at(1)}-1")) for i, r in recoveries]
        return self.write_biases(page, span(rows, 2), str(u_spike), f"{{}}/AVERAGE({span(rows, 1)})")
