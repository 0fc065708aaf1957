"""How a top-down budget is presented."""

from collections import Counter
from collections.abc import Iterable

from budgets.approaches.reporting import Gap, LineName, Reporting, Size, coverage_sentence
from budgets.approaches.top_down.report.body import annex_blocks, how_obtained, top_down_blocks
from budgets.approaches.top_down.report.ranges import label_of_range, range_statement
from budgets.approaches.top_down.report.texts import present_top_down
from budgets.approaches.top_down.workbook import write_top_down
from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.workbook.formulas import Final
from budgets.rendering.workbook.sheets import Book
from labmu.metrology import ModelResult, TopDownDocument, TopDownResult
from labmu.metrology.document import Progress


class TopDownReporting(Reporting[TopDownDocument, TopDownResult]):
    lists_are_data, lines_repeat_tables = False, True

    def headline(self, document: TopDownDocument, result: TopDownResult) -> str:
        if result.curve and (curve := present_top_down(document, result).curve):
            return curve.statement
        statements = [range_statement(part, document.unit, document.default_U) for part in result.ranges]
        if len(statements) == 1:
            return statements[0]
        labels = (label_of_range(document, part) for part in result.ranges)
        return "; ".join(f"{label}: {text}" for label, text in zip(labels, statements, strict=True))

    def scope(self, document: TopDownDocument, result: TopDownResult) -> str:
        labels = [label_of_range(document, part) for part in result.ranges]
        factors = dict.fromkeys(figures.coverage_factor(document.coverage, part) for part in result.ranges)
        if result.curve:
            return "; ".join(labels)
        return "; ".join([*labels[: len(labels) == 1], f"k = {', '.join(factors)}"])

    def body(self, document: TopDownDocument, result: TopDownResult) -> Iterable[Block]:
        return top_down_blocks(document, result)

    def annex(self, document: TopDownDocument, result: TopDownResult) -> Iterable[Block]:
        return annex_blocks(document, result)

    def for_customers(self, document: TopDownDocument, result: TopDownResult) -> str:
        return " ".join([coverage_sentence(document, result.ranges), *how_obtained(document, result)])

    def sheets(self, book: Book, document: TopDownDocument, result: TopDownResult) -> Iterable[Final]:
        return write_top_down(book, document, result)

    def statements(self, document: TopDownDocument, result: TopDownResult) -> Iterable[tuple[str, str]]:
        view = present_top_down(document, result)
        if view.curve:
            yield view.curve.statement, view.curve.explanation
        for part in view.ranges:
            yield f"{part.label} {part.statement}", part.coverage

    def simulated_scenarios(
        self, document: TopDownDocument, result: TopDownResult, progress: Progress
    ) -> Iterable[tuple[int, ModelResult]]:
        return ()

    def lines(self, document: TopDownDocument, result: TopDownResult) -> Iterable[tuple[LineName, Size]]:
        ranges = present_top_down(document, result).ranges
        for part in ranges:
            seen = Counter[str]()
            for line in part.components:
                seen[line.name] += 1
                name = f"{line.name} ({seen[line.name]})" if seen[line.name] > 1 else line.name
                size = Size(figures.with_unit(line.u, part.heading), line.share, line.data)
                yield LineName(part.label if len(ranges) > 1 else "", name, False), size

    def gaps(self, document: TopDownDocument) -> Iterable[Gap]:
        if document.discipline:
            return
        if not document.unit:
            yield Gap("Its results have no unit.", "Enter the unit")
        if all(part.start is None and part.to is None for part in document.ranges):
            message = "It has no working range, so it claims this U at every level, down to zero."
            yield Gap(message, "Edit the range", in_settings=False)

    def target_verdicts(self, document: TopDownDocument, result: TopDownResult) -> list[str]:
        if not document.target:
            return ["None is set."]
        ranges = present_top_down(document, result).ranges
        return [f"{part.label}: {part.verdict}" if len(ranges) > 1 else part.verdict for part in ranges]
