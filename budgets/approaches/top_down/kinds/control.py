"""A stable control sample, run through the whole method."""

from collections.abc import Iterator

from budgets.approaches.top_down.kinds.data_sheet import write_values
from budgets.approaches.top_down.kinds.interface import ComponentKind, Uses
from budgets.approaches.top_down.report import annex
from budgets.approaches.top_down.report.charts import results_chart
from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.figures import counted, significant, stored
from budgets.rendering.formulas import Formula, formula, total
from budgets.rendering.workbook.formulas import Term
from budgets.rendering.workbook.sheets import Formula as Live
from budgets.rendering.workbook.sheets import Page
from labmu.metrology.top_down.kinds.control import Control, ControlFigures


class ControlKind(ComponentKind[Control, ControlFigures]):
    EXPLANATION = "Precision, from one stable sample that is run in many batches."
    FOR_CUSTOMERS = "results for control samples"
    CLAUSE = "CALA P19-02, 6.1.1"
    USES = Uses("values", ("control", "readings", "spike", "recovery"), "one", new_name="", filters=())
    OPTIONS = {}
    REQUIRED = {}

    def amount(self) -> str:
        return counted(self.found.n, "result")

    def formulas(self) -> Iterator[Formula]:
        found, sizes, clause = self.found, self.sizes, self.CLAUSE
        n, mean = str(found.n), figures.to_place_of(found.mean, found.s)
        values = total("x_i", self.given.values, lambda x: {"x_i": stored(x)})
        squares = total("(x_i - x_bar)^2", self.given.values, lambda x: {"x_i": stored(x), "x_bar": mean})
        yield formula("Mean", "x_bar = S / n", figures.with_unit(mean, sizes.unit), clause, S=values, n=n)
        s = sizes.absolute.step(found.s)
        yield formula("Standard deviation", "s = sqrt(S / (n - 1))", s, clause, S=squares, n=n)
        terms = {"s": significant(found.s), "x_bar": mean}
        yield self.last_step("u = s / abs(x_bar)", **terms) if self.relative else self.last_step("u = s")

    def checks(self) -> list[str]:
        return []

    def annex(self) -> Iterator[Chart | Block]:
        yield results_chart("Control chart", self.given.values, self.given, self.sizes.unit)
        yield from annex.results("Results", self.sizes.unit, list(map(stored, self.given.values)), self.given)

    def write_sheet(self, page: Page) -> Term:
        values = write_values(page, "Result", self.given, self.given.values)
        page.steps("Standard uncertainty")
        mean, s = page.step("Mean", Live(f"AVERAGE({values})")), page.step("s", Live(f"STDEV({values})"))
        how = f"{'s / mean' if self.relative else 's'} ({self.CLAUSE})"
        u = page.step("u", Live(f"{s}/ABS({mean})") if self.relative else s, how)
        return Term(u, page.step("Degrees of freedom ν", Live(f"COUNT({values})-1"), "n − 1"))
