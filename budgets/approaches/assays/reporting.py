"""How a biological test is presented."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from budgets.approaches.reporting import Gap, LineName, Reporting, Size
from budgets.rendering.blocks import Block, printed_texts
from budgets.rendering.workbook.formulas import Final
from budgets.rendering.workbook.sheets import Book
from labmu.metrology import AssayDocument, AssayResult, ModelResult
from labmu.metrology.document import Progress


class TestReport(Protocol):
    """The `report` module of a test. Each result stands in a `statement` block of its body."""

    def headline(self, document: Any, result: Any) -> str: ...
    def body(self, document: Any, result: Any) -> Iterable[Block]: ...
    def annex(self, document: Any, result: Any) -> Iterable[Block]: ...
    def for_customers(self, document: Any, result: Any) -> str: ...


@dataclass(frozen=True)
class AssayReporting(Reporting[AssayDocument, AssayResult]):
    report: TestReport
    write_sheets: Callable[[Book, Any, Any], Iterable[Final]]

    lists_are_data, lines_repeat_tables = True, False

    def headline(self, document: AssayDocument, result: AssayResult) -> str:
        return self.report.headline(document, result)

    def scope(self, document: AssayDocument, result: AssayResult) -> str:
        return ""  # the headline says it all

    def body(self, document: AssayDocument, result: AssayResult) -> Iterable[Block]:
        return self.report.body(document, result)

    def annex(self, document: AssayDocument, result: AssayResult) -> Iterable[Block]:
        return self.report.annex(document, result)

    def for_customers(self, document: AssayDocument, result: AssayResult) -> str:
        return self.report.for_customers(document, result)

    def sheets(self, book: Book, document: AssayDocument, result: AssayResult) -> Iterable[Final]:
        return self.write_sheets(book, document, result)

    def statements(self, document: AssayDocument, result: AssayResult) -> Iterable[tuple[str, str]]:
        for block in self.body(document, result):
            if block["kind"] == "statement":
                yield "".join(printed_texts(block["text"])), "".join(printed_texts(block["note"]))

    def simulated_scenarios(
        self, document: AssayDocument, result: AssayResult, progress: Progress
    ) -> Iterable[tuple[int, ModelResult]]:
        return ()

    def lines(self, document: AssayDocument, result: AssayResult) -> Iterable[tuple[LineName, Size]]:
        return ()

    def gaps(self, document: AssayDocument) -> Iterable[Gap]:
        return ()

    def target_verdicts(self, document: AssayDocument, result: AssayResult) -> list[str]:
        return []
