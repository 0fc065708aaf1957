"""How a model budget is presented."""

from collections.abc import Iterable, Iterator

from budgets.approaches.model.report.body import model_blocks
from budgets.approaches.model.report.texts import present_model
from budgets.approaches.model.workbook.budget import write_model
from budgets.approaches.reporting import Gap, LineName, Reporting, Size, coverage_sentence
from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.figures import coverage_factor
from budgets.rendering.workbook.formulas import Final
from budgets.rendering.workbook.sheets import Book
from labmu.metrology import ModelDocument, ModelResult, evaluate
from labmu.metrology.document import Progress
from labmu.metrology.findings import listed
from labmu.metrology.model.monte_carlo.settings import MonteCarlo
from labmu.metrology.model.monte_carlo.validation import agrees_as_reported
from labmu.metrology.model.studies.changes import changed


class ModelReporting(Reporting[ModelDocument, ModelResult]):
    lists_are_data = lines_repeat_tables = False

    def headline(self, document: ModelDocument, result: ModelResult) -> str:
        output = result.outputs[0]
        return f"{output.name} = {figures.statement(output.statement, output.unit)}"

    def scope(self, document: ModelDocument, result: ModelResult) -> str:
        return f"k = {coverage_factor(document.coverage, result.outputs[0])}"

    def body(self, document: ModelDocument, result: ModelResult) -> Iterable[Block]:
        return model_blocks(document, result)

    def annex(self, document: ModelDocument, result: ModelResult) -> Iterable[Block]:
        return ()  # the readings stand beside their inputs

    def for_customers(self, document: ModelDocument, result: ModelResult) -> str:
        return " ".join([coverage_sentence(document, result.outputs), *_how_obtained(result)])

    def sheets(self, book: Book, document: ModelDocument, result: ModelResult) -> Iterable[Final]:
        return write_model(book, document, result)

    def statements(self, document: ModelDocument, result: ModelResult) -> Iterable[tuple[str, str]]:
        return ((f"= {each.statement}", each.coverage) for each in present_model(document, result).outputs)

    def simulated_scenarios(
        self, document: ModelDocument, result: ModelResult, progress: Progress
    ) -> Iterable[tuple[int, ModelResult]]:
        plain = document.model_copy(update={"scenarios": [], "targets": [], "monte_carlo": None})
        first = result.outputs[0].monte_carlo
        assert first

        def calculated(varied: ModelDocument) -> ModelResult:
            return evaluate(varied, progress=progress)

        for index, (scenario, found) in enumerate(zip(document.scenarios, result.scenarios, strict=True)):
            if found.outputs and (run := found.outputs[0].monte_carlo):
                settings = {"monte_carlo": MonteCarlo(trials=run.trials, seed=first.seed)}
                yield (
                    index,
                    calculated(changed(plain, scenario.changes, calculated).model_copy(update=settings)),
                )

    def lines(self, document: ModelDocument, result: ModelResult) -> Iterable[tuple[LineName, Size]]:
        outputs = present_model(document, result).outputs
        for output in outputs:
            for row in output.rows:
                about = figures.with_unit(row.value, row.unit) if row.value else ""
                size = Size(figures.with_unit(row.u, row.unit) if row.u else "", row.share, about)
                yield (
                    LineName(output.name if len(outputs) > 1 else "", row.name, not row.is_correlation),
                    size,
                )

    def gaps(self, document: ModelDocument) -> Iterable[Gap]:
        return ()

    def target_verdicts(self, document: ModelDocument, result: ModelResult) -> list[str]:
        return []


def _how_obtained(result: ModelResult) -> Iterator[str]:
    yield "It was obtained from a model of the measurement, by the law of propagation of the GUM (JCGM 100)."
    used = {row.name for output in result.outputs for row in output.contributions}
    types = {c.type for given in result.inputs if given.name in used for c in given.components if c.u}
    ways = {"A": "by statistical analysis of observations (Type A)", "B": "from other knowledge (Type B)"}
    if types:
        yield f"The uncertainties of the inputs were evaluated {listed([ways[t] for t in sorted(types)])}."
    if any(abs(output.correlation_share or 0) > 1e-9 for output in result.outputs):
        yield "Correlations between inputs are included."
    checks = [(output.name, output.validation) for output in result.outputs if output.validation]
    same = [
        o.name for o in result.outputs if o.monte_carlo and agrees_as_reported(o, o.monte_carlo.symmetric)
    ]
    simulation = "A Monte Carlo simulation (JCGM 101)"
    beyond_tolerance = [name for name, check in checks if check.conclusive and not check.validated]
    if refuted := [name for name in beyond_tolerance if name not in same]:
        yield (
            f"{simulation} does not confirm the interval ± U for {listed(refuted)} within its numerical "
            "tolerance; the report gives the simulated interval too."
        )
    elif checks and all(check.conclusive for _, check in checks):
        yield f"{simulation} confirms the result{' to the digits reported' if beyond_tolerance else ''}."
    elif checks:
        yield f"{simulation} was run, but its check of the result is not conclusive."
